/* The reference as a tier: one row at a time. */
#include "dispatch/dispatch.h"
#include "scalar/scalar.h"
#include "scalar/simple.h"
#include "simd/simulation.h"

bool crl_read_pair(crl_run *run, int i, circlet_shape *a, circlet_shape *b) {
    *a = crl_shape_at(&run->batch->a, run->first + i);
    *b = crl_shape_at(&run->batch->b, run->first + i);
    if (circlet_validate(a, NULL) == CIRCLET_OK && circlet_validate(b, NULL) == CIRCLET_OK) {
        return true;
    }
    run->flags[i] = CRL_INVALID;
    run->any_invalid = true;
    return false;
}

/* Like a crl_simple_pair, for known kinds. */
SIMPLE bool solve_simple(const circlet_shape *a, circlet_kind kind_a, const circlet_shape *b,
                         circlet_kind kind_b, bool swapped, circlet_distance_result *result) {
    simple_answer answer = crl_solve_simple(kind_a, a->value, kind_b, b->value);
    double tubes = a->tube + b->tube;
    double bound = CIRCLET_ACCURACY * (sqrt(answer.size_square) + tubes);
    vec on_a = answer.a;
    vec on_b = kind_b == CIRCLET_POINT ? load(b->value) : add(on_a, answer.offset);
    if (tubes > 0 && answer.distance <= bound) {
        on_b = on_a;
    } else if (tubes > 0) {
        vec towards = normalised(answer.offset);
        on_a = along(on_a, a->tube, towards);
        on_b = along(on_b, -b->tube, towards);
    }
    result->distance = answer.distance - tubes;
    store(on_a, swapped ? result->b : result->a);
    store(on_b, swapped ? result->a : result->b);
    store((vec){NAN, NAN, NAN}, result->second_a);
    store((vec){NAN, NAN, NAN}, result->second_b);
    result->closest = crl_simple_has_many(kind_a, a->value, kind_b, b->value, &answer, bound)
                          ? CIRCLET_CLOSEST_MANY
                          : CIRCLET_CLOSEST_ONE;
    return answer.usable && crl_is_tube(a->tube) && crl_is_tube(b->tube);
}

/* Reads a row's values, and returns its tube. */
SIMPLE double read_values(const crl_side *side, circlet_kind kind, size_t row, double *value) {
    ptrdiff_t at = (ptrdiff_t)(side->index ? side->index[row] : row);
#pragma GCC unroll 12
    for (int k = 0; k < CRL_KINDS[kind].columns; k++) {
        value[k] = side->column[k][at * side->step[k]];
    }
    return side->column[CRL_TUBE] ? side->column[CRL_TUBE][at * side->step[CRL_TUBE]] : 0;
}

/* The gap of one row of a batch of simple pairs and its size S squared, roughly. The gap is NaN if
 * the formula does not hold. */
typedef struct {
    double gap, size_square;
} simple_gap;

SIMPLE simple_gap gap_of(const crl_batch *batch, circlet_kind kind_a, circlet_kind kind_b,
                         size_t row) {
    double a[CIRCLET_MAX_COLUMNS];
    double b[CIRCLET_MAX_COLUMNS];
    double a_tube = read_values(&batch->a, kind_a, row, a);
    double b_tube = read_values(&batch->b, kind_b, row, b);
    simple_answer answer = crl_solve_simple(kind_a, a, kind_b, b);
    double tubes = a_tube + b_tube;
    bool usable = answer.usable && crl_is_tube(a_tube) && crl_is_tube(b_tube);
    return (simple_gap){usable ? answer.distance - tubes : NAN, answer.size_square + square(tubes)};
}

#define DEFINE_PAIR(A, B)                                                                          \
    static simple_gap gap_##A##_##B(const crl_batch *batch, size_t row) {                          \
        return gap_of(batch, CIRCLET_##A, CIRCLET_##B, row);                                       \
    }                                                                                              \
    static bool one_##A##_##B(const circlet_shape *a, const circlet_shape *b, bool swapped,        \
                              circlet_distance_result *result) {                                   \
        return solve_simple(a, CIRCLET_##A, b, CIRCLET_##B, swapped, result);                      \
    }
#define GAP_ENTRY(A, B) [CIRCLET_##A][CIRCLET_##B] = gap_##A##_##B,
#define ONE_ENTRY(A, B) [CIRCLET_##A][CIRCLET_##B] = one_##A##_##B,

CRL_EACH_SIMPLE_PAIR(DEFINE_PAIR)

typedef simple_gap gap_formula(const crl_batch *batch, size_t row);
static gap_formula *const GAPS[CRL_KIND_COUNT][CRL_KIND_COUNT] = {CRL_EACH_SIMPLE_PAIR(GAP_ENTRY)};
static crl_simple_pair *const SIMPLE_PAIRS[CRL_KIND_COUNT][CRL_KIND_COUNT] = {
    CRL_EACH_SIMPLE_PAIR(ONE_ENTRY)};

static void solve_row(crl_run *run, int i, const circlet_distance_out *out) {
    circlet_shape a;
    circlet_shape b;
    if (crl_read_pair(run, i, &a, &b)) {
        crl_simple_pair *simple = SIMPLE_PAIRS[a.kind][b.kind];
        circlet_distance_result result = {0};
        if (!simple || !simple(&a, &b, false, &result)) {
            crl_scalar_distance(&a, &b, run->batch->method, crl_wants_ties(out), &result);
        }
        crl_put_distance(out, run->first + i, &result);
    }
}

static void distance(crl_run *run, const circlet_distance_out *out) {
    const crl_batch *batch = run->batch;
    bool gaps_alone = out->distance && !crl_wants_point(out->a) && !crl_wants_point(out->b) &&
                      !crl_wants_ties(out);
    gap_formula *formula = gaps_alone ? GAPS[batch->a.kind][batch->b.kind] : NULL;
    for (int i = 0; i < run->count; i++) {
        double gap = formula ? formula(batch, run->first + i).gap : NAN;
        if (!formula || isnan(gap)) {
            solve_row(run, i, out);
        } else {
            out->distance[run->first + i] = gap;
        }
    }
}

static void within(crl_run *run, double limit) {
    const crl_batch *batch = run->batch;
    gap_formula *formula = GAPS[batch->a.kind][batch->b.kind];
    for (int i = 0; i < run->count; i++) {
        simple_gap found = formula ? formula(batch, run->first + i) : (simple_gap){NAN, 0};
        circlet_shape a;
        circlet_shape b;
        if (!isnan(found.gap)) {
            bool near = found.gap <= limit + CIRCLET_ACCURACY / 2 * sqrt(found.size_square);
            run->flags[i] = near ? CRL_WITHIN : 0;
        } else if (crl_read_pair(run, i, &a, &b) &&
                   crl_scalar_within(&a, &b, batch->method, limit)) {
            run->flags[i] = CRL_WITHIN;
        }
    }
}

static void intersect(crl_run *run, double tolerance, const circlet_intersect_out *out) {
    for (int i = 0; i < run->count; i++) {
        circlet_shape a;
        circlet_shape b;
        if (crl_read_pair(run, i, &a, &b)) {
            double first[3];
            double second[3];
            int count = crl_scalar_intersect(&a, &b, tolerance, first, second);
            crl_put_intersection(out, run->first + i, count, first, second);
        }
    }
}

const crl_tier crl_scalar_tier = {distance, within, intersect, SIMPLE_PAIRS,
                                  &crl_scalar_simulation};
