/* The pieces of routes as they are checked: cut where trimming stops, and with their ends shaped.
 */
#include "clearance/network.h"

#include <stdlib.h>

/* No piece turns further than this, so that one never comes back near itself. */
static const double LONGEST_SWEEP = 2 * CRL_PI / 3;
/* A pipe's corner is sharp beyond this cosine, 16 degrees. Up to there, the notch that two flat
 * ends leave is under 1% of the radius. */
static const double SHARP_COSINE = 0.96;

const crl_piece *crl_piece_at(const crl_network *network, crl_station station) {
    const crl_chain *chain = &network->chains.at[station.chain];
    const crl_piece *piece = &network->pieces.at[chain->first];
    for (uint32_t count = chain->count; count > 1; count -= count / 2) {
        piece += piece[count / 2].start <= station.position ? count / 2 : 0;
    }
    return piece;
}

vec crl_station_point(const crl_network *network, crl_station station) {
    const crl_piece *piece = crl_piece_at(network, station);
    return crl_core_point(&piece->form, station.position - piece->start);
}

crl_body crl_piece_body(const crl_network *network, const crl_piece *piece, double from,
                        double to) {
    const bool cut[2] = {from > piece->start, to < crl_piece_end(piece)};
    from = cut[0] ? lesser(from - piece->start, piece->form.length) : 0;
    to = cut[1] ? greater(to - piece->start, from) : piece->form.length;
    crl_body body = {.shape = crl_core_stretch(&piece->form, from, to, piece->tube),
                     .form = piece->form};
    if (cut[0] || cut[1]) {
        body = crl_body_of_shape(&body.shape, CRL_NONE);
    }
    body.id = piece->shape;
    body.rounded = true;
    uint32_t part = network->chains.at[piece->chain].part;
    bool pipe = crl_traits_of(&network->scene->annotations, part)->pipe && piece->tube > 0;
    for (int end = 0; end < 2 && piece->form.length > 0; end++) {
        body.flat[end] = cut[end] ? pipe : piece->flat[end];
        body.exposed[end] = !cut[end] && piece->exposed[end];
    }
    if (body.form.kind == CIRCLET_SEGMENT) {
        body.form.u = piece->form.u; /* which a very short stretch would lose */
    }
    return body;
}

/* ---- Cutting --------------------------------------------------------------------------------- */

/* What trimming leaves of a chain. It stops at a fork, so a short branch never hides its run. */
static crl_stretch kept_of(const crl_network *network, uint32_t index, double trim) {
    const crl_chain *chain = &network->chains.at[index];
    crl_stretch kept = {index, chain->free[0] && trim > 0 ? trim : -INFINITY,
                        chain->free[1] && trim > 0 ? chain->length - trim : INFINITY};
    for (const crl_link *link = crl_first_link(network, (crl_station){index, -INFINITY});
         trim > 0 && crl_link_is_before(network, link, (crl_station){index, INFINITY}); link++) {
        kept.from = lesser(kept.from, link->from.position);
        kept.to = greater(kept.to, link->from.position);
    }
    return kept;
}

static bool add_cuts(crl_network *network, const crl_piece *whole, crl_stretch kept) {
    double end = crl_piece_end(whole);
    double step = whole->form.length / greater(1, ceil(crl_piece_sweep(whole) / LONGEST_SWEEP));
    double from = whole->start;
    do {
        double to = end - from < 1.5 * step || from + step == from ? end : from + step;
        to = from < kept.from ? lesser(to, kept.from) : to;
        to = from < kept.to ? lesser(to, kept.to) : to;
        crl_piece piece = *whole;
        if (from > whole->start || to < end) {
            piece.form = crl_piece_body(network, whole, from, to).form;
        }
        piece.start = from;
        piece.trimmed = from < kept.from || to > kept.to;
        if (!CRL_APPEND(network->pieces, piece)) {
            return false;
        }
        from = to;
    } while (from < end);
    return true;
}

/* Shapes the two ends at which one piece leads to the next, and returns the angle there. */
static double shape_corner(crl_piece *before, crl_piece *after) {
    vec in = crl_core_outward(&before->form, 1);
    vec out = vec_scale(crl_core_outward(&after->form, 0), -1);
    double cosine = vec_dot(in, out);
    bool sharp = cosine < SHARP_COSINE && before->form.length > 0 && after->form.length > 0;
    before->flat[1] &= !sharp || before->tube > after->tube;
    after->flat[0] &= !sharp || after->tube > before->tube;
    before->exposed[1] &= before->tube > after->tube;
    after->exposed[0] &= after->tube > before->tube;
    return atan2(vec_length(vec_cross(in, out)), cosine);
}

void crl_shape_ends(crl_network *network, const crl_chain *chain) {
    bool pipe = crl_traits_of(&network->scene->annotations, chain->part)->pipe;
    crl_piece *pieces = &network->pieces.at[chain->first];
    for (uint32_t i = 0; i < chain->count; i++) {
        for (int end = 0; end < 2; end++) {
            pieces[i].flat[end] = pieces[i].exposed[end] = pipe && pieces[i].tube > 0;
        }
        if (i > 0) {
            pieces[i].turned = pieces[i - 1].turned + crl_piece_sweep(&pieces[i - 1]) +
                               shape_corner(&pieces[i - 1], &pieces[i]);
        }
    }
    pieces[0].exposed[0] &= chain->terminal[0];
    pieces[chain->count - 1].exposed[1] &= chain->terminal[1];
}

bool crl_network_cut(crl_network *network, double trim) {
    crl_piece *whole = network->pieces.at;
    size_t count = network->pieces.count;
    network->pieces.at = NULL;
    network->pieces.count = network->pieces.capacity = 0;
    uint32_t *firsts = crl_allocate(count, sizeof *firsts); /* of the cuts of each */
    bool good = firsts && CRL_RESERVE(network->pieces, count);
    for (uint32_t i = 0; good && i < network->chains.count; i++) {
        crl_chain *chain = &network->chains.at[i];
        crl_stretch kept = kept_of(network, i, trim);
        uint32_t first = (uint32_t)network->pieces.count;
        for (uint32_t k = 0; good && k < chain->count; k++) {
            firsts[chain->first + k] = (uint32_t)network->pieces.count;
            good = add_cuts(network, &whole[chain->first + k], kept);
        }
        chain->first = first;
        chain->count = (uint32_t)network->pieces.count - first;
        if (good && network->routes[chain->part].wanted) {
            crl_shape_ends(network, chain);
        }
    }
    for (size_t i = 0; good && i < count; i++) {
        network->by_shape.at[i].index = firsts[network->by_shape.at[i].index];
    }
    free(firsts);
    free(whole);
    return crl_job_got(network->job, good);
}
