/* Runs a query over two inputs and writes its rows in order, in bounded memory. */
#ifndef CIRCLET_CLI_STREAM_H
#define CIRCLET_CLI_STREAM_H

#include "cli/batch.h"
#include "cli/rows.h"

/* The results for one block, each in a slot of its own. */
typedef struct crl_results {
    crl_columns numbers;
    uint8_t *label;
    size_t *row; /* of the block, for each slot */
    size_t count;
} crl_results;

typedef struct crl_query {
    const char *command;
    const char *const *names; /* of the output's columns, "row" first */
    const char *offered;      /* says which pairs of kinds are */
    const void *context;
    /* Appends the results for some or all of a group's rows. On a group of no rows it still tells
     * whether the pair of kinds is offered. */
    circlet_status (*solve)(const void *context, const crl_input_batch *batch,
                            const crl_group *group, crl_results *results);
    /* Writes a slot's cells after "row". */
    void (*write)(const void *context, const crl_results *results, size_t slot, crl_rows *rows);
    bool ignores_tubes;
} crl_query;

/* Claims the next `count` slots for the block's rows `rows`, or for its first rows if that is NULL.
 * Returns a view of the numbers that starts at the first of them, and sets `label` likewise. */
crl_columns crl_results_append(crl_results *results, const size_t *rows, size_t count,
                               uint8_t **label);

/* Returns the exit status. */
int crl_stream(const crl_query *query, const crl_batch_arguments *arguments,
               const crl_common *common);

#endif
