#include "cli/batch.h"

#include <stdlib.h>
#include <string.h>

enum { PAIR_COUNT = CRL_KIND_COUNT * CRL_KIND_COUNT };

bool crl_batch_take_path(crl_batch_arguments *arguments, const char *path) {
    if (arguments->paths == 2) {
        return crl_complain("two files are enough, and \"%s\" is a third", path);
    }
    arguments->path[arguments->paths++] = path;
    return true;
}

bool crl_batch_take_kinds(crl_batch_arguments *arguments, const char *flag, const char *text,
                          char separator) {
    const char *middle = strchr(text, separator);
    const char *second = middle ? middle + 1 : text;
    arguments->kinds_given = true;
    return crl_parse_kind(flag, text, middle ? (size_t)(middle - text) : strlen(text),
                          &arguments->kind[0]) &&
           crl_parse_kind(flag, second, strlen(second), &arguments->kind[1]);
}

static bool open_inputs(crl_input_batch *batch, const crl_batch_arguments *arguments,
                        const crl_common *common) {
    circlet_read_options read = common->read;
    for (int side = 0; side < 2; side++) {
        const circlet_kind *kind = arguments->kinds_given ? &arguments->kind[side] : NULL;
        if (!crl_input_open(&batch->input[side], arguments->path[side], &read) ||
            !crl_input_read(&batch->input[side], kind)) {
            return false;
        }
        /* B is converted to the unit that A declares. */
        read.unit = batch->input[side].table ? crl_shape_table_unit(batch->input[side].table) : 0;
    }
    const crl_input *a = &batch->input[0];
    const crl_input *b = &batch->input[1];
    if (arguments->kinds_given && a->table && b->table) {
        crl_remark("ignored --kinds, since tables name their own");
    }
    batch->rows = a->count > b->count ? a->count : b->count;
    return a->count == b->count || a->count == 1 || b->count == 1 ||
           crl_complain("%s has %zu rows and %s has %zu; they need the same number, or one of "
                        "them a single row",
                        a->source.name, a->count, b->source.name, b->count);
}

crl_input_batch *crl_batch_open(const crl_batch_arguments *arguments, const crl_common *common,
                                const char *command) {
    if (arguments->paths != 2) {
        crl_complain("%s needs two files, A and B; see circlet %s --help", command, command);
        return NULL;
    }
    crl_input_batch *batch = calloc(1, sizeof *batch);
    if (!batch) {
        crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    } else if (!open_inputs(batch, arguments, common)) {
        crl_batch_close(batch);
        return NULL;
    }
    return batch;
}

void crl_batch_close(crl_input_batch *batch) {
    if (batch) {
        for (int side = 0; side < 2; side++) {
            crl_input_close(&batch->input[side]);
            crl_columns_free(&batch->columns[side]);
        }
        free(batch->sorted);
        free(batch->zeros);
        free(batch);
    }
}

static bool broadcasts(const crl_input_batch *batch, int side) {
    return batch->input[side].count == 1 && batch->rows > 1;
}

/* How many of a block's `count` rows one side holds. */
static size_t side_count(const crl_input_batch *batch, int side, size_t count) {
    return broadcasts(batch, side) ? 1 : count;
}

bool crl_batch_reserve(crl_input_batch *batch, size_t capacity) {
    batch->capacity = capacity;
    batch->sorted = calloc(capacity, sizeof *batch->sorted);
    batch->zeros = calloc(capacity, sizeof *batch->zeros);
    if (!batch->sorted || !batch->zeros) {
        return crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    }
    return crl_columns_allocate(&batch->columns[0], side_count(batch, 0, capacity)) &&
           crl_columns_allocate(&batch->columns[1], side_count(batch, 1, capacity));
}

static size_t pair_of_kinds(const crl_input_batch *batch, size_t row) {
    return crl_input_kind(&batch->input[0], batch->first + row) * CRL_KIND_COUNT +
           crl_input_kind(&batch->input[1], batch->first + row);
}

static void add_group(crl_input_batch *batch, size_t pair, size_t offset, size_t count) {
    batch->groups[batch->group_count++] =
        (crl_group){.a = crl_columns_view(&batch->columns[0], (circlet_kind)(pair / CRL_KIND_COUNT),
                                          side_count(batch, 0, batch->count)),
                    .b = crl_columns_view(&batch->columns[1], (circlet_kind)(pair % CRL_KIND_COUNT),
                                          side_count(batch, 1, batch->count)),
                    .count = count,
                    .rows = count == batch->count ? NULL : batch->sorted + offset,
                    .offset = offset};
}

static void sort_into_groups(crl_input_batch *batch) {
    size_t counts[PAIR_COUNT] = {0};
    size_t next[PAIR_COUNT] = {0};
    for (size_t row = 0; row < batch->count; row++) {
        counts[pair_of_kinds(batch, row)]++;
    }
    for (size_t pair = 0, offset = 0; pair < PAIR_COUNT; offset += counts[pair++]) {
        next[pair] = offset;
        if (counts[pair] > 0) {
            add_group(batch, pair, offset, counts[pair]);
        }
    }
    for (size_t row = 0; row < batch->count; row++) {
        batch->sorted[next[pair_of_kinds(batch, row)]++] = row;
    }
}

bool crl_batch_load(crl_input_batch *batch, size_t first, size_t count) {
    batch->first = first;
    batch->count = count;
    batch->group_count = 0;
    for (int side = 0; side < 2; side++) {
        if (!crl_input_load(&batch->input[side], first, side_count(batch, side, count),
                            &batch->columns[side])) {
            return false;
        }
    }
    if (batch->input[0].mixed || batch->input[1].mixed) {
        sort_into_groups(batch);
    } else {
        add_group(batch, pair_of_kinds(batch, 0), 0, count);
    }
    return true;
}

bool crl_batch_check(const crl_input_batch *batch) {
    for (int side = 0; side < 2; side++) {
        if (!crl_input_check(&batch->input[side], batch->first,
                             side_count(batch, side, batch->count), &batch->columns[side])) {
            return false;
        }
    }
    return true;
}

const circlet_pairs *crl_batch_pairs(const crl_input_batch *batch, const size_t *rows, size_t count,
                                     circlet_pairs *pairs) {
    *pairs = (circlet_pairs){count, broadcasts(batch, 0) ? batch->zeros : rows,
                             broadcasts(batch, 1) ? batch->zeros : rows};
    return rows ? pairs : NULL;
}

static const char *kind_in_files(circlet_kind kind) {
    return circlet_kind_name(kind == CIRCLET_ARC3 ? CIRCLET_ARC : kind);
}

bool crl_batch_succeeded(const crl_input_batch *batch, const crl_group *group,
                         circlet_status status, const char *offered) {
    if (status == CIRCLET_UNSUPPORTED_PAIR) {
        char places[2][CRL_PLACE_SIZE];
        size_t row = batch->first + (group->rows ? group->rows[0] : 0);
        crl_input_place(&batch->input[0], row, places[0]);
        crl_input_place(&batch->input[1], row, places[1]);
        return crl_complain("%s and %s: the pair %s-%s is not offered; %s", places[0], places[1],
                            kind_in_files(group->a.kind), kind_in_files(group->b.kind), offered);
    }
    if (status == CIRCLET_INVALID_ROWS && !crl_batch_check(batch)) {
        return false;
    }
    return status == CIRCLET_OK || crl_complain_of_status(status);
}
