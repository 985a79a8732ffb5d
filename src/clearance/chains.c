/* Puts the pieces of each route in order. Pieces that were given in order form a strand. The ends
 * of strands are then paired, the nearest and straightest first, and the pairs are followed. */
#include "clearance/network.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Centre lines meet within 1% of the larger diameter, which covers the rounding in drawings. */
static const double MEETING_PER_TUBE = 0.02;
/* With no tube, they meet within this fraction of the piece's length. */
static const double MEETING_PER_LENGTH = 1e-9;
/* The end of a piece is at most this many roundings from where it was meant to be. */
static const double ROUNDINGS = 16;
/* Two pieces that leave a point with a cosine above this lie on top of each other. */
static const double FOLDED_COSINE = 0.9999;
/* A loose piece extends a strand if it turns from it by less than this cosine, 8 degrees. */
static const double STRAIGHT_COSINE = 0.99;

typedef struct {
    uint32_t first, last; /* pieces */
    uint32_t partner[2];  /* for each end: twice a strand plus its end, or CRL_NONE */
    bool placed;
    crl_station at[2]; /* of its ends, once it is placed */
} strand;

/* One part's pieces as they were given. Until a piece is placed, its `chain` is its strand. */
typedef struct {
    crl_network *network;
    uint32_t part;
    CRL_LIST(crl_piece) pieces;
    CRL_LIST(strand) strands;
    crl_keyed_list pairings; /* by cost, with the two ends */
    uint32_t end;            /* the one that is being paired */
} chaining;

static double position_rounding(const crl_piece *piece) {
    return MEETING_PER_LENGTH * piece->form.length +
           ROUNDINGS * DBL_EPSILON * (vec_largest(piece->form.origin) + piece->form.radius);
}

double crl_piece_tolerance(const crl_network *network, uint32_t part, const crl_piece *piece) {
    return greater(crl_scene_rounding(network->scene, part),
                   MEETING_PER_TUBE * piece->tube + position_rounding(piece));
}

/* A piece that is too short to be the leg of a fork needs no search for its neighbour. */
static bool follows(const crl_piece *before, const crl_piece *piece) {
    return piece->form.length < piece->tube / 2 &&
           vec_distance(crl_core_end(&before->form, 1), crl_core_end(&piece->form, 0)) <=
               position_rounding(piece) &&
           vec_dot(crl_core_outward(&before->form, 1), crl_core_outward(&piece->form, 0)) <
               -STRAIGHT_COSINE;
}

static bool take_piece(chaining *c, uint32_t shape, crl_role role) {
    crl_body body = crl_body_in_scene(c->network->scene, shape);
    crl_piece piece = {.form = body.form, .tube = body.shape.tube, .shape = shape};
    uint32_t index = (uint32_t)c->pieces.count;
    if (index > 0 && (role == CRL_NEXT_PIECE || follows(&c->pieces.at[index - 1], &piece))) {
        c->strands.at[c->strands.count - 1].last = index;
    } else if (!CRL_APPEND(
                   c->strands,
                   ((strand){.first = index, .last = index, .partner = {CRL_NONE, CRL_NONE}}))) {
        return false;
    }
    piece.chain = (uint32_t)c->strands.count - 1;
    return CRL_APPEND(c->pieces, piece);
}

static bool take_pieces(chaining *c) {
    const circlet_scene *scene = c->network->scene;
    const crl_part *part = crl_part_of(scene, c->part);
    c->pieces.count = c->strands.count = c->pairings.count = 0;
    for (uint32_t shape = part->first; c->pieces.count < part->piece_count;) {
        crl_shape_facts facts = crl_scene_facts(scene, shape);
        if (facts.role >= CRL_PIECE && !take_piece(c, shape, facts.role)) {
            return false;
        }
        shape = facts.next;
    }
    return true;
}

static const crl_piece *piece_at_end(const chaining *c, uint32_t end) {
    const strand *s = &c->strands.at[end / 2];
    return &c->pieces.at[end % 2 ? s->last : s->first];
}

static bool offer_pairing(chaining *c, uint32_t other) {
    const crl_piece *a = piece_at_end(c, c->end);
    const crl_piece *b = piece_at_end(c, other);
    int end_a = (int)(c->end % 2);
    int end_b = (int)(other % 2);
    double tolerance = greater(crl_piece_tolerance(c->network, c->part, a),
                               crl_piece_tolerance(c->network, c->part, b));
    double step = vec_distance(crl_core_end(&a->form, end_a), crl_core_end(&b->form, end_b));
    double cosine = vec_dot(crl_core_outward(&a->form, end_a), crl_core_outward(&b->form, end_b));
    if (step > tolerance || cosine > FOLDED_COSINE) {
        return true;
    }
    /* The bits of a positive double sort as it does. */
    crl_keyed pairing = {.index = crl_unordered_key(c->end, other)};
    double cost = fabs(step + tolerance * (1 + cosine) / 2);
    memcpy(&pairing.key, &cost, sizeof cost);
    return CRL_APPEND(c->pairings, pairing);
}

static int compare_shapes(const void *shape, const void *piece) {
    uint32_t a = *(const uint32_t *)shape;
    uint32_t b = ((const crl_piece *)piece)->shape;
    return (a > b) - (a < b);
}

static bool visit_neighbour(void *context, uint32_t shape) {
    chaining *c = context;
    const crl_piece *piece =
        bsearch(&shape, c->pieces.at, c->pieces.count, sizeof *piece, compare_shapes);
    for (uint32_t k = 0; piece && piece->chain != c->end / 2 && k < 2; k++) {
        uint32_t other = 2 * piece->chain + k;
        if (piece_at_end(c, other) == piece && !offer_pairing(c, other)) {
            return false;
        }
    }
    return true;
}

static int compare_pairings(const void *first, const void *second) {
    const crl_keyed *a = first;
    const crl_keyed *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->index > b->index) - (a->index < b->index);
}

static bool pair_ends(chaining *c) {
    for (c->end = 0; c->strands.count > 1 && c->end < 2 * c->strands.count; c->end++) {
        const crl_piece *piece = piece_at_end(c, c->end);
        crl_body point = crl_ball_at(crl_core_end(&piece->form, (int)(c->end % 2)), 0);
        if (!crl_scene_near(c->network->scene, c->part, &point.shape,
                            crl_piece_tolerance(c->network, c->part, piece), visit_neighbour, c)) {
            return false;
        }
    }
    if (c->pairings.count > 1) {
        qsort(c->pairings.at, c->pairings.count, sizeof *c->pairings.at, compare_pairings);
    }
    for (size_t i = 0; i < c->pairings.count; i++) {
        uint32_t a = c->pairings.at[i].index >> 32;
        uint32_t b = (uint32_t)c->pairings.at[i].index;
        uint32_t *of_a = &c->strands.at[a / 2].partner[a % 2];
        uint32_t *of_b = &c->strands.at[b / 2].partner[b % 2];
        if (*of_a == CRL_NONE && *of_b == CRL_NONE) {
            *of_a = b;
            *of_b = a;
        }
    }
    return true;
}

static crl_core reversed(crl_core form) {
    if (form.kind == CIRCLET_SEGMENT) {
        form.origin = crl_core_end(&form, 1);
        form.u = vec_scale(form.u, -1);
    } else {
        form.u = vec_step(vec_scale(form.u, form.end_cosine), form.v, form.end_sine);
        form.normal = vec_scale(form.normal, -1);
        form.v = vec_cross(form.normal, form.u);
    }
    return form;
}

/* Lays the chain that starts at one end of a strand. The network has room for its pieces. */
static bool lay_chain(chaining *c, uint32_t end) {
    crl_network *network = c->network;
    crl_chain chain = {c->part, (uint32_t)network->pieces.count, 0, 0, {true, true}, {true, true}};
    while (end != CRL_NONE && !c->strands.at[end / 2].placed) {
        strand *s = &c->strands.at[end / 2];
        s->placed = true;
        s->at[end % 2] = (crl_station){(uint32_t)network->chains.count, chain.length};
        for (uint32_t i = 0; i <= s->last - s->first; i++) {
            crl_piece piece = c->pieces.at[end % 2 ? s->last - i : s->first + i];
            piece.form = end % 2 ? reversed(piece.form) : piece.form;
            piece.chain = (uint32_t)network->chains.count;
            piece.start = chain.length;
            chain.length += piece.form.length;
            chain.count++;
            network->by_shape.at[network->by_shape.count++] =
                (crl_keyed){.key = piece.shape, .index = network->pieces.count};
            network->pieces.at[network->pieces.count++] = piece;
        }
        s->at[!(end % 2)] = (crl_station){(uint32_t)network->chains.count, chain.length};
        end = s->partner[!(end % 2)];
    }
    return CRL_APPEND(network->chains, chain);
}

static bool lay_chains(chaining *c) {
    crl_route *route = &c->network->routes[c->part];
    route->first_chain = (uint32_t)c->network->chains.count;
    /* What the first round leaves is closed loops. */
    for (int loops = 0; loops < 2; loops++) {
        for (uint32_t end = 0; end < 2 * c->strands.count; end++) {
            const strand *s = &c->strands.at[end / 2];
            if (!s->placed && (loops || s->partner[end % 2] == CRL_NONE) && !lay_chain(c, end)) {
                return false;
            }
        }
    }
    route->chain_count = (uint32_t)c->network->chains.count - route->first_chain;
    return true;
}

/* Where four ends meet, two chains run through each other, and neither has an end to link. */
static bool link_crossings(chaining *c) {
    for (size_t i = 0; i < c->pairings.count; i++) {
        const uint32_t ends[2] = {c->pairings.at[i].index >> 32, (uint32_t)c->pairings.at[i].index};
        const strand *a = &c->strands.at[ends[0] / 2];
        const strand *b = &c->strands.at[ends[1] / 2];
        double tolerance =
            greater(crl_piece_tolerance(c->network, c->part, piece_at_end(c, ends[0])),
                    crl_piece_tolerance(c->network, c->part, piece_at_end(c, ends[1])));
        if (a->partner[ends[0] % 2] != CRL_NONE && b->partner[ends[1] % 2] != CRL_NONE &&
            crl_are_apart(a->at[ends[0] % 2], b->at[ends[1] % 2], tolerance) &&
            !crl_add_link(c->network, a->at[ends[0] % 2], b->at[ends[1] % 2])) {
            return false;
        }
    }
    return true;
}

bool crl_network_chain(crl_network *network, crl_job *job, circlet_scene *scene) {
    *network = (crl_network){.job = job, .scene = scene};
    size_t parts = circlet_scene_part_count(scene);
    size_t count = 0;
    for (uint32_t part = 0; part < parts; part++) {
        count += crl_part_of(scene, part)->piece_count;
    }
    if (count == 0 || !crl_job_prepare(job, scene)) {
        return count == 0;
    }
    network->routes = calloc(parts, sizeof *network->routes);
    bool good = network->routes && CRL_RESERVE(network->pieces, count) &&
                CRL_RESERVE(network->by_shape, count);
    chaining c = {.network = network};
    for (c.part = 0; good && c.part < parts; c.part++) {
        network->rounding = greater(network->rounding, crl_scene_rounding(scene, c.part));
        good = take_pieces(&c) && pair_ends(&c) && lay_chains(&c) && link_crossings(&c);
    }
    free(c.pieces.at);
    free(c.strands.at);
    free(c.pairings.at);
    return crl_job_got(job, good && crl_keyed_sort(&network->by_shape, job->threads));
}

void crl_network_free(crl_network *network) {
    free(network->routes);
    free(network->chains.at);
    free(network->pieces.at);
    free(network->links.at);
    free(network->nodes.at);
    free(network->by_shape.at);
}
