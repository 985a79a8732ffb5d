#include "scene/subtrees.h"

static crl_subtree within_part(const crl_subtrees *s, uint32_t part, uint32_t first,
                               uint32_t last) {
    uint64_t tags = s->tags ? s->tags[part] : 0;
    return (crl_subtree){part, first, last, tags, tags, s->reach ? s->reach[part] : 0};
}

/* `part` is CRL_NONE if the caller does not know it. */
crl_subtree crl_shape_subtree(const crl_subtrees *s, uint32_t part, uint32_t shape) {
    if (part == CRL_NONE) {
        part = s->part_each ? shape : crl_locate(s->scene, shape).part;
    }
    return within_part(s, part, shape, shape);
}

crl_subtree crl_slot_subtree(const crl_subtrees *s, const crl_instance *instance,
                             const crl_bvh_node *node, int slot) {
    if (node->shapes >> slot & 1) {
        return crl_shape_subtree(s, instance->part == CRL_NONE ? node->part : instance->part,
                                 instance->base + node->child[slot]);
    }
    const crl_bvh_node *child = crl_open_slot(&instance, node, slot);
    if (instance->part == CRL_NONE) {
        return s->nodes[child - instance->bvh->nodes];
    }
    return within_part(s, instance->part, instance->base + child->first,
                       instance->base + child->last);
}

bool crl_summarise_subtrees(crl_subtrees *s) {
    const crl_instance *top = &s->scene->hierarchy.top;
    s->part_each = crl_scene_is_part_each(s->scene);
    s->nodes = crl_allocate(top->bvh->count, sizeof *s->nodes);
    for (size_t i = top->bvh->count; s->nodes && i-- > 0;) {
        const crl_bvh_node *node = &top->bvh->nodes[i];
        crl_subtree all = {node->part, node->first, node->last, UINT64_MAX, 0, 0};
        for (int slot = 0; node->slots >> slot; slot++) {
            crl_subtree one = crl_slot_subtree(s, top, node, slot);
            all.all &= one.all;
            all.any |= one.any;
            all.reach = greater(all.reach, one.reach);
        }
        s->nodes[i] = all;
    }
    return s->nodes != NULL;
}
