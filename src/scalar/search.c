#include "scalar/search.h"

#include "common/assertion.h"
#include "scalar/cylinder.h"

void crl_search_start(search *hunt, circlet_method method, double bound) {
    hunt->method = method;
    hunt->keep_all = false;
    hunt->bound = bound;
    hunt->same = CRL_SAME_POINT;
    hunt->horizon = INFINITY;
    hunt->enough = -INFINITY;
    hunt->best = (candidate){.distance = INFINITY};
    hunt->count = 0;
}

static bool coincide(const candidate *a, const candidate *b, double same) {
    return largest_component(sub(a->point[0], b->point[0])) <= same &&
           largest_component(sub(a->point[1], b->point[1])) <= same;
}

/* Inserts in order, in place of a farther copy of the same pair or, if need be, of the farthest. */
static void keep(search *hunt, const candidate *offered) {
    int slot = 0;
    while (slot < hunt->count && !coincide(&hunt->kept[slot], offered, hunt->same))
        slot++;
    CRL_ASSERT(slot < MAX_CANDIDATES || !hunt->keep_all);
    if (slot == MAX_CANDIDATES)
        slot--;
    if (slot == hunt->count)
        hunt->count++;
    else if (hunt->kept[slot].distance <= offered->distance)
        return;
    for (; slot > 0 && hunt->kept[slot - 1].distance > offered->distance; slot--)
        hunt->kept[slot] = hunt->kept[slot - 1];
    hunt->kept[slot] = *offered;
}

void crl_offer(search *hunt, const curve *path, double t, vec here, vec offset) {
    double distance = length(offset);
    if (distance > hunt->horizon)
        return;
    candidate offered = {
        .distance = distance, .offset = times(path->side ? -1 : 1, offset), .t = t};
    offered.point[path->side] = here;
    offered.point[1 - path->side] = add(here, offset);
    if (distance < hunt->best.distance)
        hunt->best = offered;
    if (!hunt->keep_all)
        hunt->horizon = lesser(hunt->horizon, distance + hunt->bound);
    while (hunt->count > 0 && hunt->kept[hunt->count - 1].distance > hunt->horizon)
        hunt->count--;
    keep(hunt, &offered);
}

/* A lower bound on the distance between two curves, from a ball around the first. */
static double ball_gap(const curve *enclosed, const curve *other) {
    if (other->form == FORM_BEZIER)
        return 0;
    ball hull = crl_curve_ball(enclosed);
    return apart(hull.centre, crl_curve_nearest(other, hull.centre)) - hull.radius;
}

static bool can_skip(const search *hunt, const curve *a, const curve *b) {
    double horizon = hunt->horizon + hunt->bound / 4; /* the balls are rounded too */
    return hunt->best.distance <= hunt->enough ||
           (isfinite(horizon) && (ball_gap(a, b) > horizon || ball_gap(b, a) > horizon));
}

static void search_inside(search *hunt, const curve *path, const face *inside) {
    switch (inside->form) {
    case FACE_NONE:
        break;
    case FACE_DISK:
    case FACE_TRIANGLE:
        crl_search_face(hunt, path, inside);
        break;
    case FACE_CYLINDER:
        crl_search_cylinder(hunt, path, inside);
        break;
    }
}

void crl_search_pair(search *hunt, const pair *both) {
    /* Faces first: they are cheap, and what they find lets edges be skipped. */
    for (int side = 0; side < 2; side++) {
        const figure *shape = &both->shape[side];
        const face *inside = &both->shape[1 - side].inside;
        for (int i = 0; i < shape->edge_count; i++)
            search_inside(hunt, &shape->edge[i], inside);
        if (inside->form == FACE_CYLINDER && shape->inside.form != FACE_NONE)
            crl_search_wall(hunt, &shape->inside, side, inside);
    }
    const figure *a = &both->shape[0];
    const figure *b = &both->shape[1];
    for (int i = 0; i < a->edge_count; i++)
        for (int j = 0; j < b->edge_count; j++)
            if (!can_skip(hunt, &a->edge[i], &b->edge[j]))
                crl_search_curves(hunt, &a->edge[i], &b->edge[j]);
}

double crl_distance_to(const figure *shape, vec point) {
    if (shape->inside.form == FACE_CYLINDER)
        return length(crl_offset_to_cylinder(&shape->inside, point));
    curve probe = crl_point_curve(point);
    search hunt;
    crl_search_start(&hunt, CIRCLET_METHOD_AUTO, 0);
    search_inside(&hunt, &probe, &shape->inside);
    for (int i = 0; i < shape->edge_count; i++)
        crl_search_curves(&hunt, &probe, &shape->edge[i]);
    return hunt.best.distance;
}
