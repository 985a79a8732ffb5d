/* One shape or box against a hierarchy. A long or slanted shape is tested in its own frame. */
#ifndef CIRCLET_SCENE_OVERLAP_H
#define CIRCLET_SCENE_OVERLAP_H

#include "scene/bvh.h"

typedef struct crl_overlap crl_overlap;

struct crl_overlap {
    const crl_box_tests *tests;
    double limit;         /* what is sure to be further is left out; a visit may lower it */
    bool nearest_first;   /* worth its cost if visits do */
    uint32_t part;        /* unless CRL_NONE, subtrees with nothing of this part are left out, */
    uint32_t first, last; /* by the least and greatest numbers of its shapes */
    /* Gets each shape that may be within the limit, or with `bodies` the part of each such body
     * instead. Returns false to end the search. */
    bool (*visit)(crl_overlap *overlap, uint32_t found);
    bool bodies;
    /* Optional: hears first of each shape of a node that may be visited, so as to fetch it. */
    void (*expect)(const crl_overlap *overlap, uint32_t shape);
    void *context;

    /* Set by the two calls below. */
    circlet_kind kind;
    crl_rounded_box box; /* in its own frame */
    crl_transform frame;
    crl_core curve; /* of a ring */
    double slack;
};

/* These leave the caller to set `limit`, `visit` and its `context`. */
void crl_overlap_shape(crl_overlap *overlap, const crl_box_tests *tests, crl_operand shape);
void crl_overlap_box(crl_overlap *overlap, const crl_box_tests *tests, const crl_box *box);

/* Searches below a node, which may be NULL for none. False if a visit ended it. */
bool crl_overlap_search(crl_overlap *overlap, const crl_instance *instance,
                        const crl_bvh_node *node);

/* Whether a point may be within the box around all of a node. */
bool crl_overlap_meets_bounds(const crl_overlap *point, const crl_instance *instance,
                              const crl_bvh_node *node);

#endif
