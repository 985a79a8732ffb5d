/* A part can enter an open shell without touching it, but only through an opening. Each rim is
 * capped with a fan of triangles from its middle, and whatever crosses a cap is in doubt. */
#include "clearance/check.h"

/* A shell whose faces all lie within this cosine of one plane, 25 degrees, is a sheet. */
static const double SHEET_COSINE = 0.9;

typedef struct {
    vec ends[2];
    vec sum;       /* of the first edge of a rim: the middles of its edges, times their lengths */
    double length; /* likewise */
} rim_edge;

typedef struct {
    crl_check *check;
    crl_checker *checker;
    uint32_t shell;
    CRL_LIST(rim_edge) edges;
    crl_keyed_list ends; /* a hash of each end, with its edge */
    crl_body cap;
    uint32_t found; /* the latest part that crossed a cap */
} capping;

static bool add_edge(capping *c, vec from, vec to) {
    size_t edge = c->edges.count;
    return CRL_APPEND(c->ends, ((crl_keyed){.key = crl_hash_point(from), .index = edge})) &&
           CRL_APPEND(c->ends, ((crl_keyed){.key = crl_hash_point(to), .index = edge})) &&
           CRL_APPEND(c->edges, ((rim_edge){.ends = {from, to}}));
}

/* A sheet has no inside to enter, and so gets no edges. */
static bool list_rim_edges(capping *c) {
    const crl_solids *solids = &c->check->model.solids;
    vec first_normal = {0, 0, 0};
    bool is_sheet = true;
    bool good = true;
    c->edges.count = c->ends.count = 0;
    for (uint32_t face = solids->shells.at[c->shell].face; good && face != CRL_NONE;
         face = crl_next_face(solids, c->shell, face)) {
        circlet_shape shape = crl_scene_shape(solids->scene, face);
        vec normal = vec_unit(crl_face_normal(&shape));
        first_normal = vec_sum(first_normal) > 0 ? first_normal : normal;
        is_sheet &= vec_sum(normal) == 0 || fabs(vec_dot(normal, first_normal)) >= SHEET_COSINE;
        for (unsigned rims = crl_rims_of(solids, face); good && rims; rims &= rims - 1) {
            int k = __builtin_ctz(rims);
            good = add_edge(c, crl_corner(&shape, k), crl_corner(&shape, (k + 1) % 3));
        }
    }
    c->edges.count = is_sheet ? 0 : c->edges.count;
    return good;
}

/* Sorts the edges into rims, as sets that share their ends. NULL if there is no memory. */
static uint32_t *join_rims(capping *c) {
    uint32_t *rims = crl_keyed_sort(&c->ends, 1) ? crl_sets_create(c->edges.count) : NULL;
    for (size_t i = 1; rims && i < c->ends.count; i++) {
        if (c->ends.at[i].key == c->ends.at[i - 1].key) {
            crl_sets_join(rims, (uint32_t)c->ends.at[i].index, (uint32_t)c->ends.at[i - 1].index);
        }
    }
    for (uint32_t i = 0; rims && i < c->edges.count; i++) {
        const vec *ends = c->edges.at[i].ends;
        rim_edge *first = &c->edges.at[crl_set_of(rims, i)];
        double length = vec_distance(ends[0], ends[1]);
        first->sum = vec_step(first->sum, vec_add(ends[0], ends[1]), length / 2);
        first->length += length;
    }
    return rims;
}

static bool try_shape(void *context, uint32_t shape) {
    capping *c = context;
    const crl_model *model = &c->check->model;
    uint32_t part = crl_scene_facts(model->scene, shape).part;
    if (part == c->found || part == model->solids.shells.at[c->shell].part ||
        crl_is_member(&model->solids, part, c->shell)) {
        return true;
    }
    uint32_t mesh = crl_speaker_of(model, c->shell, part);
    crl_body body = crl_lone_body(model->scene, shape);
    crl_spot spot;
    if (crl_rules_required(&model->rules, mesh, part) == CRL_NEVER ||
        !crl_measure(model->job, &c->cap, &body, 0, &spot)) {
        return true;
    }
    /* What only rests on an opening has not entered it. */
    double resting = model->rules.options.touch +
                     crl_scene_properties(model->scene, mesh)->precision +
                     crl_scene_properties(model->scene, part)->precision +
                     CRL_SLACK * (vec_largest(spot.point[0]) + c->edges.at->length);
    if (crl_overlap(&c->cap, &body, spot.gap) <= resting) {
        return true;
    }
    c->found = part;
    return CRL_APPEND(c->checker->enclosed,
                      ((crl_keyed){.key = crl_pair_key(c->shell, part), .index = mesh}));
}

static bool try_caps(capping *c) {
    uint32_t *rims = join_rims(c);
    bool good = rims != NULL;
    c->found = CRL_NONE;
    for (uint32_t i = 0; good && i < c->edges.count; i++) {
        const rim_edge *first = &c->edges.at[crl_set_of(rims, i)];
        circlet_shape cap = {.kind = CIRCLET_TRIANGLE};
        vec_store(cap.value, c->edges.at[i].ends[0]);
        vec_store(cap.value + 3, c->edges.at[i].ends[1]);
        vec_store(cap.value + 6, vec_scale(first->sum, 1 / first->length));
        c->cap = crl_body_of_shape(&cap, CRL_NONE);
        good = crl_scene_near(c->check->model.scene, CRL_NONE, &cap, 0, try_shape, c);
    }
    free(rims);
    return good;
}

static void try_shells(void *context, int thread, size_t first, size_t end) {
    crl_check *check = context;
    capping c = {.check = check, .checker = &check->checkers[thread]};
    for (c.shell = (uint32_t)first; c.shell < end && crl_job_ok(&check->job); c.shell++) {
        crl_job_got(&check->job, check->model.solids.shells.at[c.shell].closed ||
                                     (list_rim_edges(&c) && (c.edges.count == 0 || try_caps(&c))));
    }
    free(c.edges.at);
    free(c.ends.at);
}

bool crl_check_find_entered(crl_check *check, double done) {
    size_t shells = check->model.solids.shells.count;
    return crl_job_run(&check->job, shells, 1 + shells / CRL_CHUNK, try_shells, check, done);
}
