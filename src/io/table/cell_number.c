/* Numbers in cells, as spreadsheets write them.
 *
 * 1,250 is 1.25 in some countries and 1250 in others. Such a cell takes its meaning from the cells
 * that can be read in only one way, such as 0,5, and is an error where there are none. */
#include "io/table/state.h"
#include "io/table/typed.h"
#include "io/text/number.h"
#include "io/text/text.h"
#include "io/text/unit_names.h"

#include <math.h>
#include <string.h>

enum { GROUP = 3 };

/* What a cell says of the decimal mark, where that is not '.' or ',' itself. */
enum { NOT_A_NUMBER = 0, EITHER_MARK = 1, AMBIGUOUS = 2 };

/* Two equal lengths differ by no more than this part once their units are converted. */
static const double SAME_LENGTH = 1e-15;

static const char DIGITS[] = "0123456789";

/* The length of a separator between thousands at `text`, or 0. */
static size_t group_separator(const char *text, char mark) {
    /* The last two are the narrow no-break space and the typographic apostrophe. */
    static const char *const SEPARATORS[] = {".", ",", " ", "'", "\xe2\x80\xaf", "\xe2\x80\x99"};
    for (size_t i = 0; *text != mark && i < sizeof SEPARATORS / sizeof *SEPARATORS; i++) {
        if (strncmp(text, SEPARATORS[i], strlen(SEPARATORS[i])) == 0) {
            return strlen(SEPARATORS[i]);
        }
    }
    return 0;
}

static bool parse_all(const char *text, double *value) {
    const char *end = crl_parse_double(text, value);
    return end && !*end;
}

/* Copies the digits before the decimal mark, less the separators between whole groups of three. */
static const char *copy_whole_part(const char *text, char mark, char **out) {
    size_t run = strspn(text, DIGITS);
    const char *first = text + run;
    size_t gap = run >= 1 && run <= GROUP && *text != '0' ? group_separator(first, mark) : 0;
    for (;;) {
        memcpy(*out, text, run);
        *out += run;
        text += run;
        if (gap == 0 || strncmp(text, first, gap) != 0 || strspn(text + gap, DIGITS) != GROUP) {
            return text;
        }
        text += gap;
        run = GROUP;
    }
}

static bool parse_with_mark(const char *text, char mark, double *value) {
    if (mark == '.' && parse_all(text, value)) {
        return true;
    }
    char plain[CRL_NUMBER_SIZE];
    char *out = plain;
    if (strlen(text) >= sizeof plain) {
        return false;
    }
    text = copy_whole_part(text, mark, &out);
    if (*text == mark) {
        *out++ = '.';
        text++;
    }
    memcpy(out, text, strlen(text) + 1);
    return !strchr(text, '.') && parse_all(plain, value);
}

/* An ambiguous cell has one mark, and its value here is that with the mark as the decimal one. */
static int classify(const char *text, double *value) {
    double with_comma = 0;
    bool point = parse_with_mark(text, '.', value);
    bool comma = parse_with_mark(text, ',', &with_comma);
    if (comma && (!point || strchr(text, ','))) {
        *value = with_comma;
    }
    if (point && comma) {
        return strpbrk(text, ".,") ? AMBIGUOUS : EITHER_MARK;
    }
    return point ? '.' : comma ? ',' : NOT_A_NUMBER;
}

static void take_mark_from(crl_table *table, const crl_records *row) {
    for (crl_column column = CRL_COLUMN_TUBE; column < CRL_COLUMN_COUNT; column++) {
        double value = 0;
        size_t position = table->position[column];
        crl_typed typed;
        bool is_text = position && !crl_records_is_number(row, position - 1) &&
                       crl_split_typed(crl_records_cell(row, position - 1), &typed);
        int mark = is_text ? classify(typed.decimal, &value) : NOT_A_NUMBER;
        if (mark == '.' || mark == ',') {
            table->decimal_mark = (char)mark;
            table->decimal_line = row->line;
            return;
        }
    }
}

/* Searches the rest of the table for a cell that shows the mark. */
static circlet_status look_ahead(crl_table *table) {
    take_mark_from(table, &table->records);
    crl_records ahead;
    crl_records_begin(&ahead, table->source, table->records.rest, table->records.next_line,
                      table->separator);
    while (!table->decimal_mark && crl_records_next(&ahead)) {
        take_mark_from(table, &ahead);
    }
    crl_records_end(&ahead);
    return ahead.status;
}

static circlet_status settle_ambiguous(crl_table *table, crl_column column, const char *text) {
    char mark = strchr(text, ',') ? ',' : '.';
    /* Spreadsheets separate with semicolons just where the comma is the decimal mark. */
    if (!table->decimal_mark && table->separator == (mark == ',' ? ';' : ',')) {
        table->decimal_mark = mark;
        table->decimal_line = table->records.line;
    }
    circlet_status status = table->decimal_mark ? CIRCLET_OK : look_ahead(table);
    if (status != CIRCLET_OK || table->decimal_mark == mark) {
        return status;
    }
    return crl_table_fail(table, column,
                          "%s is " CRL_QUOTED ", in which '%c' may be a decimal mark or may "
                          "separate thousands; give --decimal point or --decimal comma",
                          crl_column_name(column), text, mark);
}

static const char *mark_name(int mark) {
    return mark == '.' ? "point" : "comma";
}

static circlet_status fail_not_a_number(const crl_table *table, crl_column column) {
    const char *text = crl_table_text(table, column);
    const char *word = text + (*text == '-' || *text == '+');
    bool special =
        crl_same_word(word, "nan") || crl_same_word(word, "inf") || crl_same_word(word, "infinity");
    const char *heading = crl_table_heading(table, table->position[column]);
    if (!crl_is_sure(&table->fields[table->position[column] - 1]) && !crl_is_coordinate(column)) {
        return crl_table_fail(table, column,
                              "%s is " CRL_QUOTED ", which is not a number; if that column is "
                              "something else, give --column \"%.60s=ignore\"",
                              crl_column_name(column), text, heading);
    }
    return crl_table_fail(table, column, "%s is " CRL_QUOTED ", which is not a %snumber",
                          crl_column_name(column), text, special ? "finite " : "");
}

/* `text` is a cell's number, without its sign or unit. */
static circlet_status parse_decimal(crl_table *table, crl_column column, const char *text,
                                    double *value) {
    bool given = table->source->options.decimal_mark != 0;
    bool is_stored = crl_records_is_number(&table->records, table->position[column] - 1);
    if (given && !is_stored ? parse_with_mark(text, table->decimal_mark, value)
                            : (is_stored || table->decimal_mark == '.' || !strchr(text, '.')) &&
                                  parse_all(text, value)) {
        return CIRCLET_OK;
    }
    int mark = classify(text, value);
    if (mark == NOT_A_NUMBER || mark == EITHER_MARK) {
        return mark == EITHER_MARK ? CIRCLET_OK : fail_not_a_number(table, column);
    }
    if (mark == AMBIGUOUS) {
        return settle_ambiguous(table, column, text);
    }
    if (!table->decimal_mark) {
        table->decimal_mark = (char)mark;
        table->decimal_line = table->records.line;
    }
    if (table->decimal_mark == mark) {
        return CIRCLET_OK;
    }
    if (given) {
        return crl_table_fail(table, column,
                              "%s is " CRL_QUOTED ", but the decimal mark was given as a %s",
                              crl_column_name(column), text, mark_name(table->decimal_mark));
    }
    return crl_table_fail(
        table, column, "%s is " CRL_QUOTED ", but line %zu has a decimal %s; use one mark",
        crl_column_name(column), text, table->decimal_line, mark_name(table->decimal_mark));
}

/* A sign of a diameter or a radius, and a unit, must suit the column. */
static bool suits(const crl_typed *typed, crl_column column) {
    bool is_radius =
        column == CRL_COLUMN_BEND_RADIUS || column == CRL_COLUMN_TUBE || column == CRL_COLUMN_R;
    return (!typed->symbol || (typed->symbol == 'D' ? column == CRL_COLUMN_DIAMETER : is_radius)) &&
           (!typed->in_degrees || column == CRL_COLUMN_SWEEP) &&
           (typed->unit == 0 || crl_is_length(column));
}

/* `unit` receives the cell's own, or 0. */
static circlet_status parse_cell(crl_table *table, crl_column column, double *value, double *unit) {
    const char *text = crl_table_text(table, column);
    if ((table->decimal_mark == '.' || !strchr(text, '.')) && parse_all(text, value)) {
        return CIRCLET_OK;
    }
    crl_typed typed;
    if (!crl_split_typed(text, &typed) || !suits(&typed, column)) {
        return fail_not_a_number(table, column);
    }
    *value = 0;
    circlet_status status =
        *typed.decimal ? parse_decimal(table, column, typed.decimal, value) : CIRCLET_OK;
    *value = typed.sign * (typed.exact + *value);
    *unit = typed.unit;
    if (typed.is_fraction && typed.unit == 0 && crl_is_length(column)) {
        double own = crl_table_column_unit(table, column);
        if (own > 0 && own != CRL_MM_PER_INCH && own != CRL_MM_PER_FOOT) {
            return crl_table_fail(table, column,
                                  "%s is " CRL_QUOTED ", which looks like inches in a column of "
                                  "another unit; write the unit after it",
                                  crl_column_name(column), text);
        }
        *unit = own > 0 ? own : CRL_MM_PER_INCH;
    }
    return status;
}

circlet_status crl_table_number(crl_table *table, crl_column column, double *value) {
    const char *text = crl_table_text(table, column);
    if (!*text) {
        return crl_table_fail(table, column, "%s is empty", crl_column_name(column));
    }
    double unit = 0;
    circlet_status status = parse_cell(table, column, value, &unit);
    if (status == CIRCLET_OK && crl_is_length(column)) {
        status = crl_table_convert(table, column, unit, value);
    }
    if (status == CIRCLET_OK && fabs(*value) > CIRCLET_MAX_MAGNITUDE) {
        return crl_table_fail(table, column, "%s is " CRL_QUOTED ", which is beyond 1e100",
                              crl_column_name(column), text);
    }
    return status;
}

circlet_status crl_table_length(crl_table *table, crl_column column, double *value) {
    const char *text = crl_table_text(table, column);
    *value = NAN;
    circlet_status status =
        crl_means_none(text) ? CIRCLET_OK : crl_table_number(table, column, value);
    if (status == CIRCLET_OK && *value < 0) {
        return crl_table_fail(table, column, "%s is " CRL_QUOTED ", but cannot be negative",
                              crl_column_name(column), text);
    }
    return status;
}

circlet_status crl_table_tube(crl_table *table, double *tube) {
    double diameter = NAN;
    circlet_status status = crl_table_length(table, CRL_COLUMN_TUBE, tube);
    status =
        status == CIRCLET_OK ? crl_table_length(table, CRL_COLUMN_DIAMETER, &diameter) : status;
    if (status != CIRCLET_OK || isnan(diameter)) {
        return status;
    }
    if (!isnan(*tube) && fabs(2 * *tube - diameter) > SAME_LENGTH * diameter) {
        return crl_table_fail(table, CRL_COLUMN_DIAMETER,
                              "diameter is not twice tube; give one or the other");
    }
    *tube = diameter / 2;
    return CIRCLET_OK;
}
