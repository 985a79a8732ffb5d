#include "io/table/corners.h"

/* However coarse the coordinates, a bend that must shrink by more than this is a mistake. */
static const double MOST_TIGHTENING = 0.02;
/* Bends that overlap by less than this part of their leg fit as they are. */
static const double EXACT_FIT = 1e-9;
/* A double that was read from a decimal is this close to it, after a conversion or two. */
static const double SAME_DECIMAL = 1e-14;
static const double FINEST_STEP = 1e-12;

double crl_decimal_step(double value, double step) {
    while (step > FINEST_STEP && fabs(remainder(value, step)) > SAME_DECIMAL * fabs(value)) {
        step /= 10;
    }
    return step;
}

/* The rows from `first` up to `end` repeat one corner, which has the largest of their radii. */
typedef struct {
    size_t first, end;
    double setback;    /* from the corner to either end of its bend */
    double play;       /* how much of that the rounding could account for */
    double tightening; /* what is left of its radius */
} bend;

/* The next corner from row `first`, where each point may be off by `error`. */
static bend measure(const crl_route_corner *corners, size_t count, size_t first, double error) {
    bend found = {.first = first, .end = first, .tightening = 1};
    vec point = corners[first].point;
    double radius = 0;
    for (; found.end < count && vec_distance(corners[found.end].point, point) == 0; found.end++) {
        radius = fmax(radius, corners[found.end].bend_radius);
    }
    if (first > 0 && found.end < count && radius > 0) {
        vec before = vec_sub(point, corners[first - 1].point);
        vec after = vec_sub(corners[found.end].point, point);
        double tangent = vec_distance(vec_unit(after), vec_unit(before)) /
                         vec_length(vec_add(vec_unit(after), vec_unit(before)));
        double turn_error = 2 * error / vec_length(before) + 2 * error / vec_length(after);
        found.setback = radius * tangent;
        found.play = radius * (1 + tangent * tangent) * turn_error / 2;
    }
    return found;
}

size_t crl_fit_rounded_bends(crl_route_corner *corners, size_t count, double step) {
    double error = sqrt(3) * step / 2;
    size_t line = 0;
    for (bend from = measure(corners, count, 0, error); from.end < count;) {
        bend to = measure(corners, count, from.end, error);
        double length = vec_distance(corners[from.first].point, corners[to.first].point);
        double needed = from.setback + to.setback;
        double overlap = needed - length;
        if (overlap > EXACT_FIT * length && overlap <= 2 * error + from.play + to.play &&
            overlap <= MOST_TIGHTENING * length) {
            to.tightening = length / needed;
            from.tightening = lesser(from.tightening, to.tightening);
            line = line ? line : corners[from.setback > 0 ? from.first : to.first].line;
        }
        for (size_t i = from.first; i < from.end; i++) {
            corners[i].bend_radius *= from.tightening;
        }
        from = to;
    }
    return line;
}
