/* Two inputs, row against row, taken a block at a time and sorted into pairs of kinds. */
#ifndef CIRCLET_CLI_BATCH_H
#define CIRCLET_CLI_BATCH_H

#include "cli/input.h"
#include "io/table/table.h"

#define CRL_KINDS_FLAG                                                                             \
    { "kinds", "A,B", "what .npy inputs hold, such as circle,segment; one\nname stands for both" }

/* What the command line says of the two inputs. */
typedef struct crl_batch_arguments {
    const char *path[2];
    int paths;
    circlet_kind kind[2];
    bool kinds_given;
} crl_batch_arguments;

bool crl_batch_take_path(crl_batch_arguments *arguments, const char *path);
/* One kind, or two with `separator` between them. `flag` is the name for a message. */
bool crl_batch_take_kinds(crl_batch_arguments *arguments, const char *flag, const char *text,
                          char separator);

/* The rows of a block that have one pair of kinds: the arguments for one batch call. */
typedef struct crl_group {
    circlet_shapes a, b;
    size_t count;
    const size_t *rows; /* within the block, rising; NULL if the group is the whole block */
    size_t offset;      /* the number of rows in the groups before it */
} crl_group;

typedef struct crl_input_batch {
    crl_input input[2];
    size_t rows;

    /* The current block. */
    size_t first, count, capacity;
    crl_columns columns[2];
    crl_group groups[CRL_KIND_COUNT * CRL_KIND_COUNT];
    size_t group_count;
    size_t *sorted; /* the groups' rows */
    size_t *zeros;  /* the index list for a side of one row */
} crl_input_batch;

/* NULL on failure. */
crl_input_batch *crl_batch_open(const crl_batch_arguments *arguments, const crl_common *common,
                                const char *command);
/* Accepts NULL. */
void crl_batch_close(crl_input_batch *batch);

/* Call once, with the size of the largest block. */
bool crl_batch_reserve(crl_input_batch *batch, size_t capacity);
/* Rows past the end start again at the top. */
bool crl_batch_load(crl_input_batch *batch, size_t first, size_t count);
/* Whether every shape in the block is valid. */
bool crl_batch_check(const crl_input_batch *batch);

/* The index pairs for `count` rows of the block, kept in `pairs`; NULL if `rows` is. */
const circlet_pairs *crl_batch_pairs(const crl_input_batch *batch, const size_t *rows, size_t count,
                                     circlet_pairs *pairs);

/* Whether a batch call on a group succeeded. If not, it names the row, and for a pair of kinds
 * that is not offered adds `offered`. */
bool crl_batch_succeeded(const crl_input_batch *batch, const crl_group *group,
                         circlet_status status, const char *offered);

#endif
