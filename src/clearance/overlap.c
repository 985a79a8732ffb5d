/* The overlap of two bodies is the least of their overlaps along a few axes: the normals of their
 * faces, and the directions across an edge of each. For two triangles that is exact. */
#include "clearance/measure.h"

/* Centre lines are apart if their distance is over this fraction of the tubes. */
static const double APART_PER_TUBE = 1e-6;
/* Edges nearer to parallel than this sine give no axis. */
static const double LEAST_SINE = 1e-9;

/* The points at which a bend's extent is taken, and the most edges that a body has. */
enum { ARC_STEPS = 16, MOST_EDGES = 3 };

static double ring_extent(vec axis, double radius, vec direction) {
    return radius * vec_length(vec_cross(axis, direction));
}

static double curve_extent(const crl_body *body, vec origin, vec direction) {
    const crl_core *form = &body->form;
    int steps = form->kind == CIRCLET_ARC ? ARC_STEPS : 1;
    double extent = -INFINITY;
    for (int i = 0; i <= steps; i++) {
        double position = form->length * i / steps;
        bool is_ball = (i == 0 && !body->exposed[0]) || (i == steps && !body->exposed[1]);
        double tube =
            is_ball ? body->shape.tube
                    : ring_extent(crl_core_tangent(form, position), body->shape.tube, direction);
        extent = greater(
            extent, vec_dot(vec_sub(crl_core_point(form, position), origin), direction) + tube);
    }
    return extent;
}

double crl_extent(const crl_body *body, vec origin, vec direction) {
    const circlet_shape *shape = &body->shape;
    if (crl_is_curve(body)) {
        return curve_extent(body, origin, direction);
    }
    double extent = -INFINITY;
    for (int k = 0; k < crl_defining_points(shape->kind); k++) {
        extent = greater(extent, vec_dot(vec_sub(crl_corner(shape, k), origin), direction));
    }
    if (crl_is_unbounded(shape->kind)) {
        double along = vec_dot(body->form.u, direction);
        extent =
            (shape->kind == CIRCLET_LINE ? fabs(along) : along) > LEAST_SINE ? INFINITY : extent;
    } else if (shape->kind == CIRCLET_DISK) {
        extent += ring_extent(body->form.normal, body->form.radius, direction);
    } else if (shape->kind == CIRCLET_CYLINDER) {
        vec axis = vec_unit(vec_sub(crl_corner(shape, 1), crl_corner(shape, 0)));
        extent += ring_extent(axis, shape->value[CRL_RADIUS], direction);
    }
    return extent + shape->tube;
}

static double overlap_along(const crl_body *a, const crl_body *b, vec axis) {
    if (vec_largest(axis) <= LEAST_SINE) {
        return INFINITY;
    }
    vec origin = crl_corner(&a->shape, 0);
    vec forward = vec_unit(axis);
    vec back = vec_scale(forward, -1);
    return lesser(crl_extent(a, origin, forward) + crl_extent(b, origin, back),
                  crl_extent(a, origin, back) + crl_extent(b, origin, forward));
}

/* The unit directions of a body's straight edges or axis. */
static int edges_of(const crl_body *body, vec edges[MOST_EDGES]) {
    const circlet_shape *shape = &body->shape;
    if (crl_is_unbounded(shape->kind)) {
        edges[0] = body->form.u;
        return 1;
    }
    int points = crl_defining_points(shape->kind);
    int count = shape->kind == CIRCLET_TRIANGLE ? 3 : points == 2;
    for (int k = 0; k < count; k++) {
        edges[k] = vec_unit(vec_sub(crl_corner(shape, (k + 1) % points), crl_corner(shape, k)));
    }
    return count;
}

/* The least overlap along the axes that body a offers by itself. */
static double overlap_by_faces(const crl_body *a, const crl_body *b) {
    vec edges[MOST_EDGES];
    int count = edges_of(a, edges);
    vec normal = count == 3 ? vec_cross(edges[0], edges[1]) : (count ? edges[0] : a->form.normal);
    double overlap = overlap_along(a, b, normal);
    if (count == 1 && (CRL_KINDS[a->shape.kind].solid || !CRL_KINDS[b->shape.kind].filled)) {
        vec between = vec_unit(vec_sub(crl_point_of(b), crl_point_of(a)));
        overlap =
            lesser(overlap, overlap_along(a, b, vec_cross(normal, vec_cross(between, normal))));
    }
    for (int end = 0; end < 2; end++) {
        if (a->exposed[end]) {
            vec inward = vec_scale(crl_core_outward(&a->form, end), -1);
            overlap = lesser(overlap, crl_extent(b, crl_core_end(&a->form, end), inward));
        }
    }
    return overlap;
}

double crl_overlap(const crl_body *a, const crl_body *b, double gap) {
    double tubes = a->shape.tube + b->shape.tube;
    bool apart = gap + tubes > APART_PER_TUBE * tubes;
    bool exposed = a->exposed[0] || a->exposed[1] || b->exposed[0] || b->exposed[1];
    if (gap > 0 || (apart && !exposed)) {
        return greater(0, 0 - gap);
    }
    double overlap = lesser(overlap_by_faces(a, b), overlap_by_faces(b, a));
    /* Curves and points are parted by a step across them. A curve through a face is not parted by
     * slipping over that face's edge, since the next face is there. */
    bool filled[2] = {CRL_KINDS[a->shape.kind].filled, CRL_KINDS[b->shape.kind].filled};
    if (apart || (!filled[0] && !filled[1])) {
        overlap = lesser(overlap, tubes > 0 && apart ? -gap : tubes);
    }
    vec edges[2][MOST_EDGES];
    int counts[2] = {edges_of(a, edges[0]), edges_of(b, edges[1])};
    for (int i = 0; filled[0] && filled[1] && i < counts[0]; i++) {
        for (int j = 0; j < counts[1]; j++) {
            overlap = lesser(overlap, overlap_along(a, b, vec_cross(edges[0][i], edges[1][j])));
        }
    }
    return isfinite(overlap) ? greater(overlap, 0) : tubes;
}
