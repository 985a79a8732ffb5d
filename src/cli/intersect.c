/* circlet intersect */
#include "cli/stream.h"

enum { TOLERANCE, KINDS };

static const crl_flag FLAGS[] = {
    [TOLERANCE] = {"tolerance", "T",
                   "how close counts as meeting; by default 1e-9 of each\npair's size"},
    [KINDS] = CRL_KINDS_FLAG,
    {NULL, NULL, NULL}};

static const char *const NAMES[] = {"row", "count", "x1", "y1", "z1", "x2", "y2", "z2", NULL};

typedef struct settings {
    crl_common common;
    crl_batch_arguments inputs;
    double tolerance;
} settings;

static bool take_argument(void *context, int flag, const char *value) {
    settings *given = context;
    if (flag == TOLERANCE) {
        return crl_parse_length("--tolerance", value, &given->tolerance);
    }
    return flag == KINDS ? crl_batch_take_kinds(&given->inputs, "--kinds", value, ',')
                         : crl_batch_take_path(&given->inputs, value);
}

static circlet_status solve(const void *context, const crl_input_batch *batch,
                            const crl_group *group, crl_results *results) {
    const settings *given = context;
    circlet_intersect_out out = {0};
    crl_columns numbers = crl_results_append(results, group->rows, group->count, &out.count);
    for (int k = 0; k < 3; k++) {
        out.first[k] = numbers.column[k];
        out.second[k] = numbers.column[3 + k];
    }
    circlet_pairs pairs;
    return circlet_intersect(&group->a, &group->b,
                             crl_batch_pairs(batch, group->rows, group->count, &pairs),
                             given->tolerance, &out, &given->common.compute);
}

static void write_cells(const void *context, const crl_results *results, size_t slot,
                        crl_rows *rows) {
    static const char *const COUNTS[] = {"0", "1", "2", [CIRCLET_OVERLAP] = "overlap"};
    (void)context;
    crl_rows_label(rows, COUNTS[results->label[slot]], results->label[slot]);
    for (int k = 0; k < 6; k++) {
        crl_rows_number(rows, results->numbers.column[k][slot]);
    }
}

static int run(int argc, char **argv) {
    settings given = {.tolerance = CIRCLET_DEFAULT_TOLERANCE};
    if (!crl_parse_arguments(&crl_intersect_command, argc, argv, &given.common, take_argument,
                             &given)) {
        return CRL_EXIT_ERROR;
    }
    crl_query query = {
        .command = "intersect",
        .names = NAMES,
        .offered = "intersect takes a circle or arc against a circle, arc, line, ray or segment",
        .context = &given,
        .solve = solve,
        .write = write_cells,
        .ignores_tubes = true};
    return crl_stream(&query, &given.inputs, &given.common);
}

const crl_command crl_intersect_command = {
    .name = "intersect",
    .summary = "where circles and arcs meet other curves, row against row",
    .usage = "A B [OPTION]...",
    .description =
        "Finds where a circle or arc meets a circle, arc, line, ray or segment, in either\n"
        "order. Each connected stretch within the tolerance counts once, so the count is\n"
        "0, 1, 2 or overlap. Tubes play no part: this is about centre lines.\n"
        "\n"
        "A and B are read and paired as for circlet distance.\n",
    .examples = "  circlet intersect rings.csv rays.csv --tolerance 0.001\n",
    .flags = FLAGS,
    .writes_npy = true,
    .run = run};
