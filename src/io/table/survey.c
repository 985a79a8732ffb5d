#include "io/table/state.h"
#include "io/table/typed.h"
#include "io/text/fold.h"
#include "io/text/unit_names.h"

#include <string.h>

static uint64_t hash(const char *text, size_t size) {
    uint64_t bits = size;
    for (size_t i = 0; i < size; i++) {
        bits = crl_scramble(bits + (unsigned char)text[i]);
    }
    return bits;
}

static void count_value(crl_column_facts *facts, const char *cell, size_t row) {
    if (crl_means_none(cell)) {
        facts->starts_empty |= row == 0;
        return;
    }
    crl_typed typed;
    bool is_length = crl_split_typed(cell, &typed);
    facts->filled++;
    facts->lengths += is_length;
    facts->units += !is_length && crl_unit_named(cell, strlen(cell)) > 0;
    facts->content = crl_scramble(facts->content + row + hash(cell, strlen(cell)));
    if (row == 0 && is_length) {
        facts->first = crl_typed_magnitude(typed);
    }
}

static void count_numbering(crl_column_facts *facts, const char *name, size_t row) {
    size_t size = strlen(name);
    while (size > 0 && name[size - 1] >= '0' && name[size - 1] <= '9') {
        size--;
    }
    uint64_t stem = hash(name, size);
    unsigned long number = strtoul(name + size, NULL, 10);
    facts->counts_rows = name[size] && (row == 0 ? number <= 1 || size > 0
                                                 : facts->counts_rows && stem == facts->stem &&
                                                       number == facts->number + 1);
    facts->stem = stem;
    facts->number = number;
}

static void count_name(crl_column_facts *facts, const char *name, size_t row) {
    uint64_t bits = hash(name, strlen(name));
    if (row > 0 && (!*name || bits == facts->name)) {
        return;
    }
    facts->first_name = row == 0 ? bits : facts->first_name;
    facts->restarts += row > 0 && bits == facts->first_name;
    facts->lone_points += row == facts->route_start + 1;
    facts->routes++;
    facts->breaks = crl_scramble(facts->breaks + row + 1);
    facts->name = bits;
    facts->route_start = row;
}

static bool count_row(crl_table *table, const crl_records *cells, size_t row, crl_folded *folded) {
    for (size_t i = 0; i < table->width && (row == 0 || i < cells->cells.count); i++) {
        crl_field *field = &table->fields[i];
        const char *cell = crl_records_cell(cells, i);
        if (crl_is_coordinate(field->heading.column) && crl_is_sure(field)) {
            continue;
        }
        const char *name = crl_fold_name(folded, cell);
        if (!name) {
            return false;
        }
        count_value(&field->facts, cell, row);
        count_numbering(&field->facts, name, row);
        count_name(&field->facts, name, row);
    }
    return true;
}

circlet_status crl_table_survey(crl_table *table) {
    crl_source quiet = {.name = ""};
    crl_records cells;
    crl_records_begin(&cells, &quiet, table->records.rest, 1, table->separator);
    crl_folded folded = {0};
    size_t rows = 0;
    bool good = true;
    while (good && crl_records_next(&cells)) {
        if (crl_records_filled(&cells) > 0 && !crl_records_is_comment(&cells)) {
            good = count_row(table, &cells, rows++, &folded);
        }
    }
    for (size_t i = 0; i < table->width; i++) {
        crl_column_facts *facts = &table->fields[i].facts;
        facts->rows = rows;
        facts->lone_points += rows == facts->route_start + 1;
    }
    crl_records_end(&cells);
    free(folded.at);
    return good && cells.status != CIRCLET_OUT_OF_MEMORY ? CIRCLET_OK
                                                         : crl_fail_memory(table->source);
}
