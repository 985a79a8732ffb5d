/* A whole shape table in memory: circlet_table. */
#include "common/float_mode.h"
#include "common/names.h"
#include "io/table/state.h"

#include <stdlib.h>
#include <string.h>

typedef struct entry {
    circlet_kind kind;
    uint32_t part; /* among `names` */
    size_t offset; /* into the values of its kind */
    size_t line;
    double clearance;
} entry;

/* The shapes of one kind, row by row, each with its tube last. */
typedef struct kind_rows {
    CRL_LIST(double) values;
    bool has_tubes;
} kind_rows;

struct circlet_table {
    CRL_LIST(entry) entries;
    kind_rows by_kind[CRL_KIND_COUNT];
    crl_names names;
    double unit;
};

static bool store_row(circlet_table *table, const circlet_table_row *row) {
    const circlet_shape *shape = &row->shape;
    kind_rows *shapes = &table->by_kind[shape->kind];
    size_t columns = (size_t)circlet_column_count(shape->kind);
    entry added = {shape->kind, crl_names_add(&table->names, row->part), shapes->values.count,
                   row->line, row->clearance};
    if (added.part == CRL_NONE || !CRL_RESERVE(shapes->values, columns + 1) ||
        !CRL_APPEND(table->entries, added)) {
        return false;
    }
    double *values = shapes->values.at + added.offset;
    memcpy(values, shape->value, columns * sizeof *values);
    values[columns] = shape->tube;
    shapes->values.count += columns + 1;
    shapes->has_tubes |= shape->tube != 0;
    return true;
}

static circlet_status store_rows(crl_table *rows, circlet_table *table) {
    if (!crl_table_has(rows, CRL_COLUMN_KIND)) {
        return crl_table_fail(rows, CRL_COLUMN_KIND,
                              "the header has no column kind, which a shape table needs");
    }
    circlet_status status = CIRCLET_OK;
    while (status == CIRCLET_OK && crl_table_next(rows, &status)) {
        circlet_table_row row;
        status = crl_table_shape(rows, &row);
        if (status == CIRCLET_OK && !store_row(table, &row)) {
            status = crl_fail_memory(crl_table_source(rows));
        }
    }
    table->unit = rows->unit_is_assumed ? 0 : rows->unit;
    return status;
}

double crl_shape_table_unit(const circlet_table *table) {
    return table->unit;
}

circlet_status crl_shape_table_read(crl_source *source, circlet_table **table) {
    *table = calloc(1, sizeof **table);
    if (!*table) {
        return crl_fail_memory(source);
    }
    crl_table *rows = NULL;
    circlet_status status = crl_table_open(source, NULL, &rows);
    status = status == CIRCLET_OK ? store_rows(rows, *table) : status;
    crl_table_close(rows);
    if (status != CIRCLET_OK) {
        circlet_table_free(*table);
        *table = NULL;
    }
    return status;
}

circlet_status circlet_table_read(const char *path, const circlet_read_options *options,
                                  circlet_table **table, circlet_error *error) {
    CRL_DEFAULT_FLOAT_MODE;
    crl_source source = {.name = path ? path : "", .error = error};
    if (!table) {
        crl_fail(&source, 0, 0, "the place for the table is NULL");
        return CIRCLET_BAD_ARGUMENT;
    }
    *table = NULL;
    circlet_status status = crl_source_open(&source, path, options, error);
    if (status == CIRCLET_OK) {
        status = crl_shape_table_read(&source, table);
        crl_source_close(&source);
    }
    return status;
}

void circlet_table_free(circlet_table *table) {
    if (table) {
        for (int kind = 0; kind < CRL_KIND_COUNT; kind++) {
            free(table->by_kind[kind].values.at);
        }
        free(table->entries.at);
        crl_names_free(&table->names);
        free(table);
    }
}

size_t circlet_table_count(const circlet_table *table) {
    return table ? table->entries.count : 0;
}

circlet_status circlet_table_get(const circlet_table *table, size_t index, circlet_table_row *row) {
    if (!table || !row) {
        return CIRCLET_BAD_ARGUMENT;
    }
    if (index >= table->entries.count) {
        return CIRCLET_BAD_INDEX;
    }
    const entry *found = &table->entries.at[index];
    size_t columns = (size_t)circlet_column_count(found->kind);
    const double *values = table->by_kind[found->kind].values.at + found->offset;
    *row = (circlet_table_row){.shape = {.kind = found->kind, .tube = values[columns]},
                               .part = crl_names_text(&table->names, found->part),
                               .clearance = found->clearance,
                               .line = found->line};
    memcpy(row->shape.value, values, columns * sizeof *values);
    return CIRCLET_OK;
}

circlet_shapes circlet_table_view(const circlet_table *table, circlet_kind kind) {
    int columns = circlet_column_count(kind);
    if (!table || columns == 0) {
        return circlet_view_rows(kind, 0, NULL, 0);
    }
    const kind_rows *shapes = &table->by_kind[kind];
    size_t count = shapes->values.count / (size_t)(columns + 1);
    circlet_shapes view = circlet_view_rows(kind, count, shapes->values.at, columns + 1);
    if (shapes->has_tubes) {
        view.tube = shapes->values.at + columns;
        view.tube_stride = columns + 1;
    }
    return view;
}
