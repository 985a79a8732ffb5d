/* A point is inside a closed shell if a ray from it leaves more often than it enters. A ray can
 * slip through a crack or a small hole, so several vote, on each shell apart. */
#include "clearance/solids.h"

/* The most rays that vote, and the lines that are tried through a point beside an open shell. */
enum { VOTERS = 5, LINES = 24 };
/* Loose faces surround a point, as those of a badly cracked solid do, if this many lines meet them
 * both ways. */
enum { FLANKED_LINES = 2 * LINES / 3 };
/* A point is on a face if it is nearer than this fraction of its distance from the corners. */
static const double ON_FACE = 1e-6;
/* A line grazes a face within this fraction of its length, which covers the rounding of text. */
static const double GRAZING = 1e-4;

typedef struct {
    crl_caster *caster;
    uint32_t part;
    bool closed; /* which shells count */
    vec origin, direction;
    double least, first; /* for the first crossing */
} ray;

/* Direction i of a Fibonacci spiral over half of the sphere, taken in an order that spreads the
 * first few, and tilted off the axes and diagonals that a design would favour. */
static vec direction_of(int i) {
    const double golden_angle = 2.399963229728653;
    const double tilt_cosine = 0.8253356149096783;
    const double tilt_sine = 0.5646424733950354;
    int k = (7 * i + 3) % LINES;
    double z = (k + 0.5) / LINES;
    double x = sqrt(1 - z * z) * cos(golden_angle * k);
    double y = sqrt(1 - z * z) * sin(golden_angle * k);
    vec direction = {x, tilt_cosine * y - tilt_sine * z, tilt_sine * y + tilt_cosine * z};
    return vec_scale(direction, i % 2 ? -1 : 1);
}

/* The distance to where a ray crosses a face, or 0. An edge's test only changes sign between the
 * two faces that share it, so no ray passes between them. */
static double crossing_of(const ray *r, const circlet_shape *face, bool *leaves) {
    vec a = vec_sub(crl_corner(face, 0), r->origin);
    vec b = vec_sub(crl_corner(face, 1), r->origin);
    vec c = vec_sub(crl_corner(face, 2), r->origin);
    *leaves = vec_dot(r->direction, vec_cross(a, b)) > 0;
    if ((vec_dot(r->direction, vec_cross(b, c)) > 0) != *leaves ||
        (vec_dot(r->direction, vec_cross(c, a)) > 0) != *leaves) {
        return 0;
    }
    vec normal = vec_unit(crl_face_normal(face));
    double slope = vec_dot(r->direction, normal);
    double distance = slope != 0 ? vec_dot(a, normal) / slope : 0;
    return distance > (r->closed ? 0 : ON_FACE * vec_length(a)) ? distance : 0;
}

static size_t group_of(const crl_solids *solids, uint32_t part) {
    return crl_traits_of(&solids->scene->annotations, part)->mesh_group;
}

static bool note_crossing(void *context, uint32_t shape) {
    ray *r = context;
    const crl_solids *solids = r->caster->solids;
    crl_shape_facts facts = crl_scene_facts(solids->scene, shape);
    circlet_shape face = crl_scene_shape(solids->scene, shape);
    bool leaves = false;
    bool flipped = false;
    if (facts.role != CRL_FACE || crossing_of(r, &face, &leaves) == 0) {
        return true;
    }
    uint32_t index = crl_shell_of(solids, shape, &flipped);
    const crl_shell *shell = index == CRL_NONE ? NULL : &solids->shells.at[index];
    bool counts = shell && shell->closed == r->closed &&
                  (facts.part == r->part ||
                   (shell->shared && group_of(solids, facts.part) == group_of(solids, r->part)));
    return !counts || CRL_APPEND(r->caster->crossings,
                                 ((crl_keyed){.key = index, .index = leaves != flipped}));
}

static bool trace(ray *r, uint32_t part, crl_shape_visit *visit) {
    circlet_shape shape = {.kind = CIRCLET_RAY};
    vec_store(shape.value, r->origin);
    vec_store(shape.value + 3, r->direction);
    return crl_scene_near(r->caster->solids->scene, part, &shape, 0, visit, r);
}

/* Replaces the caster's crossings. Without memory there are none, and the job has failed. */
static void cast(ray *r) {
    crl_caster *caster = r->caster;
    bool shared = crl_part_has(caster->solids, r->part, CRL_HAS_SHARED);
    caster->crossings.count = 0;
    if (!crl_job_got(caster->solids->job, trace(r, shared ? CRL_NONE : r->part, note_crossing) &&
                                              crl_keyed_sort(&caster->crossings, 1))) {
        caster->crossings.count = 0;
    }
}

/* Adds a vote for each shell that the latest ray starts in. */
static void vote(crl_caster *caster) {
    const crl_keyed_list *crossings = &caster->crossings;
    for (size_t first = 0, end = 0; first < crossings->count; first = end) {
        uint64_t shell = crossings->at[first].key;
        int winding = 0;
        for (; end < crossings->count && crossings->at[end].key == shell; end++) {
            winding += crossings->at[end].index ? 1 : -1;
        }
        if (caster->solids->shells.at[shell].oriented ? winding : winding % 2) {
            crl_job_got(caster->solids->job, CRL_APPEND(caster->shells, (crl_keyed){.key = shell}));
        }
    }
    crl_job_got(caster->solids->job, crl_keyed_sort(&caster->shells, 1));
}

/* Whether each shell with a vote has this many. The votes are sorted. */
static bool is_unanimous(const crl_keyed_list *votes, size_t rays) {
    for (size_t i = 0; i < votes->count; i += rays) {
        if (i + rays > votes->count || votes->at[i].key != votes->at[i + rays - 1].key) {
            return false;
        }
    }
    return true;
}

void crl_find_shells_around(crl_caster *caster, uint32_t part, vec point) {
    crl_keyed_list *votes = &caster->shells;
    votes->count = 0;
    size_t rays = 0;
    while (crl_part_has(caster->solids, part, CRL_HAS_CLOSED) && rays < VOTERS &&
           (rays < 2 || !is_unanimous(votes, rays))) {
        cast(&(ray){caster, part, true, point, direction_of((int)rays++), 0, 0});
        vote(caster);
    }
    size_t kept = 0;
    for (size_t i = 0; i + rays / 2 < votes->count; i++) {
        if (votes->at[i].key == votes->at[i + rays / 2].key &&
            (kept == 0 || votes->at[kept - 1].key != votes->at[i].key)) {
            votes->at[kept++] = votes->at[i];
        }
    }
    votes->count = kept;
}

uint32_t crl_solid_around(crl_caster *caster, uint32_t part, vec point) {
    crl_find_shells_around(caster, part, point);
    uint32_t solid = CRL_NONE;
    int depth = 0;
    for (size_t i = 0; i < caster->shells.count; i++) {
        uint32_t shell = (uint32_t)caster->shells.at[i].key;
        bool cavity = crl_model_of(caster->solids, shell)->cavity;
        depth += cavity ? -1 : 1;
        solid = !cavity && crl_is_member(caster->solids, part, shell) ? shell : solid;
    }
    return depth > 0 ? solid : CRL_NONE;
}

/* Casts both ways along a line. Returns an open shell of the part that both rays cross, or
 * CRL_NONE. If they cross only different ones, *flanking is one of those. */
static uint32_t shell_across(ray r, uint32_t *flanking) {
    crl_caster *caster = r.caster;
    cast(&r);
    crl_keyed_list ahead = caster->crossings;
    caster->crossings = caster->shells;
    caster->shells = ahead;
    if (ahead.count > 0) {
        r.direction = vec_scale(r.direction, -1);
        cast(&r);
    }
    for (size_t k = 0; k < ahead.count && caster->crossings.count > 0; k++) {
        uint32_t shell = (uint32_t)ahead.at[k].key;
        if (crl_is_member(caster->solids, r.part, shell)) {
            *flanking = shell;
            if (crl_keyed_find(&caster->crossings, shell)) {
                return shell;
            }
        }
    }
    return CRL_NONE;
}

uint32_t crl_open_face_beside(const crl_solids *solids, uint32_t part, vec point) {
    if (!crl_part_has(solids, part, CRL_HAS_OPEN)) {
        return CRL_NONE;
    }
    crl_body ball = crl_ball_at(point, 0);
    circlet_distance_result nearest;
    uint32_t face = crl_scene_nearest(solids->job, solids->scene, part, &ball.shape, INFINITY, NULL,
                                      NULL, &nearest);
    uint32_t shell = face == CRL_NONE ? CRL_NONE : crl_shell_of(solids, face, NULL);
    return shell != CRL_NONE && !solids->shells.at[shell].closed ? face : CRL_NONE;
}

/* In a thin plate that has lost a face, only a line along the plate meets it both ways. */
static uint32_t shell_along_nearest(crl_caster *caster, uint32_t part, vec point) {
    const crl_solids *solids = caster->solids;
    uint32_t face = crl_open_face_beside(solids, part, point);
    if (face == CRL_NONE) {
        return CRL_NONE;
    }
    circlet_shape shape = crl_scene_shape(solids->scene, face);
    vec offset = vec_sub(point, crl_corner(&shape, 0));
    vec normal = vec_unit(crl_face_normal(&shape));
    double precision = crl_scene_properties(solids->scene, part)->precision;
    bool is_off = fabs(vec_dot(offset, normal)) > ON_FACE * vec_length(offset) + precision;
    uint32_t shell = CRL_NONE;
    for (int k = 0; is_off && k < 3 && shell == CRL_NONE; k++) {
        vec side = vec_sub(crl_corner(&shape, (k + 1) % 3), crl_corner(&shape, k));
        vec edge = vec_unit(side);
        /* Two lines side by side, since one in the plane of an opening would graze its rim. */
        vec aside = vec_scale(vec_cross(edge, normal), 2 * precision + GRAZING * vec_length(side));
        shell = shell_across((ray){caster, part, false, vec_add(point, aside), edge, 0, 0},
                             &(uint32_t){0});
        if (shell != CRL_NONE) {
            shell = shell_across((ray){caster, part, false, vec_sub(point, aside), edge, 0, 0},
                                 &(uint32_t){0});
        }
    }
    return shell;
}

uint32_t crl_open_shell_around(crl_caster *caster, uint32_t part, vec point) {
    if (!crl_part_has(caster->solids, part, CRL_HAS_OPEN)) {
        return CRL_NONE;
    }
    int flanked = 0;
    for (int i = 0; i < LINES; i++) {
        uint32_t flanking = CRL_NONE;
        uint32_t shell =
            shell_across((ray){caster, part, false, point, direction_of(i), 0, 0}, &flanking);
        flanked += flanking != CRL_NONE;
        if (shell != CRL_NONE || flanked == FLANKED_LINES) {
            return flanking;
        }
    }
    return shell_along_nearest(caster, part, point);
}

static bool note_first(void *context, uint32_t shape) {
    ray *r = context;
    circlet_shape face = crl_scene_shape(r->caster->solids->scene, shape);
    bool leaves = false;
    double distance = face.kind == CIRCLET_TRIANGLE ? crossing_of(r, &face, &leaves) : 0;
    r->first = distance > r->least ? lesser(r->first, distance) : r->first;
    return true;
}

double crl_first_crossing(crl_caster *caster, uint32_t part, vec point, vec direction,
                          double least) {
    ray r = {caster, part, true, point, direction, least, INFINITY};
    trace(&r, crl_part_has(caster->solids, part, CRL_HAS_SHARED) ? CRL_NONE : part, note_first);
    return r.first;
}
