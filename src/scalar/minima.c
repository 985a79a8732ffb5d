/* Every local minimum between two curves. The solvers offer only minima between the ends, but they
 * offer the ends themselves whichever way the distance slopes there. */
#include "common/assertion.h"
#include "scalar/scalar.h"
#include "scalar/stretch.h"
#include "scalar/tube.h"

/* A change of distance that rounding cannot cause, as a part of the pair's size. */
#define REAL_CHANGE (8 * DBL_EPSILON)
/* Steps that grow by this factor miss no dip that is deeper than the accuracy bound. */
#define STEP_GROWTH 4

/* Whether the distance falls before it rises, on the way in from an end. Steps see past a slope of
 * zero, which symmetric poses have at a maximum too. */
static bool falls_from_end(const pair *both, int side, const candidate *found, double end) {
    const curve *path = both->shape[side].edge;
    const curve *other = both->shape[1 - side].edge;
    double change = REAL_CHANGE * both->size;
    vec foot;
    crl_curve_foot(other, found->point[side], &foot);
    /* A foot slides along as the point moves. The end of the other curve stays where it is. */
    bool slides = found->distance <= apart(found->point[side], foot) + change;

    double range = lesser(path->hi - path->lo, 2 * both->size);
    double step = change;
    while (step < range) {
        vec here = crl_curve_at(path, end == path->lo ? end + step : end - step);
        vec there = slides ? crl_curve_nearest(other, here) : found->point[1 - side];
        double rise = apart(here, there) - found->distance;
        if (fabs(rise) > change)
            return rise < 0;
        step *= STEP_GROWTH;
    }
    return false;
}

static bool is_local_minimum(const pair *both, const candidate *found) {
    for (int side = 0; side < 2; side++) {
        double t[2];
        vec end[2];
        int count = crl_curve_ends(both->shape[side].edge, t, end);
        for (int i = 0; i < count; i++)
            if (apart(end[i], found->point[side]) <= REAL_CHANGE * both->size &&
                falls_from_end(both, side, found, t[i]))
                return false;
    }
    return true;
}

typedef struct distinct {
    size_t count;
    const candidate *minimum[CIRCLET_MAX_MINIMA];
    bool isolated[CIRCLET_MAX_MINIMA];
} distinct;

static void include(const pair *both, const candidate *found, distinct *list) {
    for (size_t i = 0; i < list->count; i++) {
        if (found->distance - list->minimum[i]->distance > both->bound)
            continue;
        relation to_earlier = crl_relate(both, list->minimum[i], found);
        if (to_earlier == RELATION_STRETCH)
            list->isolated[i] = false;
        if (to_earlier != RELATION_SEPARATE)
            return;
    }
    CRL_ASSERT(list->count < CIRCLET_MAX_MINIMA);
    if (list->count < CIRCLET_MAX_MINIMA) {
        list->minimum[list->count] = found;
        list->isolated[list->count++] =
            !crl_has_level_ring(both, found->distance) && !crl_is_on_an_axis(both, found);
    }
}

size_t crl_scalar_minima(const circlet_shape *a, const circlet_shape *b, circlet_minimum *minima,
                         size_t capacity) {
    pair both;
    search hunt;
    crl_pair_prepare(a, b, WITH_TUBES, &both);
    crl_search_start(&hunt, CIRCLET_METHOD_AUTO, both.bound);
    hunt.keep_all = true;
    crl_search_pair(&hunt, &both);

    distinct list = {0};
    for (int i = 0; i < hunt.count; i++)
        if (i == 0 || is_local_minimum(&both, &hunt.kept[i]))
            include(&both, &hunt.kept[i], &list);
    for (size_t i = 0; i < list.count && i < capacity; i++) {
        minima[i].distance = crl_store_closest(&both, list.minimum[i], minima[i].a, minima[i].b);
        minima[i].isolated = list.isolated[i];
    }
    return list.count;
}
