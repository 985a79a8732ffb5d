/* Reads the places that --accept names: the rows of an earlier run's CSV, or of a report's export.
 */
#include "io/accept.h"

#include "io/table/records.h"
#include "io/text/number.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PART_A,
    PART_B,
    GAP,
    AX,
    AY,
    AZ,
    REQUIRED_COLUMNS,
    STATUS = REQUIRED_COLUMNS,
    DEPTH,
    COMMENT,
    COLUMNS
};

static const char *const NAMES[COLUMNS] = {"part_a", "part_b", "gap",   "ax",     "ay",
                                           "az",     "status", "depth", "comment"};

typedef struct {
    crl_accepted *accepted;
    crl_source source;
    crl_records records;
    size_t position[COLUMNS]; /* SIZE_MAX for a column that is absent */
} reader;

static const char *cell_of(const reader *r, int column) {
    return crl_records_cell(&r->records, r->position[column]);
}

/* The first of the usual separators on the first line. */
static char separator_of(const char *text) {
    char first = text[strcspn(text, ",;\t\n")];
    return first == ';' || first == '\t' ? first : ',';
}

static circlet_status read_header(reader *r) {
    for (int column = 0; column < COLUMNS; column++) {
        r->position[column] = SIZE_MAX;
        for (size_t i = 0; i < r->records.cells.count; i++) {
            if (crl_same_word(crl_records_cell(&r->records, i), NAMES[column])) {
                r->position[column] = i;
            }
        }
        if (column < REQUIRED_COLUMNS && r->position[column] == SIZE_MAX) {
            return crl_fail(&r->source, r->records.line, 0,
                            "there is no column %s; --accept takes the rows of an earlier run's "
                            "--format csv",
                            NAMES[column]);
        }
    }
    return CIRCLET_OK;
}

/* A spreadsheet may have saved the number with a decimal comma. */
static circlet_status read_number(const reader *r, int column, double *value) {
    char text[2 * CRL_DOUBLE_TEXT];
    size_t length = (size_t)snprintf(text, sizeof text, "%s", cell_of(r, column));
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    const char *end = length < sizeof text ? crl_parse_double(text, value) : NULL;
    return end && !*end && fabs(*value) <= CIRCLET_MAX_MAGNITUDE
               ? CIRCLET_OK
               : crl_fail(&r->source, r->records.line, r->position[column] + 1,
                          "%s needs a number, and not \"%.60s\"", NAMES[column],
                          cell_of(r, column));
}

/* Without the apostrophe that kept a spreadsheet from running the name as a formula. */
static const char *keep_name(crl_names *names, const char *cell) {
    bool marked = *cell == '\'' && crl_looks_like_formula(cell + 1);
    uint32_t index = crl_names_add(names, cell + marked);
    return index == CRL_NONE ? NULL : crl_names_text(names, index);
}

/* A row that a rule excused was never looked at, and must not excuse what takes its place. */
static bool was_excused_by_rule(const reader *r) {
    for (circlet_excuse excuse = 0; excuse < CIRCLET_EXCUSE_ACCEPTED; excuse++) {
        if (crl_same_word(cell_of(r, STATUS), circlet_excuse_name(excuse))) {
            return true;
        }
    }
    return false;
}

static circlet_status read_row(reader *r) {
    crl_accepted *accepted = r->accepted;
    circlet_acceptance row = {.a = keep_name(&accepted->names, cell_of(r, PART_A)),
                              .b = keep_name(&accepted->names, cell_of(r, PART_B)),
                              .depth = INFINITY,
                              .comment = keep_name(&accepted->names, cell_of(r, COMMENT))};
    for (circlet_violation_kind kind = 0; circlet_violation_name(kind); kind++) {
        if (crl_same_word(cell_of(r, STATUS), circlet_violation_name(kind))) {
            row.status = circlet_violation_name(kind);
        }
    }
    circlet_status status = read_number(r, GAP, &row.gap);
    for (int k = 0; status == CIRCLET_OK && k < 3; k++) {
        status = read_number(r, AX + k, &row.point[k]);
    }
    if (status == CIRCLET_OK && *cell_of(r, DEPTH)) {
        status = read_number(r, DEPTH, &row.depth);
    }
    if (status == CIRCLET_OK &&
        !(row.a && row.b && row.comment && CRL_APPEND(accepted->rows, row))) {
        status = crl_fail_memory(&r->source);
    }
    return status;
}

static circlet_status read_rows(reader *r, const char *text) {
    crl_records_begin(&r->records, &r->source, text, 1, separator_of(text));
    circlet_status status = CIRCLET_OK;
    bool has_header = false;
    while (status == CIRCLET_OK && crl_records_next(&r->records)) {
        if (crl_records_filled(&r->records) == 0 || crl_records_is_comment(&r->records)) {
            continue;
        }
        if (!has_header) {
            status = read_header(r);
        } else if (!was_excused_by_rule(r)) {
            status = read_row(r);
        }
        has_header = true;
    }
    status = status == CIRCLET_OK ? r->records.status : status;
    crl_records_end(&r->records);
    return status;
}

circlet_status crl_accepted_read(crl_accepted *accepted, const char *path,
                                 const circlet_read_options *options, circlet_error *error) {
    reader r = {.accepted = accepted};
    circlet_status status = crl_source_open(&r.source, path, options, error);
    if (status == CIRCLET_OK) {
        char *text = NULL;
        size_t size = 0;
        status = crl_text_read(&r.source, &text, &size);
        status = status == CIRCLET_OK ? read_rows(&r, text) : status;
        free(text);
        crl_source_close(&r.source);
    }
    return status;
}

void crl_accepted_free(crl_accepted *accepted) {
    free(accepted->rows.at);
    crl_names_free(&accepted->names);
}
