#include "cli/stream.h"

#include <stdlib.h>

/* Enough to keep every thread busy, at about 20 MB for all of a block's columns. */
enum { BLOCK_ROWS = 1 << 16 };

static const size_t NO_SLOT = SIZE_MAX;

typedef struct stream {
    const crl_query *query;
    crl_input_batch *batch;
    crl_rows *rows;
    crl_results results;
    size_t *slot; /* for each row of the block */
    size_t written;
} stream;

crl_columns crl_results_append(crl_results *results, const size_t *rows, size_t count,
                               uint8_t **label) {
    crl_columns view = {0};
    for (int k = 0; k < CRL_COLUMNS; k++) {
        view.column[k] = results->numbers.column[k] + results->count;
    }
    *label = results->label + results->count;
    for (size_t i = 0; i < count; i++) {
        results->row[results->count++] = rows ? rows[i] : i;
    }
    return view;
}

static bool reserve(stream *run) {
    size_t capacity = run->batch->rows < BLOCK_ROWS ? run->batch->rows : BLOCK_ROWS;
    run->results.label = calloc(capacity, sizeof *run->results.label);
    run->results.row = calloc(capacity, sizeof *run->results.row);
    run->slot = calloc(capacity, sizeof *run->slot);
    if (!run->results.label || !run->results.row || !run->slot) {
        crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
        return false;
    }
    return crl_batch_reserve(run->batch, capacity) &&
           crl_columns_allocate(&run->results.numbers, capacity);
}

static bool solve_groups(stream *run, bool kinds_only) {
    const crl_query *query = run->query;
    run->results.count = 0;
    for (size_t i = 0; i < run->batch->group_count; i++) {
        const crl_group *group = &run->batch->groups[i];
        crl_group none = {.a.kind = group->a.kind, .b.kind = group->b.kind};
        circlet_status status =
            query->solve(query->context, run->batch, kinds_only ? &none : group, &run->results);
        if (!crl_batch_succeeded(run->batch, group, status, query->offered)) {
            return false;
        }
    }
    return true;
}

static bool check_block(stream *run) {
    return solve_groups(run, true) && crl_batch_check(run->batch);
}

static bool write_block(stream *run) {
    if (!solve_groups(run, false)) {
        return false;
    }
    for (size_t row = 0; row < run->batch->count; row++) {
        run->slot[row] = NO_SLOT;
    }
    for (size_t slot = 0; slot < run->results.count; slot++) {
        run->slot[run->results.row[slot]] = slot;
    }
    for (size_t row = 0; row < run->batch->count; row++) {
        if (run->slot[row] != NO_SLOT) {
            crl_rows_count(run->rows, run->batch->first + row + 1);
            run->query->write(run->query->context, &run->results, run->slot[row], run->rows);
        }
    }
    run->written += run->results.count;
    return true;
}

static bool for_each_block(stream *run, bool (*action)(stream *)) {
    crl_input_batch *batch = run->batch;
    for (size_t first = 0; first < batch->rows && !crl_rows_failed(run->rows);
         first += batch->count) {
        size_t left = batch->rows - first;
        if (!crl_batch_load(batch, first, left < batch->capacity ? left : batch->capacity) ||
            !action(run)) {
            return false;
        }
    }
    return true;
}

static bool write_all(stream *run, const crl_common *common) {
    run->rows = crl_rows_open(common, run->query->names);
    if (!run->rows) {
        return false;
    }
    /* What goes down a pipe cannot be taken back, so a fault in a later block is sought first. */
    bool rehearse = !crl_rows_revocable(run->rows) && run->batch->rows > run->batch->capacity;
    if ((rehearse && !for_each_block(run, check_block)) || !for_each_block(run, write_block)) {
        crl_rows_discard(run->rows);
        return false;
    }
    if (run->written == 0 && common->format == CRL_FORMAT_TABLE) {
        crl_remark("no pair is that close");
    }
    return crl_rows_commit(run->rows);
}

int crl_stream(const crl_query *query, const crl_batch_arguments *arguments,
               const crl_common *common) {
    stream run = {.query = query, .batch = crl_batch_open(arguments, common, query->command)};
    if (!run.batch) {
        return CRL_EXIT_ERROR;
    }
    for (int side = 0; side < 2; side++) {
        const crl_input *input = &run.batch->input[side];
        if (query->ignores_tubes && input->has_tubes) {
            crl_remark("%s: ignored the tubes, since %s is about centre lines; distance --within 0 "
                       "finds tubes that touch",
                       input->source.name, query->command);
        }
    }
    bool good = reserve(&run) && write_all(&run, common);
    crl_columns_free(&run.results.numbers);
    free(run.results.label);
    free(run.results.row);
    free(run.slot);
    crl_batch_close(run.batch);
    return good ? CRL_EXIT_OK : CRL_EXIT_ERROR;
}
