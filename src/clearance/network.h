/* The routes of a scene as chains of pieces, and how the chains of one part connect. */
#ifndef CIRCLET_CLEARANCE_NETWORK_H
#define CIRCLET_CLEARANCE_NETWORK_H

#include "clearance/measure.h"
#include "clearance/rules.h"

typedef struct {
    crl_core form; /* in the direction of its chain */
    double tube;
    double start;  /* its position along the chain */
    double turned; /* the angle that the chain turns through before it */
    uint32_t shape, chain;
    bool flat[2], exposed[2]; /* as in crl_body */
    bool trimmed;
} crl_piece;

/* Pieces that follow each other end to end. */
typedef struct {
    uint32_t part, first, count;
    double length;
    bool terminal[2]; /* whether its start, and its end, is an end of the whole route */
    bool free[2];     /* terminal, and at no joint */
} crl_chain;

typedef struct {
    uint32_t chain; /* CRL_NONE on a part with no route */
    double position;
} crl_station;

typedef struct {
    uint32_t chain; /* CRL_NONE for what is not a route */
    double from, to;
} crl_stretch;

/* Two stations of one part that are the same point, as at a fork. Each link has its reverse. */
typedef struct {
    crl_station from, to;
} crl_link;

/* A capsule around some pieces of one part. */
typedef struct {
    crl_box box; /* of the centre lines; it is the tighter around a route that winds */
    vec ends[2];
    double deviation;     /* of the centre lines from the segment between the ends */
    double tube;          /* the largest */
    uint32_t children;    /* the first of two, or CRL_NONE for one piece */
    uint32_t first, last; /* pieces; CRL_NONE unless all are of one chain */
    bool uniform;         /* one chain, with one tube, and trimmed throughout or nowhere */
} crl_route_node;

typedef struct {
    uint32_t first_chain, chain_count;
    uint32_t root; /* of its hierarchy, if it is wanted */
    bool wanted;   /* whether it is in a pair whose places must be found */
} crl_route;

typedef struct {
    crl_job *job;
    const circlet_scene *scene;
    crl_route *routes; /* for each part; NULL if the scene has no route */
    CRL_LIST(crl_chain) chains;
    CRL_LIST(crl_piece) pieces;
    CRL_LIST(crl_link) links;
    CRL_LIST(crl_route_node) nodes;
    crl_keyed_list by_shape; /* the first piece of each shape */
    double rounding;         /* the largest of any part */
} crl_network;

/* The stages, in order. Joints are found after the first. Each fails the job if it must. */
bool crl_network_chain(crl_network *network, crl_job *job, circlet_scene *scene);
bool crl_network_link_stubs(crl_network *network);
/* Cuts pieces where trimming stops and long arcs into shorter ones, and marks the flat ends. */
bool crl_network_cut(crl_network *network, double trim);
bool crl_network_bound(crl_network *network);
void crl_network_free(crl_network *network);

/* ---- Until the pieces are cut ---------------------------------------------------------------- */

/* Replaces `pieces` by those of a part, or of all parts, whose tubes may be within `reach` of a
 * point, in rising order. */
bool crl_pieces_near(const crl_network *network, uint32_t part, vec point, double reach,
                     crl_numbers *pieces);
/* Links the ends of one part's chains to the centre lines that they lie on. */
bool crl_link_forks(crl_network *network, uint32_t part);
bool crl_add_link(crl_network *network, crl_station a, crl_station b);

/* Whether two stations that are within a tolerance in space are not so along a chain. */
static inline bool crl_are_apart(crl_station a, crl_station b, double tolerance) {
    return a.chain != b.chain || fabs(a.position - b.position) > 4 * tolerance;
}

/* How near to a piece's centre line a point must be to lie on it. */
double crl_piece_tolerance(const crl_network *network, uint32_t part, const crl_piece *piece);

/* ---- At any stage ---------------------------------------------------------------------------- */

static inline const crl_piece *crl_end_piece(const crl_network *network, uint32_t chain, int end) {
    const crl_chain *c = &network->chains.at[chain];
    return &network->pieces.at[c->first + (end ? c->count - 1 : 0)];
}

/* Of a shape. Most scenes have all their routes together, and then no search is needed. */
static inline const crl_piece *crl_first_piece(const crl_network *network, uint32_t shape) {
    const crl_keyed_list *list = &network->by_shape;
    size_t guess = shape - list->at->key;
    const crl_keyed *entry = guess < list->count && list->at[guess].key == shape
                                 ? &list->at[guess]
                                 : crl_keyed_find(list, shape);
    return &network->pieces.at[entry->index];
}

static inline crl_station crl_end_station(const crl_network *network, uint32_t chain, int end) {
    return (crl_station){chain, end ? network->chains.at[chain].length : 0};
}

static inline crl_station crl_station_near(const crl_piece *piece, vec point) {
    return (crl_station){piece->chain, piece->start + crl_core_position(&piece->form, point)};
}

static inline double crl_distance_to_piece(const crl_piece *piece, vec point) {
    return vec_length(crl_core_offset(&piece->form, point));
}

static inline double crl_piece_end(const crl_piece *piece) {
    return piece->start + piece->form.length;
}

static inline double crl_piece_sweep(const crl_piece *piece) {
    const crl_core *form = &piece->form;
    return form->kind == CIRCLET_ARC && form->radius > 0 ? form->length / form->radius : 0;
}

/* Marks the flat ends of a chain's pieces, and adds up its turns. */
void crl_shape_ends(crl_network *network, const crl_chain *chain);
/* The piece that holds a station. */
const crl_piece *crl_piece_at(const crl_network *network, crl_station station);
vec crl_station_point(const crl_network *network, crl_station station);
/* The part of a piece between two positions along its chain. */
crl_body crl_piece_body(const crl_network *network, const crl_piece *piece, double from, double to);

/* ---- Once the pieces are cut ----------------------------------------------------------------- */

/* The first link that leaves a chain at or after a position, or else the one after that. */
const crl_link *crl_first_link(const crl_network *network, crl_station station);

static inline bool crl_link_is_before(const crl_network *network, const crl_link *link,
                                      crl_station station) {
    return link && link < network->links.at + network->links.count &&
           link->from.chain == station.chain && link->from.position <= station.position;
}

/* The stations by which paths from a source enter chains, and how long those paths are. */
typedef struct {
    crl_station station;
    double length;
} crl_entry;
typedef CRL_LIST(crl_entry) crl_paths;

/* Replaces `paths` by all that leave a stretch and are no longer than `limit`. */
bool crl_paths_from(const crl_network *network, crl_stretch source, double limit, crl_paths *paths);
/* The length of the shortest path to any point of a stretch; infinite if there is none. */
double crl_path_to(const crl_paths *paths, crl_stretch stretch);
/* The same to the further of its ends. */
double crl_path_past(const crl_paths *paths, crl_stretch stretch);

#endif
