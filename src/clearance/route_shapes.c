/* The cells of a route against a mesh, or against any shapes that are not a route. The nearest
 * shape to a piece gives a close stretch, which grows for as long as its ends are close to some
 * shape. The rest of the piece is then searched in the same way. What lies between the stretches
 * crosses no surface, so one point tells whether it is inside. */
#include "clearance/places.h"
#include "clearance/stretches.h"

/* Stretches are found to this fraction of the distance within which they are close. */
static const double STRETCH_TOLERANCE = 1.0 / 8;

enum { PIECE_SAMPLES = 8 };

typedef struct {
    crl_pair *pair;
    int side; /* of the route */
    const crl_network *network;
    crl_target target;
    size_t first_cell;
    CRL_LIST(crl_stretch) waiting; /* what is left to search of one piece */
} covering;

/* Grows a stretch of a piece, within `bounds`, by the stretch that is close to one shape. */
static void grow(const covering *c, const crl_piece *piece, uint32_t shape, double seed,
                 crl_stretch bounds, crl_stretch *along) {
    crl_body other = crl_body_in_scene(c->target.scene, shape);
    double distance = piece->tube + other.shape.tube + c->pair->limit + c->pair->slack;
    crl_neighbourhood near = {c->target.job, &piece->form, &other, distance,
                              STRETCH_TOLERANCE * distance};
    crl_stretches found = crl_find_stretches(&near, bounds.from - piece->start,
                                             bounds.to - piece->start, seed - piece->start);
    along->from = lesser(along->from, piece->start + found.at[found.seeded].from);
    along->to = greater(along->to, piece->start + found.at[found.seeded].to);
}

static crl_stretch close_stretch(const covering *c, const crl_piece *piece, const crl_spot *spot,
                                 crl_stretch bounds, double seam) {
    double seed = clamp(crl_station_near(piece, spot->point[0]).position, bounds.from, bounds.to);
    crl_stretch along = {piece->chain, seed, seed};
    grow(c, piece, spot->shape[1], seed, bounds, &along);
    for (int end = 0; end < 2; end++) {
        for (;;) {
            double next = end ? along.to + seam : along.from - seam;
            if (next < bounds.from || next > bounds.to) {
                break;
            }
            crl_body ball =
                crl_ball_at(crl_core_point(&piece->form, next - piece->start), piece->tube);
            crl_spot further;
            if (!crl_measure_nearest(&c->target, &ball, c->pair->limit, &further)) {
                break;
            }
            crl_stretch ahead = {piece->chain, end ? next : bounds.from, end ? bounds.to : next};
            *(end ? &along.to : &along.from) = next;
            grow(c, piece, further.shape[1], next, ahead, &along);
        }
    }
    return along;
}

static crl_cell cell_on(const covering *c, const crl_piece *piece, const crl_spot *spot,
                        crl_stretch along) {
    crl_cell cell = crl_cell_at(spot, c->side);
    cell.along[c->side] = along;
    cell.tube[c->side] = piece->tube;
    cell.tube[!c->side] = crl_scene_shape(c->target.scene, spot->shape[1]).tube;
    cell.trimmed = piece->trimmed;
    cell.inner = c->side;
    return cell;
}

/* The latest cell, if a stretch carries on from it and so is on the same side of every surface. */
static const crl_cell *cell_before(const covering *c, crl_stretch along) {
    const crl_pair *pair = c->pair;
    const crl_cell *cell =
        pair->cells.count > c->first_cell ? &pair->cells.at[pair->cells.count - 1] : NULL;
    return cell && !pair->is_entered && cell->kind != CIRCLET_CLASH &&
                   cell->along[c->side].chain == along.chain &&
                   cell->along[c->side].to >= along.from && cell->along[c->side].from <= along.from
               ? cell
               : NULL;
}

static void add_close_cell(covering *c, const crl_piece *piece, const crl_spot *spot,
                           crl_stretch along) {
    crl_cell cell = cell_on(c, piece, spot, along);
    vec centre = crl_station_point(c->network, crl_station_near(piece, spot->point[0]));
    const crl_cell *before = cell_before(c, along);
    if (cell.kind == CIRCLET_CLASH) {
        crl_body whole = crl_piece_body(c->network, piece, -INFINITY, INFINITY);
        crl_body other = crl_body_in_scene(c->target.scene, spot->shape[1]);
        cell.depth = crl_overlap(&whole, &other, spot->gap);
    } else if (before) {
        cell.kind = before->kind;
    } else if (crl_solid_around(&c->pair->caster, c->target.part, centre) != CRL_NONE) {
        cell.kind = CIRCLET_INSIDE;
    }
    crl_add_cell(c->pair, cell);
}

static void cover_piece(covering *c, const crl_piece *piece) {
    double seam = crl_seam_width(c->pair, piece->chain, piece->tube);
    crl_stretch bounds = {piece->chain, piece->start, crl_piece_end(piece)};
    c->waiting.count = 0;
    bool good = CRL_APPEND(c->waiting, bounds);
    while (good && c->waiting.count > 0) {
        bounds = c->waiting.at[--c->waiting.count];
        crl_body body = crl_piece_body(c->network, piece, bounds.from, bounds.to);
        crl_spot spot;
        if (bounds.from <= bounds.to &&
            crl_measure_nearest(&c->target, &body, c->pair->limit, &spot)) {
            crl_stretch along = close_stretch(c, piece, &spot, bounds, seam);
            add_close_cell(c, piece, &spot, along);
            good =
                CRL_APPEND(c->waiting, ((crl_stretch){piece->chain, along.to + seam, bounds.to})) &&
                CRL_APPEND(c->waiting,
                           ((crl_stretch){piece->chain, bounds.from, along.from - seam}));
        }
    }
    crl_job_got(c->pair->model->job, good);
}

static bool is_unwanted(void *context, uint32_t shape) {
    const crl_target *target = context;
    return target->wanted && !target->wanted(target->context, shape);
}

static void cover_node(covering *c, const crl_route_node *node) {
    if (node->children == CRL_NONE) {
        cover_piece(c, &c->network->pieces.at[node->first]);
        return;
    }
    crl_body bound = crl_capsule(node->ends[0], node->ends[1], node->tube + node->deviation);
    if (!crl_scene_near(c->target.scene, c->target.part, &bound.shape,
                        c->pair->limit + c->pair->slack, is_unwanted, &c->target)) {
        cover_node(c, &c->network->nodes.at[node->children]);
        cover_node(c, &c->network->nodes.at[node->children + 1]);
    }
}

/* ---- Inside ---------------------------------------------------------------------------------- */

/* Adds a cell for each part of a buried stretch that is trimmed, or is not. */
static void add_buried(covering *c, crl_stretch buried, uint32_t shell, bool alone) {
    const crl_piece *piece = crl_piece_at(c->network, (crl_station){buried.chain, buried.from});
    const crl_piece *last = crl_piece_at(c->network, (crl_station){buried.chain, buried.to});
    while (piece <= last) {
        const crl_piece *first = piece;
        crl_spot nearest = {.gap = INFINITY};
        for (; piece <= last && piece->trimmed == first->trimmed; piece++) {
            crl_body body = crl_piece_body(c->network, piece, buried.from, buried.to);
            crl_spot spot;
            if (crl_measure_to_surface(c->pair, !c->side, alone ? shell : CRL_NONE, &body,
                                       nearest.gap, &spot) &&
                spot.gap < nearest.gap) {
                nearest = spot;
            }
        }
        /* If it is close to another part of the same solid, that pair has the place. */
        if (isfinite(nearest.gap) && (!alone || crl_is_own_to_report(c->pair, &nearest))) {
            crl_stretch along = {buried.chain, greater(buried.from, first->start),
                                 lesser(buried.to, crl_piece_end(piece - 1))};
            crl_cell cell = cell_on(c, first, &nearest, along);
            cell.kind = CIRCLET_INSIDE;
            crl_add_cell(c->pair, cell);
        }
    }
}

/* A route can enter a solid through a small hole, so there each piece is tried by itself. */
static void test_pieces(covering *c, crl_stretch between) {
    const crl_piece *last = crl_piece_at(c->network, (crl_station){between.chain, between.to});
    for (const crl_piece *piece =
             crl_piece_at(c->network, (crl_station){between.chain, between.from});
         piece <= last; piece++) {
        crl_stretch own = {between.chain, greater(between.from, piece->start),
                           lesser(between.to, crl_piece_end(piece))};
        uint32_t shell = CRL_NONE;
        for (int i = 0; i <= PIECE_SAMPLES && shell == CRL_NONE && own.from < own.to; i++) {
            double position = own.from + (own.to - own.from) * i / PIECE_SAMPLES;
            shell = crl_solid_around(&c->pair->caster, c->target.part,
                                     crl_core_point(&piece->form, position - piece->start));
        }
        if (shell != CRL_NONE) {
            add_buried(c, own, shell, false);
        }
    }
}

static void test_between(covering *c, crl_stretch between, bool alone) {
    if (!alone && between.to - between.from <= crl_seam_width(c->pair, between.chain, 0)) {
        return;
    }
    if (c->pair->is_entered) {
        test_pieces(c, between);
        return;
    }
    crl_station middle = {between.chain, (between.from + between.to) / 2};
    uint32_t shell =
        crl_solid_around(&c->pair->caster, c->target.part, crl_station_point(c->network, middle));
    if (shell != CRL_NONE && (!alone || crl_speaks_for(c->pair, !c->side, shell))) {
        add_buried(c, between, shell, alone);
    }
}

static int compare_stretches(const void *first, const void *second) {
    const crl_stretch *a = first;
    const crl_stretch *b = second;
    return a->chain != b->chain ? (a->chain > b->chain) - (a->chain < b->chain)
                                : (a->from > b->from) - (a->from < b->from);
}

static void find_buried(covering *c) {
    c->waiting.count = 0;
    if (!crl_job_got(c->pair->model->job, CRL_RESERVE(c->waiting, c->pair->cells.count + 1))) {
        return;
    }
    crl_stretch *close = c->waiting.at;
    size_t count = c->pair->cells.count - c->first_cell;
    for (size_t i = 0; i < count; i++) {
        close[i] = c->pair->cells.at[c->first_cell + i].along[c->side];
    }
    qsort(close, count, sizeof *close, compare_stretches);
    const crl_route *route = &c->network->routes[c->pair->parts[c->side]];
    crl_box box = crl_scene_part_box(c->target.scene, c->target.part);
    bool shared = crl_part_has(&c->pair->model->solids, c->target.part, CRL_HAS_SHARED);
    for (uint32_t i = 0, chain = route->first_chain;
         chain < route->first_chain + route->chain_count; chain++) {
        bool alone = i == count || close[i].chain != chain;
        crl_box start = box_around(crl_core_end(&crl_end_piece(c->network, chain, 0)->form, 0), 0);
        double from = 0;
        for (; i < count && close[i].chain == chain; i++) {
            test_between(c, (crl_stretch){chain, from, close[i].from}, false);
            from = greater(from, close[i].to);
        }
        if (!alone || shared || c->pair->is_entered || box_separation(&box, &start) <= 0) {
            test_between(c, (crl_stretch){chain, from, c->network->chains.at[chain].length}, alone);
        }
    }
}

void crl_find_route_against_shapes(crl_pair *pair, int side) {
    const crl_network *network = &pair->model->network;
    covering c = {pair, side, network, crl_shapes_target(pair, !side), pair->cells.count, {0}};
    cover_node(&c, &network->nodes.at[network->routes[pair->parts[side]].root]);
    if (crl_part_has(&pair->model->solids, c.target.part, CRL_HAS_CLOSED)) {
        find_buried(&c);
    }
    free(c.waiting.at);
}
