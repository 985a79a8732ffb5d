#include "simd/gradient.h"

#include "simd/outline.h"

/* An arm or a height under this part of its neighbour is rounding. */
static const double NEGLIGIBLE = 1e-12;

INLINE void put(real *by_column, int k, vec3 a) {
    by_column[k] = a.x;
    by_column[k + 1] = a.y;
    by_column[k + 2] = a.z;
}

/* a over its squared length, at any scale. Zero stays zero. */
static vec3 reciprocal(vec3 a) {
    real scale = unit_scale(largest(a));
    a = scaled(a, scale);
    return scaled(scaled(a, inverse(norm2(a) + TINY)), scale);
}

INLINE vec3 direction_of(vec3 a) {
    return unit_or_zero(rescaled(a));
}

INLINE vec3 span_to(const columns *side, int k, int v) {
    return sub(point_at(side, k, v), point_at(side, 0, v));
}

/* A point of a cylinder moves with its place on the axis, and turns as the axis tilts. */
static void segment_gradient(const columns *side, int v, const material_point *point, real *to) {
    vec3 span = span_to(side, SECOND, v);
    vec3 per_span = reciprocal(span);
    real t = dot(point->offset, per_span);
    vec3 by_end = scaled(point->away, t);
    if (is_solid(side->kind)) {
        by_end = moved(by_end, -dot(point->away, per_span), moved(point->offset, -t, span));
        to[RADIUS] = -square_root(norm2(cross(point->away, direction_of(span))));
    }
    put(to, 0, sub(point->away, by_end));
    put(to, SECOND, by_end);
}

/* The barycentric coordinates of a point in the plane of a side's three points. */
static void find_weights(const columns *side, int v, vec3 offset, real weight[3]) {
    vec3 base = span_to(side, SECOND, v);
    vec3 apex = span_to(side, THIRD, v);
    vec3 per_base = reciprocal(base);
    vec3 height = moved(apex, -dot(apex, per_base), base);
    height = moved(height, -dot(height, per_base), base);
    mask flat = less(largest(height), NEGLIGIBLE * largest(apex));
    weight[2] = pick(flat, splat(0), dot(offset, reciprocal(height)));
    weight[1] = dot(moved(offset, -weight[2], apex), per_base);
    weight[0] = 1.0 - weight[1] - weight[2];
}

static void triangle_gradient(const columns *side, int v, const material_point *point, real *to) {
    real weight[3];
    find_weights(side, v, point->offset, weight);
    for (int k = 0; k < 3; k++) {
        put(to, 3 * k, scaled(point->away, weight[k]));
    }
}

static void bezier_gradient(const material_point *point, real *to) {
    real t = point->t;
    real s = 1.0 - t;
    const real weight[4] = {s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t};
    for (int k = 0; k < 4; k++) {
        put(to, 3 * k, scaled(point->away, weight[k]));
    }
}

/* A circle moves outwards and along its axis by a constant plus a sinusoid, which is linear in the
 * plane. So each point takes its barycentric share, turned about the axis to where it stands. */
static void arc3_gradient(const columns *side, int v, const material_point *point, real *to) {
    real weight[3];
    find_weights(side, v, point->offset, weight);
    real scale = unit_scale(largest(span_to(side, SECOND, v)) + largest(span_to(side, THIRD, v)));
    const vec3 corner[3] = {zero3(), scaled(span_to(side, SECOND, v), scale),
                            scaled(span_to(side, THIRD, v), scale)};
    vec3 area = exact_cross(corner[1], corner[2]);
    vec3 chords = moved(scaled(corner[2], norm2(corner[1])), -norm2(corner[2]), corner[1]);
    vec3 centre = scaled(cross(chords, reciprocal(area)), splat(0.5));
    vec3 axis = direction_of(area);
    vec3 spoke = direction_of(sub(scaled(point->offset, scale), centre));
    real outwards = dot(point->away, spoke);
    real onwards = dot(point->away, cross(axis, spoke));
    for (int k = 0; k < 3; k++) {
        vec3 own = direction_of(sub(corner[k], centre));
        vec3 there = moved(moved(scaled(axis, dot(point->away, axis)), outwards, own), onwards,
                           cross(axis, own));
        put(to, 3 * k, scaled(there, weight[k]));
    }
}

/* Turning an arc about its axis matters only at an end, and lengthening it only at the far one. */
static vec3 arc_gradient(const columns *side, int v, const material_point *point, vec3 axis,
                         real *to) {
    vec3 start = point_at(side, START, v);
    real torque = dot(point->away, cross(axis, point->offset));
    vec3 by_start = scaled(reciprocal(exact_cross(axis, start)), torque);
    put(to, START, by_start);
    to[SWEEP] = smaller(torque, splat(0)) * RADIANS_PER_DEGREE;
    return scaled(by_start, -dot(start, axis));
}

static void round_gradient(const columns *side, int v, const material_point *point, real *to) {
    vec3 normal = point_at(side, DIRECTION, v);
    vec3 axis = direction_of(normal);
    vec3 by_axis = scaled(point->offset, -dot(point->away, axis));
    if (is_arc(side->kind)) {
        by_axis = add(by_axis, arc_gradient(side, v, point, axis, to));
    }
    put(to, 0, point->away);
    put(to, DIRECTION, scaled(by_axis, dot(axis, reciprocal(normal))));
    /* A disk grows towards the other shape, and so does a ring that is a point. */
    mask nears = everywhere(has_face(side->kind)) | at_most(value_at(side, RADIUS, v), splat(0));
    to[RADIUS] = pick(nears, -square_root(norm2(cross(point->away, axis))),
                      dot(point->away, direction_of(point->offset)));
}

void gap_gradient(const columns *side, int v, const material_point *point, real *by_column) {
    switch (side->kind) {
    case CIRCLET_POINT:
        put(by_column, 0, point->away);
        break;
    case CIRCLET_LINE:
    case CIRCLET_RAY:
        put(by_column, 0, point->away);
        put(by_column, DIRECTION,
            scaled(point->away, dot(point->offset, reciprocal(point_at(side, DIRECTION, v)))));
        break;
    case CIRCLET_SEGMENT:
    case CIRCLET_CYLINDER:
        segment_gradient(side, v, point, by_column);
        break;
    case CIRCLET_TRIANGLE:
        triangle_gradient(side, v, point, by_column);
        break;
    case CIRCLET_BEZIER:
        bezier_gradient(point, by_column);
        break;
    case CIRCLET_ARC3:
        arc3_gradient(side, v, point, by_column);
        break;
    case CIRCLET_CIRCLE:
    case CIRCLET_DISK:
    case CIRCLET_ARC:
        round_gradient(side, v, point, by_column);
        break;
    }
}
