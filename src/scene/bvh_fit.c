/* Fits the boxes of a hierarchy from the bottom up. */
#include "scene/bvh.h"

/* A hierarchy whose nodes have grown by this factor on average costs more to search than to build.
 * One node counts for no more than MOST_GROWTH. */
static const double REBUILD_GROWTH = 2;
static const double MOST_GROWTH = 16;
/* A sum or difference of two coordinates, and its half, are off by less than this share of them. */
static const double JOIN_ROUNDING = 4 * DBL_EPSILON;

enum { MOST_SUBTREES_SUMMED = 256 };

static void put_box(crl_boxes *boxes, int i, const crl_rounded_box *box) {
    for (int k = 0; k < 3; k++) {
        boxes->centre[k][i] = box->centre[k];
        boxes->half[k][i] = box->half[k];
    }
    boxes->radius[i] = box->radius;
}

/* The join has the least of the radii, and its box takes in what the others have beyond that. */
static crl_rounded_box join_boxes(const crl_boxes *boxes, int count) {
    crl_rounded_box join = {.radius = boxes->radius[0]};
    for (int i = 1; i < count; i++) {
        join.radius = lesser(join.radius, boxes->radius[i]);
    }
    crl_box box = box_empty();
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++) {
            double half = boxes->half[k][i] + (boxes->radius[i] - join.radius);
            box.low[k] = lesser(box.low[k], boxes->centre[k][i] - half);
            box.high[k] = greater(box.high[k], boxes->centre[k][i] + half);
        }
    }
    for (int k = 0; k < 3; k++) {
        double pad = JOIN_ROUNDING * (fabs(box.low[k]) + fabs(box.high[k]));
        join.centre[k] = (box.low[k] + box.high[k]) / 2;
        join.half[k] = (box.high[k] - box.low[k]) / 2 + pad;
    }
    return join;
}

static int slot_count(const crl_bvh_node *node) {
    return __builtin_ctz(~(unsigned)node->slots);
}

crl_rounded_box crl_node_box(const crl_bvh *bvh, const crl_bvh_node *node,
                             const crl_frame_change *change) {
    crl_boxes changed;
    int i = 0;
    do {
        crl_rounded_box box = crl_box_at(crl_boxes_of(bvh, node), i);
        box = crl_box_changed(&box, change);
        put_box(&changed, i, &box);
    } while (++i < slot_count(node));
    return join_boxes(&changed, i);
}

crl_transform crl_instance_transform(const crl_instance *instance, const crl_bvh_source *source) {
    return crl_transform_of(source->world ? instance->part_pose : NULL, instance->placement_pose,
                            crl_frame_pose(instance->bvh->nodes->frame));
}

typedef struct {
    crl_bvh *bvh;
    const crl_bvh_source *source;
    bool is_new;
    double *growth; /* for each subtree */
} fitting;

static crl_radii joined_radii(const crl_bvh *bvh, const crl_bvh_node *node) {
    crl_radii join = {INFINITY, 0};
    for (int i = 0; i < slot_count(node); i++) {
        double excess = crl_boxes_of(bvh, node)->radius[i] - node->bounds.radius;
        join.inner = lesser(join.inner, (node->radii[i].inner - excess) * (1 - CRL_SLACK));
        join.outer = greater(join.outer, (node->radii[i].outer + excess) * (1 + CRL_SLACK));
    }
    return join;
}

static crl_rounded_box fit_shape(const fitting *f, crl_bvh_node *node, int i) {
    double buffer[CRL_MAX_ROW];
    crl_operand shape = f->source->shape(f->source->context, node->child[i], buffer);
    crl_rounded_box box = crl_shape_box(shape, crl_frame_pose(node->frame));
    if (node->radii) {
        node->radii[i] = crl_shape_radii(shape, &node->frame->pose, &box);
    }
    return box;
}

static crl_rounded_box fit_subtree(const fitting *f, crl_bvh_node *node, int i) {
    const crl_instance *instance =
        node->instances >> i & 1 ? &f->bvh->instances.at[node->child[i]] : NULL;
    const crl_bvh_node *child = instance ? instance->bvh->nodes : node + node->child[i];
    if (!instance && child->frame == node->frame) {
        if (node->radii) {
            node->radii[i] = joined_radii(f->bvh, child);
        }
        return child->bounds;
    }
    crl_transform from = instance ? crl_instance_transform(instance, f->source)
                                  : crl_transform_of(NULL, NULL, crl_frame_pose(child->frame));
    crl_transform to = crl_transform_of(NULL, NULL, crl_frame_pose(node->frame));
    crl_frame_change change = crl_change_between(&from, &to);
    crl_rounded_box box = crl_node_box(instance ? instance->bvh : f->bvh, child, &change);
    if (node->radii) {
        node->radii[i] = crl_box_radii(&box);
    }
    return box;
}

/* Notes the part and the numbers of the shapes below a node. */
static void label(const fitting *f, crl_bvh_node *node) {
    uint32_t least = CRL_NONE;
    uint32_t greatest = 0;
    uint32_t common = CRL_NONE;
    for (int i = 0; i < slot_count(node); i++) {
        uint32_t first = node->child[i];
        uint32_t last = first;
        uint32_t part = CRL_NONE;
        if (!(node->shapes >> i & 1)) {
            const crl_instance *instance = &(crl_instance){.bvh = f->bvh, .part = CRL_NONE};
            const crl_bvh_node *child = crl_open_slot(&instance, node, i);
            first = instance->base + child->first;
            last = instance->base + child->last;
            part = node->instances >> i & 1 ? instance->part : child->part;
        } else if (f->source->part && (i == 0 || common != CRL_NONE)) {
            part = f->source->part(f->source->context, first);
        }
        least = first < least ? first : least;
        greatest = last > greatest ? last : greatest;
        common = i == 0 || part == common ? part : CRL_NONE;
    }
    node->first = least;
    node->last = greatest;
    node->part = common;
}

/* Returns by what factor the node has grown since it was built. */
static double fit_node(const fitting *f, size_t index) {
    crl_bvh_node *node = &f->bvh->nodes[index];
    crl_boxes *boxes = &f->bvh->boxes[index];
    if (f->is_new) {
        *boxes = (crl_boxes){0};
        label(f, node);
    }
    unsigned triangles = f->source->triangles && !node->frame ? node->shapes : 0;
    for (int i = 0, count = slot_count(node); i < count; i++) {
        if (triangles >> i & 1) {
            crl_rounded_box box =
                crl_triangle_box(crl_source_triangle(f->source, node->child[i]).row);
            put_box(boxes, i, &box);
            continue;
        }
        crl_rounded_box box =
            node->shapes >> i & 1 ? fit_shape(f, node, i) : fit_subtree(f, node, i);
        put_box(boxes, i, &box);
    }
    node->bounds = join_boxes(boxes, slot_count(node));
    double size = crl_box_size(&node->bounds);
    node->built_size = f->is_new ? size : node->built_size;
    return size > node->built_size ? lesser(size / node->built_size, MOST_GROWTH) : 1;
}

static void prefetch_shapes(const crl_bvh_source *source, const crl_bvh_node *node) {
    for (unsigned left = source->triangles ? node->shapes : 0; left; left &= left - 1) {
        crl_prefetch_operand(crl_source_triangle(source, node->child[__builtin_ctz(left)]));
    }
    if (!source->triangles && source->prefetch) {
        source->prefetch(source->context, node->child, node->shapes);
    }
}

static double fit_nodes(const fitting *f, size_t first, size_t end) {
    double growth = 0;
    for (size_t i = end; i-- > first;) {
        if (i > first) {
            prefetch_shapes(f->source, &f->bvh->nodes[i - 1]);
        }
        growth += fit_node(f, i);
    }
    return growth;
}

static void fit_subtrees(void *context, int thread, size_t first, size_t end) {
    const fitting *f = context;
    const crl_bvh *bvh = f->bvh;
    size_t stop = end < bvh->subtrees.count ? bvh->subtrees.at[end] : bvh->count;
    (void)thread;
    f->growth[first / (bvh->subtrees.count / MOST_SUBTREES_SUMMED + 1)] =
        fit_nodes(f, bvh->subtrees.at[first], stop);
}

static double fit_all(crl_bvh *bvh, const crl_bvh_source *source, bool is_new, int threads) {
    double growth[MOST_SUBTREES_SUMMED];
    fitting f = {bvh, source, is_new, growth};
    size_t subtrees = bvh->subtrees.count;
    size_t chunk = subtrees / MOST_SUBTREES_SUMMED + 1;
    crl_parallel_for(threads, subtrees, chunk, fit_subtrees, &f);
    double sum = fit_nodes(&f, 0, subtrees ? bvh->subtrees.at[0] : bvh->count);
    for (size_t i = 0; i * chunk < subtrees; i++) {
        sum += growth[i];
    }
    return sum;
}

void crl_bvh_fit(crl_bvh *bvh, const crl_bvh_source *source, int threads) {
    fit_all(bvh, source, true, threads);
}

bool crl_bvh_refit(crl_bvh *bvh, const crl_bvh_source *source, int threads) {
    return fit_all(bvh, source, false, threads) <= REBUILD_GROWTH * (double)bvh->count;
}
