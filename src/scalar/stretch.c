#include "scalar/stretch.h"

/* A profile has few peaks and none is narrow, so this many samples land beside the highest. */
#define SAMPLES 16
/* Taking every seventh sample from the middle finds a rise soonest. */
#define SAMPLE_STRIDE 7
/* Each halving quarters the error in the height of the peak. */
#define REFINEMENTS 12

/* Rounding blurs the place of a tangency by about the cube root of its size, so a stretch that ties
 * is one closest pair up to this part of the smaller radius, or this part of the size if more. */
#define SHORT_OF_RADIUS 1e-3
#define SHORT_OF_SIZE 1e-6
/* Shapes that touch part faster, so what they share is a stretch from this part of the size. */
#define SHORT_CONTACT 1e-5
/* How far a closest point is slid in search of a stretch, in radians, in a Bezier curve's t, or as
 * a part of the size. */
#define SLIDE 0.03125

/* A ring is level from anywhere if it is as small as the band of ties. It counts as a stretch only
 * from this many widths of that band. */
#define LEAST_LEVEL_RING 16

typedef struct climb {
    band level;
    const curve *path;
    const figure *other;
    double from, to;
    double peak, peak_at; /* the greatest distance so far, and how far along it is */
} climb;

static bool is_in_band(climb *walk, double part) {
    vec point = crl_curve_at(walk->path, walk->from + clamp(part, 0, 1) * (walk->to - walk->from));
    double distance = crl_distance_to(walk->other, point);
    if (distance > walk->peak) {
        walk->peak = distance;
        walk->peak_at = part;
    }
    return walk->level.low <= distance && distance <= walk->level.high;
}

bool crl_stays_in(band level, const curve *path, double from, double to, const figure *other) {
    climb walk = {level, path, other, from, to, .peak = -1};
    for (int i = 0; i < SAMPLES; i++)
        if (!is_in_band(&walk, ((SAMPLES / 2 + i * SAMPLE_STRIDE) % SAMPLES + 0.5) / SAMPLES))
            return false;
    double step = 1.0 / SAMPLES;
    for (int i = 0; i < REFINEMENTS; i++) {
        double centre = walk.peak_at;
        step /= 2;
        if (!is_in_band(&walk, centre - step) || !is_in_band(&walk, centre + step))
            return false;
    }
    return true;
}

static figure point_figure(vec point) {
    return (figure){.edge_count = 1, .edge = {crl_point_curve(point)}};
}

static bool is_convex(const figure *shape) {
    curve_form form = shape->edge[0].form;
    return shape->inside.form != FACE_NONE || form == FORM_POINT || form == FORM_STRAIGHT;
}

bool crl_is_closed_for(band level, const curve *edge) {
    return edge->form == FORM_ROUND &&
           edge->radius * hypot(edge->sin_hi, 1 + edge->cos_hi) <= level.high - level.low;
}

static double way_round(const curve *round, vec from, vec to, band level, const figure *other) {
    double start = crl_curve_parameter(round, from);
    double angle = crl_curve_parameter(round, to) - start;
    bool closed = crl_is_closed_for(level, round);
    if (closed)
        angle = remainder(angle, FULL_TURN);
    if (crl_stays_in(level, round, start, start + angle, other))
        return round->radius * fabs(angle);
    angle -= copysign(FULL_TURN, angle);
    if (closed && crl_stays_in(level, round, start, start + angle, other))
        return round->radius * fabs(angle);
    return INFINITY;
}

double crl_way_between(const pair *both, int side, const candidate *from, const candidate *to,
                       band level) {
    const figure *shape = &both->shape[side];
    const figure *other = &both->shape[1 - side];
    const curve *edge = &shape->edge[0];
    double chord = apart(from->point[side], to->point[side]);
    /* The distance between convex shapes is a convex function, and cannot rise in between. */
    if (chord <= CRL_SAME_POINT || (is_convex(shape) && is_convex(other)))
        return chord;
    figure stand_in;
    if (apart(from->point[1 - side], to->point[1 - side]) <= CRL_SAME_POINT) {
        /* Between local minima, other parts of that shape may be nearer than their shared point. */
        stand_in = point_figure(from->point[1 - side]);
        other = &stand_in;
    } else if (!other->edge[0].closed && crl_is_closed_for(level, other->edge)) {
        stand_in = *other;
        stand_in.edge[0].closed = true;
        other = &stand_in;
    }
    if (is_convex(shape)) {
        curve way = crl_segment_curve(from->point[side], to->point[side]);
        return crl_stays_in(level, &way, way.lo, way.hi, other) ? chord : INFINITY;
    }
    if (edge->form == FORM_BEZIER)
        return crl_stays_in(level, edge, from->t, to->t, other) ? chord : INFINITY;
    return way_round(edge, from->point[side], to->point[side], level, other);
}

static double size_without_tubes(const pair *both) {
    return both->size - both->shape[0].tube - both->shape[1].tube;
}

/* A round edge's radius, or the like for a Bezier curve. Infinite for one that does not bend. */
static double bend_radius(const curve *edge) {
    double radius = edge->form == FORM_ROUND ? edge->radius : 0;
    for (int i = 1; edge->form == FORM_BEZIER && i < 4; i++)
        radius = greater(radius, apart(edge->control[0], edge->control[i]));
    return radius > 0 ? radius : INFINITY;
}

static double short_length(const pair *both, double distance) {
    double radius = lesser(bend_radius(both->shape[0].edge), bend_radius(both->shape[1].edge));
    double size = size_without_tubes(both);
    double blur = isinf(radius) ? 0 : SHORT_OF_RADIUS * radius;
    if (distance <= both->bound)
        blur = lesser(blur, SHORT_CONTACT * size);
    return greater(greater(SHORT_OF_SIZE * size, blur), CRL_SAME_POINT);
}

static band ties_with(const pair *both, double distance) {
    return (band){distance - both->bound, distance + both->bound};
}

relation crl_relate(const pair *both, const candidate *first, const candidate *second) {
    double way[2];
    for (int side = 0; side < 2; side++)
        way[side] = crl_way_between(both, side, first, second, ties_with(both, first->distance));
    relation found = RELATION_SAME;
    for (int side = 0; side < 2; side++) {
        /* A convex shape's nearest point follows any level way on the other, straight or not. */
        if (is_convex(&both->shape[side]) && isfinite(way[1 - side]))
            way[side] = apart(first->point[side], second->point[side]);
        if (isinf(way[side]))
            found = RELATION_SEPARATE;
        else if (way[side] > short_length(both, first->distance))
            return RELATION_STRETCH;
    }
    return found;
}

/* Whether an edge stays level for a way from the candidate, or from a line's or ray's origin. */
static bool slides(const pair *both, const curve *edge, const candidate *from, double by) {
    double start = 0;
    double least = short_length(both, from->distance);
    if (edge->form == FORM_ROUND) {
        start = crl_curve_parameter(edge, from->point[edge->side]);
        least = greater(both->bound, SHORT_OF_RADIUS * edge->radius);
    } else if (edge->form == FORM_BEZIER) {
        start = from->t;
    } else if (isinf(edge->hi)) {
        by *= size_without_tubes(both);
    } else {
        return false; /* a stretch on a segment has ends, which are candidates */
    }
    double end = edge->closed ? start + by : clamp(start + by, edge->lo, edge->hi);
    return apart(crl_curve_at(edge, start), crl_curve_at(edge, end)) > least &&
           crl_stays_in(ties_with(both, from->distance), edge, start, end,
                        &both->shape[1 - edge->side]);
}

bool crl_is_on_stretch(const pair *both, const candidate *found) {
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < both->shape[side].edge_count; i++) {
            const curve *edge = &both->shape[side].edge[i];
            if (slides(both, edge, found, SLIDE) || slides(both, edge, found, -SLIDE))
                return true;
        }
    return false;
}

static bool is_level_ring(const curve *ring, const figure *other, band level) {
    return ring->closed && ring->radius > LEAST_LEVEL_RING * (level.high - level.low) &&
           crl_stays_in(level, ring, ring->lo, ring->hi, other);
}

bool crl_has_level_ring(const pair *both, double distance) {
    band level = ties_with(both, distance);
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < both->shape[side].edge_count; i++)
            if (is_level_ring(&both->shape[side].edge[i], &both->shape[1 - side], level))
                return true;
    return false;
}

bool crl_is_on_an_axis(const pair *both, const candidate *found) {
    band level = ties_with(both, found->distance);
    figure a = point_figure(found->point[0]);
    figure b = point_figure(found->point[1]);
    return is_level_ring(both->shape[0].edge, &b, level) ||
           is_level_ring(both->shape[1].edge, &a, level);
}
