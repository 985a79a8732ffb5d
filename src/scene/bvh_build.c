/* Builds a hierarchy from the top down. A range of items is halved until it has as many pieces as
 * a node has slots. */
#include "scene/bvh_ranges.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Halving a range until its pieces are this many times smaller fills most slots of a node. */
    FAN_OUT = 8,
    /* Below this depth ranges are halved by count, which adds at most 9 levels. */
    KEYED_DEPTH = 16,
    SUBTREES = 64,       /* threads share about this many, */
    LEAST_SUBTREE = 2048 /* unless that would leave fewer items in each */
};

/* Room for an item's share of the boxes if nodes are half full, as they are on average or better.
 */
enum { BOX_BYTES = 2 * sizeof(crl_rounded_box) };
_Static_assert(BOX_BYTES >= sizeof(crl_bvh_key), "room for the keys");

/* Keys that differ by a smaller share than this have too few digits left, and are written again. */
static const float COARSE_KEYS = 1e-4F;
/* Items are long enough for their direction to matter if their axes are this share of the spread of
 * their centres. */
static const float LONG_ITEMS = 0.4F;
/* A few items are packed more closely, as the neighbouring faces of any mesh are. */
static const float LONG_ITEMS_IN_LEAF = 1;

/* A range that is to become a node. */
typedef struct {
    crl_range range;
    crl_bvh_frame *frame; /* of its parent */
    int depth;
} seed;

typedef CRL_LIST(crl_bvh_node) node_list;

typedef struct {
    seed seed;
    uint32_t parent;
    int slot;
    node_list nodes;
    bool built;
} subtree;

typedef struct {
    crl_bvh_items items;
    size_t grain; /* a range with no more items becomes a subtree */
    CRL_LIST(subtree) subtrees;
} builder;

/* ---- Ranges ---------------------------------------------------------------------------------- */

static float largest_value(const crl_range *r, int first) {
    float largest = 0;
    for (int k = first; k < first + 3; k++) {
        largest = (float)greater(largest, greater(-r->low[k], r->high[k]));
    }
    return largest;
}

static float spread_of_centres(const crl_range *r) {
    return (float)greater(r->high[0] - r->low[0],
                          greater(r->high[1] - r->low[1], r->high[2] - r->low[2]));
}

/* Cuts a range into at most CRL_WIDTH pieces. Any shortfall goes to the top of the hierarchy, since
 * the lowest nodes are the most numerous. */
static int cut(const crl_range *whole, int depth, crl_range *pieces) {
    uint64_t wanted = CRL_WIDTH;
    while (wanted * FAN_OUT < whole->count) {
        wanted *= FAN_OUT;
    }
    int count = 1;
    pieces[0] = *whole;
    for (; count < CRL_WIDTH; count++) {
        int largest = 0;
        for (int i = 1; i < count; i++) {
            largest = pieces[i].count > pieces[largest].count ? i : largest;
        }
        if (pieces[largest].count <= wanted) {
            break;
        }
        crl_range_halve(&pieces[largest], &pieces[count], depth < KEYED_DEPTH);
    }
    return count;
}

/* ---- Nodes ----------------------------------------------------------------------------------- */

static void put_item(crl_bvh_node *node, int slot, uint32_t item) {
    node->child[slot] = item & ~CRL_INSTANCE_ITEM;
    node->slots |= 1U << slot;
    *(item & CRL_INSTANCE_ITEM ? &node->instances : &node->shapes) |= 1U << slot;
}

/* Gives a node its frame, and the seed keys that suit it. */
static bool orient(const builder *b, seed *s, crl_bvh_node *node) {
    crl_range *r = &s->range;
    bool root = s->depth == 0;
    if (r->sampled) {
        *r = crl_range_of(r->keys, r->count);
    }
    float long_share = r->count > CRL_WIDTH ? LONG_ITEMS : LONG_ITEMS_IN_LEAF;
    bool directed =
        r->count > 2 && largest_value(r, CRL_KEY_AXIS) > long_share * spread_of_centres(r);
    crl_bvh_frame better;
    if ((root || directed) && crl_find_frame(&b->items, s->frame, r->keys, r->count, &better)) {
        if (!(s->frame = malloc(sizeof better))) {
            return false;
        }
        *s->frame = better;
        node->owns_frame = true;
    }
    node->frame = s->frame;
    if (r->count > CRL_WIDTH &&
        (root || node->owns_frame || spread_of_centres(r) <= COARSE_KEYS * largest_value(r, 0))) {
        crl_write_keys(&b->items, s->frame, r->keys, r->count);
        *r = crl_range_of(r->keys, r->count);
    }
    bool polar = s->frame && s->frame->polar;
    return !polar || (node->radii = calloc(CRL_WIDTH, sizeof *node->radii));
}

/* Appends a node and those below it. With `may_defer`, small ranges are left as subtrees. */
static bool grow(builder *b, node_list *nodes, seed s, bool may_defer) {
    size_t index = nodes->count;
    if (!CRL_APPEND(*nodes, ((crl_bvh_node){.count = s.range.count})) ||
        !orient(b, &s, &nodes->at[index])) {
        return false;
    }
    if (s.range.count <= CRL_WIDTH) {
        for (uint32_t i = 0; i < s.range.count; i++) {
            put_item(&nodes->at[index], (int)i, s.range.keys[i].item);
        }
        return true;
    }
    crl_range pieces[CRL_WIDTH];
    int count = cut(&s.range, s.depth, pieces);
    for (int i = 0; i < count; i++) {
        seed child = {pieces[i], s.frame, s.depth + 1};
        if (pieces[i].count == 1) {
            put_item(&nodes->at[index], i, pieces[i].keys->item);
            continue;
        }
        nodes->at[index].slots |= 1U << i;
        nodes->at[index].child[i] = (uint32_t)(nodes->count - index);
        subtree later = {.seed = child, .parent = (uint32_t)index, .slot = i};
        bool deferred = may_defer && pieces[i].count <= b->grain;
        if (deferred ? !CRL_APPEND(b->subtrees, later) : !grow(b, nodes, child, may_defer)) {
            return false;
        }
    }
    return true;
}

static void grow_subtree(void *context, int thread, size_t first, size_t end) {
    builder *b = context;
    (void)thread;
    for (subtree *t = b->subtrees.at + first; t < b->subtrees.at + end; t++) {
        t->built = grow(b, &t->nodes, t->seed, false);
    }
}

static void free_nodes(crl_bvh_node *nodes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        free(nodes[i].owns_frame ? nodes[i].frame : NULL);
        free(nodes[i].radii);
    }
    free(nodes);
}

/* Moves the subtrees' nodes after those of the top, or else frees them. */
static bool join_subtrees(builder *b, crl_bvh *bvh, node_list *nodes, bool built) {
    size_t more = 0;
    for (size_t i = 0; i < b->subtrees.count; i++) {
        built = built && b->subtrees.at[i].built;
        more += b->subtrees.at[i].nodes.count;
    }
    built = built && CRL_RESERVE(*nodes, more) && CRL_RESERVE(bvh->subtrees, b->subtrees.count);
    for (size_t i = 0; i < b->subtrees.count; i++) {
        const subtree *t = &b->subtrees.at[i];
        if (built) {
            nodes->at[t->parent].child[t->slot] = (uint32_t)nodes->count - t->parent;
            bvh->subtrees.at[bvh->subtrees.count++] = (uint32_t)nodes->count;
            memcpy(nodes->at + nodes->count, t->nodes.at, t->nodes.count * sizeof *nodes->at);
            nodes->count += t->nodes.count;
        }
        free_nodes(t->nodes.at, built ? 0 : t->nodes.count);
    }
    free(b->subtrees.at);
    return built;
}

/* The boxes take over the keys' memory, since fresh pages cost as much as filling them does. Each
 * row of a node's boxes starts a cache line. */
static bool allocate_boxes(crl_bvh *bvh) {
    const size_t line = CRL_CACHE_LINE;
    char *memory = realloc(bvh->box_memory, bvh->count * sizeof *bvh->boxes + line);
    if (memory) {
        bvh->box_memory = memory;
        bvh->boxes = (void *)(memory + (line - (uintptr_t)memory % line));
    }
    return memory != NULL;
}

static void free_all_but_instances(crl_bvh *bvh) {
    free_nodes(bvh->nodes, bvh->count);
    free(bvh->box_memory);
    free(bvh->subtrees.at);
    *bvh = (crl_bvh){.instances = bvh->instances};
}

bool crl_bvh_build(crl_bvh *bvh, const crl_bvh_source *source, const uint32_t *shapes, size_t count,
                   int threads) {
    free_all_but_instances(bvh);
    size_t total = count + bvh->instances.count;
    if (total == 0) {
        return true;
    }
    crl_bvh_key *keys = bvh->box_memory = crl_allocate(total, BOX_BYTES);
    /* Most parts need one node, for which a list would take room for many. */
    node_list nodes = {malloc(sizeof *nodes.at), 0, 1};
    for (size_t i = 0; keys && i < total; i++) {
        keys[i].item = i < count ? shapes[i] : CRL_INSTANCE_ITEM | (uint32_t)(i - count);
    }
    builder b = {.items = {bvh, source}, .grain = LEAST_SUBTREE + total / SUBTREES};
    seed root = {.range = {.keys = keys, .count = (uint32_t)total}};
    bool built = keys && nodes.at && grow(&b, &nodes, root, total > b.grain);
    crl_parallel_for(threads, built ? b.subtrees.count : 0, 1, grow_subtree, &b);
    built = join_subtrees(&b, bvh, &nodes, built);
    bvh->nodes = nodes.at;
    bvh->count = nodes.count;
    if (!built || !allocate_boxes(bvh)) {
        free_all_but_instances(bvh);
        return false;
    }
    crl_bvh_fit(bvh, source, threads);
    return true;
}

void crl_bvh_free(crl_bvh *bvh) {
    free_all_but_instances(bvh);
    free(bvh->instances.at);
    *bvh = (crl_bvh){0};
}
