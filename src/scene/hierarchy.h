/* The hierarchies of one scene, on three levels.
 *
 *   the top       in the world: its items are bodies, and the shapes of all other parts
 *   a body        in a part's coordinates: its items are the part's shapes and placements
 *   a geometry    in its own coordinates, shared by its placements
 *
 * A part is a body if it has faces or placements, or has a pose and more than a few shapes. */
#ifndef CIRCLET_SCENE_HIERARCHY_H
#define CIRCLET_SCENE_HIERARCHY_H

#include "scene/bvh.h"

typedef struct {
    crl_bvh bvh; /* empty if the part is one placement, whose geometry's serves */
    bool moved;  /* whether its shapes have, in its own coordinates */
} crl_part_bvh;

/* The states of a hierarchy. */
enum { CRL_UNBUILT, CRL_MOVED, CRL_UPDATING, CRL_READY };

/* Start from a zeroed one. */
typedef struct {
    crl_bvh bvh; /* its instance i is body i, and they are in the order of their parts */
    crl_instance top;
    crl_part_bvh *bodies;
    atomic_int state;
} crl_hierarchy;

/* The instance that is a part's body, or NULL if it has none. */
const crl_instance *crl_part_instance(const circlet_scene *scene, uint32_t part);

/* Notes that a part's shapes have moved in its coordinates, or with CRL_NONE that only poses have.
 */
void crl_hierarchy_moved(circlet_scene *scene, uint32_t part);
void crl_hierarchy_free(crl_hierarchy *hierarchy);

#endif
