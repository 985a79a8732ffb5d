/* The gap and the overlap of two shapes, either of which may be a pipe with flat ends. */
#ifndef CIRCLET_CLEARANCE_MEASURE_H
#define CIRCLET_CLEARANCE_MEASURE_H

#include "scene/core.h"
#include "scene/query.h"

/* A shape as the check measures it. Only a piece of a route has flat ends. */
typedef struct {
    circlet_shape shape;
    crl_core form; /* a circle's is a whole arc */
    uint32_t id;
    bool rounded;    /* whether its coordinates were worked out, and so carry a rounding */
    bool flat[2];    /* at its start, and at its end */
    bool exposed[2]; /* flat, and not covered by the next piece */
} crl_body;

/* Where two bodies are closest. */
typedef struct {
    double gap; /* exactly 0 if it is within the accuracy bound of that */
    vec point[2];
    uint32_t shape[2];
} crl_spot;

crl_body crl_body_of_shape(const circlet_shape *shape, uint32_t id);
crl_body crl_body_in_scene(const circlet_scene *scene, uint32_t shape);
/* The same, but a piece of a pipe has both of its ends flat and bare. */
crl_body crl_lone_body(const circlet_scene *scene, uint32_t shape);
crl_body crl_ball_at(vec point, double radius);
crl_body crl_capsule(vec from, vec to, double radius);

/* Whether a body is a segment, an arc or a circle. */
static inline bool crl_is_curve(const crl_body *body) {
    return body->form.kind == CIRCLET_SEGMENT || body->form.kind == CIRCLET_ARC;
}

static inline vec crl_corner(const circlet_shape *shape, int k) {
    return vec_load(shape->value + 3 * k);
}

/* Not of unit length. */
static inline vec crl_face_normal(const circlet_shape *triangle) {
    vec origin = crl_corner(triangle, 0);
    return vec_cross(vec_sub(crl_corner(triangle, 1), origin),
                     vec_sub(crl_corner(triangle, 2), origin));
}

static inline vec crl_offset_from_segment(vec from, vec to, vec point) {
    vec along = vec_sub(to, from);
    vec offset = vec_sub(point, from);
    double square = vec_dot(along, along);
    return square > 0 ? vec_step(offset, along, -clamp(vec_dot(offset, along) / square, 0, 1))
                      : offset;
}

/* A point's coordinate along the widest side of a box. */
static inline double crl_along_widest(const crl_box *box, vec point) {
    vec sides = box_diagonal(box);
    double widest = vec_largest(sides);
    return sides.x == widest ? point.x : (sides.y == widest ? point.y : point.z);
}

static inline vec crl_core_end(const crl_core *form, int end) {
    return crl_core_point(form, end ? form->length : 0);
}

/* The unit vector that leaves a curve at its start or its end. */
static inline vec crl_core_outward(const crl_core *form, int end) {
    return vec_scale(crl_core_tangent(form, end ? form->length : 0), end ? 1 : -1);
}

/* A triangle's centroid, or else some point of a body. */
vec crl_point_of(const crl_body *body);
/* The vector to a point from the nearest point of a body without its tube. */
vec crl_offset_from(const crl_body *body, vec point);

/* Quick bounds on the gap of two triangles with no tubes. Returns the lower. The upper is `spot`,
 * which is at the nearest corner of the second. */
double crl_bracket_gap(const crl_body *a, const crl_body *b, crl_spot *spot);

/* Whether a gap is a clash or is under `limit`, given its accuracy bound. Snaps it to 0. */
static inline bool crl_is_under(double *gap, double limit, double bound) {
    bool under = *gap <= bound || *gap < limit - bound;
    *gap = fabs(*gap) <= bound ? 0 : *gap;
    return under;
}

/* Finds the spot, and returns whether it is a clash or is under `limit`. */
bool crl_measure(const crl_job *job, const crl_body *a, const crl_body *b, double limit,
                 crl_spot *spot);

/* A search of one part for the shape that is nearest to a body. */
typedef struct {
    const crl_job *job;
    const circlet_scene *scene;
    uint32_t part;
    double slack; /* no less than the accuracy bound of any pair that it meets */
    crl_shape_visit *wanted;
    void *context;
} crl_target;

/* As crl_measure, for the nearest wanted shape. */
bool crl_measure_nearest(const crl_target *target, const crl_body *body, double limit,
                         crl_spot *spot);

/* How far a body reaches from `origin` in a unit direction. */
double crl_extent(const crl_body *body, vec origin, vec direction);
/* An estimate of how far one of two bodies must move to part them, given their gap. */
double crl_overlap(const crl_body *a, const crl_body *b, double gap);

#endif
