/* A Verlet list: the pairs that were within a margin plus a skin at one step of a simulation. No
 * other pair can come within the margin until the shapes have travelled half the skin. */
#ifndef CIRCLET_SCENE_NEIGHBOUR_LIST_H
#define CIRCLET_SCENE_NEIGHBOUR_LIST_H

#include "scene/bounds.h"
#include "scene/sort.h"

#include <stdatomic.h>

/* How far each shape or part has gone since the list was made. */
typedef struct {
    double *each;
    double most;
} crl_travel;

/* Start from a zeroed one. */
typedef struct {
    atomic_int state;
    bool kept;
    crl_keyed_list pairs; /* sorted, each with a lower bound on the gap that it had */
    double margin;        /* with the skin */
    bool skip_same_part;
    crl_travel shapes, parts;
    double drift_seen; /* by the last search */
} crl_neighbour_list;

/* ---- While the scene changes ----------------------------------------------------------------- */

/* Whether travel has to be noted, which starts with the first search for contacts. */
bool crl_neighbours_watch(crl_neighbour_list *list, const circlet_scene *scene);
/* Makes room to note the travel of `count` items. */
void crl_travel_begin(crl_travel *travel, size_t count);
/* Notes that an item has gone a length further. */
static inline void crl_travel_add(crl_travel *travel, size_t item, double length) {
    travel->most = greater(travel->most, travel->each ? (travel->each[item] += length) : INFINITY);
}
double crl_arc_travel(crl_operand from, crl_operand to);

/* No less than how far any point of a shape goes when it is given a new row. */
CRL_INLINE double crl_shape_travel(crl_operand from, crl_operand to) {
    const crl_kind_facts *kind = &CRL_KINDS[from.kind];
    const double *a = from.row + CRL_ROW_VALUES;
    const double *b = to.row + CRL_ROW_VALUES;
    double travel = kind->arc ? crl_arc_travel(from, to) : 0;
    for (int i = 0; i < kind->points; i++) {
        travel = greater(travel, vec_distance(vec_load(a + 3 * i), vec_load(b + 3 * i)));
    }
    if (kind->radius && !kind->arc) {
        travel += fabs(a[CRL_RADIUS] - b[CRL_RADIUS]) +
                  a[CRL_RADIUS] * vec_distance(crl_rim_axis(from), crl_rim_axis(to));
    }
    return travel + fabs(from.row[CRL_ROW_TUBE] - to.row[CRL_ROW_TUBE]) + from.row[CRL_ROW_SLACK] +
           to.row[CRL_ROW_SLACK];
}

void crl_neighbours_free(crl_neighbour_list *list);

/* ---- During a search ------------------------------------------------------------------------- */

typedef enum {
    CRL_SEARCH_AFRESH,
    CRL_REUSE_NEIGHBOURS,
    CRL_RENEW_NEIGHBOURS /* fill `pairs` for the list's margin, then call crl_neighbours_renewed */
} crl_neighbour_plan;

/* Only the first search after a move changes the list, so many threads may search after it. */
crl_neighbour_plan crl_neighbours_plan(circlet_scene *scene, double margin, bool skip_same_part);
void crl_neighbours_renewed(crl_neighbour_list *list, bool filled);

/* By how much at most any gap has changed since the list was made. */
static inline double crl_neighbours_drift(const crl_neighbour_list *list) {
    const double rounding = 1.001; /* of the sums of many steps */
    return 2 * rounding * (list->shapes.most + list->parts.most);
}

#endif
