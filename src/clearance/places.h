/* The places of one pair of parts. A place is found as cells, each of which is a close stretch of
 * one shape or piece against another. Cells that touch are then joined. */
#ifndef CIRCLET_CLEARANCE_PLACES_H
#define CIRCLET_CLEARANCE_PLACES_H

#include "clearance/joints.h"
#include "clearance/solids.h"

/* What every pair is judged by. */
typedef struct {
    crl_job *job;
    const circlet_scene *scene;
    crl_rules rules;
    crl_network network;
    crl_joints joints;
    crl_solids solids;
} crl_model;

/* Arrays of two have the pair's first part first. */
typedef struct {
    crl_spot spot; /* the worst; if inside, the nearest to the surface */
    crl_stretch along[2];
    double tube[2];
    double depth;
    double shared; /* the length for which two centre lines lie on each other */
    circlet_violation_kind kind;
    uint32_t number, place; /* a place is known by its first cell's number */
    uint8_t corners[2];     /* a bit for each close corner of a shape that is not a piece */
    bool inner;             /* the side that is inside */
    bool trimmed;
    bool alone; /* it stands for all the neighbours of a shape that is smaller than the limit */
} crl_cell;

/* Some cells that follow each other. */
typedef struct {
    const crl_cell *cells;
    size_t count;
} crl_place;

/* One thread's pair. The lists are kept from one pair to the next. */
typedef struct {
    const crl_model *model;
    uint32_t parts[2];
    double required;
    double precision; /* of both parts together */
    double limit;     /* a gap under this is close */
    double slack;     /* no less than the accuracy bound of any two of their shapes */
    bool is_entered;  /* one part goes through a small hole in a solid of the other */
    /* If there are any: the spots of all close pieces of two routes, measured with round ends. */
    const crl_spot *spots;
    size_t spot_count;
    CRL_LIST(crl_cell) cells;
    crl_numbers parents; /* the sets of cells */
    crl_caster caster;
    crl_paths paths;
} crl_pair;

/* The gap under which two parts are close. If the pair's precision is a large part of what it
 * requires, that takes in every gap that might be too small; else only those that must be. */
static inline double crl_close_limit(double required, double precision) {
    const double coarse = 0.25;
    return precision > coarse * required ? required + precision : required - precision;
}

/* That limit for two parts, wherever they may be close. */
double crl_search_limit(const circlet_scene *scene, uint32_t a, uint32_t b, double required);
/* The precision of a cell's own two shapes, which is no more than the pair's. */
double crl_cell_precision(const crl_pair *pair, const crl_cell *cell);

void crl_pair_start(crl_pair *pair, uint32_t part_a, uint32_t part_b);
void crl_pair_free(crl_pair *pair);

/* A cell of the kind that its spot shows, on no route. `side` is the side of the spot's first. */
crl_cell crl_cell_at(const crl_spot *spot, int side);
/* If there is no memory, this fails the job and returns false. */
bool crl_add_cell(crl_pair *pair, crl_cell cell);

/* Each of these adds the cells between one kind of shape of the two parts and another. */
void crl_find_route_cells(crl_pair *pair);
void crl_find_route_against_shapes(crl_pair *pair, int side);
void crl_find_shape_cells(crl_pair *pair);
void crl_find_buried_shapes(crl_pair *pair, int side);

/* Joins the cells from `first` on, which are on no route, across solids, cracks and seams. */
void crl_bridge_cells(crl_pair *pair, size_t first);
/* Joins the cells whose stretches touch, and sorts all cells by place. */
void crl_pair_gather(crl_pair *pair);
/* The place that starts at a cell, once they are sorted. */
crl_place crl_place_at(const crl_pair *pair, size_t first);

/* Stretches of a chain that are no further apart than this touch. */
double crl_seam_width(const crl_pair *pair, uint32_t chain, double tubes);

/* A search of the shapes of one side that are not pieces of a route. */
crl_target crl_shapes_target(const crl_pair *pair, int side);
/* The gap from a body to the faces that bound a shell of one side, if it is under `limit`. */
bool crl_measure_to_surface(const crl_pair *pair, int side, uint32_t shell, const crl_body *body,
                            double limit, crl_spot *spot);
/* A box around the solids of one side. Those that it shares with other parts may be anywhere. */
crl_box crl_solid_bounds(const crl_pair *pair, int side);
/* The part under which a solid is reported when nothing is close to it: the first with a face in it
 * that is checked against the other part. */
uint32_t crl_speaker_of(const crl_model *model, uint32_t shell, uint32_t other);
/* Whether that is this side's part. */
bool crl_speaks_for(const crl_pair *pair, int side, uint32_t shell);
/* False if the nearest face of that solid is another part's, and so close that its pair has it. */
bool crl_is_own_to_report(const crl_pair *pair, const crl_spot *nearest);

static inline bool crl_is_on_route(const crl_cell *cell, int side) {
    return cell->along[side].chain != CRL_NONE;
}

/* Once the cells are sorted: gives the depth of each corner of one mesh that is inside the other to
 * the nearest cell that overlaps. */
void crl_add_deep_corners(crl_pair *pair);
/* How deep either mesh is found to reach into the other, starting from a cell's spot. */
double crl_climb_from(crl_pair *pair, const crl_cell *cell, double step);

/* The gap as it is reported. */
static inline double crl_cell_gap(const crl_cell *cell) {
    return cell->kind == CIRCLET_INSIDE ? 0 - cell->spot.gap : cell->spot.gap;
}

bool crl_is_worse(const crl_cell *a, const crl_cell *b);
/* A place's worst cell, or its worst that is not trimmed; NULL if there is none. */
const crl_cell *crl_worst_cell(crl_place place, bool untrimmed);
/* An estimate of the overlap there. It looks harder while the estimate is at most `enough`. */
double crl_place_depth(crl_pair *pair, crl_place place, bool untrimmed, double enough);

/* NULL if a joint excuses a place; else its worst cell that the joint does not. `spare` is scratch.
 */
const crl_cell *crl_beyond_joints(crl_pair *pair, crl_place place, crl_pair *spare);

#endif
