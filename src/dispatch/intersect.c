/* circlet_intersect. */
#include "common/float_mode.h"
#include "dispatch/dispatch.h"

#include <math.h>

typedef struct {
    double tolerance;
    circlet_intersect_out out;
} search;

void crl_put_intersection(const circlet_intersect_out *out, size_t row, int count,
                          const double first[3], const double second[3]) {
    if (out->count) {
        out->count[row] = (uint8_t)count;
    }
    crl_put_point(out->first, row * out->point_stride, first);
    crl_put_point(out->second, row * out->point_stride, second);
}

static void solve(void *context, const crl_tier *tier, crl_run *run) {
    const search *asked = context;
    tier->intersect(run, asked->tolerance, &asked->out);
}

static void blank(void *context, size_t row) {
    static const double NOWHERE[3] = {NAN, NAN, NAN};
    crl_put_intersection(&((const search *)context)->out, row, 0, NOWHERE, NOWHERE);
}

static bool is_ring(circlet_kind kind) {
    return CRL_KINDS[kind].ring && !CRL_KINDS[kind].filled;
}

static bool is_straight(circlet_kind kind) {
    return CRL_KINDS[kind].edges == 1;
}

circlet_status circlet_intersect(const circlet_shapes *a, const circlet_shapes *b,
                                 const circlet_pairs *pairs, double tolerance,
                                 const circlet_intersect_out *out, const circlet_options *options) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!out || !crl_is_tolerance(tolerance)) {
        return CIRCLET_BAD_ARGUMENT;
    }
    crl_plan plan;
    circlet_status status = crl_make_plan(a, b, pairs, options, &plan);
    if (status != CIRCLET_OK) {
        return status;
    }
    circlet_kind simpler = plan.batch.a.kind;
    if (!is_ring(plan.batch.b.kind) || !(is_ring(simpler) || is_straight(simpler))) {
        return CIRCLET_UNSUPPORTED_PAIR;
    }
    search context = {tolerance, *out};
    context.out.point_stride = out->point_stride ? out->point_stride : 1;
    crl_verb verb = {.context = &context, .solve = solve, .blank = blank, .status = out->status};
    return crl_execute(&plan, &verb);
}
