/* circlet_impact. */
#include "common/float_mode.h"
#include "dispatch/dispatch.h"
#include "simd/simulation.h"

#include <math.h>
#include <stdatomic.h>

typedef struct {
    crl_impact_search search;
    const crl_plan *plan;
    uint8_t *status;
    atomic_uint flags; /* of all rows */
} request;

static circlet_status status_of(unsigned flags) {
    if (flags & CRL_BAD_MOTION) {
        return CIRCLET_BAD_MOTION;
    }
    return flags & CRL_OUT_OF_STEPS ? CIRCLET_OUT_OF_STEPS : CIRCLET_OK;
}

static void solve(void *context, const crl_tier *tier, crl_run *run) {
    request *asked = context;
    tier->simulation->impact(run, &asked->search);
    unsigned all = 0;
    for (int i = 0; i < run->count; i++) {
        size_t row = run->first + (size_t)i;
        unsigned flags = run->flags[i];
        all |= flags;
        if (asked->status) {
            asked->status[row] =
                flags & CRL_INVALID ? crl_why_invalid(asked->plan, row) : status_of(flags);
        }
    }
    atomic_fetch_or(&asked->flags, all);
}

static void blank(void *context, size_t row) {
    ((request *)context)->search.time[row] = NAN;
}

static void read_vector(const double *const given[3], ptrdiff_t stride, size_t count, int first,
                        crl_side *side) {
    static const double ZERO = 0;
    for (int k = 0; k < 3; k++) {
        side->column[first + k] = given[k] ? given[k] : &ZERO;
        side->step[first + k] = given[k] ? crl_step_of(stride, count) : 0;
    }
}

static circlet_status read_motions(const circlet_motions *given, const size_t *index, size_t count,
                                   crl_side *side) {
    static const circlet_motions AT_REST = {.count = 1};
    given = given ? given : &AT_REST;
    int pivots = !!given->pivot[0] + !!given->pivot[1] + !!given->pivot[2];
    *side = (crl_side){.columns = pivots ? CRL_MOTION_COLUMNS : CRL_PIVOT, .index = index};
    read_vector(given->velocity, given->velocity_stride, given->count, CRL_VELOCITY, side);
    read_vector(given->spin, given->spin_stride, given->count, CRL_SPIN, side);
    read_vector(given->pivot, given->pivot_stride, given->count, CRL_PIVOT, side);
    if (pivots % 3 != 0) {
        return CIRCLET_BAD_ARGUMENT;
    }
    return given->count == 1 || given->count == count ? CIRCLET_OK : CIRCLET_COUNT_MISMATCH;
}

circlet_status circlet_impact(const circlet_shapes *a, const circlet_shapes *b,
                              const circlet_pairs *pairs, const circlet_motions *motion_a,
                              const circlet_motions *motion_b, double gap, double tolerance,
                              double *time, uint8_t *status, const circlet_options *options) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!(fabs(gap) <= CIRCLET_MAX_MAGNITUDE) || !crl_is_tolerance(tolerance)) {
        return CIRCLET_BAD_ARGUMENT;
    }
    crl_plan plan;
    circlet_status result = crl_make_plan(a, b, pairs, options, &plan);
    if (result != CIRCLET_OK) {
        return result;
    }
    const circlet_motions *motions[2] = {motion_a, motion_b};
    size_t *rows = &plan.batch.rows;
    for (int i = 0; i < 2; i++) {
        *rows = !pairs && *rows == 1 && motions[i] ? motions[i]->count : *rows;
    }
    request asked = {.search = {.gap = gap, .tolerance = tolerance, .time = time},
                     .plan = &plan,
                     .status = status};
    for (int i = 0; i < 2 && result == CIRCLET_OK; i++) {
        const size_t *index = pairs ? (i ? pairs->b : pairs->a) : NULL;
        result = read_motions(motions[i], index, pairs ? (i ? b : a)->count : *rows,
                              &asked.search.motion[i != plan.swapped]);
    }
    if (result != CIRCLET_OK || (!time && *rows > 0)) {
        return result != CIRCLET_OK ? result : CIRCLET_BAD_ARGUMENT;
    }
    crl_execute(&plan, &(crl_verb){.context = &asked, .solve = solve, .blank = blank});
    unsigned flags = atomic_load(&asked.flags);
    return flags & (CRL_INVALID | CRL_BAD_MOTION) ? CIRCLET_INVALID_ROWS : status_of(flags);
}
