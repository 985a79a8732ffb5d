/* Bounding volumes of shapes in turned frames. A frame is the pose that takes its coordinates to
 * those of the shapes, and NULL stands for their own. */
#ifndef CIRCLET_SCENE_VOLUME_H
#define CIRCLET_SCENE_VOLUME_H

#include "scene/bounds.h"
#include "scene/pose.h"
#include "simd/boxes.h"

/* A chain of poses as one, with the sum of their translations, which sets its rounding. */
typedef struct {
    circlet_pose pose;
    double travel;
    bool moved; /* false if it is the identity */
} crl_transform;

/* `inner`, then `middle`, then `outer`. Any may be NULL. */
crl_transform crl_transform_of(const circlet_pose *outer, const circlet_pose *middle,
                               const circlet_pose *inner);
/* From the coordinates that one transform starts in to those of another that ends in the same. */
crl_frame_change crl_change_between(const crl_transform *from, const crl_transform *to);
crl_frame_change crl_change_reversed(const crl_frame_change *change);
/* The box around a box of another frame. */
crl_rounded_box crl_box_changed(const crl_rounded_box *box, const crl_frame_change *change);

/* A box that is sure to hold a shape, with its tube as the radius. */
crl_rounded_box crl_shape_box(crl_operand shape, const circlet_pose *frame);

/* Where a shape is, and which way it points: `axis` is half of its longest line, or for a ring half
 * of the radius along the normal. Its sign means nothing. */
typedef struct {
    vec centre, axis;
} crl_bearing;

crl_bearing crl_shape_bearing(crl_operand shape);

/* The same two for the row of a triangle, in its own coordinates. */
CRL_INLINE crl_rounded_box crl_triangle_box(const double *row) {
    crl_box box = crl_defining_box(CIRCLET_TRIANGLE, row + CRL_ROW_VALUES);
    double pad = row[CRL_ROW_SLACK];
    crl_rounded_box rounded = {.radius = row[CRL_ROW_TUBE]};
    vec_store(rounded.centre, box_centre(&box));
    vec_store(rounded.half, vec_step((vec){pad, pad, pad}, box_diagonal(&box), 0.5));
    return rounded;
}

CRL_INLINE crl_bearing crl_triangle_bearing(const double *row) {
    const double *corners = row + CRL_ROW_VALUES;
    double squares[3];
    for (int k = 0; k < 3; k++) {
        vec edge = vec_sub(vec_load(corners + 3 * k), vec_load(corners + 3 * ((k + 2) % 3)));
        squares[k] = vec_dot(edge, edge);
    }
    int end = squares[2] > greater(squares[0], squares[1]) ? 2 : squares[1] > squares[0];
    vec from = vec_load(corners + (end ? 3 * end - 3 : 6));
    vec half = vec_scale(vec_sub(vec_load(corners + 3 * end), from), 0.5);
    return (crl_bearing){vec_add(from, half), half};
}

/* A frame whose x is along `x` and whose y is towards `y`, or anywhere if they are parallel. */
circlet_pose crl_frame_along(vec origin, vec x, vec y);
/* The frame that fits a shape. Its x is a ring's axis, and otherwise along the shape. Where that
 * leaves it free to turn, y is towards `hint`. */
circlet_pose crl_shape_frame(crl_operand shape, vec hint);

typedef struct {
    double inner, outer;
} crl_radii;

/* How near and how far from the x axis a box reaches, without its radius. */
crl_radii crl_box_radii(const crl_rounded_box *box);
/* The same for a shape that has this box in the frame. It is much closer for a coaxial ring. */
crl_radii crl_shape_radii(crl_operand shape, const circlet_pose *frame, const crl_rounded_box *box);

/* In proportion to how many other boxes one is likely to meet: its area, or if it has none its
 * length squared. */
static inline double crl_box_size(const crl_rounded_box *box) {
    const double thinnest = 1e-9;
    double pad = box->radius + thinnest * (box->half[0] + box->half[1] + box->half[2]);
    double x = box->half[0] + pad;
    double y = box->half[1] + pad;
    double z = box->half[2] + pad;
    return x * y + y * z + z * x;
}

#endif
