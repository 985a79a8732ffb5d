/* How far a gap may be off. A mesh that was rounded to floats is finer near its origin, so one
 * distant body in a file does not blur the rest. */
#include "clearance/places.h"

/* A miss of up to this share of the requirement goes by the precision of the whole part. That keeps
 * a route which is drawn exactly at its requirement from being searched for places. */
static const double SLIGHT_MISS = 1e-4;

static double relative_precision(const circlet_scene *scene, uint32_t part) {
    return crl_traits_of(&scene->annotations, part)->relative_precision;
}

double crl_search_limit(const circlet_scene *scene, uint32_t a, uint32_t b, double required) {
    double whole = 0;
    double everywhere = 0;
    for (int side = 0; side < 2; side++) {
        double own = crl_scene_properties(scene, side ? b : a)->precision;
        whole += own;
        everywhere +=
            relative_precision(scene, side ? b : a) > 0 ? lesser(own, SLIGHT_MISS * required) : own;
    }
    return greater(crl_close_limit(required, whole), required - everywhere);
}

static double precision_of(const circlet_scene *scene, uint32_t shape) {
    crl_location at = crl_locate(scene, shape);
    double precision = crl_scene_properties(scene, at.part)->precision;
    double relative = relative_precision(scene, at.part);
    double furthest = 0;
    for (int i = 0; i < crl_defining_points(at.record->kind); i++) {
        furthest = greater(furthest, vec_length(vec_load(at.row + CRL_ROW_VALUES + 3 * i)));
    }
    return relative > 0 ? lesser(precision, relative * furthest) : precision;
}

double crl_cell_precision(const crl_pair *pair, const crl_cell *cell) {
    const circlet_scene *scene = pair->model->scene;
    return pair->precision > 0
               ? precision_of(scene, cell->spot.shape[0]) + precision_of(scene, cell->spot.shape[1])
               : 0;
}
