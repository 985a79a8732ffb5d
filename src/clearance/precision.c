/* The precision of a pair. A mesh that was rounded to floats is finer near its origin, so one
 * distant body in a file does not blur the rest. */
#include "clearance/places.h"
#include "scene/pose.h"

/* 0 unless the rounding grows with the coordinates that the scene holds. */
static double relative_precision(const circlet_scene *scene, uint32_t part) {
    return crl_part_of(scene, part)->shares
               ? 0
               : crl_traits_of(&scene->annotations, part)->relative_precision;
}

static double widest_shape(const circlet_scene *scene, uint32_t part) {
    double widest = 0;
    for (uint32_t i = crl_part_of(scene, part)->first; i != CRL_NONE;
         i = crl_scene_facts(scene, i).next) {
        double buffer[CRL_MAX_ROW];
        crl_box box = crl_safe_box(crl_world_operand(scene, i, buffer));
        widest = greater(widest, box_girth(&box));
    }
    return widest;
}

bool crl_model_measure_shapes(crl_model *model) {
    size_t count = model->scene->annotations.traits.count;
    model->widest = crl_allocate(count, sizeof *model->widest);
    for (uint32_t i = 0; model->widest && i < count; i++) {
        model->widest[i] =
            relative_precision(model->scene, i) > 0 ? widest_shape(model->scene, i) : 0;
    }
    return crl_job_got(model->job, model->widest != NULL);
}

double crl_precision_beside(const crl_model *model, uint32_t part, uint32_t other, double reach) {
    const circlet_scene *scene = model->scene;
    double precision = crl_scene_properties(scene, part)->precision;
    double relative = relative_precision(scene, part);
    if (relative == 0) {
        return precision;
    }
    crl_box box = box_grown(crl_scene_part_box(scene, other), reach + precision);
    crl_box own = crl_scene_part_box(scene, part);
    for (int k = 0; k < 3; k++) {
        box.low[k] = greater(box.low[k], own.low[k]);
        box.high[k] = lesser(box.high[k], own.high[k]);
    }
    const circlet_pose *pose = crl_scene_pose(scene, part);
    vec centre = crl_pose_undo(pose ? pose : &CRL_IDENTITY, box_centre(&box));
    double furthest = vec_length(centre) + vec_length(box_diagonal(&box)) / 2 + model->widest[part];
    return lesser(precision, relative * furthest);
}
