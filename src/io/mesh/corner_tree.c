#include "io/mesh/corner_tree.h"

#include "common/space.h"

#include <float.h>
#include <stdlib.h>

/* A range this short is scanned. */
enum { LEAF_SIZE = 16 };

static int by_u(const void *first, const void *second) {
    const crl_polygon_corner *a = ((const crl_corner_node *)first)->corner;
    const crl_polygon_corner *b = ((const crl_corner_node *)second)->corner;
    return (a->u > b->u) - (a->u < b->u);
}

static int by_v(const void *first, const void *second) {
    const crl_polygon_corner *a = ((const crl_corner_node *)first)->corner;
    const crl_polygon_corner *b = ((const crl_corner_node *)second)->corner;
    return (a->v > b->v) - (a->v < b->v);
}

/* The box that runs along the line from the first corner to the last. */
static void fit_slanted(const crl_corner_node *nodes, size_t count, double box[4][2]) {
    static const double ROUNDING = 64 * DBL_EPSILON;
    const crl_polygon_corner *first = nodes[0].corner;
    const crl_polygon_corner *last = nodes[count - 1].corner;
    vec along = vec_unit((vec){last->u - first->u, last->v - first->v, 0});
    along.x += vec_sum(along) == 0;
    double low[2] = {0, 0};
    double high[2] = {0, 0};
    for (size_t i = 1; i < count; i++) {
        double u = nodes[i].corner->u - first->u;
        double v = nodes[i].corner->v - first->v;
        const double place[2] = {u * along.x + v * along.y, v * along.x - u * along.y};
        for (int k = 0; k < 2; k++) {
            low[k] = lesser(low[k], place[k]);
            high[k] = greater(high[k], place[k]);
        }
    }
    double slack =
        ROUNDING * (fabs(first->u) + fabs(first->v) + high[0] - low[0] + high[1] - low[1]);
    for (int i = 0; i < 4; i++) {
        double s = i & 1 ? high[0] + slack : low[0] - slack;
        double t = i & 2 ? high[1] + slack : low[1] - slack;
        box[i][0] = first->u + s * along.x - t * along.y;
        box[i][1] = first->v + s * along.y + t * along.x;
    }
}

static void build(crl_corner_node *nodes, size_t count) {
    crl_corner_node all = {
        .low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}, .unclipped = count};
    for (size_t i = 0; i < count; i++) {
        const double point[2] = {nodes[i].corner->u, nodes[i].corner->v};
        for (int k = 0; k < 2; k++) {
            all.low[k] = lesser(all.low[k], point[k]);
            all.high[k] = greater(all.high[k], point[k]);
        }
    }
    size_t middle = count / 2;
    bool is_wide = all.high[0] - all.low[0] > all.high[1] - all.low[1];
    qsort(nodes, count, sizeof *nodes, is_wide ? by_u : by_v);
    fit_slanted(nodes, count, all.slanted);
    if (count > LEAF_SIZE) {
        build(nodes, middle);
        build(nodes + middle + 1, count - middle - 1);
    }
    all.corner = nodes[middle].corner;
    nodes[middle] = all;
}

void crl_corner_tree_build(const crl_corner_tree *tree, crl_polygon_corner *corners) {
    for (size_t i = 0; i < tree->count; i++) {
        tree->nodes[i] = (crl_corner_node){.corner = &corners[i]};
    }
    build(tree->nodes, tree->count);
    for (size_t i = 0; i < tree->count; i++) {
        tree->nodes[i].corner->node = i;
    }
}

void crl_corner_tree_clip(const crl_corner_tree *tree, crl_polygon_corner *corner) {
    corner->is_clipped = true;
    for (size_t first = 0, end = tree->count;;) {
        size_t middle = first + (end - first) / 2;
        tree->nodes[middle].unclipped--;
        if (corner->node == middle || end - first <= LEAF_SIZE) {
            return;
        }
        first = corner->node > middle ? middle + 1 : first;
        end = corner->node < middle ? middle : end;
    }
}

static bool misses(const crl_corner_node *box, const crl_polygon_corner *const t[3]) {
    if (greater(t[0]->u, greater(t[1]->u, t[2]->u)) < box->low[0] ||
        greater(t[0]->v, greater(t[1]->v, t[2]->v)) < box->low[1] ||
        lesser(t[0]->u, lesser(t[1]->u, t[2]->u)) > box->high[0] ||
        lesser(t[0]->v, lesser(t[1]->v, t[2]->v)) > box->high[1]) {
        return true;
    }
    for (int i = 0; i < 3; i++) {
        const crl_polygon_corner *a = t[i];
        const crl_polygon_corner *b = t[(i + 1) % 3];
        int outside = 0;
        while (outside < 4 &&
               crl_turn_to(a, b, box->slanted[outside][0], box->slanted[outside][1]) < 0) {
            outside++;
        }
        if (outside == 4) {
            return true;
        }
    }
    return false;
}

bool crl_corner_tree_any(const crl_corner_tree *tree, const crl_polygon_corner *const triangle[3],
                         crl_corner_test *test) {
    size_t middle = tree->count / 2;
    if (tree->nodes[middle].unclipped == 0 || misses(&tree->nodes[middle], triangle)) {
        return false;
    }
    bool is_leaf = tree->count <= LEAF_SIZE;
    for (size_t i = is_leaf ? 0 : middle; i < (is_leaf ? tree->count : middle + 1); i++) {
        if (!tree->nodes[i].corner->is_clipped && test(triangle, tree->nodes[i].corner)) {
            return true;
        }
    }
    const crl_corner_tree below = {tree->nodes, middle};
    const crl_corner_tree above = {tree->nodes + middle + 1, tree->count - middle - 1};
    return !is_leaf && (crl_corner_tree_any(&below, triangle, test) ||
                        crl_corner_tree_any(&above, triangle, test));
}
