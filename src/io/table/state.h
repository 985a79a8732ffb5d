/* What the files that make up the table reader share. */
#ifndef CIRCLET_IO_TABLE_STATE_H
#define CIRCLET_IO_TABLE_STATE_H

#include "io/table/headings.h"
#include "io/table/records.h"
#include "io/table/survey.h"
#include "io/text/fold.h"

/* How much of a cell a message quotes. */
#define CRL_QUOTED "\"%.60s\""

/* What a column that is not read holds on the rows of the current route. */
typedef struct {
    double first, latest; /* numbers of points */
    bool rises, falls;
    double room; /* the largest, in the scene's unit */
} crl_route_facts;

/* A column as the file has it. */
typedef struct {
    crl_heading heading;
    crl_column_facts facts; /* all zero if every column has its exact name */
    crl_route_facts route;
} crl_field;

struct crl_table {
    const crl_source *source;
    crl_load *load; /* NULL unless the table goes into a scene */
    char *text;
    size_t text_size;
    bool is_sheet;
    crl_records header, records;
    char separator;
    size_t width; /* of the header, up to its last name */
    crl_field *fields;
    size_t position[CRL_COLUMN_COUNT]; /* from 1; 0 if absent or ignored */
    crl_names looks; /* of the parts' names, each with its first spelling as the value */
    crl_names spellings;
    crl_folded folded;
    size_t rows;
    bool after_break; /* a blank row or a comment lies between this row and the one before */

    char decimal_mark; /* 0 until a cell shows it */
    size_t decimal_line;
    size_t split_line; /* the first that an unquoted decimal comma may have split, or 0 */

    double coordinate_unit; /* in millimetres, as the header gives it, or 0 */
    double unit;            /* without a scene: the one that lengths are converted to, or 0 */
    bool unit_is_assumed;   /* it is not that of the coordinates */
    bool converts_coordinates;
    size_t bare_line; /* of the first length that has no unit and is not 0; or 0 */
    crl_column bare_column;

    /* What has been noted already, so that each is said once. */
    bool doubted_diameter, doubted_order;
    bool noted_comment, noted_respelling, seen_short_row, noted_short_row;
    uint32_t noted_unused[CRL_KIND_COUNT]; /* a bit for each column */

    crl_column kind_columns[CRL_KIND_COUNT][CIRCLET_MAX_COLUMNS];
};

/* Whether its name alone settles what it is. */
static inline bool crl_is_sure(const crl_field *field) {
    return field->heading.naming <= CRL_NAMED_EXACTLY;
}

static inline bool crl_holds_lengths(const crl_field *field) {
    return field->facts.lengths > 0 && 2 * field->facts.lengths >= field->facts.filled;
}

/* Whether the field at a place, from 1, is read. */
static inline bool crl_is_taken(const crl_table *table, size_t position) {
    crl_column column = table->fields[position - 1].heading.column;
    return column != CRL_COLUMN_COUNT && table->position[column] == position;
}

/* Whether a text has a header. */
circlet_status crl_has_header(const crl_source *source, const char *text, bool *found);
/* Finds the header and the separator, and leaves `records` at the rows. */
circlet_status crl_table_find_header(crl_table *table);
/* Decides which field is which column, and says so. */
circlet_status crl_table_match_columns(crl_table *table);

/* Reads the text of the sheet that holds the table. */
circlet_status crl_table_choose_sheet(crl_table *table, crl_source *source);

/* Takes the units in the header. */
circlet_status crl_table_start_units(crl_table *table);
/* Converts a length from `unit`, or from its row's or column's if that is 0. */
circlet_status crl_table_convert(crl_table *table, crl_column column, double unit, double *value);
/* The unit that the current row or the header gives a column, or 0. */
double crl_table_column_unit(const crl_table *table, crl_column column);
/* Doubts lengths with no unit beside coordinates that were converted. */
void crl_table_end_units(const crl_table *table);

#endif
