/* Ear clipping, in the coordinate plane that the polygon faces most. */
#include "io/mesh/polygon.h"

#include "io/mesh/corner_tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Polygons up to this size, which is nearly all of them, are cut without allocating. */
enum { SMALL_POLYGON = 32 };

/* A backward turn smaller than this share of the polygon's area is rounding in the file. */
static const double FLAT_SHARE = 1e-6;

typedef crl_polygon_corner corner;

typedef struct clipper {
    crl_corner_tree tree;
    corner ears; /* the head of their circular queue, and no corner itself */
    size_t count;
    uint32_t *out;
} clipper;

static double turn(const corner *a, const corner *b, const corner *c) {
    return crl_turn_to(a, b, c->u, c->v);
}

static bool coincide(const corner *a, const corner *b) {
    return a->u == b->u && a->v == b->v;
}

/* The axis that the polygon faces most. Sets `area` to twice its signed area across that axis,
 * summed from its first corner to keep digits far from the origin. */
static int facing_axis(const double *vertices, const uint32_t *corners, size_t count,
                       double *area) {
    const double *origin = vertices + 3 * (size_t)corners[0];
    double signed_area[3] = {0};
    double swept[3] = {0}; /* unlike the area, this does not vanish for a bow tie */
    for (size_t i = 1; i + 1 < count; i++) {
        const double *p = vertices + 3 * (size_t)corners[i];
        const double *q = vertices + 3 * (size_t)corners[i + 1];
        for (int axis = 0; axis < 3; axis++) {
            int u = (axis + 1) % 3;
            int v = (axis + 2) % 3;
            double part =
                (p[u] - origin[u]) * (q[v] - origin[v]) - (p[v] - origin[v]) * (q[u] - origin[u]);
            signed_area[axis] += part;
            swept[axis] += fabs(part);
        }
    }
    int axis = swept[1] > swept[0] ? 1 : 0;
    axis = swept[2] > swept[axis] ? 2 : axis;
    *area = signed_area[axis];
    return axis;
}

/* Lays the polygon out as a counter-clockwise ring, and returns twice its area there. */
static double project(const double *vertices, const uint32_t *corners, size_t count, corner *ring) {
    double area = 0;
    int axis = facing_axis(vertices, corners, count, &area);
    double mirror = area < 0 ? -1 : 1;
    for (size_t i = 0; i < count; i++) {
        const double *p = vertices + 3 * (size_t)corners[i];
        ring[i] = (corner){.u = p[(axis + 1) % 3],
                           .v = mirror * p[(axis + 2) % 3],
                           .previous = &ring[i > 0 ? i - 1 : count - 1],
                           .next = &ring[i + 1 < count ? i + 1 : 0],
                           .vertex = corners[i]};
    }
    return fabs(area);
}

/* Whether the fan from `apex` covers the ring exactly: none of its triangles turns backward. */
static bool fan_fits(const corner *apex, double slack) {
    for (const corner *c = apex->next; c->next != apex; c = c->next) {
        if (turn(apex, c, c->next) < -slack) {
            return false;
        }
    }
    return true;
}

static uint32_t *put_triangle(uint32_t *out, const corner *a, const corner *b, const corner *c) {
    out[0] = a->vertex;
    out[1] = b->vertex;
    out[2] = c->vertex;
    return out + 3;
}

static void put_fan(uint32_t *out, const corner *apex) {
    for (const corner *c = apex->next; c->next != apex; c = c->next) {
        out = put_triangle(out, apex, c, c->next);
    }
}

/* Whether the edge from the triangle's corner `at` to `p` leads into the triangle. */
static bool leads_inside(const corner *before, const corner *at, const corner *after,
                         const corner *p) {
    return turn(before, at, p) > 0 && turn(at, after, p) > 0;
}

/* A polygon with a hole visits both ends of the bridge to it twice. The second visit blocks a
 * triangle on the first only if one of its edges enters the triangle. */
static bool blocks(const corner *const triangle[3], const corner *p) {
    if (p == triangle[0] || p == triangle[1] || p == triangle[2]) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        if (coincide(triangle[i], p)) {
            const corner *before = triangle[(i + 2) % 3];
            const corner *after = triangle[(i + 1) % 3];
            return leads_inside(before, p, after, p->previous) ||
                   leads_inside(before, p, after, p->next);
        }
    }
    return turn(triangle[2], triangle[0], p) >= 0 && turn(triangle[0], triangle[1], p) >= 0 &&
           turn(triangle[1], triangle[2], p) >= 0;
}

static bool is_ear(const crl_corner_tree *tree, const corner *tip) {
    const corner *const triangle[3] = {tip->previous, tip, tip->next};
    /* A repeated corner, or a spike of no width, comes off without changing what is covered. */
    if (coincide(tip, tip->next) || coincide(tip->previous, tip->next)) {
        return true;
    }
    return turn(tip->previous, tip, tip->next) > 0 && !crl_corner_tree_any(tree, triangle, blocks);
}

static void dequeue(corner *c) {
    if (c->ear_after) {
        c->ear_before->ear_after = c->ear_after;
        c->ear_after->ear_before = c->ear_before;
        c->ear_before = c->ear_after = NULL;
    }
}

/* An ear goes to the back of the queue, so the cuts spread round the ring and make few slivers. */
static void review(clipper *clip, corner *c) {
    dequeue(c);
    if (is_ear(&clip->tree, c)) {
        c->ear_before = clip->ears.ear_before;
        c->ear_after = &clip->ears;
        c->ear_before->ear_after = clip->ears.ear_before = c;
    }
}

/* Clips ears until one triangle is left or no ear is, and returns a corner of what remains. */
static corner *clip_ears(clipper *clip, corner *ring) {
    for (size_t i = 0; i < clip->count; i++, ring = ring->next) {
        review(clip, ring);
    }
    for (; clip->count > 3 && clip->ears.ear_after != &clip->ears; clip->count--) {
        corner *tip = clip->ears.ear_after;
        clip->out = put_triangle(clip->out, tip->previous, tip, tip->next);
        tip->previous->next = tip->next;
        tip->next->previous = tip->previous;
        dequeue(tip);
        crl_corner_tree_clip(&clip->tree, tip);
        review(clip, tip->previous);
        review(clip, tip->next);
        ring = tip->next;
    }
    return ring;
}

static crl_polygon_result cut(clipper *clip, corner *ring, double area) {
    /* Clipping an ear changes only its neighbours, unless the polygon touches itself. */
    enum { ROUNDS = 4 };
    clip->ears.ear_before = clip->ears.ear_after = &clip->ears;
    for (int round = 0; round < ROUNDS && clip->count > 3 && !fan_fits(ring, 0); round++) {
        if (round == 0) {
            crl_corner_tree_build(&clip->tree, ring);
        }
        ring = clip_ears(clip, ring);
    }
    /* A fan covers every point that the ring winds round, so it errs on the safe side. */
    put_fan(clip->out, ring);
    return fan_fits(ring, FLAT_SHARE * area) ? CRL_POLYGON_EXACT : CRL_POLYGON_TANGLED;
}

crl_polygon_result crl_triangulate(const double *vertices, const uint32_t *corners, size_t count,
                                   uint32_t *triangles) {
    if (count <= 3) {
        memcpy(triangles, corners, 3 * sizeof *corners);
        return CRL_POLYGON_EXACT;
    }
    corner small[SMALL_POLYGON];
    crl_corner_node small_nodes[SMALL_POLYGON];
    bool is_small = count <= SMALL_POLYGON;
    corner *ring = is_small ? small : malloc(count * sizeof *ring);
    crl_corner_tree tree = {is_small ? small_nodes : malloc(count * sizeof *tree.nodes), count};
    clipper clip = {.tree = tree, .count = count, .out = triangles};
    crl_polygon_result result = CRL_POLYGON_NO_MEMORY;
    if (ring && tree.nodes) {
        result = cut(&clip, ring, project(vertices, corners, count, ring));
    }
    if (!is_small) {
        free(ring);
        free(tree.nodes);
    }
    return result;
}
