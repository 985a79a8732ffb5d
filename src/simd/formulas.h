/* The closest points of the simple pairs. Nothing is scaled or prepared, so a formula holds only
 * where it sets `usable`: the row is valid, and no product can overflow or vanish. */
#ifndef CIRCLET_SIMD_FORMULAS_H
#define CIRCLET_SIMD_FORMULAS_H

#include "common/kinds.h"
#include "simd/vec3.h"

/* Squared lengths within this factor of 1 leave room for products of eight lengths. */
static const double SQUARE_RANGE = 1e40;
/* Above the rounding of a triple product, as a share of its factors' lengths. */
static const double TRIPLE_PRODUCT_ERROR = 2e-15;
/* Straights at a larger squared sine than this have one closest pair. */
static const double NEARLY_PARALLEL = 1e-6;
/* Round a minimum, the distance stays within the accuracy bound for about its square root. */
static const double SHORTEST_STRETCH = 1e-6;

/* A shape's columns for one vector of rows. */
typedef struct {
    circlet_kind kind;
    real value[CIRCLET_MAX_COLUMNS];
} operand;

typedef struct {
    real square;      /* of the distance */
    vec3 a, b;        /* in the caller's coordinates */
    vec3 between;     /* from a to b, without their rounding */
    real size_square; /* within a factor of 3 of S squared */
    mask usable;
} closest_pair;

#ifdef CRL_TIER_AVX512
/* At this width the divider has time for one root in a formula. Two Newton steps
 * from the estimate, the second on the exact residual, give the root of a square exactly. */
INLINE real quick_root(real a) {
    real estimate = inverse_root_estimate(larger(a, splat(TINY * TINY * TINY)));
    real root = a * estimate;
    real half_inverse = 0.5 * estimate;
    real error = sub_mul(splat(0.5), root, half_inverse);
    root = mul_add(root, error, root);
    return mul_add(sub_mul(a, root, root), mul_add(half_inverse, error, half_inverse), root);
}
#else
INLINE real quick_root(real a) {
    return square_root(a);
}
#endif

INLINE vec3 triple(const operand *shape, int k) {
    return (vec3){shape->value[k], shape->value[k + 1], shape->value[k + 2]};
}

INLINE mask in_range(real square) {
    return less(splat(1 / SQUARE_RANGE), square) & less(square, splat(SQUARE_RANGE));
}

/* With a modest size, the range of one point vouches for the others. */
INLINE closest_pair pair_from(vec3 a, vec3 between, real square, real size_square) {
    mask usable = in_range(size_square) & less(norm2(a), splat(SQUARE_RANGE));
    return (closest_pair){square, a, add(a, between), between, size_square, usable};
}

/* A line, ray or segment: start + t * along, for the t that its kind allows. */
typedef struct {
    circlet_kind kind;
    vec3 start, along;
    real square, inverse_square; /* of along's length */
} span;

INLINE span make_span(circlet_kind kind, vec3 start, vec3 along) {
    real square = norm2(along);
    return (span){kind, start, along, square, inverse(square + TINY * TINY)};
}

INLINE span span_of(const operand *shape) {
    vec3 start = triple(shape, 0);
    vec3 second = triple(shape, 3);
    return make_span(shape->kind, start,
                     crl_is_unbounded(shape->kind) ? second : sub(second, start));
}

/* The t that is nearest to start + offset. */
INLINE real project(const span *line, vec3 offset) {
    real t = dot(offset, line->along) * line->inverse_square;
    t = line->kind == CIRCLET_LINE ? t : larger(t, splat(0));
    return crl_is_unbounded(line->kind) ? t : smaller(t, splat(1));
}

/* From a point to its foot, given the vector from the point to the span's start. */
INLINE vec3 to_span(const span *line, vec3 to_start) {
    return moved(to_start, project(line, scaled(to_start, splat(-1))), line->along);
}

/* A direction is no part of the size, and has a range of its own. */
INLINE closest_pair pair_with_span(const span *line, vec3 a, vec3 between, real size_square) {
    bool unbounded = crl_is_unbounded(line->kind);
    closest_pair pair =
        pair_from(a, between, norm2(between), unbounded ? size_square : size_square + line->square);
    pair.usable &= unbounded ? in_range(line->square) : pair.usable;
    return pair;
}

INLINE closest_pair point_to_point(vec3 p, vec3 q) {
    vec3 between = sub(q, p);
    closest_pair pair = pair_from(p, between, norm2(between), norm2(between));
    pair.b = q;
    return pair;
}

INLINE closest_pair point_to_span(vec3 p, const operand *shape) {
    span line = span_of(shape);
    vec3 to_start = sub(line.start, p);
    return pair_with_span(&line, p, to_span(&line, to_start), norm2(to_start));
}

/* The face counts only where the point is over it by more than rounding, since a sliver's sharp
 * tips would otherwise reach far beyond it. Any nearer to an edge, that edge is as close. */
INLINE closest_pair point_to_triangle(vec3 p, const operand *shape) {
    vec3 to_corner[3];
    span edge[3];
    UNROLLED for (int k = 0; k < 3; k++) {
        vec3 corner = triple(shape, 3 * k);
        to_corner[k] = sub(corner, p);
        edge[k] = make_span(CIRCLET_SEGMENT, corner, sub(triple(shape, 3 * ((k + 1) % 3)), corner));
    }
    vec3 normal = exact_cross(edge[0].along, edge[1].along);
    real area_square = norm2(normal) + TINY * TINY;
    real size_square = norm2(to_corner[0]) + edge[0].square + edge[1].square;
    real margin = (TRIPLE_PRODUCT_ERROR * TRIPLE_PRODUCT_ERROR) * size_square * area_square;
    mask over = everywhere(true);
    vec3 between = to_corner[0];
    real square = splat(INFINITY);
    UNROLLED for (int k = 0; k < 3; k++) {
        real inward = dot(cross(to_corner[k], edge[k].along), normal);
        over &= less(margin * edge[k].square, inward * absolute(inward));
        vec3 to_edge = to_span(&edge[k], to_corner[k]);
        between = pick3(less(norm2(to_edge), square), to_edge, between);
        square = smaller(norm2(to_edge), square);
    }
    real height = dot(to_corner[0], normal);
    real drop = height * inverse(area_square);
    return pair_from(p, pick3(over, scaled(normal, drop), between),
                     pick(over, drop * height, square), size_square);
}

/* The unit vector towards a circle's axis from a point at this offset. On the axis, any serves. */
INLINE vec3 towards_axis(vec3 normal, vec3 offset) {
    vec3 across = exact_cross(normal, offset);
    mask on_axis = less(norm2(across), splat(TINY * sqrt(TINY)));
    vec3 inward =
        cross(normal, any(on_axis) ? pick3(on_axis, perpendicular_to(normal), across) : across);
    return scaled(inward, inverse_root(norm2(inward)));
}

/* A circle or a disk. */
INLINE closest_pair point_to_round(vec3 p, const operand *shape) {
    vec3 offset = sub(p, triple(shape, 0));
    vec3 normal = triple(shape, CRL_NORMAL);
    real radius = shape->value[CRL_RADIUS];
    real k = inverse(norm2(normal));
    real outside = quick_root(norm2(cross(normal, offset)) * k) - radius;
    outside = CRL_KINDS[shape->kind].filled ? larger(outside, splat(0)) : outside;
    real height = dot(offset, normal);
    vec3 between = moved(scaled(normal, -height * k), outside, towards_axis(normal, offset));
    closest_pair pair = pair_from(p, between, mul_add(outside, outside, height * k * height),
                                  mul_add(radius, radius, norm2(offset)));
    pair.usable &= in_range(norm2(normal)) & at_most(splat(0), radius);
    return pair;
}

/* The squared distance is convex, so two projections from the common normal finish the job. */
INLINE closest_pair span_to_segment(const operand *first, const operand *second) {
    span a = span_of(first);
    span b = span_of(second);
    vec3 offset = sub(b.start, a.start);
    vec3 normal = exact_cross(a.along, b.along);
    real t = dot(cross(offset, a.along), normal) * inverse(norm2(normal) + TINY * TINY);
    real s = project(&a, moved(offset, clamp(t, splat(0), splat(1)), b.along));
    closest_pair pair = pair_with_span(&a, a.start, to_span(&b, moved(offset, -s, a.along)),
                                       norm2(offset) + b.square);
    pair.a = moved(a.start, s, a.along);
    pair.b = add(pair.a, pair.between);
    return pair;
}

INLINE closest_pair solve_simple(const operand *a, const operand *b) {
    if (a->kind != CIRCLET_POINT) {
        return span_to_segment(a, b);
    }
    if (crl_is_round(b->kind)) {
        return point_to_round(triple(a, 0), b);
    }
    if (CRL_KINDS[b->kind].edges == 0) {
        return point_to_point(triple(a, 0), triple(b, 0));
    }
    return CRL_KINDS[b->kind].filled ? point_to_triangle(triple(a, 0), b)
                                     : point_to_span(triple(a, 0), b);
}

/* Whether all of a circle ties: the squares of its farthest and nearest distances from a point
 * differ by four times its radius times the point's distance from its axis. */
INLINE mask circle_ties(vec3 p, const operand *circle, real distance, real slack) {
    vec3 normal = triple(circle, CRL_NORMAL);
    real radius = circle->value[CRL_RADIUS];
    real allowed = slack * (distance + distance + slack);
    real across_square = norm2(exact_cross(normal, sub(p, triple(circle, 0))));
    return less(slack, radius) &
           at_most(16.0 * radius * radius * across_square, allowed * allowed * norm2(normal));
}

/* Whether parallel straights tie along a stretch, which then reaches from end to end. */
INLINE mask spans_tie(const operand *first, const operand *second, real level, real size_square) {
    span a = span_of(first);
    span b = span_of(second);
    mask parallel =
        less(norm2(exact_cross(a.along, b.along)), NEARLY_PARALLEL * a.square * b.square);
    if (!any(parallel)) {
        return parallel;
    }
    vec3 offset = sub(b.start, a.start);
    real from = project(&a, offset);
    real to = project(&a, add(offset, b.along));
    real gap_from = norm2(to_span(&b, moved(offset, -from, a.along)));
    real gap_to = norm2(to_span(&b, moved(offset, -to, a.along)));
    return parallel & at_most(larger(gap_from, gap_to), level * level) &
           less(SHORTEST_STRETCH * SHORTEST_STRETCH * size_square,
                (to - from) * (to - from) * a.square);
}

/* A simple pair has one closest pair or many, and a point has one foot on a convex shape. */
INLINE mask has_many(const operand *a, const operand *b, real distance, real size_square,
                     real slack) {
    if (a->kind != CIRCLET_POINT) {
        return spans_tie(a, b, distance + slack, size_square);
    }
    return CRL_KINDS[b->kind].convex ? everywhere(false)
                                     : circle_ties(triple(a, 0), b, distance, slack);
}

#endif
