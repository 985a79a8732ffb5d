/* The search for closest pairs. Two shapes come closest between two edges, or between an edge of
 * one and the face of the other. Each solver offers the pairs of points that could be closest, and
 * the search keeps those that still matter. */
#ifndef CIRCLET_SCALAR_SEARCH_H
#define CIRCLET_SCALAR_SEARCH_H

#include "common/contact.h"
#include "scalar/pair.h"

/* Two arcs offer the most: their interior minima, and three pairs for each of four ends. Ties with
 * a filled shape may be more, but a count needs only a few. */
#define MAX_CANDIDATES 32
typedef struct candidate {
    double distance;
    vec point[2]; /* on the first shape and on the second */
    vec offset;   /* from the first to the second, which far from the origin they would blur */
    double t;     /* the parameter of the point on a Bezier curve, if there is one */
} candidate;

typedef struct search {
    circlet_method method;
    bool keep_all;  /* every local minimum up to the horizon, not only ties with the best */
    double bound;   /* distances this close tie */
    double same;    /* points this close are kept once */
    double horizon; /* nothing farther matters */
    double enough;  /* the search may end at a distance this small */
    candidate best; /* its distance is infinite until one is kept */
    int count;
    candidate kept[MAX_CANDIDATES]; /* nearest first */
} search;

/* A search for the closest pair and its ties. Set other members afterwards to ask for more. */
void crl_search_start(search *hunt, circlet_method method, double bound);
void crl_search_pair(search *hunt, const pair *both);
double crl_distance_to(const figure *shape, vec point);

/* For the solvers. `here` is the point of `path` at `t`, and `offset` leads to the other shape. */
void crl_offer(search *hunt, const curve *path, double t, vec here, vec offset);
void crl_search_curves(search *hunt, const curve *a, const curve *b);
void crl_search_straights(search *hunt, const curve *a, const curve *b);
void crl_search_face(search *hunt, const curve *path, const face *inside);

#endif
