/* The caller's own curve against a shape, by branch and bound. Each sweep halves the spans that
 * could hide a point nearer than the best by more than a slack, and the slack shrinks from sweep to
 * sweep. That needs no queue, and leaves good bounds whenever the evaluations run out. */
#include "scalar/pair.h"
#include "scalar/scalar.h"

/* A sweep repeats the work of the one before, which at this ratio is a small part of its own. */
#define SLACK_RATIO 16
/* The digits of a parameter, with room for those near 0. It bounds the stack. */
#define MAX_DEPTH 100

typedef struct curve_sample {
    double t;
    vec point;
    double distance; /* between the centre lines */
} curve_sample;

typedef struct sweep {
    const circlet_curve *path;
    circlet_shape bare; /* the shape without its tube */
    circlet_status status;
    size_t evaluations;
    curve_sample best;
    double slack;
    double lower; /* the least bound of the spans that this sweep has left whole */
} sweep;

static circlet_shape point_shape(vec p, double tube) {
    return (circlet_shape){CIRCLET_POINT, {p.x, p.y, p.z}, tube};
}

static circlet_distance_result measure(const circlet_shape *a, const circlet_shape *b) {
    circlet_distance_result result;
    crl_scalar_distance(a, b, CIRCLET_METHOD_AUTO, false, &result);
    return result;
}

static circlet_status check_point(const double xyz[3]) {
    for (int k = 0; k < 3; k++)
        if (!(fabs(xyz[k]) <= CIRCLET_MAX_MAGNITUDE))
            return isfinite(xyz[k]) ? CIRCLET_TOO_LARGE : CIRCLET_NOT_FINITE;
    return CIRCLET_OK;
}

static bool evaluate(sweep *walk, double t, curve_sample *at) {
    double xyz[3] = {NAN, NAN, NAN};
    walk->evaluations++;
    bool cancelled = walk->path->point(walk->path->context, t, xyz) != 0;
    walk->status = cancelled ? CIRCLET_CANCELLED : check_point(xyz);
    if (walk->status != CIRCLET_OK)
        return false;
    circlet_shape point = point_shape(load(xyz), 0);
    *at = (curve_sample){t, load(xyz), measure(&point, &walk->bare).distance};
    if (at->distance < walk->best.distance)
        walk->best = *at;
    return true;
}

static bool can_evaluate(const sweep *walk) {
    return walk->status == CIRCLET_OK && walk->evaluations < walk->path->max_evaluations;
}

/* The distance changes no faster than the curve moves. And a curve strays from its chord by at most
 * an eighth of its acceleration times the square of the span. */
static double span_bound(const sweep *walk, const curve_sample *lo, const curve_sample *hi) {
    const circlet_curve *path = walk->path;
    double width = hi->t - lo->t;
    double bound = greater((lo->distance + hi->distance - path->max_speed * width) / 2, 0);
    if (path->max_acceleration == 0 || bound >= walk->best.distance - walk->slack)
        return bound;
    circlet_shape chord = {.kind = CIRCLET_SEGMENT};
    store(lo->point, chord.value);
    store(hi->point, chord.value + 3);
    double stray = path->max_acceleration * width * width / 8;
    return greater(measure(&chord, &walk->bare).distance - stray, bound);
}

static void search_span(sweep *walk, const curve_sample *lo, const curve_sample *hi, int depth) {
    double bound = span_bound(walk, lo, hi);
    double t = lo->t + (hi->t - lo->t) / 2;
    bool divisible = depth < MAX_DEPTH && lo->t < t && t < hi->t;
    curve_sample middle;
    if (bound >= walk->best.distance - walk->slack || !divisible || !can_evaluate(walk) ||
        !evaluate(walk, t, &middle)) {
        walk->lower = lesser(walk->lower, bound);
        return;
    }
    /* The nearer half first, since what it finds prunes the other. */
    const curve_sample *halves[2][2] = {{lo, &middle}, {&middle, hi}};
    int first = hi->distance < lo->distance;
    search_span(walk, halves[first][0], halves[first][1], depth + 1);
    search_span(walk, halves[1 - first][0], halves[1 - first][1], depth + 1);
}

/* What rounding may have added to a distance near the best. */
static double rounding_allowance(const sweep *walk) {
    circlet_shape point = point_shape(walk->best.point, 0);
    pair both;
    crl_pair_prepare(&point, &walk->bare, WITHOUT_TUBES, &both);
    return both.bound * both.unit;
}

/* Returns a lower bound on the distance between the centre lines. */
static double tighten(sweep *walk, const curve_sample *start, const curve_sample *end,
                      double tolerance) {
    double lower = 0;
    walk->slack = walk->best.distance;
    bool last = false;
    while (!last) {
        double allowance = rounding_allowance(walk);
        double goal = greater(tolerance - 2 * allowance, allowance);
        walk->slack = greater(lesser(walk->slack, walk->best.distance - lower) / SLACK_RATIO, goal);
        walk->lower = INFINITY;
        search_span(walk, start, end, 0);
        lower = greater(lower, lesser(walk->lower, walk->best.distance));
        last = walk->slack <= goal || walk->best.distance - lower <= goal || !can_evaluate(walk);
    }
    return greater(lower - rounding_allowance(walk), 0);
}

circlet_status crl_scalar_curve_distance(const circlet_curve *path, const circlet_shape *shape,
                                         double tolerance, circlet_curve_result *result) {
    sweep walk = {.path = path, .bare = *shape, .best = {.distance = INFINITY}};
    walk.bare.tube = 0;
    curve_sample start;
    curve_sample end;
    double lower = 0;
    if (evaluate(&walk, path->t0, &start) && can_evaluate(&walk) && evaluate(&walk, path->t1, &end))
        lower = tighten(&walk, &start, &end, tolerance);
    result->evaluations = walk.evaluations;
    if (walk.status != CIRCLET_OK)
        return walk.status;

    circlet_shape nearest = point_shape(walk.best.point, path->tube);
    circlet_distance_result found = measure(&nearest, shape);
    result->upper = found.distance;
    result->lower = lesser(lower - (path->tube + shape->tube), found.distance);
    result->t = walk.best.t;
    store(load(found.a), result->a);
    store(load(found.b), result->b);
    return CIRCLET_OK;
}
