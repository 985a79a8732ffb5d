/* circlet bench */
#include "cli/batch.h"
#include "cli/random.h"
#include "cli/rows.h"
#include "cli/timing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { METHOD, POINTS, COUNT, WITHIN, KINDS };

static const crl_flag FLAGS[] = {
    [METHOD] = {"method", "METHOD", "auto or polynomial"},
    [POINTS] = {"points", NULL, "compute the closest points as well as the distances"},
    [COUNT] = {"count", "N", "time N pairs, repeating the files' rows if need be"},
    [WITHIN] = {"within", "D", "time the search for the pairs within D instead"},
    [KINDS] = CRL_KINDS_FLAG,
    {NULL, NULL, NULL}};

#define COLUMNS "pair", "isa", "threads", "ns_per_pair", "method", "query", "count"

static const char *const NAMES[] = {COLUMNS, NULL};
static const char *const SURVEY_NAMES[] = {COLUMNS, "speedup", NULL};

/* Both batches stay in cache. The survey's is smaller, as it times the reference on every pair. */
enum { PAIR_ROWS = 20480, SURVEY_ROWS = 4096, MOST_ROWS = 1000000000, SEED_A = 1, SEED_B = 2 };
static const double PAIR_SECONDS = 0.25, SURVEY_SECONDS = 0.03;

typedef struct bench {
    crl_common common;
    crl_batch_arguments inputs;
    bool points;
    size_t count; /* 0 until it is given or settled */
    double within;

    crl_rows *rows;
    crl_columns shapes[2], results;
    size_t *found_rows;
    double seconds;
} bench;

static bool take_argument(void *context, int flag, const char *value) {
    bench *run = context;
    switch (flag) {
    case METHOD:
        return crl_parse_method(value, &run->common.compute.method);
    case POINTS:
        run->points = true;
        return true;
    case COUNT:
        return crl_parse_count("--count", value, MOST_ROWS, &run->count);
    case WITHIN:
        return crl_parse_number("--within", value, &run->within);
    case KINDS:
        return crl_batch_take_kinds(&run->inputs, "--kinds", value, ',');
    default:
        return crl_batch_take_path(&run->inputs, value);
    }
}

static bool prepare(bench *run, size_t default_count, double seconds, const char *const *names) {
    run->count = run->count ? run->count : default_count;
    run->seconds = seconds;
    run->found_rows = calloc(run->count, sizeof *run->found_rows);
    if (!run->found_rows) {
        return crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    }
    run->rows = crl_rows_open(&run->common, names);
    return run->rows && crl_columns_allocate(&run->results, run->count);
}

/* A time is not steady beyond this. */
static double round_to_hundredths(double value) {
    return round(value * 100) / 100;
}

/* Times one call and writes the columns that every form of the command has. */
static circlet_status measure(const bench *run, const crl_group *group, const circlet_pairs *pairs,
                              circlet_isa isa, double *ns_per_pair) {
    crl_timed_call call = {.a = &group->a,
                           .b = &group->b,
                           .pairs = pairs,
                           .count = group->count,
                           .options = run->common.compute,
                           .out = crl_columns_distance_out(&run->results, run->points),
                           .within = run->within,
                           .found_rows = run->found_rows};
    call.options.isa = isa == CIRCLET_ISA_AUTO ? circlet_isa_best() : isa;
    circlet_status status = crl_time_call(&call, run->seconds, ns_per_pair);
    if (status != CIRCLET_OK) {
        return status;
    }
    char pair[64];
    snprintf(pair, sizeof pair, "%s-%s", circlet_kind_name(group->a.kind),
             circlet_kind_name(group->b.kind));
    crl_rows_text(run->rows, pair);
    crl_rows_text(run->rows, circlet_isa_name(call.options.isa));
    crl_rows_count(run->rows, (size_t)circlet_thread_count(&call.options));
    crl_rows_number(run->rows, round_to_hundredths(*ns_per_pair));
    crl_rows_text(run->rows, crl_method_names[call.options.method]);
    crl_rows_text(run->rows, !isnan(run->within) ? "within" : run->points ? "points" : "distance");
    crl_rows_count(run->rows, group->count);
    return CIRCLET_OK;
}

static bool time_files(bench *run) {
    crl_input_batch *batch = crl_batch_open(&run->inputs, &run->common, "bench");
    bool good = batch && prepare(run, batch->rows, PAIR_SECONDS, NAMES) &&
                crl_batch_reserve(batch, run->count) && crl_batch_load(batch, 0, run->count);
    for (size_t i = 0; good && i < batch->group_count; i++) {
        const crl_group *group = &batch->groups[i];
        circlet_pairs pairs;
        double time = 0;
        run->seconds = fmax(SURVEY_SECONDS, PAIR_SECONDS / (double)batch->group_count);
        circlet_status status =
            measure(run, group, crl_batch_pairs(batch, group->rows, group->count, &pairs),
                    run->common.compute.isa, &time);
        good = crl_batch_succeeded(batch, group, status, CRL_DISTANCE_OFFERS);
    }
    crl_batch_close(batch);
    return good;
}

static bool allocate_shapes(bench *run) {
    return crl_columns_allocate(&run->shapes[0], run->count) &&
           crl_columns_allocate(&run->shapes[1], run->count);
}

static crl_group random_group(bench *run, circlet_kind a, circlet_kind b) {
    crl_random_shapes(&run->shapes[0], a, run->count, SEED_A);
    crl_random_shapes(&run->shapes[1], b, run->count, SEED_B);
    return (crl_group){.a = crl_columns_view(&run->shapes[0], a, run->count),
                       .b = crl_columns_view(&run->shapes[1], b, run->count),
                       .count = run->count};
}

static bool time_pair(bench *run, const char *name) {
    if (!strchr(name, '-') || strpbrk(name, "./")) {
        return crl_complain("bench takes two files or a pair such as circle-arc, not \"%s\" alone",
                            name);
    }
    if (!crl_batch_take_kinds(&run->inputs, "each half of PAIR", name, '-') ||
        !prepare(run, PAIR_ROWS, PAIR_SECONDS, NAMES) || !allocate_shapes(run)) {
        return false;
    }
    crl_group group = random_group(run, run->inputs.kind[0], run->inputs.kind[1]);
    double time = 0;
    circlet_status status = measure(run, &group, NULL, run->common.compute.isa, &time);
    if (status == CIRCLET_UNSUPPORTED_PAIR) {
        return crl_complain("the pair %s is not offered; %s", name, CRL_DISTANCE_OFFERS);
    }
    return status == CIRCLET_OK || crl_complain_of_status(status);
}

/* The reference, then the instruction set that was asked for or else all that run here. */
static circlet_status survey_pair(bench *run, circlet_kind a, circlet_kind b) {
    crl_group group = random_group(run, a, b);
    circlet_isa wanted = run->common.compute.isa;
    double reference = NAN;
    for (circlet_isa isa = CIRCLET_ISA_SCALAR; circlet_isa_name(isa); isa++) {
        bool is_reference = isa == CIRCLET_ISA_SCALAR;
        if (circlet_isa_supported(isa) &&
            (is_reference || wanted == CIRCLET_ISA_AUTO || wanted == isa)) {
            double time = 0;
            circlet_status status = measure(run, &group, NULL, isa, &time);
            if (status != CIRCLET_OK) {
                return status;
            }
            reference = is_reference ? time : reference;
            crl_rows_number(run->rows, round_to_hundredths(reference / time));
        }
    }
    return CIRCLET_OK;
}

static bool survey(bench *run) {
    /* Straight before round, as pairs are usually named. */
    static const circlet_kind ORDER[] = {
        CIRCLET_BEZIER,   CIRCLET_POINT,  CIRCLET_LINE, CIRCLET_RAY,  CIRCLET_SEGMENT,
        CIRCLET_TRIANGLE, CIRCLET_CIRCLE, CIRCLET_ARC,  CIRCLET_DISK, CIRCLET_CYLINDER};
    enum { KIND_COUNT = sizeof ORDER / sizeof *ORDER };
    _Static_assert(KIND_COUNT == CRL_KIND_COUNT - 1, "every kind but the three-point arc is timed");
    if (!prepare(run, SURVEY_ROWS, SURVEY_SECONDS, SURVEY_NAMES) || !allocate_shapes(run)) {
        return false;
    }
    if (isatty(STDERR_FILENO)) {
        crl_remark("timing every pair, which takes several seconds");
    }
    for (int i = 0; i < KIND_COUNT; i++) {
        for (int j = i; j < KIND_COUNT; j++) {
            circlet_status status = survey_pair(run, ORDER[i], ORDER[j]);
            if (status != CIRCLET_OK && status != CIRCLET_UNSUPPORTED_PAIR) {
                return crl_complain_of_status(status);
            }
        }
    }
    return true;
}

static bool time_what_was_asked(bench *run) {
    if (run->points && !isnan(run->within)) {
        return crl_complain("--within gives no points, so leave out it or --points");
    }
    if (run->inputs.kinds_given && run->inputs.paths < 2) {
        return crl_complain(
            "--kinds is for .npy files; name a pair as in circlet bench circle-arc");
    }
    if (run->common.compute.threads == 0) {
        run->common.compute.threads = 1;
    }
    if (run->inputs.paths == 2) {
        return time_files(run);
    }
    return run->inputs.paths == 1 ? time_pair(run, run->inputs.path[0]) : survey(run);
}

static int run_bench(int argc, char **argv) {
    bench run = {.within = NAN};
    bool good =
        crl_parse_arguments(&crl_bench_command, argc, argv, &run.common, take_argument, &run) &&
        time_what_was_asked(&run);
    crl_columns_free(&run.shapes[0]);
    crl_columns_free(&run.shapes[1]);
    crl_columns_free(&run.results);
    free(run.found_rows);
    return crl_rows_finish(run.rows, good);
}

const crl_command crl_bench_command = {
    .name = "bench",
    .summary = "time the library's batch call",
    .usage = "[A B | PAIR] [OPTION]...",
    .description =
        "Times the batch call without reading or writing, and gives the best of several\n"
        "passes in nanoseconds a pair. It uses one thread unless --threads asks for more.\n"
        "\n"
        "A and B are files, as for circlet distance. PAIR is two kinds, such as\n"
        "circle-arc, for seeded random shapes. With neither, it times every pair on every\n"
        "instruction set and adds the speed-up over the scalar reference.\n",
    .examples = "  circlet bench\n"
                "  circlet bench circle-circle --count 4e6 --threads 2\n"
                "  circlet bench a.csv b.csv --method polynomial --isa avx2\n",
    .flags = FLAGS,
    .run = run_bench};
