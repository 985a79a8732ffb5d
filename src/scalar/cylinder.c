/* A point that is closest to the wall is locally closest to the axis too. Each such point is
 * measured to the true solid, so it does no harm where it lies beyond an end. */
#include "scalar/cylinder.h"

vec crl_offset_to_cylinder(const face *body, vec point) {
    const axes *frame = &body->frame;
    vec p = point_in(frame, point);
    double rho = sqrt(p.x * p.x + p.y * p.y);
    double inwards = rho > body->radius ? (body->radius - rho) / rho : 0;
    return along(blend(inwards * p.x, frame->u, inwards * p.y, frame->v),
                 clamp(p.z, 0, body->height) - p.z, frame->n);
}

static curve axis_of(const face *body, int side) {
    curve axis = crl_straight_curve(body->frame.origin, body->frame.n, -INFINITY, INFINITY);
    axis.side = side;
    return axis;
}

/* Of two points that all but coincide, the nearer to the axis may be the farther from the solid. */
static void start_side_search(search *aside, const search *hunt) {
    crl_search_start(aside, hunt->method, hunt->bound);
    aside->keep_all = true;
    aside->same = 0;
}

static void offer_point(search *hunt, int side, vec point, const face *body) {
    curve from = {.side = side};
    crl_offer(hunt, &from, 0, point, crl_offset_to_cylinder(body, point));
}

void crl_search_cylinder(search *hunt, const curve *path, const face *body) {
    for (int end = 0; end < 2; end++) {
        face cap = cap_of(body, end);
        crl_search_face(hunt, path, &cap);
    }
    search aside;
    curve axis = axis_of(body, 1 - path->side);
    start_side_search(&aside, hunt);
    crl_search_curves(&aside, path, &axis);
    for (int i = 0; i < aside.count; i++)
        offer_point(hunt, path->side, aside.kept[i].point[path->side], body);
}

static vec nearest_in_cylinder(const face *body, vec point) {
    return add(point, crl_offset_to_cylinder(body, point));
}

static void search_from_axis(search *aside, const face *inside, int side, const curve *axis) {
    if (inside->form != FACE_CYLINDER) {
        crl_search_face(aside, axis, inside);
        return;
    }
    for (int end = 0; end < 2; end++) {
        face cap = cap_of(inside, end);
        crl_search_face(aside, axis, &cap);
    }
    curve own_axis = axis_of(inside, side);
    own_axis.lo = 0;
    own_axis.hi = inside->height;
    crl_search_straights(aside, &own_axis, axis);
}

/* Away from its edges, a face is nearest to the axis where that pierces it, and another wall is
 * nearest on the common normal of the two axes. */
void crl_search_wall(search *hunt, const face *inside, int side, const face *body) {
    search aside;
    curve axis = axis_of(body, 1 - side);
    start_side_search(&aside, hunt);
    search_from_axis(&aside, inside, side, &axis);
    for (int i = 0; i < aside.count; i++) {
        const vec *point = aside.kept[i].point;
        bool solid = inside->form == FACE_CYLINDER;
        offer_point(hunt, side, solid ? nearest_in_cylinder(inside, point[1 - side]) : point[side],
                    body);
    }
}

/* The radius of the largest ball in a shape. */
static double thickness(const figure *shape) {
    const face *body = &shape->inside;
    return body->form == FACE_CYLINDER ? lesser(body->radius, body->height / 2) : 0;
}

static bool is_a_point(const figure *shape) {
    for (int i = 0; i < shape->edge_count; i++)
        if (crl_curve_ball(&shape->edge[i]).radius > CRL_SAME_POINT)
            return false;
    return shape->inside.form != FACE_CYLINDER || shape->inside.height <= CRL_SAME_POINT;
}

static void shrink(figure *shape, int side, double by) {
    face *body = &shape->inside;
    body->frame.origin = along(body->frame.origin, by, body->frame.n);
    body->radius -= by;
    body->height -= 2 * by;
    for (int end = 0; end < 2; end++) {
        shape->edge[end] = rim_of(body, end);
        shape->edge[end].side = side;
    }
}

bool crl_enters_cylinder(const pair *both) {
    int side = thickness(&both->shape[1]) > thickness(&both->shape[0]);
    double depth = 2 * both->bound;
    if (thickness(&both->shape[side]) <= depth || is_a_point(&both->shape[1 - side]))
        return false;
    pair core = *both;
    shrink(&core.shape[side], side, depth);
    search hunt;
    crl_search_start(&hunt, CIRCLET_METHOD_AUTO, both->bound);
    hunt.horizon = hunt.enough = both->bound;
    crl_search_pair(&hunt, &core);
    return hunt.best.distance <= both->bound;
}
