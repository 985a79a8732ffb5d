/* A tile's distances and closest points on their way to the caller. */
#ifndef CIRCLET_SIMD_ANSWERS_H
#define CIRCLET_SIMD_ANSWERS_H

#include "simd/tile.h"

/* A tile's outputs, in the caller's coordinates. */
typedef struct {
    real distance[VECTORS];
    real closest[VECTORS];
    point_columns a, b, second_a, second_b;
} answers;

INLINE vec3 get_point(const point_columns *points, int v) {
    return (vec3){points->axis[0][v], points->axis[1][v], points->axis[2][v]};
}

INLINE detail detail_of(const circlet_distance_out *out) {
    if (crl_wants_ties(out)) {
        return TIES;
    }
    return crl_wants_point(out->a) || crl_wants_point(out->b) ? POINTS : DISTANCES;
}

/* Moves two points of the centre lines out to the tubes' surfaces. Centre lines that are no more
 * than `meeting` apart have no direction between them. */
INLINE void onto_tubes(real a_tube, real b_tube, vec3 between, real meeting, vec3 *p, vec3 *q) {
    real square = norm2(between);
    mask apart = less(meeting * meeting, square);
    vec3 direction = scaled(between, pick(apart, inverse_root(square), splat(0)));
    /* Without tubes the points keep their bits, down to the sign of a zero. */
    mask bare = at_most(a_tube + b_tube, splat(0));
    *p = pick3(bare, *p, moved(*p, a_tube, direction));
    *q = pick3(bare, *q, pick3(apart, moved(*q, -b_tube, direction), *p));
}

/* Takes a pair of points out to the tubes' surfaces and into the caller's coordinates. */
INLINE void to_world(const columns *a, const columns *b, int v, real unscale, vec3 between,
                     real meeting, vec3 *p, vec3 *q) {
    *p = scaled(*p, unscale);
    *q = scaled(*q, unscale);
    if (have_tubes(a, b)) {
        onto_tubes(tube_at(a, v), tube_at(b, v), between, meeting, p, q);
    }
    *p = add(*p, point_at(b, 0, v));
    *q = add(*q, point_at(b, 0, v));
}

INLINE real gap_of(const columns *a, const columns *b, int v, real distance) {
    return have_tubes(a, b) ? distance - (tube_at(a, v) + tube_at(b, v)) : distance;
}

static inline void store_answers(const selection *rows, const answers *found, detail wanted,
                                 const circlet_distance_out *out) {
    store_column(rows, found->distance, out->distance, 1);
    if (wanted != DISTANCES) {
        store_points(rows, &found->a, out->a, out->point_stride);
        store_points(rows, &found->b, out->b, out->point_stride);
    }
    if (wanted == TIES) {
        store_counts(rows, found->closest, out->closest);
        store_points(rows, &found->second_a, out->second_a, out->point_stride);
        store_points(rows, &found->second_b, out->second_b, out->point_stride);
    }
}

#endif
