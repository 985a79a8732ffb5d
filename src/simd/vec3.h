/* Vectors in space, one to a lane. */
#ifndef CIRCLET_SIMD_VEC3_H
#define CIRCLET_SIMD_VEC3_H

#include "simd/lanes.h"

typedef struct {
    real x, y, z;
} vec3;

/* A direction in a plane: the cosine and sine of its angle. */
typedef struct {
    real c, s;
} heading;

INLINE vec3 add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

INLINE vec3 sub(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

INLINE vec3 scaled(vec3 a, real k) {
    return (vec3){a.x * k, a.y * k, a.z * k};
}

/* from + k * along */
INLINE vec3 moved(vec3 from, real k, vec3 along) {
    return (vec3){mul_add(k, along.x, from.x), mul_add(k, along.y, from.y),
                  mul_add(k, along.z, from.z)};
}

INLINE vec3 pick3(mask m, vec3 yes, vec3 no) {
    return (vec3){pick(m, yes.x, no.x), pick(m, yes.y, no.y), pick(m, yes.z, no.z)};
}

INLINE real dot(vec3 a, vec3 b) {
    return mul_add(a.x, b.x, mul_add(a.y, b.y, a.z * b.z));
}

INLINE real norm2(vec3 a) {
    return dot(a, a);
}

INLINE real largest(vec3 a) {
    return larger(absolute(a.x), larger(absolute(a.y), absolute(a.z)));
}

INLINE vec3 cross(vec3 a, vec3 b) {
    return (vec3){mul_sub(a.y, b.z, a.z * b.y), mul_sub(a.z, b.x, a.x * b.z),
                  mul_sub(a.x, b.y, a.y * b.x)};
}

/* a * b - c * d to an ulp or two however much cancels, by Kahan's method. */
INLINE real exact_difference(real a, real b, real c, real d) {
    real product = c * d;
    return mul_sub(a, b, product) - mul_sub(c, d, product);
}

/* A cross product that stays at right angles to nearly parallel factors. */
INLINE vec3 exact_cross(vec3 a, vec3 b) {
    return (vec3){exact_difference(a.y, b.z, a.z, b.y), exact_difference(a.z, b.x, a.x, b.z),
                  exact_difference(a.x, b.y, a.y, b.x)};
}

/* Some vector across a, and at least as long as a's largest component. */
INLINE vec3 perpendicular_to(vec3 a) {
    mask upright = less(absolute(a.x), absolute(a.z));
    return (vec3){pick(upright, splat(0), -a.y), pick(upright, -a.z, a.x),
                  pick(upright, a.y, splat(0))};
}

/* The same direction, to the bit, with its largest component near 1. */
INLINE vec3 rescaled(vec3 a) {
    return scaled(a, unit_scale(largest(a)));
}

/* The unit vector along a, however short a is. Clears `valid` where it is zero. */
INLINE vec3 unit(vec3 a, mask *valid) {
    real square = norm2(a);
    mask tiny = less(square, splat(TINY * TINY));
    if (any(tiny)) {
        a = pick3(tiny, rescaled(a), a);
        square = norm2(a);
        *valid &= less(splat(0), square);
    }
    return scaled(a, inverse_root(square));
}

/* The direction of (x, y), and its length. A negligible vector points along x. */
INLINE heading heading_of(real x, real y, real *length) {
    x = pick(less(absolute(x), splat(TINY)), splat(TINY), x);
    real square = mul_add(x, x, y * y);
    real k = inverse_root(square);
    *length = square * k;
    return (heading){x * k, y * k};
}

INLINE heading pick_heading(mask m, heading yes, heading no) {
    return (heading){pick(m, yes.c, no.c), pick(m, yes.s, no.s)};
}

/* The sum of two angles. */
INLINE heading turned(heading a, heading by) {
    return (heading){mul_sub(a.c, by.c, a.s * by.s), mul_add(a.s, by.c, a.c * by.s)};
}

#endif
