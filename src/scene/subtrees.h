/* What a search's hook is told of each slot of a hierarchy. */
#ifndef CIRCLET_SCENE_SUBTREES_H
#define CIRCLET_SCENE_SUBTREES_H

#include "scene/store.h"

typedef struct {
    const circlet_scene *scene;
    const uint64_t *tags;
    const double *reach;
    bool part_each;     /* whether each shape is the part of the same number */
    crl_subtree *nodes; /* for each node of the scene's top level; to be freed */
} crl_subtrees;

/* Fills the last two members. False if there is no memory. */
bool crl_summarise_subtrees(crl_subtrees *subtrees);

crl_subtree crl_shape_subtree(const crl_subtrees *subtrees, uint32_t part, uint32_t shape);
crl_subtree crl_slot_subtree(const crl_subtrees *subtrees, const crl_instance *instance,
                             const crl_bvh_node *node, int slot);

#endif
