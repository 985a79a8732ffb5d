/* Vectors and axis-aligned boxes. */
#ifndef CIRCLET_COMMON_SPACE_H
#define CIRCLET_COMMON_SPACE_H

#include <math.h>
#include <stdbool.h>

#define CRL_PI 3.14159265358979323846

/* Unlike fmin and fmax these compile to one instruction. No NaN reaches them. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

typedef struct {
    double x, y, z;
} vec;

static inline vec vec_load(const double *p) {
    return (vec){p[0], p[1], p[2]};
}

static inline void vec_store(double *p, vec a) {
    p[0] = a.x;
    p[1] = a.y;
    p[2] = a.z;
}

static inline vec vec_add(vec a, vec b) {
    return (vec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec vec_sub(vec a, vec b) {
    return (vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec vec_scale(vec a, double factor) {
    return (vec){a.x * factor, a.y * factor, a.z * factor};
}

static inline vec vec_step(vec from, vec direction, double length) {
    return vec_add(from, vec_scale(direction, length));
}

static inline vec vec_abs(vec a) {
    return (vec){fabs(a.x), fabs(a.y), fabs(a.z)};
}

static inline double vec_dot(vec a, vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec vec_cross(vec a, vec b) {
    return (vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec_largest(vec a) {
    return greater(fabs(a.x), greater(fabs(a.y), fabs(a.z)));
}

/* An upper bound on the length that needs no root. */
static inline double vec_sum(vec a) {
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

static inline double vec_length(vec a) {
    const double smallest_safe_square = 1e-280;
    double square = vec_dot(a, a);
    return square > smallest_safe_square ? sqrt(square) : hypot(hypot(a.x, a.y), a.z);
}

static inline double vec_distance(vec a, vec b) {
    return vec_length(vec_sub(a, b));
}

/* Zero stays zero. Dividing by the largest component first keeps the square in range. */
static inline vec vec_unit(vec a) {
    double largest = vec_largest(a);
    if (largest == 0) {
        return a;
    }
    vec scaled = {a.x / largest, a.y / largest, a.z / largest};
    return vec_scale(scaled, 1 / sqrt(vec_dot(scaled, scaled)));
}

typedef struct {
    double low[3], high[3];
} crl_box;

static inline crl_box box_empty(void) {
    return (crl_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline crl_box box_around(vec p, double radius) {
    return (crl_box){{p.x - radius, p.y - radius, p.z - radius},
                     {p.x + radius, p.y + radius, p.z + radius}};
}

static inline void box_join(crl_box *box, const crl_box *other) {
    for (int k = 0; k < 3; k++) {
        box->low[k] = lesser(box->low[k], other->low[k]);
        box->high[k] = greater(box->high[k], other->high[k]);
    }
}

static inline void box_include(crl_box *box, vec p) {
    crl_box point = box_around(p, 0);
    box_join(box, &point);
}

static inline crl_box box_grown(crl_box box, double by) {
    return (crl_box){{box.low[0] - by, box.low[1] - by, box.low[2] - by},
                     {box.high[0] + by, box.high[1] + by, box.high[2] + by}};
}

static inline vec box_centre(const crl_box *box) {
    return vec_scale(vec_add(vec_load(box->low), vec_load(box->high)), 0.5);
}

static inline vec box_diagonal(const crl_box *box) {
    return vec_sub(vec_load(box->high), vec_load(box->low));
}

/* The sum of the three sides. */
static inline double box_girth(const crl_box *box) {
    vec sides = box_diagonal(box);
    return sides.x + sides.y + sides.z;
}

/* The widest gap along any one axis, which is negative for overlap. */
static inline double box_separation(const crl_box *a, const crl_box *b) {
    double x = greater(a->low[0] - b->high[0], b->low[0] - a->high[0]);
    double y = greater(a->low[1] - b->high[1], b->low[1] - a->high[1]);
    double z = greater(a->low[2] - b->high[2], b->low[2] - a->high[2]);
    return greater(x, greater(y, z));
}

#endif
