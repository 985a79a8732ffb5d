#include "scalar/cylinder.h"
#include "scalar/scalar.h"
#include "scalar/stretch.h"
#include "scalar/tube.h"

/* Counts the closest pairs among the candidates that tie, and finds the second if there are two. */
static circlet_closest count_closest(const pair *both, const search *hunt,
                                     const candidate **second) {
    if (crl_is_on_stretch(both, &hunt->best) ||
        (hunt->best.distance <= both->bound && crl_enters_cylinder(both)))
        return CIRCLET_CLOSEST_MANY;
    *second = NULL;
    for (int i = 1; i < hunt->count; i++) {
        const candidate *tied = &hunt->kept[i];
        relation found = crl_relate(both, &hunt->best, tied);
        if (found == RELATION_SEPARATE && *second == NULL)
            *second = tied;
        else if (found == RELATION_STRETCH ||
                 (found == RELATION_SEPARATE && crl_relate(both, *second, tied) != RELATION_SAME))
            return CIRCLET_CLOSEST_MANY;
    }
    if (*second == NULL)
        return CIRCLET_CLOSEST_ONE;
    return crl_is_on_stretch(both, *second) ? CIRCLET_CLOSEST_MANY : CIRCLET_CLOSEST_TWO;
}

void crl_scalar_distance(const circlet_shape *a, const circlet_shape *b, circlet_method method,
                         bool ties, circlet_distance_result *result) {
    pair both;
    search hunt;
    crl_pair_prepare(a, b, WITH_TUBES, &both);
    crl_search_start(&hunt, method, both.bound);
    if (!ties)
        hunt.enough = 0;
    crl_search_pair(&hunt, &both);
    result->distance = crl_store_closest(&both, &hunt.best, result->a, result->b);

    const candidate *second = NULL;
    result->closest = ties ? count_closest(&both, &hunt, &second) : CIRCLET_CLOSEST_ONE;
    if (result->closest == CIRCLET_CLOSEST_TWO) {
        crl_store_closest(&both, second, result->second_a, result->second_b);
    } else {
        store((vec){NAN, NAN, NAN}, result->second_a);
        store((vec){NAN, NAN, NAN}, result->second_b);
    }
}

/* An upper bound on the distance: from the middle of one edge to another, and back again. */
static double quick_distance(const curve *a, const curve *b) {
    if (a->form == FORM_BEZIER || b->form == FORM_BEZIER)
        return INFINITY;
    vec on_b = crl_curve_nearest(b, crl_curve_ball(a).centre);
    return apart(on_b, crl_curve_nearest(a, on_b));
}

bool crl_scalar_within(const circlet_shape *a, const circlet_shape *b, circlet_method method,
                       double limit) {
    pair both;
    crl_pair_prepare(a, b, WITH_TUBES, &both);
    double reach = limit / both.unit + both.shape[0].tube + both.shape[1].tube + both.bound / 2;
    if (quick_distance(both.shape[0].edge, both.shape[1].edge) <= reach)
        return true;
    search hunt;
    crl_search_start(&hunt, method, both.bound);
    hunt.horizon = hunt.enough = reach;
    crl_search_pair(&hunt, &both);
    return hunt.best.distance <= reach;
}
