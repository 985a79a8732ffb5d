/* A joint excuses a place that holds it and is no longer than the reach. */
#include "clearance/places.h"

/* Lengths that are meant to be equal agree to this fraction. */
static const double LENGTH_ROUNDING = 1e-6;
/* Flanges are parallel within this sine: 3 degrees, for the rounding of short pieces. */
static const double ABREAST_SINE = 0.05;

typedef struct {
    crl_pair *pair;
    crl_place place;
    bool unlimited; /* whether the joint that covers it has no limit of reach */
} trial;

static double reach_for(const crl_pair *pair, double radii) {
    double given = pair->model->rules.options.joint_reach;
    return given > 0 ? given : CRL_REACH_PER_DISTANCE * (radii + pair->required + pair->precision);
}

static double distance_to_shape(const crl_pair *pair, uint32_t shape, vec point) {
    crl_body body = crl_body_in_scene(pair->model->scene, shape);
    return vec_length(crl_offset_from(&body, point)) - body.shape.tube;
}

static bool reaches_member(const crl_pair *pair, const crl_cell *cell, const crl_member *member) {
    for (int k = 0; k < 2; k++) {
        crl_stretch along = cell->along[k];
        double position = member->station.position;
        if (along.chain != CRL_NONE && along.chain == member->station.chain &&
            greater(along.from - position, position - along.to) <=
                member->radius + crl_seam_width(pair, along.chain, 0)) {
            return true;
        }
    }
    return false;
}

/* Whether a cell is between the other route at a joint and the header behind this route's olet:
 * another chain than the member's, or a thicker piece. */
static bool is_on_header(const crl_pair *pair, const crl_cell *cell, int side,
                         const crl_member *member, const crl_member *other) {
    return crl_is_on_route(cell, side) &&
           (cell->along[side].chain != member->station.chain ||
            cell->tube[side] > member->radius) &&
           reaches_member(pair, cell, other);
}

/* A place holds a joint on a route if it comes within one radius of it along the route, or is on
 * the header behind it. Between two meshes, it must come within a diameter and the requirement. */
static bool holds(void *context, int side, const crl_member *member) {
    const trial *t = context;
    const crl_pair *pair = t->pair;
    const crl_joints *joints = &pair->model->joints;
    vec point = joints->junctions.at[member->junction].point;
    const crl_keyed *other =
        crl_keyed_find(&joints->by_part, crl_pair_key(pair->parts[!side], member->junction));
    for (const crl_cell *cell = t->place.cells; cell < t->place.cells + t->place.count; cell++) {
        if (reaches_member(pair, cell, member) ||
            (other && is_on_header(pair, cell, side, member, &joints->members.at[other->index]))) {
            return true;
        }
        if (!crl_is_on_route(cell, side) &&
            (crl_is_on_route(cell, !side) ||
             distance_to_shape(pair, cell->spot.shape[side], point) <=
                 2 * member->radius + pair->limit + pair->slack)) {
            return true;
        }
    }
    return false;
}

/* How far a cell reaches from a point, on a side that is not a route. */
static double shape_extent(const crl_pair *pair, const crl_cell *cell, int side, vec point) {
    circlet_shape shape = crl_scene_shape(pair->model->scene, cell->spot.shape[side]);
    double extent = vec_distance(cell->spot.point[side], point);
    for (int k = 0; k < 3; k++) {
        if (cell->corners[side] >> k & 1) {
            extent = greater(extent, vec_distance(crl_corner(&shape, k), point));
        }
    }
    return extent;
}

static bool is_within(const trial *t, int side, const crl_member *member, double reach) {
    crl_pair *pair = t->pair;
    crl_station at = member->station;
    vec point = pair->model->joints.junctions.at[member->junction].point;
    pair->paths.count = 0;
    if (at.chain != CRL_NONE) {
        crl_paths_from(&pair->model->network, (crl_stretch){at.chain, at.position, at.position},
                       reach, &pair->paths);
    }
    bool self = pair->parts[0] == pair->parts[1];
    for (const crl_cell *cell = t->place.cells; cell < t->place.cells + t->place.count; cell++) {
        double extent = crl_is_on_route(cell, side) ? crl_path_past(&pair->paths, cell->along[side])
                                                    : shape_extent(pair, cell, side, point);
        if (self) {
            extent = lesser(extent, crl_path_past(&pair->paths, cell->along[!side]));
        }
        if (extent > reach * (1 + LENGTH_ROUNDING) + pair->slack) {
            return false;
        }
    }
    return true;
}

static bool runs_through(const crl_network *network, const crl_member *member) {
    crl_station at = member->station;
    return at.chain != CRL_NONE &&
           lesser(at.position, network->chains.at[at.chain].length - at.position) > member->radius;
}

/* Two routes that run through each other are not joined by a third that ends on both. */
static bool is_crossing(const trial *t, const crl_member *const members[2]) {
    const crl_model *model = t->pair->model;
    bool by_third = members[0]->junction != members[1]->junction ||
                    model->joints.junctions.at[members[0]->junction].count > 2;
    return by_third && members[0]->part != members[1]->part &&
           runs_through(&model->network, members[0]) && runs_through(&model->network, members[1]) &&
           crl_worst_cell(t->place, false)->kind == CIRCLET_CLASH;
}

static bool covers(void *context, const crl_member *const members[2]) {
    trial *t = context;
    if (is_crossing(t, members)) {
        return false;
    }
    double declared = members[0]->junction == members[1]->junction
                          ? t->pair->model->joints.junctions.at[members[0]->junction].reach
                          : 0;
    /* A mesh whose file gives it no radius has that of the route that it joins. A header counts
     * with its own radius, and not its olet's. */
    double radii = 0;
    for (int side = 0; side < 2; side++) {
        bool unknown = members[side]->station.chain == CRL_NONE && members[side]->radius == 0;
        double radius = members[unknown ? !side : side]->radius;
        for (const crl_cell *cell = t->place.cells; cell < t->place.cells + t->place.count;
             cell++) {
            radius = is_on_header(t->pair, cell, side, members[side], members[!side])
                         ? greater(radius, cell->tube[side])
                         : radius;
        }
        radii += radius;
    }
    double reach = declared > 0 ? declared : reach_for(t->pair, radii);
    t->unlimited = isinf(reach);
    return t->unlimited ||
           (is_within(t, 0, members[0], reach) && is_within(t, 1, members[1], reach));
}

static bool is_at_joint(trial *t) {
    return crl_find_joint(&t->pair->model->joints, t->pair->parts,
                          &(crl_joint_search){t, holds, covers});
}

static bool holds_anywhere(void *context, int side, const crl_member *member) {
    (void)context, (void)side, (void)member;
    return true;
}

static bool has_no_limit(void *context, const crl_member *const members[2]) {
    const crl_joints *joints = &((const crl_pair *)context)->model->joints;
    return members[0]->junction == members[1]->junction &&
           isinf(joints->junctions.at[members[0]->junction].reach);
}

/* Two branches from a joint with no limit of reach may part and come near again, but not touch. */
static bool are_near_branches(crl_pair *pair, const crl_cell *worst) {
    return worst->kind == CIRCLET_NEAR && pair->parts[0] != pair->parts[1] &&
           crl_find_joint(&pair->model->joints, pair->parts,
                          &(crl_joint_search){pair, holds_anywhere, has_no_limit});
}

static bool is_shared(const crl_cell *cell) {
    return cell->shared > LENGTH_ROUNDING * (cell->tube[0] + cell->along[0].to);
}

/* The worst cell of two chains whose centre lines lie on each other for over a diameter in all. */
static const crl_cell *worst_shared(crl_place place) {
    const crl_cell *end = place.cells + place.count;
    const crl_cell *worst = NULL;
    for (const crl_cell *cell = place.cells; cell < end; cell++) {
        if (!is_shared(cell) || (worst && !crl_is_worse(cell, worst))) {
            continue;
        }
        double length = 0;
        for (const crl_cell *other = place.cells; other < end; other++) {
            bool alike = other->along[0].chain == cell->along[0].chain &&
                         other->along[1].chain == cell->along[1].chain;
            length += alike && is_shared(other) ? other->shared : 0;
        }
        worst = length > 2 * lesser(cell->tube[0], cell->tube[1]) * (1 + LENGTH_ROUNDING) ? cell
                                                                                          : worst;
    }
    return worst;
}

/* ---- A route against itself ------------------------------------------------------------------ */

/* Every point of a route is a joint with itself. A cell holds such a joint if the way between its
 * stretches is no longer than a half circle across the distance within which they are close. */
static bool holds_bend(crl_pair *pair, const crl_cell *cell) {
    double way = CRL_PI / 2 * (cell->tube[0] + cell->tube[1] + pair->limit) + pair->slack;
    crl_paths_from(&pair->model->network, cell->along[0], way, &pair->paths);
    return crl_path_to(&pair->paths, cell->along[1]) <= way;
}

static bool is_beyond_bend(crl_pair *pair, const crl_cell *cell) {
    double way = 2 * reach_for(pair, cell->tube[0] + cell->tube[1]) + pair->slack;
    for (int end = 0; end < 2; end++) {
        double position = end ? cell->along[0].to : cell->along[0].from;
        crl_paths_from(&pair->model->network,
                       (crl_stretch){cell->along[0].chain, position, position}, way, &pair->paths);
        if (crl_path_past(&pair->paths, cell->along[1]) > way) {
            return true;
        }
    }
    return false;
}

static bool is_at_bend(crl_pair *pair, crl_place place) {
    for (size_t i = 0; pair->parts[0] == pair->parts[1] && i < place.count; i++) {
        if (holds_bend(pair, &place.cells[i])) {
            return true;
        }
    }
    return false;
}

static const crl_cell *worst_beyond_bend(crl_pair *pair, crl_place place) {
    const crl_cell *worst = NULL;
    for (const crl_cell *cell = place.cells; cell < place.cells + place.count; cell++) {
        if ((!worst || crl_is_worse(cell, worst)) && is_beyond_bend(pair, cell)) {
            worst = cell;
        }
    }
    return worst;
}

/* ---- The rule -------------------------------------------------------------------------------- */

static bool is_in_place(const crl_cell *inner, crl_place place) {
    for (const crl_cell *cell = place.cells; cell < place.cells + place.count; cell++) {
        bool overlap = true;
        for (int k = 0; k < 2; k++) {
            crl_stretch a = inner->along[k];
            crl_stretch b = cell->along[k];
            overlap &= a.chain == b.chain && a.from <= b.to && b.from <= a.to;
        }
        if (overlap) {
            return true;
        }
    }
    return false;
}

/* A large requirement can merge a joint and a clash beside it into one place. Raising it must not
 * hide that clash, so the routes are searched again, once, for clashes that hold no joint. */
static const crl_cell *separate_clash(const crl_pair *pair, crl_place place, crl_pair *clashes) {
    if (clashes->parts[0] != pair->parts[0] || clashes->parts[1] != pair->parts[1]) {
        crl_pair_start(clashes, pair->parts[0], pair->parts[1]);
        clashes->limit = 0;
        clashes->spots = pair->spots;
        clashes->spot_count = pair->spot_count;
        crl_find_route_cells(clashes);
        crl_pair_gather(clashes);
        size_t kept = 0;
        for (size_t first = 0; first < clashes->cells.count;) {
            trial t = {clashes, crl_place_at(clashes, first), false};
            first += t.place.count;
            if (!is_at_bend(clashes, t.place) && !is_at_joint(&t)) {
                clashes->cells.at[kept++] = *crl_worst_cell(t.place, false);
            }
        }
        clashes->cells.count = kept;
    }
    const crl_cell *worst = NULL;
    for (size_t i = 0; i < clashes->cells.count; i++) {
        const crl_cell *cell = &clashes->cells.at[i];
        worst = (!worst || crl_is_worse(cell, worst)) && is_in_place(cell, place) ? cell : worst;
    }
    return worst;
}

static bool is_flange_like(const crl_body *body) {
    return body->flat[0] && body->form.kind == CIRCLET_SEGMENT &&
           body->form.length < 2 * body->shape.tube;
}

/* Whether the pieces of a cell are parallel, on two axes, and level with each other somewhere. */
static bool are_flanges_abreast(const crl_pair *pair, const crl_cell *cell) {
    const crl_body a = crl_lone_body(pair->model->scene, cell->spot.shape[0]);
    const crl_body b = crl_lone_body(pair->model->scene, cell->spot.shape[1]);
    double margin = ABREAST_SINE * greater(a.shape.tube, b.shape.tube);
    double level = crl_core_position(&a.form, crl_core_end(&b.form, 1)) -
                   crl_core_position(&a.form, b.form.origin);
    return is_flange_like(&a) && is_flange_like(&b) && fabs(level) > 2 * margin &&
           vec_length(vec_cross(a.form.u, b.form.u)) <= ABREAST_SINE &&
           vec_length(vec_cross(vec_sub(b.form.origin, a.form.origin), a.form.u)) > 2 * margin;
}

static const crl_cell *worst_abreast(const crl_pair *pair, crl_place place) {
    const crl_cell *worst = NULL;
    for (const crl_cell *cell = place.cells; cell < place.cells + place.count; cell++) {
        if (cell->kind == CIRCLET_CLASH && (!worst || crl_is_worse(cell, worst)) &&
            are_flanges_abreast(pair, cell)) {
            worst = cell;
        }
    }
    return worst;
}

const crl_cell *crl_beyond_joints(crl_pair *pair, crl_place place, crl_pair *spare) {
    trial t = {pair, place, false};
    const crl_cell *worst = crl_worst_cell(place, false);
    if (are_near_branches(pair, worst)) {
        return NULL;
    }
    const crl_cell *beyond = is_at_bend(pair, place) ? worst_beyond_bend(pair, place) : worst;
    if (beyond && !is_at_joint(&t)) {
        const crl_cell *shared = worst_shared(place);
        return shared && crl_is_worse(shared, beyond) ? shared : beyond;
    }
    if (t.unlimited || !crl_is_on_route(worst, 0) || !crl_is_on_route(worst, 1)) {
        return NULL;
    }
    beyond = worst_shared(place);
    beyond = beyond ? beyond : worst_abreast(pair, place);
    return !beyond && worst->kind == CIRCLET_CLASH && pair->limit > 0
               ? separate_clash(pair, place, spare)
               : beyond;
}
