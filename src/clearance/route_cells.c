/* The cells of two routes, or of one against itself. Unless their close pieces are known
 * already, the two hierarchies are descended together. Many short pieces that lie along one
 * straight line count as one, so the number of cells does not grow with how finely a route is
 * sampled. Gaps still come from the pieces themselves. */
#include "clearance/places.h"
#include "clearance/stretches.h"

/* Pieces count as one if they stay within 1% of their diameter, or of the limit, of their chord. */
static const double STRAIGHT_PER_RADIUS = 0.02;
/* Two points of a route slide together without parting if it turns less than 180 degrees between
 * them. Up to 135, the way between is under three times the distance, so it is within any reach. */
static const double GENTLE_TURN = 0.75 * CRL_PI;
/* Stretches are found to these fractions of the distance, where a joint may need their lengths,
 * and elsewhere. */
static const double FINE_TOLERANCE = 1.0 / 256;
static const double COARSE_TOLERANCE = 1.0 / 4;
/* A capsule is no tighter than a box whose three sides total less than this many of its radii. */
static const double STOUT_GIRTH = 10;
/* Centre lines lie on each other within 1% of the larger diameter, as ends meet, and within this
 * sine. */
static const double SHARED_PER_TUBE = 0.02;
static const double SHARED_SINE = 0.01;

typedef struct {
    crl_pair *pair;
    const crl_network *network;
    bool self;
    double tolerance;
} traversal;

typedef const crl_route_node *node_pair[2];

/* No more than the gap between two nodes: their distance along the line between the nearest points
 * of their axes, which holds however roughly those points are found. */
static double least_gap(const crl_route_node *a, const crl_route_node *b) {
    vec u = vec_sub(a->ends[1], a->ends[0]);
    vec v = vec_sub(b->ends[1], b->ends[0]);
    vec w = vec_sub(b->ends[0], a->ends[0]);
    double uu = vec_dot(u, u);
    double uv = vec_dot(u, v);
    double vv = vec_dot(v, v);
    double uw = vec_dot(u, w);
    double vw = vec_dot(v, w);
    double skew = uu * vv - uv * uv;
    double s = skew > 0 && skew < INFINITY ? clamp((uw * vv - vw * uv) / skew, 0, 1) : 0;
    double t = vv > 0 ? clamp((s * uv - vw) / vv, 0, 1) : 0;
    s = uu > 0 ? clamp((t * uv + uw) / uu, 0, 1) : 0;
    vec across = vec_step(vec_step(w, v, t), u, -s);
    double length = vec_length(across);
    double apart =
        vec_dot(w, across) + lesser(0, vec_dot(v, across)) - greater(0, vec_dot(u, across));
    double distance = length > 0 ? apart / length - a->deviation - b->deviation : 0;
    return greater(distance, 0) - a->tube - b->tube;
}

static double size_of(const crl_route_node *node) {
    return vec_sum(vec_sub(node->ends[1], node->ends[0])) + 2 * node->deviation;
}

static crl_stretch stretch_of(const traversal *d, const crl_route_node *node) {
    const crl_piece *pieces = d->network->pieces.at;
    return (crl_stretch){pieces[node->first].chain, pieces[node->first].start,
                         crl_piece_end(&pieces[node->last])};
}

/* ---- The smallest gap of two stretches ------------------------------------------------------- */

typedef struct {
    const traversal *d;
    const crl_stretch *along;
    crl_spot spot;
    bool found;
} closest_search;

static void find_closest(closest_search *search, const crl_route_node *a, const crl_route_node *b) {
    const traversal *d = search->d;
    node_pair nodes = {a, b};
    for (int k = 0; k < 2; k++) {
        crl_stretch own = stretch_of(d, nodes[k]);
        if (own.from > search->along[k].to || own.to < search->along[k].from) {
            return;
        }
    }
    if (a->children == CRL_NONE && b->children == CRL_NONE) {
        crl_body bodies[2];
        for (int k = 0; k < 2; k++) {
            bodies[k] = crl_piece_body(d->network, &d->network->pieces.at[nodes[k]->first],
                                       search->along[k].from, search->along[k].to);
        }
        crl_spot spot;
        if (crl_measure(d->pair->model->job, &bodies[0], &bodies[1], d->pair->limit, &spot) &&
            (!search->found || spot.gap < search->spot.gap)) {
            search->spot = spot;
            search->found = true;
        }
        return;
    }
    int k = a->children == CRL_NONE || (b->children != CRL_NONE && size_of(b) > size_of(a));
    const crl_route_node *children = &d->network->nodes.at[nodes[k]->children];
    double gaps[2] = {least_gap(&children[0], nodes[!k]), least_gap(&children[1], nodes[!k])};
    for (int i = 0, child = gaps[1] < gaps[0]; i < 2; i++, child = !child) {
        double slack = d->pair->slack;
        if (search->found ? gaps[child] < search->spot.gap - slack / 10
                          : gaps[child] <= d->pair->limit + slack) {
            find_closest(search, k ? a : &children[child], k ? &children[child] : b);
        }
    }
}

static bool closest_of(const traversal *d, node_pair nodes, const crl_stretch along[2],
                       crl_spot *spot) {
    closest_search search = {.d = d, .along = along};
    find_closest(&search, nodes[0], nodes[1]);
    *spot = search.spot;
    return search.found;
}

/* ---- Cells ----------------------------------------------------------------------------------- */

/* A piece, or the chord that stands for several. */
typedef struct {
    crl_body body;
    crl_stretch whole;
    double deviation;
} guide;

static guide guide_of(const traversal *d, const crl_route_node *node) {
    bool one = node->children == CRL_NONE;
    return (guide){
        one ? crl_piece_body(d->network, &d->network->pieces.at[node->first], -INFINITY, INFINITY)
            : crl_capsule(node->ends[0], node->ends[1], node->tube),
        stretch_of(d, node), one ? 0 : node->deviation};
}

static double shared_length(const traversal *d, const guide guides[2]) {
    const crl_core *a = &guides[0].body.form;
    const crl_core *b = &guides[1].body.form;
    double ends[2] = {crl_core_position(a, crl_core_end(b, 0)),
                      crl_core_position(a, crl_core_end(b, 1))};
    double tolerance =
        SHARED_PER_TUBE * greater(guides[0].body.shape.tube, guides[1].body.shape.tube) +
        guides[0].deviation + guides[1].deviation + d->pair->slack;
    for (int i = 0; i <= 2; i++) {
        double position = ends[0] + (ends[1] - ends[0]) * i / 2;
        vec point = crl_core_point(a, position);
        vec turn = vec_cross(crl_core_tangent(a, position),
                             crl_core_tangent(b, crl_core_position(b, point)));
        if (vec_length(crl_core_offset(b, point)) > tolerance || vec_length(turn) > SHARED_SINE) {
            return 0;
        }
    }
    return fabs(ends[1] - ends[0]);
}

/* The stretches of one guide that are close to a body, as positions along its chain. */
static crl_stretches stretches_of(const traversal *d, const guide guides[2], int side,
                                  const crl_body *other, const crl_spot *spot) {
    const guide *g = &guides[side];
    double distance = g->body.shape.tube + other->shape.tube + guides[0].deviation +
                      guides[1].deviation + d->pair->limit + d->pair->slack;
    crl_neighbourhood near = {d->pair->model->job, &g->body.form, other, distance,
                              d->tolerance * distance};
    double chord = g->body.form.length;
    crl_stretches found =
        crl_find_stretches(&near, 0, chord, crl_core_position(&g->body.form, spot->point[side]));
    for (int i = 0; i < found.count; i++) {
        found.at[i].from += g->whole.from;
        found.at[i].to = g->whole.to - (chord - found.at[i].to);
    }
    return found;
}

static void add_cell(const traversal *d, node_pair nodes, const guide guides[2],
                     const crl_spot *spot, const crl_stretch along[2], bool first) {
    crl_cell cell = crl_cell_at(spot, 0);
    for (int k = 0; k < 2; k++) {
        cell.along[k] = along[k];
        cell.tube[k] = nodes[k]->tube;
        cell.trimmed |= d->network->pieces.at[nodes[k]->first].trimmed;
    }
    if (cell.kind == CIRCLET_CLASH) {
        cell.depth =
            lesser(0 - spot->gap, crl_overlap(&guides[0].body, &guides[1].body, spot->gap));
        cell.shared = first ? shared_length(d, guides) : 0;
    }
    crl_add_cell(d->pair, cell);
}

/* `known` is their closest spot, or NULL. */
static void add_cells(const traversal *d, node_pair nodes, const crl_spot *known) {
    crl_stretch along[2] = {stretch_of(d, nodes[0]), stretch_of(d, nodes[1])};
    crl_spot closest = known ? *known : (crl_spot){0};
    if (!known && !closest_of(d, nodes, along, &closest)) {
        return;
    }
    const guide guides[2] = {guide_of(d, nodes[0]), guide_of(d, nodes[1])};
    crl_stretches on_a = stretches_of(d, guides, 0, &guides[1].body, &closest);
    for (int i = 0; i < on_a.count; i++) {
        along[0] = (crl_stretch){along[0].chain, on_a.at[i].from, on_a.at[i].to};
        along[1] = guides[1].whole;
        crl_spot nearest = closest;
        if (i != on_a.seeded && !closest_of(d, nodes, along, &nearest)) {
            continue;
        }
        crl_body part = guides[0].body;
        if (on_a.count > 1) {
            circlet_shape shape = crl_core_stretch(
                &part.form, along[0].from - guides[0].whole.from,
                lesser(along[0].to - guides[0].whole.from, part.form.length), part.shape.tube);
            part = crl_body_of_shape(&shape, part.id);
        }
        crl_stretches on_b = stretches_of(d, guides, 1, &part, &nearest);
        for (int j = 0; j < on_b.count; j++) {
            along[1] = (crl_stretch){along[1].chain, on_b.at[j].from, on_b.at[j].to};
            crl_spot spot = nearest;
            if (j == on_b.seeded || closest_of(d, nodes, along, &spot)) {
                add_cell(d, nodes, guides, &spot, along, i == on_a.seeded && j == on_b.seeded);
            }
        }
    }
}

/* ---- The descent ----------------------------------------------------------------------------- */

static bool counts_as_one(const traversal *d, const crl_route_node *node) {
    double tolerance = STRAIGHT_PER_RADIUS * (node->tube + d->pair->limit / 2);
    if (node->children == CRL_NONE || !node->uniform || node->deviation > tolerance) {
        return node->children == CRL_NONE;
    }
    /* A route that doubles back lies on its chord too, but is longer. */
    crl_stretch whole = stretch_of(d, node);
    return whole.to - whole.from - vec_distance(node->ends[0], node->ends[1]) <=
           (node->tube > 0 ? node->tube / 2 : tolerance);
}

/* Whether two nodes of one route, in order, are close only because one leads to the other. */
static bool are_neighbours(const traversal *d, const crl_route_node *a, const crl_route_node *b) {
    if (a->first == CRL_NONE || b->first == CRL_NONE) {
        return false;
    }
    const crl_piece *first = &d->network->pieces.at[a->first];
    const crl_piece *last = &d->network->pieces.at[b->last];
    return first->chain == last->chain &&
           last->turned + crl_piece_sweep(last) - first->turned <= GENTLE_TURN;
}

static bool is_stout(const crl_route_node *node) {
    return node->children != CRL_NONE && STOUT_GIRTH * node->deviation > box_girth(&node->box);
}

/* Boxes are the cheaper test, and around winding routes a capsule adds nothing to it. */
static bool are_apart(const traversal *d, const crl_route_node *a, const crl_route_node *b) {
    double limit = d->pair->limit + d->pair->slack;
    return box_separation(&a->box, &b->box) > limit + a->tube + b->tube ||
           (a != b && !(is_stout(a) && is_stout(b)) && least_gap(a, b) > limit);
}

static void descend(const traversal *d, const crl_route_node *a, const crl_route_node *b) {
    if (are_apart(d, a, b) || (d->self && are_neighbours(d, a, b))) {
        return;
    }
    node_pair nodes = {a, b};
    const bool whole[2] = {counts_as_one(d, a), counts_as_one(d, b)};
    if (whole[0] && whole[1]) {
        if (a != b && crl_job_ok(d->pair->model->job)) {
            add_cells(d, nodes, NULL);
        }
        return;
    }
    int k = whole[0] || (!whole[1] && size_of(b) > size_of(a));
    const crl_route_node *children = &d->network->nodes.at[nodes[k]->children];
    if (a == b) {
        descend(d, &children[0], &children[0]);
        descend(d, &children[0], &children[1]);
        descend(d, &children[1], &children[1]);
        return;
    }
    for (int i = 0; i < 2; i++) {
        descend(d, k ? a : &children[i], k ? &children[i] : b);
    }
}

/* ---- Pieces that are known to be close ------------------------------------------------------- */

/* The pieces that a shape was cut into. */
static const crl_piece *pieces_of(const crl_network *network, uint32_t shape, int *count) {
    const crl_piece *first = crl_first_piece(network, shape);
    for (*count = 1; first + *count < network->pieces.at + network->pieces.count &&
                     first[*count].shape == shape;) {
        ++*count;
    }
    return first;
}

/* With no bounds, which only a descent needs. */
static crl_route_node bare_leaf(const crl_network *network, const crl_piece *piece) {
    uint32_t index = (uint32_t)(piece - network->pieces.at);
    return (crl_route_node){
        .tube = piece->tube, .children = CRL_NONE, .first = index, .last = index};
}

/* The spot stands unless a piece is cut or may end flat, or its gap is too near a bound to tell. */
static void add_spot(const traversal *d, const crl_spot *spot) {
    const crl_pair *pair = d->pair;
    if (spot->gap > greater(pair->limit, 0) + pair->slack) {
        return;
    }
    bool stands = fabs(spot->gap) > pair->slack && spot->gap < pair->limit - pair->slack;
    const crl_piece *pieces[2];
    int counts[2];
    for (int k = 0; k < 2; k++) {
        pieces[k] = pieces_of(d->network, spot->shape[k], &counts[k]);
        stands &= counts[k] == 1 && !pieces[k]->flat[0] && !pieces[k]->flat[1];
    }
    for (int i = 0; i < counts[0] * counts[1]; i++) {
        const crl_route_node leaves[2] = {bare_leaf(d->network, pieces[0] + i / counts[1]),
                                          bare_leaf(d->network, pieces[1] + i % counts[1])};
        add_cells(d, (node_pair){&leaves[0], &leaves[1]}, stands ? spot : NULL);
    }
}

void crl_find_route_cells(crl_pair *pair) {
    const crl_network *network = &pair->model->network;
    traversal d = {pair, network, pair->parts[0] == pair->parts[1], FINE_TOLERANCE};
    node_pair roots;
    for (int k = 0; k < 2; k++) {
        size_t joints = 0;
        crl_members_of(&pair->model->joints, pair->parts[k], &joints);
        d.tolerance = joints || d.self ? d.tolerance : COARSE_TOLERANCE;
        roots[k] = &network->nodes.at[network->routes[pair->parts[k]].root];
    }
    for (size_t i = 0; i < pair->spot_count; i++) {
        add_spot(&d, &pair->spots[i]);
    }
    if (pair->spot_count == 0) {
        descend(&d, roots[0], roots[1]);
    }
}
