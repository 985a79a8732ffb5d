/* Finds a table's header below any title, and a row of units below that. */
#include "io/table/state.h"
#include "io/table/typed.h"
#include "io/text/fold.h"
#include "io/text/unit_names.h"

#include <string.h>

enum { MAX_TITLE_LINES = 100 };

static const char SEPARATORS[] = ",;\t|";

/* As it is typed, or but for case and punctuation. A column with no name goes by its number. */
static bool is_called(const char *cell, size_t index, const char *name) {
    char words[2][CRL_HEADING_SIZE];
    crl_fold_heading(cell, strlen(cell), words[0]);
    crl_fold_heading(name, strlen(name), words[1]);
    if (!*cell) {
        snprintf(words[0], sizeof words[0], "%zu", index + 1);
    }
    return strcmp(cell, name) == 0 || (*words[0] && strcmp(words[0], words[1]) == 0);
}

/* Reads a header cell, or the name that the options give for it. `given` receives that name's
 * index, or CIRCLET_NO_INDEX. */
static crl_heading read_heading_at(const crl_source *source, const crl_records *header,
                                   size_t index, size_t *given) {
    const char *cell = crl_records_cell(header, index);
    crl_heading own = crl_read_heading(cell);
    for (*given = source->options.column_count; (*given)-- > 0;) {
        const circlet_column_alias *alias = &source->options.columns[*given];
        if (is_called(cell, index, alias->header)) {
            crl_heading named = crl_read_heading(alias->name);
            named.naming = CRL_NAMED_BY_USER;
            named.content = CRL_HOLDS_NO_GEOMETRY;
            named.unit = named.unit > 0 ? named.unit : own.unit;
            named.in_radians |= own.in_radians;
            return named;
        }
    }
    return own;
}

/* A line that may be the header. */
typedef struct candidate {
    const char *text;
    size_t line;
    char separator;
    uint32_t columns; /* a bit for each that it names */
    bool has_number;  /* so it may be a row */
    bool is_exact;    /* it names x, y and z just so */
} candidate;

static const uint32_t XYZ = 1U << CRL_COLUMN_X | 1U << CRL_COLUMN_Y | 1U << CRL_COLUMN_Z;

static bool is_header(const candidate *line) {
    return (line->columns & XYZ) == XYZ;
}

static circlet_status try_line(const crl_source *source, candidate *line) {
    /* A title need not be well-formed, so its faults go unheard. */
    crl_source quiet = {.name = ""};
    crl_records records;
    crl_records_begin(&records, &quiet, line->text, line->line, line->separator);
    crl_records_next(&records);
    uint32_t exact = 0;
    for (size_t i = 0, width = crl_records_filled(&records); i < width; i++) {
        size_t given = 0;
        crl_heading heading = read_heading_at(source, &records, i, &given);
        uint32_t bit = heading.column == CRL_COLUMN_COUNT ? 0 : 1U << heading.column;
        line->columns |= bit;
        exact |= heading.naming <= CRL_NAMED_EXACTLY ? bit : 0;
        crl_typed typed;
        line->has_number |= i > 0 && crl_split_typed(crl_records_cell(&records, i), &typed);
    }
    line->is_exact = (exact & XYZ) == XYZ;
    crl_records_end(&records);
    return records.status == CIRCLET_OUT_OF_MEMORY ? crl_fail_memory(source) : CIRCLET_OK;
}

/* The first line that names the coordinates, or else the one that names most. A title such as
 * "East, North, Up" gives way to an x, y and z that come before any numbers. */
static circlet_status locate(const crl_source *source, const char *text, candidate *best) {
    for (size_t line = 1; *text && line <= MAX_TITLE_LINES; line++) {
        for (const char *separator = SEPARATORS; *separator; separator++) {
            candidate trial = {.text = text, .line = line, .separator = *separator};
            circlet_status status = try_line(source, &trial);
            if (status != CIRCLET_OK || trial.is_exact) {
                *best = trial;
                return status;
            }
            if (is_header(best) && trial.has_number && line > best->line) {
                return CIRCLET_OK;
            }
            if (!is_header(best) && (is_header(&trial) || __builtin_popcount(trial.columns) >
                                                              __builtin_popcount(best->columns))) {
                *best = trial;
            }
        }
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return CIRCLET_OK;
}

circlet_status crl_has_header(const crl_source *source, const char *text, bool *found) {
    candidate best = {0};
    circlet_status status = locate(source, text, &best);
    *found = is_header(&best);
    return status;
}

static circlet_status fail_without_header(const crl_table *table, const candidate *best) {
    if (!table->text[strspn(table->text, " \t\n")]) {
        return crl_fail(table->source, 0, 0, "the %s is empty", table->is_sheet ? "sheet" : "file");
    }
    if (__builtin_popcount(best->columns) < 2 && table->source->is_guessed) {
        return crl_fail(table->source, 0, 0,
                        "this format is not read: it is not a mesh, a piping or CAD model, or a "
                        "table with a header of x, y and z (--column HEADER=x takes other names)");
    }
    if (__builtin_popcount(best->columns) < 2) {
        return crl_fail(table->source, 1, 0,
                        "there is no header: none of the first %d lines names the columns x, y "
                        "and z%s; if they have other names, give --column HEADER=x and so on",
                        MAX_TITLE_LINES,
                        table->is_sheet ? "" : ", separated by commas, semicolons or tabs");
    }
    const char *missing = crl_column_name((crl_column)__builtin_ctz(XYZ & ~best->columns));
    return crl_fail(table->source, best->line, 0,
                    "the header has no column %s; if it has another name, give --column HEADER=%s",
                    missing, missing);
}

/* A row that has a unit under x is one of units. */
static circlet_status take_row_of_units(crl_table *table) {
    crl_source quiet = {.name = ""};
    crl_records row;
    crl_records_begin(&row, &quiet, table->header.rest, table->header.next_line, table->separator);
    bool is_units = crl_records_next(&row);
    for (size_t i = 0; i < table->width; i++) {
        const char *cell = crl_records_cell(&row, i);
        if (table->fields[i].heading.column == CRL_COLUMN_X) {
            is_units &= crl_unit_named(cell, strlen(cell)) > 0;
        }
    }
    circlet_status status =
        row.status == CIRCLET_OUT_OF_MEMORY ? crl_fail_memory(table->source) : CIRCLET_OK;
    for (size_t i = 0; is_units && status == CIRCLET_OK && i < table->width; i++) {
        const char *cell = crl_records_cell(&row, i);
        crl_heading *heading = &table->fields[i].heading;
        double unit = crl_unit_named(cell, strlen(cell));
        bool is_angle = heading->column == CRL_COLUMN_SWEEP;
        if ((is_angle || crl_is_length(heading->column)) && !crl_means_none(cell) &&
            !(is_angle ? crl_means_degrees(cell, strlen(cell)) : unit > 0) &&
            strcmp(cell, crl_records_cell(&table->header, i)) != 0) {
            status = crl_fail(table->source, row.line, i + 1, CRL_QUOTED " is no unit for %s", cell,
                              crl_column_name(heading->column));
        }
        heading->unit = heading->unit > 0 ? heading->unit : unit;
    }
    const crl_records *last = is_units ? &row : &table->header;
    crl_records_begin(&table->records, table->source, last->rest, last->next_line,
                      table->separator);
    table->records.line = table->header.line;
    crl_records_end(&row);
    return status;
}

static circlet_status read_headings(crl_table *table) {
    table->width = crl_records_filled(&table->header);
    table->fields = calloc(table->width, sizeof *table->fields);
    if (!table->fields) {
        return crl_fail_memory(table->source);
    }
    for (size_t i = 0; i < table->width; i++) {
        size_t given = 0;
        table->fields[i].heading = read_heading_at(table->source, &table->header, i, &given);
        if (table->load && given != CIRCLET_NO_INDEX) {
            table->load->run->column_matched[given] = true;
        }
    }
    return take_row_of_units(table);
}

static circlet_status check_given_names(const crl_source *source) {
    for (size_t i = 0; i < source->options.column_count; i++) {
        const char *name = source->options.columns[i].name;
        if (strcmp(name, "ignore") != 0 && crl_read_heading(name).column == CRL_COLUMN_COUNT) {
            crl_fail(source, 0, 0,
                     "--column names " CRL_QUOTED
                     ", which is none of part, x, y, z, diameter, tube, "
                     "bend_radius, clearance, unit, a column of a shape table, and ignore",
                     name);
            return CIRCLET_BAD_ARGUMENT;
        }
    }
    return CIRCLET_OK;
}

circlet_status crl_table_find_header(crl_table *table) {
    candidate header = {.text = table->text};
    circlet_status status = check_given_names(table->source);
    status = status == CIRCLET_OK ? locate(table->source, table->text, &header) : status;
    if (status != CIRCLET_OK || !is_header(&header)) {
        return status != CIRCLET_OK ? status : fail_without_header(table, &header);
    }
    table->separator = header.separator;
    crl_records_begin(&table->header, table->source, header.text, header.line, header.separator);
    if (!crl_records_next(&table->header)) {
        return table->header.status;
    }
    if (table->text + strspn(table->text, " \t\n,;") < header.text) {
        crl_note(table->source, header.line, "this is the header; the text above it was skipped");
    }
    return read_headings(table);
}
