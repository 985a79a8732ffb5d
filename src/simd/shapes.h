/* Shapes as the solvers see them, and the nearest point on each.
 *
 * Every kind is made of curves and at most one face: a triangle is three straight curves and a
 * face, and a disk is a ring and a face. A cylinder is a disk that can slide (cylinder.h). */
#ifndef CIRCLET_SIMD_SHAPES_H
#define CIRCLET_SIMD_SHAPES_H

#include "common/kinds.h"
#include "simd/vec3.h"

static const double RADIANS_PER_DEGREE = 0.017453292519943295769;

typedef struct {
    vec3 origin, x, y, z;
} frame;

/* A line, ray or segment: origin + t * along. */
typedef struct {
    vec3 origin, along;
    real inverse_square; /* of along's length */
} straight;

/* A circle or arc about the frame's z axis, with its middle on the x axis. Its parameter is
 * q = tan(angle / 4), which covers the whole circle from -1 to 1 without a sine or a root. */
typedef struct {
    frame frame;
    real radius;
    real reach;  /* q at the end */
    heading end; /* its sine is never negative */
} ring;

/* A triangle's face: its longest edge runs along x from the origin, and its apex has y >= 0. */
typedef struct {
    frame frame;
    real base, apex_x, apex_y;
} facet;

typedef struct {
    vec3 control[4];
} bezier;

/* A cylinder rises from its base along the z axis of its ring, and has that ring's radius. */
typedef struct {
    vec3 base;
    real height;
} cylinder;

/* One side of a tile. */
typedef struct {
    circlet_kind kind;
    double low, high; /* the range of t on its straight curves */
    union {
        vec3 point[VECTORS];
        struct {
            ring ring[VECTORS];
            cylinder cylinder[VECTORS];
        };
        bezier bezier[VECTORS];
        struct {
            straight edge[3][VECTORS]; /* a line, ray or segment has only the first */
            facet facet[VECTORS];
        };
    };
} shapes;

/* The nearest point on a shape, and its squared distance. */
typedef struct {
    vec3 point;
    real square;
} foot;

INLINE bool is_arc(circlet_kind kind) {
    return CRL_KINDS[kind].arc;
}

INLINE bool has_ring(circlet_kind kind) {
    return CRL_KINDS[kind].ring;
}

INLINE bool has_face(circlet_kind kind) {
    return CRL_KINDS[kind].filled;
}

INLINE bool is_solid(circlet_kind kind) {
    return CRL_KINDS[kind].solid;
}

INLINE bool is_unbounded(circlet_kind kind) {
    return CRL_KINDS[kind].unbounded;
}

INLINE int edge_count(circlet_kind kind) {
    return CRL_KINDS[kind].edges;
}

INLINE int defining_points(circlet_kind kind) {
    return CRL_KINDS[kind].points;
}

INLINE vec3 direction_in(const frame *axes, vec3 d) {
    return (vec3){dot(d, axes->x), dot(d, axes->y), dot(d, axes->z)};
}

INLINE vec3 point_in(const frame *axes, vec3 p) {
    return direction_in(axes, sub(p, axes->origin));
}

INLINE vec3 straight_point(const straight *line, real t) {
    return moved(line->origin, t, line->along);
}

/* Where on b the common normal of the two whole lines starts, or 0 if they are parallel. */
INLINE real common_normal_at(const straight *a, const straight *b, vec3 normal) {
    vec3 offset = sub(b->origin, a->origin);
    return dot(cross(offset, a->along), normal) * inverse(norm2(normal) + TINY * TINY);
}

INLINE foot nearest_on_straight(const shapes *side, const straight *line, vec3 p) {
    vec3 offset = sub(p, line->origin);
    real t = dot(offset, line->along) * line->inverse_square;
    t = clamp(t, splat(side->low), splat(side->high));
    return (foot){straight_point(line, t), norm2(moved(offset, -t, line->along))};
}

/* The direction at q = tan(angle / 4). */
INLINE heading heading_at(real q) {
    real k = inverse(mul_add(q, q, splat(1)));
    real half_sine = (q + q) * k;
    real twice = half_sine + half_sine;
    return (heading){sub_mul(splat(1), twice, half_sine), twice * (sub_mul(splat(1), q, q) * k)};
}

INLINE vec3 ring_point(const ring *rim, heading at) {
    const frame *axes = &rim->frame;
    return moved(moved(axes->origin, rim->radius * at.c, axes->x), rim->radius * at.s, axes->y);
}

/* The start (0) or the end (1) of an arc. */
INLINE heading ring_end(const ring *rim, int which) {
    return (heading){rim->end.c, which ? rim->end.s : -rim->end.s};
}

INLINE mask ring_covers(const ring *rim, heading at) {
    return at_most(absolute(at.s) * rim->end.c, at.c * rim->end.s);
}

INLINE foot nearest_on_ring(const ring *rim, vec3 p) {
    vec3 local = point_in(&rim->frame, p);
    real from_axis;
    heading at = heading_of(local.x, local.y, &from_axis);
    mask covered = ring_covers(rim, at);
    at.c = pick(covered, at.c, rim->end.c);
    at.s = pick(covered, at.s, times_sign(rim->end.s, local.y));
    local.x = sub_mul(local.x, rim->radius, at.c);
    local.y = sub_mul(local.y, rim->radius, at.s);
    return (foot){ring_point(rim, at), norm2(local)};
}

INLINE vec3 bezier_point(const bezier *curve, real t) {
    const vec3 *p = curve->control;
    real s = 1.0 - t;
    real middle = 3.0 * s * t;
    vec3 ends = moved(scaled(p[0], s * s * s), t * t * t, p[3]);
    return moved(moved(ends, middle * s, p[1]), middle * t, p[2]);
}

INLINE const frame *face_frame(const shapes *side, int v) {
    return has_ring(side->kind) ? &side->ring[v].frame : &side->facet[v].frame;
}

/* Whether a point, given in the face's frame, lies straight above or below the face. */
INLINE mask over_face(const shapes *side, int v, vec3 p) {
    if (has_ring(side->kind)) {
        real radius = side->ring[v].radius;
        return less(mul_add(p.x, p.x, p.y * p.y), radius * radius);
    }
    /* The test of x holds a sliver to its base. Edge tests alone would extend its sharp tips. */
    const facet *face = &side->facet[v];
    real rest = face->base - p.x;
    return at_most(splat(0), p.x) & at_most(splat(0), rest) & at_most(splat(0), p.y) &
           less(p.y * face->apex_x, face->apex_y * p.x) &
           less(p.y * (face->base - face->apex_x), face->apex_y * rest) & less(p.y, face->apex_y);
}

/* The nearest point on the face's plane, infinitely far unless it is on the face. */
INLINE foot nearest_on_face(const shapes *side, int v, vec3 p) {
    const frame *axes = face_frame(side, v);
    vec3 local = point_in(axes, p);
    return (foot){moved(p, -local.z, axes->z),
                  pick(over_face(side, v, local), local.z * local.z, splat(INFINITY))};
}

/* A point as seen from a cylinder's axis. */
typedef struct {
    real height;
    vec3 spoke;
    real square; /* of the spoke's length */
} axial_place;

INLINE axial_place place_beside(const shapes *solid, int v, vec3 p) {
    vec3 axis = solid->ring[v].frame.z;
    vec3 offset = sub(p, solid->cylinder[v].base);
    real height = dot(offset, axis);
    vec3 spoke = moved(offset, -height, axis);
    return (axial_place){height, spoke, norm2(spoke)};
}

INLINE foot nearest_in_cylinder(const shapes *solid, int v, axial_place at) {
    const cylinder *body = &solid->cylinder[v];
    real radius = solid->ring[v].radius;
    real k = inverse_root(at.square + TINY * TINY);
    real height = clamp(at.height, splat(0), body->height);
    real beyond = at.height - height;
    real out = larger(mul_sub(at.square, k, radius), splat(0));
    vec3 on_axis = moved(body->base, height, solid->ring[v].frame.z);
    return (foot){moved(on_axis, smaller(radius * k, splat(1)), at.spoke),
                  mul_add(out, out, beyond * beyond)};
}

INLINE foot nearer(foot a, foot b) {
    mask second = less(b.square, a.square);
    return (foot){pick3(second, b.point, a.point), pick(second, b.square, a.square)};
}

/* The nearest point on a whole shape of any kind but a Bezier curve. */
INLINE foot nearest_on(const shapes *side, int v, vec3 p) {
    if (side->kind == CIRCLET_POINT) {
        return (foot){side->point[v], norm2(sub(p, side->point[v]))};
    }
    if (is_solid(side->kind)) {
        return nearest_in_cylinder(side, v, place_beside(side, v, p));
    }
    foot best = has_ring(side->kind) ? nearest_on_ring(&side->ring[v], p)
                                     : nearest_on_straight(side, &side->edge[0][v], p);
    for (int k = 1; k < edge_count(side->kind); k++) {
        best = nearer(best, nearest_on_straight(side, &side->edge[k][v], p));
    }
    return has_face(side->kind) ? nearer(best, nearest_on_face(side, v, p)) : best;
}

#endif
