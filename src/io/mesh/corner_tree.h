/* The corners of a polygon that is being cut, and a k-d tree to find those within a triangle. */
#ifndef CIRCLET_IO_MESH_CORNER_TREE_H
#define CIRCLET_IO_MESH_CORNER_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct crl_polygon_corner {
    double u, v;
    struct crl_polygon_corner *previous, *next;
    struct crl_polygon_corner *ear_before, *ear_after; /* in the queue of ears, or NULL */
    uint32_t vertex;
    bool is_clipped;
    size_t node; /* its place in the tree */
} crl_polygon_corner;

/* The node of a range of nodes is its middle one, and the two halves are its children. */
typedef struct crl_corner_node {
    crl_polygon_corner *corner;
    double low[2], high[2]; /* around the range */
    double slanted[4][2];   /* a tighter box for corners along a slanting line */
    size_t unclipped;       /* in the range */
} crl_corner_node;

typedef struct crl_corner_tree {
    crl_corner_node *nodes;
    size_t count;
} crl_corner_tree;

/* Twice the signed area of the triangle of a, b and the point (u, v). */
static inline double crl_turn_to(const crl_polygon_corner *a, const crl_polygon_corner *b, double u,
                                 double v) {
    return (b->u - a->u) * (v - a->v) - (b->v - a->v) * (u - a->u);
}

/* `corners` has as many as the tree has nodes. */
void crl_corner_tree_build(const crl_corner_tree *tree, crl_polygon_corner *corners);
void crl_corner_tree_clip(const crl_corner_tree *tree, crl_polygon_corner *corner);

typedef bool crl_corner_test(const crl_polygon_corner *const triangle[3],
                             const crl_polygon_corner *corner);

/* Whether `test` holds for an unclipped corner. It may pass over those outside the triangle, which
 * is counter-clockwise. */
bool crl_corner_tree_any(const crl_corner_tree *tree, const crl_polygon_corner *const triangle[3],
                         crl_corner_test *test);

#endif
