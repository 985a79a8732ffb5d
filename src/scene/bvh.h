/* A bounding volume hierarchy with CRL_WIDTH children to a node. Each node holds its children's
 * boxes in a frame, which it takes from its parent unless another fits them much better. */
#ifndef CIRCLET_SCENE_BVH_H
#define CIRCLET_SCENE_BVH_H

#include "common/list.h"
#include "scene/job.h"
#include "scene/volume.h"

typedef struct {
    circlet_pose pose;
    bool polar; /* its x is the axis of coaxial rings, so its nodes keep distances from that */
} crl_bvh_frame;

typedef struct {
    /* For each slot: a shape's number, an instance's index, or how many nodes on a child is. */
    uint32_t child[CRL_WIDTH];
    uint16_t slots, shapes, instances; /* masks */
    bool owns_frame;
    uint32_t count;         /* of the shapes and instances below */
    uint32_t part;          /* of all of those, or CRL_NONE */
    uint32_t first, last;   /* the least and greatest numbers of the shapes below */
    crl_bvh_frame *frame;   /* NULL for the hierarchy's own coordinates */
    crl_radii *radii;       /* in a polar frame: for each slot */
    crl_rounded_box bounds; /* of all its slots, in its frame */
    double built_size;      /* of the bounds */
} crl_bvh_node;

typedef struct crl_bvh crl_bvh;

/* A hierarchy as it stands in a scene. */
typedef struct {
    const crl_bvh *bvh;
    const circlet_pose *part_pose, *placement_pose; /* either may be NULL */
    uint32_t base;                                  /* is added to the numbers of its shapes */
    uint32_t part;                                  /* CRL_NONE for the top of the scene */
} crl_instance;

/* Start from a zeroed one. A parent comes before its children, so the root is first. */
struct crl_bvh {
    crl_bvh_node *nodes;
    crl_boxes *boxes; /* for each node */
    void *box_memory;
    size_t count;
    CRL_LIST(crl_instance) instances;
    CRL_LIST(uint32_t) subtrees; /* the roots of those that threads share; each ends at the next */
};

/* As an item: the instance whose index is in the other bits. Any other item is a shape's number. */
#define CRL_INSTANCE_ITEM 0x80000000U

/* Where a hierarchy finds its shapes. */
typedef struct {
    const void *context;
    /* In the hierarchy's coordinates. The row may be put in `buffer`. */
    crl_operand (*shape)(const void *context, uint32_t shape, double *buffer);
    /* Both optional. */
    uint32_t (*part)(const void *context, uint32_t shape);
    void (*prefetch)(const void *context, const uint32_t *shapes, unsigned mask);
    bool world; /* whether its instances take the poses of their parts */
    /* Triangles come by the million. If all shapes are such, and their rows follow each other, this
     * is the row of shape `first`; else NULL. */
    const double *triangles;
    uint32_t first;
} crl_bvh_source;

CRL_INLINE crl_operand crl_source_triangle(const crl_bvh_source *source, uint32_t shape) {
    size_t offset = (size_t)(shape - source->first) * crl_row_length(CIRCLET_TRIANGLE);
    return (crl_operand){source->triangles + offset, CIRCLET_TRIANGLE, shape};
}

/* Builds the nodes over some shapes and the instances that it already has. False if there is no
 * memory. */
bool crl_bvh_build(crl_bvh *bvh, const crl_bvh_source *source, const uint32_t *shapes, size_t count,
                   int threads);
/* Fits the boxes of new nodes. */
void crl_bvh_fit(crl_bvh *bvh, const crl_bvh_source *source, int threads);
/* Follows what has moved. False if the hierarchy has become poor enough to build again. */
bool crl_bvh_refit(crl_bvh *bvh, const crl_bvh_source *source, int threads);
void crl_bvh_free(crl_bvh *bvh);

static inline const crl_boxes *crl_boxes_of(const crl_bvh *bvh, const crl_bvh_node *node) {
    return bvh->boxes + (node - bvh->nodes);
}

static inline const circlet_pose *crl_frame_pose(const crl_bvh_frame *frame) {
    return frame ? &frame->pose : NULL;
}

/* From the frame of an instance's node to the world. */
static inline crl_transform crl_node_transform(const crl_instance *instance,
                                               const crl_bvh_node *node) {
    return crl_transform_of(instance->part_pose, instance->placement_pose,
                            crl_frame_pose(node->frame));
}

/* The node that a slot leads to. `instance` becomes the one that the node is in. */
static inline const crl_bvh_node *crl_open_slot(const crl_instance **instance,
                                                const crl_bvh_node *node, int slot) {
    if (node->instances >> slot & 1) {
        *instance = &(*instance)->bvh->instances.at[node->child[slot]];
        return (*instance)->bvh->nodes;
    }
    return node + node->child[slot];
}

/* The box around a node's slots, in another frame. */
crl_rounded_box crl_node_box(const crl_bvh *bvh, const crl_bvh_node *node,
                             const crl_frame_change *change);
/* From the frame of an instance's root to the coordinates of the hierarchy that holds it. */
crl_transform crl_instance_transform(const crl_instance *instance, const crl_bvh_source *source);

#endif
