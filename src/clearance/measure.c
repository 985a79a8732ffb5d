/* A pipe is first measured with round ends, which can only make its gap smaller. If the closest
 * point is then on an end that should be flat, the pipe is measured again as its walls and caps. */
#include "clearance/measure.h"

#include "common/assertion.h"
#include "scene/curves.h"

#include <float.h>

/* A direction is square to a centre line within this cosine, which moves a gap by 1e-14 radii. */
static const double SQUARE_COSINE = 1e-7;
/* Pipes overlap wall to wall within this cosine: 3 degrees, for the rounding of short pieces. */
static const double WALL_COSINE = 0.05;
/* Centre lines nearer than this fraction of the tubes meet, and have no direction between them. */
static const double MEETING_PER_TUBE = 0.01;

/* A bend's wall is measured in this many arcs, so that an end's ball hides no minimum beside it. */
enum { WALL_ARCS = 4, MOST_SURFACES = WALL_ARCS + 2 };

static bool has_flat_end(const crl_body *body) {
    return body->flat[0] || body->flat[1];
}

static double rough_size(const crl_body *body) {
    double size = body->form.radius + body->shape.tube;
    for (int k = 0; k < circlet_column_count(body->shape.kind); k++) {
        size += fabs(body->shape.value[k]);
    }
    return size;
}

static double bound_of(const crl_body *a, const crl_body *b) {
    return crl_pair_accuracy(&a->shape, &b->shape) +
           DBL_EPSILON * (a->rounded * vec_largest(crl_corner(&a->shape, 0)) +
                          b->rounded * vec_largest(crl_corner(&b->shape, 0)));
}

/* The bound is worked out only for a gap that is near enough to 0 or the limit for it to matter. */
static bool is_close(const crl_body *a, const crl_body *b, double *gap, double limit) {
    double slack = CRL_SLACK * (rough_size(a) + rough_size(b));
    return crl_is_under(gap, limit,
                        fabs(*gap) <= slack || fabs(*gap - limit) <= slack ? bound_of(a, b) : 0);
}

static crl_spot spot_of(const circlet_distance_result *result, uint32_t a, uint32_t b) {
    return (crl_spot){result->distance, {vec_load(result->a), vec_load(result->b)}, {a, b}};
}

static crl_spot measure_shapes(const crl_job *job, const circlet_shape *a, const circlet_shape *b) {
    /* Should a solver refuse the pair, a gap of 0 is reported, and never a pass. */
    circlet_distance_result result = {0};
    if (crl_any_distance(a, b, &result, &job->batch) != CIRCLET_OK) {
        result = (circlet_distance_result){0};
    }
    return spot_of(&result, CRL_NONE, CRL_NONE);
}

/* Two centre lines at their closest. */
typedef struct {
    crl_spot spot; /* with the tubes */
    vec centre[2];
    vec towards[2]; /* the other; 0 where they meet */
    bool meet;
} approach;

static approach approach_of(const crl_job *job, circlet_shape a, circlet_shape b) {
    const double tubes[2] = {a.tube, b.tube};
    a.tube = b.tube = 0;
    approach p = {.spot = measure_shapes(job, &a, &b)};
    p.meet = p.spot.gap <= MEETING_PER_TUBE * (tubes[0] + tubes[1]);
    for (int k = 0; k < 2; k++) {
        p.centre[k] = p.spot.point[k];
        p.towards[k] = p.meet ? (vec){0} : vec_unit(vec_sub(p.spot.point[!k], p.spot.point[k]));
    }
    for (int k = 0; k < 2; k++) {
        p.spot.point[k] = vec_step(p.centre[k], p.towards[k], tubes[k]);
    }
    p.spot.gap -= tubes[0] + tubes[1];
    return p;
}

/* How far a body's closest point leans out over a flat end, as a cosine. */
static double lean_of(const crl_body *body, const approach *p, int side) {
    double lean = 0;
    for (int end = 0; end < 2; end++) {
        /* A centre line that meets something within a radius of a bare end has poked into it. */
        double near = (p->meet && body->exposed[end] ? 1 : MEETING_PER_TUBE) * body->shape.tube;
        if (body->flat[end] &&
            vec_distance(p->centre[side], crl_core_end(&body->form, end)) <= near) {
            vec outward = crl_core_outward(&body->form, end);
            lean = greater(lean, p->meet ? 1 : vec_dot(p->towards[side], outward));
        }
    }
    return lean;
}

static circlet_shape cap_of(const crl_body *body, int end) {
    crl_body cap = crl_ball_at(crl_core_end(&body->form, end), body->shape.tube);
    if (body->flat[end]) {
        cap.shape.kind = CIRCLET_DISK;
        cap.shape.tube = 0;
        vec_store(cap.shape.value + CRL_NORMAL, crl_core_outward(&body->form, end));
        cap.shape.value[CRL_RADIUS] = body->shape.tube;
    }
    return cap.shape;
}

static int surfaces_of(const crl_body *body, circlet_shape surfaces[MOST_SURFACES]) {
    int count = 0;
    bool straight = body->form.kind == CIRCLET_SEGMENT;
    if (!has_flat_end(body) || straight) {
        surfaces[count++] = body->shape;
    }
    if (!has_flat_end(body)) {
        return count;
    }
    if (straight) {
        surfaces[0].kind = CIRCLET_CYLINDER;
        surfaces[0].value[CRL_RADIUS] = body->shape.tube;
        surfaces[0].tube = 0;
        count = circlet_validate(&surfaces[0], NULL) == CIRCLET_OK;
    }
    for (int i = 0; !straight && i < WALL_ARCS; i++) {
        double step = body->form.length / WALL_ARCS;
        surfaces[count++] =
            crl_core_stretch(&body->form, i * step, (i + 1) * step, body->shape.tube);
    }
    for (int end = 0; end < 2; end++) {
        if (!straight || !body->flat[end] || count == 0) {
            surfaces[count++] = cap_of(body, end);
        }
    }
    CRL_ASSERT(count <= MOST_SURFACES);
    return count;
}

/* Whether the closest point on one of a body's surfaces belongs to the body. */
static bool is_on_wall(const crl_body *body, const circlet_shape *surface, const approach *p,
                       int side) {
    if (!has_flat_end(body) || surface->kind != CIRCLET_ARC) {
        return true;
    }
    vec tangent = crl_core_tangent(&body->form, crl_core_position(&body->form, p->centre[side]));
    return p->meet ? lean_of(body, p, side) == 0
                   : fabs(vec_dot(tangent, p->towards[side])) <= sqrt(SQUARE_COSINE);
}

/* A bend may overlap something in two places. The one that counts is nearest to `deepest`. */
static bool is_better(const crl_spot *spot, const crl_spot *best, vec deepest) {
    return spot->gap <= 0 && best->gap <= 0
               ? vec_distance(spot->point[0], deepest) < vec_distance(best->point[0], deepest)
               : spot->gap < best->gap;
}

static crl_spot measure_surfaces(const crl_job *job, const crl_body *a, const crl_body *b,
                                 vec deepest) {
    circlet_shape of_a[MOST_SURFACES];
    circlet_shape of_b[MOST_SURFACES];
    int count_a = surfaces_of(a, of_a);
    int count_b = surfaces_of(b, of_b);
    crl_spot nearest = {.gap = INFINITY};
    for (int i = 0; i < count_a; i++) {
        for (int j = 0; j < count_b; j++) {
            approach p = approach_of(job, of_a[i], of_b[j]);
            if (is_better(&p.spot, &nearest, deepest) && is_on_wall(a, &of_a[i], &p, 0) &&
                is_on_wall(b, &of_b[j], &p, 1)) {
                nearest = p.spot;
            }
        }
    }
    return nearest;
}

static crl_spot measure_pipes(const crl_job *job, const crl_body *a, const crl_body *b,
                              double limit) {
    double bound = bound_of(a, b);
    approach round = approach_of(job, a->shape, b->shape);
    double lean = greater(lean_of(a, &round, 0), lean_of(b, &round, 1));
    if (lean <= SQUARE_COSINE || round.spot.gap > greater(limit, 0) + bound) {
        return round.spot;
    }
    crl_spot flat = measure_surfaces(job, a, b, round.spot.point[0]);
    if (flat.gap > bound) {
        return flat;
    }
    if (lean <= WALL_COSINE) {
        return round.spot;
    }
    flat.gap = -lesser(-round.spot.gap, crl_overlap(a, b, round.spot.gap));
    return flat;
}

bool crl_measure(const crl_job *job, const crl_body *a, const crl_body *b, double limit,
                 crl_spot *spot) {
    /* The earlier shape goes first, so that a gap has the same bits from whichever side. */
    if (a->id > b->id) {
        bool under = crl_measure(job, b, a, limit, spot);
        *spot = (crl_spot){spot->gap, {spot->point[1], spot->point[0]}, {a->id, b->id}};
        return under;
    }
    *spot = has_flat_end(a) || has_flat_end(b) ? measure_pipes(job, a, b, limit)
                                               : measure_shapes(job, &a->shape, &b->shape);
    spot->shape[0] = a->id;
    spot->shape[1] = b->id;
    return is_close(a, b, &spot->gap, limit);
}

typedef struct {
    const crl_target *target;
    const crl_body *body;
    double limit;
    crl_spot *nearest;
    bool found;
} pipe_search;

static bool try_nearer(void *context, uint32_t shape) {
    pipe_search *search = context;
    const crl_target *target = search->target;
    if (target->wanted && !target->wanted(target->context, shape)) {
        return true;
    }
    crl_body other = crl_body_in_scene(target->scene, shape);
    const crl_spot *nearest = search->nearest;
    crl_spot spot;
    if (crl_measure(target->job, search->body, &other, search->limit, &spot) &&
        (!search->found || spot.gap < nearest->gap ||
         (spot.gap == nearest->gap && shape < nearest->shape[1]))) {
        *search->nearest = spot;
        search->found = true;
    }
    return true;
}

bool crl_measure_nearest(const crl_target *target, const crl_body *body, double limit,
                         crl_spot *spot) {
    circlet_distance_result round;
    double reach = greater(limit, 0) + target->slack;
    uint32_t shape = crl_scene_nearest(target->job, target->scene, target->part, &body->shape,
                                       reach, target->wanted, target->context, &round);
    if (shape == CRL_NONE) {
        return false;
    }
    if (!has_flat_end(body)) {
        crl_body other = crl_body_in_scene(target->scene, shape);
        *spot = spot_of(&round, body->id, shape);
        return is_close(body, &other, &spot->gap, limit);
    }
    pipe_search search = {target, body, limit, spot, false};
    try_nearer(&search, shape);
    if (!search.found || spot->gap > round.distance + target->slack) {
        reach = search.found ? greater(spot->gap, 0) + target->slack : reach;
        crl_scene_near(target->scene, target->part, &body->shape, reach, try_nearer, &search);
    }
    return search.found;
}
