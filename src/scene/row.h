/* Shapes as a scene stores them, with the margins that cover their rounding. */
#ifndef CIRCLET_SCENE_ROW_H
#define CIRCLET_SCENE_ROW_H

#include "common/kinds.h"
#include "common/space.h"

#include <circlet/scene.h>
#include <float.h>

#define CRL_INLINE static inline __attribute__((always_inline))

/* Every bound is widened by this fraction of the lengths in it: ten times the kernels' error. */
#define CRL_SLACK (10 * CIRCLET_ACCURACY)

/* Lengths under this vanish when squared, so no bound is trusted that finely. */
#define CRL_LEAST_SLACK 1e-150
/* A box corner or a point on a curve is at most this many roundings from exact. */
#define CRL_ROUNDINGS 4

/* Half the side of the box for a line or ray: beyond any other shape, yet its square is finite. */
#define CRL_EVERYWHERE 1e150

/* A stored shape is a row of doubles: its tube, its slack, then the columns of its kind. The slack
 * covers the shape's share of any pair's accuracy bound, and the rounding of its coordinates. */
enum { CRL_ROW_TUBE, CRL_ROW_SLACK, CRL_ROW_VALUES };
enum { CRL_MAX_ROW = CRL_ROW_VALUES + CIRCLET_MAX_COLUMNS };

/* A stored shape, and the number by which a search knows it. */
typedef struct {
    const double *row;
    circlet_kind kind;
    uint32_t id;
} crl_operand;

static inline crl_box crl_defining_box(circlet_kind kind, const double *value) {
    vec low = vec_load(value);
    vec high = low;
    for (int i = 1; i < crl_defining_points(kind); i++) {
        vec p = vec_load(value + 3 * i);
        low = (vec){lesser(low.x, p.x), lesser(low.y, p.y), lesser(low.z, p.z)};
        high = (vec){greater(high.x, p.x), greater(high.y, p.y), greater(high.z, p.z)};
    }
    return (crl_box){{low.x, low.y, low.z}, {high.x, high.y, high.z}};
}

/* A three-point arc as a CIRCLET_ARC, and what it adds to its slack. */
circlet_shape crl_as_arc(const double *three_points);
double crl_arc3_slack(const double *three_points, double spread);

/* With a constant kind, this compiles to a few instructions. */
CRL_INLINE void crl_row_write_as(circlet_kind kind, double *row, const circlet_shape *shape) {
    crl_box points = crl_defining_box(kind, shape->value);
    double spread = box_girth(&points);
    double radius = CRL_KINDS[kind].radius ? shape->value[CRL_RADIUS] : 0;
    row[CRL_ROW_TUBE] = shape->tube;
    row[CRL_ROW_SLACK] = CRL_SLACK * (spread + radius + shape->tube) + CRL_LEAST_SLACK +
                         CRL_ROUNDINGS * DBL_EPSILON * vec_largest(vec_load(shape->value)) +
                         (kind == CIRCLET_ARC3 ? crl_arc3_slack(shape->value, spread) : 0);
    for (int k = 0; k < CRL_KINDS[kind].columns; k++) {
        row[CRL_ROW_VALUES + k] = shape->value[k];
    }
}

void crl_row_write(double *row, const circlet_shape *shape);
void crl_row_read(crl_operand operand, circlet_shape *shape);

static inline circlet_shape crl_operand_shape(crl_operand operand) {
    circlet_shape shape;
    crl_row_read(operand, &shape);
    return shape;
}

/* CIRCLET_ACCURACY times the pair's size. */
double crl_accuracy_bound(crl_operand a, crl_operand b);

static inline unsigned crl_row_length(circlet_kind kind) {
    return CRL_ROW_VALUES + CRL_KINDS[kind].columns;
}

/* Whether a kind is given by points alone, and lies within their convex hull. */
static inline bool crl_is_hull(circlet_kind kind) {
    return !CRL_KINDS[kind].directed && !CRL_KINDS[kind].ring;
}

enum { CRL_CACHE_LINE = 64 };

/* The bytes may run past an array's end, where no pointer may be taken. */
CRL_INLINE void crl_prefetch(const void *start, size_t size) {
    for (size_t at = 0; at < size; at += CRL_CACHE_LINE) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
        __builtin_prefetch((const void *)((uintptr_t)start + at));
    }
}

/* Most rows lie in two cache lines, and a longer one in up to three. */
CRL_INLINE void crl_prefetch_operand(crl_operand operand) {
    __builtin_prefetch(operand.row);
    __builtin_prefetch(operand.row + crl_row_length(operand.kind) / 2);
    __builtin_prefetch(operand.row + crl_row_length(operand.kind) - 1);
}

/* No less than the accuracy bound of two rows, and much cheaper. */
static inline double crl_pair_slack(const double *a, const double *b) {
    vec between = vec_sub(vec_load(a + CRL_ROW_VALUES), vec_load(b + CRL_ROW_VALUES));
    return a[CRL_ROW_SLACK] + b[CRL_ROW_SLACK] + CRL_SLACK * vec_sum(between);
}

#endif
