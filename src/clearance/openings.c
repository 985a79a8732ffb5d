/* A part can enter a shell without touching it, but only through an opening. Each rim is capped
 * with a fan of triangles from its middle, and whatever crosses a cap is in doubt. */
#include "clearance/check.h"

/* A shell whose faces all lie within this cosine of one plane, 25 degrees, is a sheet. */
static const double SHEET_COSINE = 0.9;
/* Edges of a rim meet across this fraction of the shorter, which is the widest that a crack is. */
static const double MEETING_PER_EDGE = 0.1;
/* Caps are drawn in from the rim by this fraction, and lie on each other within it. */
static const double CAP_MARGIN = 1e-3;

/* The ends before each one in their order that it is tried against. */
enum { MOST_TRIED = 64 };

typedef struct {
    vec ends[2];
    uint32_t rim; /* its first edge, which holds these sums over the rim: */
    double length;
    vec middles; /* times the lengths */
    vec normal;  /* of the caps */
} rim_edge;

typedef struct {
    double along; /* a direction in which few ends line up */
    uint32_t edge, end;
} rim_end;

typedef struct {
    crl_check *check;
    crl_checker *checker;
    uint32_t shell;
    CRL_LIST(rim_edge) edges;
    CRL_LIST(rim_end) ends;
    const rim_edge *rim; /* the first edge of the one in hand, */
    crl_body cap;        /* and one of its caps */
    /* Each part that meets a rim's caps: with the rim twice, plus 1 if it is in front of them. */
    crl_keyed_list sides;
} capping;

/* ---- Rims ------------------------------------------------------------------------------------ */

static bool is_sheet(const crl_solids *solids, uint32_t shell) {
    vec mean = {0, 0, 0};
    for (int pass = 0; pass < 2; pass++, mean = vec_unit(mean)) {
        for (uint32_t face = solids->shells.at[shell].face; face != CRL_NONE;
             face = crl_next_face(solids, shell, face)) {
            circlet_shape shape = crl_scene_shape(solids->scene, face);
            vec normal = crl_face_normal(&shape);
            if (pass == 0) {
                mean = vec_step(mean, normal, vec_dot(mean, normal) < 0 ? -1 : 1);
            } else if (fabs(vec_dot(mean, normal)) < SHEET_COSINE * vec_length(normal)) {
                return false;
            }
        }
    }
    return true;
}

static bool add_edge(capping *c, vec from, vec to) {
    const vec skew = {0.80, 0.53, 0.27};
    uint32_t edge = (uint32_t)c->edges.count;
    return CRL_APPEND(c->ends, ((rim_end){vec_dot(from, skew), edge, 0})) &&
           CRL_APPEND(c->ends, ((rim_end){vec_dot(to, skew), edge, 1})) &&
           CRL_APPEND(c->edges, ((rim_edge){.ends = {from, to}}));
}

/* All run the way that the shell's first face does. */
static bool list_rim_edges(capping *c) {
    const crl_solids *solids = &c->check->model.solids;
    bool good = true;
    c->edges.count = c->ends.count = 0;
    for (uint32_t face = solids->shells.at[c->shell].face; good && face != CRL_NONE;
         face = crl_next_face(solids, c->shell, face)) {
        for (unsigned rims = crl_rims_of(solids, face); good && rims; rims &= rims - 1) {
            circlet_shape shape = crl_scene_shape(solids->scene, face);
            int k = __builtin_ctz(rims);
            bool flipped = false;
            crl_shell_of(solids, face, &flipped);
            good = add_edge(c, crl_corner(&shape, (k + flipped) % 3),
                            crl_corner(&shape, (k + !flipped) % 3));
        }
    }
    return good;
}

static int compare_ends(const void *first, const void *second) {
    double a = ((const rim_end *)first)->along;
    double b = ((const rim_end *)second)->along;
    return (a > b) - (a < b);
}

static double length_of(const rim_edge *edge) {
    return vec_distance(edge->ends[0], edge->ends[1]);
}

static void join_ends(const capping *c, uint32_t *rims) {
    qsort(c->ends.at, c->ends.count, sizeof *c->ends.at, compare_ends);
    for (size_t i = 1; i < c->ends.count; i++) {
        const rim_end *end = &c->ends.at[i];
        const rim_edge *own = &c->edges.at[end->edge];
        double width = MEETING_PER_EDGE * length_of(own);
        for (size_t k = 1; k <= i && k <= MOST_TRIED && end->along - (end - k)->along <= width;
             k++) {
            const rim_edge *other = &c->edges.at[(end - k)->edge];
            if (vec_distance(own->ends[end->end], other->ends[(end - k)->end]) <=
                lesser(width, MEETING_PER_EDGE * length_of(other))) {
                crl_sets_join(rims, end->edge, (end - k)->edge);
            }
        }
    }
}

static bool join_rims(capping *c) {
    if (c->ends.count == 0) {
        return true;
    }
    uint32_t *rims = crl_sets_create(c->edges.count);
    if (!rims) {
        return false;
    }
    join_ends(c, rims);
    for (uint32_t i = 0; i < c->edges.count; i++) {
        rim_edge *edge = &c->edges.at[i];
        rim_edge *rim = &c->edges.at[edge->rim = crl_set_of(rims, i)];
        rim->length += length_of(edge);
        rim->middles =
            vec_step(rim->middles, vec_add(edge->ends[0], edge->ends[1]), length_of(edge) / 2);
        rim->normal = vec_add(rim->normal, vec_cross(vec_sub(edge->ends[0], rim->ends[0]),
                                                     vec_sub(edge->ends[1], rim->ends[0])));
    }
    free(rims);
    return true;
}

/* ---- Caps ------------------------------------------------------------------------------------ */

/* It stops short of the rim, so that what lies against the shell's outside does not meet it. */
static circlet_shape cap_of(const capping *c, const rim_edge *edge) {
    const crl_model *model = &c->check->model;
    const rim_edge *rim = &c->edges.at[edge->rim];
    vec middle = vec_scale(rim->middles, 1 / rim->length);
    double margin =
        model->rules.options.touch +
        2 * crl_scene_properties(model->scene, model->solids.shells.at[c->shell].part)->precision;
    circlet_shape cap = {.kind = CIRCLET_TRIANGLE};
    for (int k = 0; k < 2; k++) {
        vec inward = vec_sub(middle, edge->ends[k]);
        double share = lesser(0.5, CAP_MARGIN + margin / (vec_length(inward) + DBL_MIN));
        vec_store(cap.value + 3 * k, vec_step(edge->ends[k], inward, share));
    }
    vec_store(cap.value + 6, middle);
    return cap;
}

/* The fan of a rim that is not convex, or that lies within another, also covers what is no opening.
 * There it is covered as often from the other side. */
static bool is_opening(const capping *c, vec on_cap) {
    vec point = vec_step(on_cap, vec_sub(crl_point_of(&c->cap), on_cap), CAP_MARGIN);
    vec up = crl_face_normal(&c->cap.shape);
    int cover = 0;
    for (const rim_edge *edge = c->edges.at; edge < c->edges.at + c->edges.count; edge++) {
        const rim_edge *rim = &c->edges.at[edge->rim];
        const vec corners[3] = {vec_sub(edge->ends[0], point), vec_sub(edge->ends[1], point),
                                vec_sub(vec_scale(rim->middles, 1 / rim->length), point)};
        vec normal =
            vec_unit(vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0])));
        bool covers = fabs(vec_dot(corners[0], normal)) <= CAP_MARGIN * vec_length(corners[0]);
        for (int k = 0; covers && k < 3; k++) {
            covers = vec_dot(vec_cross(corners[k], corners[(k + 1) % 3]), normal) > 0;
        }
        cover += covers ? (vec_dot(normal, up) < 0 ? -1 : 1) : 0;
    }
    return cover != 0 || !c->check->model.solids.shells.at[c->shell].oriented;
}

static bool try_shape(void *context, uint32_t shape) {
    capping *c = context;
    const crl_model *model = &c->check->model;
    uint32_t part = crl_scene_facts(model->scene, shape).part;
    if (part == model->solids.shells.at[c->shell].part ||
        crl_is_member(&model->solids, part, c->shell)) {
        return true;
    }
    uint32_t mesh = crl_speaker_of(model, c->shell, part);
    crl_body body = crl_lone_body(model->scene, shape);
    crl_spot spot;
    if (crl_rules_required(&model->rules, mesh, part) == CRL_NEVER ||
        !crl_measure(model->job, &c->cap, &body, 0, &spot) || !is_opening(c, spot.point[0])) {
        return true;
    }
    /* What only rests on an opening is on one side of it. */
    double resting = model->rules.options.touch +
                     crl_scene_properties(model->scene, mesh)->precision +
                     crl_scene_properties(model->scene, part)->precision +
                     CRL_SLACK * (vec_largest(spot.point[0]) + c->rim->length);
    vec normal = vec_unit(crl_face_normal(&c->cap.shape));
    normal = vec_scale(normal, vec_dot(normal, c->rim->normal) < 0 ? -1 : 1);
    bool good = true;
    for (uint32_t side = 0; good && side < 2; side++) {
        crl_keyed entry = {.key = crl_pair_key(part, 2 * (uint32_t)(c->rim - c->edges.at) + side),
                           .index = mesh};
        good = crl_extent(&body, crl_corner(&c->cap.shape, 0), vec_scale(normal, side ? 1 : -1)) <=
                   resting ||
               CRL_APPEND(c->sides, entry);
    }
    return good;
}

static bool try_caps(capping *c) {
    bool good = true;
    c->sides.count = 0;
    for (const rim_edge *edge = c->edges.at; good && edge < c->edges.at + c->edges.count; edge++) {
        circlet_shape cap = cap_of(c, edge);
        c->cap = crl_body_of_shape(&cap, CRL_NONE);
        c->rim = &c->edges.at[edge->rim];
        good = crl_scene_near(c->check->model.scene, CRL_NONE, &cap, 0, try_shape, c);
    }
    good = good && crl_keyed_sort_unique(&c->sides, 1);
    for (size_t i = 1; good && i < c->sides.count; i++) {
        const crl_keyed *side = &c->sides.at[i];
        crl_keyed entered = {.key = crl_pair_key(c->shell, side->key >> 32), .index = side->index};
        good = side->key / 2 != side[-1].key / 2 || CRL_APPEND(c->checker->enclosed, entered);
    }
    return good;
}

static void try_shells(void *context, int thread, size_t first, size_t end) {
    crl_check *check = context;
    const crl_solids *solids = &check->model.solids;
    capping c = {.check = check, .checker = &check->checkers[thread]};
    for (c.shell = (uint32_t)first; c.shell < end && crl_job_ok(&check->job); c.shell++) {
        const crl_shell *shell = &solids->shells.at[c.shell];
        if (shell->holed && shell->face != CRL_NONE && !is_sheet(solids, c.shell)) {
            crl_job_got(&check->job, list_rim_edges(&c) && join_rims(&c) && try_caps(&c));
        }
    }
    free(c.edges.at);
    free(c.ends.at);
    free(c.sides.at);
}

/* What has entered a closed shell is searched for places too. */
static bool list_entered(crl_check *check) {
    for (int i = 0; i < check->job.threads; i++) {
        crl_checker *checker = &check->checkers[i];
        for (size_t k = 0; k < checker->enclosed.count; k++) {
            const crl_keyed *found = &checker->enclosed.at[k];
            crl_keyed pair = {.key =
                                  crl_unordered_key((uint32_t)found->key, (uint32_t)found->index)};
            if (check->model.solids.shells.at[found->key >> 32].closed &&
                !(CRL_APPEND(check->entered, pair) && CRL_APPEND(checker->pairs, pair))) {
                return false;
            }
        }
    }
    return crl_keyed_sort_unique(&check->entered, 1);
}

bool crl_check_find_entered(crl_check *check, double done) {
    size_t shells = check->model.solids.shells.count;
    return crl_job_run(&check->job, shells, 1 + shells / CRL_CHUNK, try_shells, check, done) &&
           crl_job_got(&check->job, list_entered(check));
}
