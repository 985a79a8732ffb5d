/* The default method for whole circles: a few cheap steps straight from the caller's columns, and
 * then a proof. A proven row is valid and within the accuracy bound, whatever detail is wanted. Any
 * other row, including every invalid one, is left for the general solvers. */
#ifndef CIRCLET_SIMD_SHORTCUTS_H
#define CIRCLET_SIMD_SHORTCUTS_H

#include "simd/tile.h"

/* Of the shapes without their tubes. The points are measured from b's centre. */
typedef struct {
    mask proven[VECTORS];
    real distance[VECTORS];
    vec3 a[VECTORS], b[VECTORS];
    real closest[VECTORS];
    vec3 second_a[VECTORS], second_b[VECTORS]; /* set in vectors that have a count over one */
} shortcut_result;

typedef void shortcut(const columns *a, const columns *b, int vectors, detail wanted,
                      shortcut_result *found);

/* Two circles, in closed form where they are symmetric and otherwise by Newton's method. */
#define quick_circles TIERED(quick_circles)
shortcut quick_circles;

/* The pairs of circles that the first leaves, by level sets. */
#define careful_circles TIERED(careful_circles)
shortcut careful_circles;

/* A whole line against a circle. */
#define quick_line_circle TIERED(quick_line_circle)
shortcut quick_line_circle;

/* Two directions and their cross product, none of them unit. */
typedef struct {
    vec3 normal, across;              /* across = normal x other */
    real normal_k, other_k, across_k; /* the inverses of their lengths */
    real sine, cosine;                /* of the angle between them */
    mask usable;                      /* whether nothing can overflow or vanish */
} axes_pair;

/* A direction at right angles to the normal, and to `offset` if there is one. */
INLINE vec3 across_parallel(vec3 normal, real normal_square, const vec3 *offset) {
    const double coaxial = 1e-40; /* a squared offset that changes no distance */
    vec3 any_across = perpendicular_to(normal);
    if (!offset) {
        return any_across;
    }
    vec3 across = exact_cross(normal, *offset);
    return pick3(less(norm2(across), coaxial * normal_square), any_across, across);
}

/* Parallel directions leave `across` free, and it is then at right angles to the scaled `offset`,
 * unless that is NULL. `anchor` is any point of the pair. With a modest size, its range vouches for
 * the others. */
INLINE axes_pair make_axes(vec3 normal, vec3 other, const vec3 *offset, vec3 anchor, real size) {
    const double range = 1e60;     /* five such factors stay within a double's */
    const double parallel = 1e-30; /* the squared sine that rounding two directions can give */
    real normal_square = norm2(normal);
    real other_square = norm2(other);
    vec3 across = exact_cross(normal, other);
    real across_square = norm2(across);
    real area_square = across_square;
    mask level = less(across_square, parallel * normal_square * other_square);
    if (any(level)) {
        across = pick3(level, across_parallel(normal, normal_square, offset), across);
        across_square = norm2(across);
        area_square = pick(level, splat(0), area_square);
    }
    axes_pair axes = {.normal = normal,
                      .across = across,
                      .normal_k = inverse_root(normal_square),
                      .other_k = inverse_root(other_square),
                      .across_k = inverse_root(across_square)};
    real k = axes.normal_k * axes.other_k;
    axes.sine = area_square * axes.across_k * k;
    axes.cosine = dot(normal, other) * k;
    real total = mul_add(anchor.x, anchor.x,
                         mul_add(anchor.y, anchor.y,
                                 mul_add(anchor.z, anchor.z, normal_square + other_square + size)));
    axes.usable = less(total, splat(range)) &
                  less(splat(1 / range), smaller(size, smaller(normal_square, other_square)));
    return axes;
}

/* A vector in the frame whose z is the normal and whose y is across. The other direction is then
 * (sine, 0, cosine). */
INLINE vec3 in_axes(const axes_pair *axes, vec3 d) {
    return (vec3){dot(d, cross(axes->across, axes->normal)) * (axes->across_k * axes->normal_k),
                  dot(d, axes->across) * axes->across_k, dot(d, axes->normal) * axes->normal_k};
}

/* The unit y and z of that frame, kept to turn points back. */
typedef struct {
    vec3 y, z;
} unit_axes;

INLINE unit_axes keep_axes(const axes_pair *axes) {
    return (unit_axes){scaled(axes->across, axes->across_k), scaled(axes->normal, axes->normal_k)};
}

INLINE vec3 from_axes(const unit_axes *axes, vec3 p) {
    return moved(moved(scaled(cross(axes->y, axes->z), p.x), p.y, axes->y), p.z, axes->z);
}

INLINE real rough_size(vec3 offset, real radii) {
    return absolute(offset.x) + absolute(offset.y) + (absolute(offset.z) + radii);
}

#endif
