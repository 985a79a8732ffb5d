/* circlet distance */
#include "cli/stream.h"

#include <math.h>

enum { METHOD, WITHIN, SECOND, KINDS };

static const crl_flag FLAGS[] = {
    [METHOD] = {"method", "METHOD",
                "auto, or polynomial to solve every pair's polynomial;\nboth are equally exact"},
    [WITHIN] = {"within", "D", "list only the rows whose distance is at most D"},
    [SECOND] = {"second", NULL, "add the other closest pair, where there are two"},
    [KINDS] = CRL_KINDS_FLAG,
    {NULL, NULL, NULL}};

#define COLUMNS "row", "distance", "ax", "ay", "az", "bx", "by", "bz", "closest"

static const char *const NAMES[] = {COLUMNS, NULL};
static const char *const NAMES_WITH_SECOND[] = {COLUMNS, "ax2", "ay2", "az2",
                                                "bx2",   "by2", "bz2", NULL};

/* The distance and two points come before `closest`. */
enum { FIRST_NUMBERS = 7 };

typedef struct settings {
    crl_common common;
    crl_batch_arguments inputs;
    double within; /* NaN for all rows */
    bool second;
} settings;

static bool take_argument(void *context, int flag, const char *value) {
    settings *given = context;
    switch (flag) {
    case METHOD:
        return crl_parse_method(value, &given->common.compute.method);
    case WITHIN:
        return crl_parse_number("--within", value, &given->within);
    case SECOND:
        given->second = true;
        return true;
    case KINDS:
        return crl_batch_take_kinds(&given->inputs, "--kinds", value, ',');
    default:
        return crl_batch_take_path(&given->inputs, value);
    }
}

static circlet_status solve(const void *context, const crl_input_batch *batch,
                            const crl_group *group, crl_results *results) {
    const settings *given = context;
    const size_t *rows = group->rows;
    size_t count = group->count;
    circlet_pairs pairs;
    if (!isnan(given->within)) {
        /* The slots that these rows are about to get serve to list them. */
        circlet_within_out near = {.rows = results->row + results->count, .capacity = count};
        circlet_status status =
            circlet_within(&group->a, &group->b, crl_batch_pairs(batch, rows, count, &pairs),
                           given->within, &near, &given->common.compute);
        if (status != CIRCLET_OK || near.found == 0) {
            return status;
        }
        for (size_t i = 0; rows && i < near.found; i++) {
            near.rows[i] = rows[near.rows[i]];
        }
        rows = near.rows;
        count = near.found;
    }
    uint8_t *closest = NULL;
    crl_columns numbers = crl_results_append(results, rows, count, &closest);
    circlet_distance_out out = crl_columns_distance_out(&numbers, given->second ? 2 : 1);
    out.closest = closest;
    return circlet_distance(&group->a, &group->b, crl_batch_pairs(batch, rows, count, &pairs), &out,
                            &given->common.compute);
}

static void write_cells(const void *context, const crl_results *results, size_t slot,
                        crl_rows *rows) {
    static const char *const CLOSEST[] = {"", "1", "2", "many"};
    const settings *given = context;
    for (int k = 0; k < FIRST_NUMBERS; k++) {
        crl_rows_number(rows, results->numbers.column[k][slot]);
    }
    crl_rows_label(rows, CLOSEST[results->label[slot]], results->label[slot]);
    for (int k = FIRST_NUMBERS; given->second && k < CRL_COLUMNS; k++) {
        crl_rows_number(rows, results->numbers.column[k][slot]);
    }
}

static int run(int argc, char **argv) {
    settings given = {.within = NAN};
    if (!crl_parse_arguments(&crl_distance_command, argc, argv, &given.common, take_argument,
                             &given)) {
        return CRL_EXIT_ERROR;
    }
    crl_query query = {.command = "distance",
                       .names = given.second ? NAMES_WITH_SECOND : NAMES,
                       .offered = CRL_DISTANCE_OFFERS,
                       .context = &given,
                       .solve = solve,
                       .write = write_cells};
    return crl_stream(&query, &given.inputs, &given.common);
}

const crl_command crl_distance_command = {
    .name = "distance",
    .summary = "distances and closest points, row against row",
    .usage = "A B [OPTION]...",
    .description =
        "Measures row i of A against row i of B, or a single row against every row of the\n"
        "other file. It gives the distance, the closest point on each shape, and whether\n"
        "there are 1, 2 or many such pairs. With tubes the distance is the gap between\n"
        "their surfaces, which is negative where they overlap.\n"
        "\n"
        "A and B are shape tables or .npy arrays, - is standard input, and -o FILE.npy\n"
        "writes an array. A table has a kind column and the columns of its kinds, and may\n"
        "add tube or diameter. An array has the columns in order, and may add the tube.\n"
        "\n"
        "Kinds:\n"
        "  point         x y z\n"
        "  line, ray     x y z dx dy dz\n"
        "  segment       x y z x2 y2 z2\n"
        "  triangle      x y z x2 y2 z2 x3 y3 z3\n"
        "  circle, disk  x y z nx ny nz r\n"
        "  arc           x y z nx ny nz r ux uy uz sweep, or x y z x2 y2 z2 x3 y3 z3\n"
        "  cylinder      x y z x2 y2 z2 r\n"
        "  bezier        x y z x2 y2 z2 x3 y3 z3 x4 y4 z4\n",
    .examples = "  circlet distance rings.csv cables.csv --within 0.5\n"
                "  circlet distance a.npy b.npy --kinds circle,segment -o gaps.npy\n",
    .flags = FLAGS,
    .writes_npy = true,
    .run = run};
