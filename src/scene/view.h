/* Reading and checking a caller's shapes one by one. */
#ifndef CIRCLET_SCENE_VIEW_H
#define CIRCLET_SCENE_VIEW_H

#include "dispatch/dispatch.h"
#include "scene/bounds.h"

#include <math.h>

typedef struct {
    circlet_kind kind;
    size_t count;
    crl_side side;
} crl_view;

/* Checks a view as a batch call does. Against a point, which comes first, it is `batch.b`. */
static inline bool crl_view_open(crl_view *view, const circlet_shapes *shapes) {
    const circlet_shape origin = {.kind = CIRCLET_POINT};
    circlet_shapes point = circlet_view_one(&origin);
    crl_plan plan;
    if (crl_make_plan(&point, shapes, NULL, NULL, &plan) != CIRCLET_OK) {
        return false;
    }
    *view = (crl_view){shapes->kind, shapes->count, plan.batch.b};
    return true;
}

/* `kind` is the view's, as a constant where speed matters. Leaves the values beyond the kind's
 * columns as they were. */
CRL_INLINE void crl_view_read(circlet_kind kind, const crl_view *view, size_t row,
                              circlet_shape *shape) {
    const crl_side *side = &view->side;
    const double *tube = side->column[CRL_TUBE];
    shape->kind = kind;
    shape->tube = tube ? tube[(ptrdiff_t)row * side->step[CRL_TUBE]] : 0;
    for (int k = 0; k < CRL_KINDS[kind].columns; k++) {
        shape->value[k] = side->column[k][(ptrdiff_t)row * side->step[k]];
    }
}

/* circlet_validate, but quick for plainly valid hulls, circles and disks. */
CRL_INLINE circlet_status crl_check_shape(circlet_kind kind, const circlet_shape *shape,
                                          int *column) {
    bool valid = crl_is_hull(kind) ||
                 (crl_is_round(kind) && !CRL_KINDS[kind].arc && shape->value[CRL_RADIUS] >= 0 &&
                  vec_largest(vec_load(shape->value + CRL_NORMAL)) >= DBL_MIN);
    valid &= crl_is_tube(shape->tube);
    for (int k = 0; k < CRL_KINDS[kind].columns; k++) {
        valid &= fabs(shape->value[k]) <= CIRCLET_MAX_MAGNITUDE;
    }
    return valid ? CIRCLET_OK : circlet_validate(shape, column);
}

#endif
