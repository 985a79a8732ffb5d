/* The cells of two meshes, or of any shapes that are not routes. A shape that is smaller than the
 * limit needs only its nearest neighbour; a larger one gets a cell for each that is close. Cells
 * are joined where a corner or an edge that they share is itself close.
 *
 * Most cells of two dense meshes only link others. Faces that are surely close, and surely do not
 * clash, get a rough cell from one point. It is measured only if it could be its place's worst. */
#include "clearance/places.h"
#include "clearance/stretches.h"

/* A sliver is cut into strips if it has more neighbours than this for each, which cost as much. */
enum { NEAR_PER_STRIP = 8 };

typedef struct {
    circlet_shape face; /* or a strip of one */
    uint32_t cell;
    bool alone;   /* whether it stands for the nearest face, or else for the one that it names */
    double least; /* no more than its gap */
} rough_cell;

typedef struct {
    crl_pair *pair;
    int side;          /* whose shapes are gone through */
    crl_target target; /* the other side */
    uint32_t shape;    /* in hand */
    uint32_t shell;    /* of the shape in hand, if it is a closed one that parts share */
    bool in_strips;    /* whether it is a sliver that is taken in small pieces */
    bool alone;        /* whether it, or each strip, gets only its nearest neighbour */
    bool may_be_rough;
    size_t most_near;
    CRL_LIST(rough_cell) rough;
    crl_numbers shapes, near;
    crl_keyed_list keys; /* a hash of each close corner and edge, with its cell */
} meeting;

/* The seams of a solid that several parts bound are no clash. */
static bool is_wanted(void *context, uint32_t shape) {
    const meeting *m = context;
    const crl_model *model = m->pair->model;
    return crl_scene_facts(model->scene, shape).role < CRL_PIECE &&
           (m->shell == CRL_NONE || crl_shell_of(&model->solids, shape, NULL) != m->shell);
}

static bool gather_near(void *context, uint32_t shape) {
    meeting *m = context;
    return !is_wanted(m, shape) || (crl_job_got(m->pair->model->job, CRL_APPEND(m->near, shape)) &&
                                    m->near.count <= m->most_near);
}

static int corner_count(const crl_body *body) {
    circlet_kind kind = body->shape.kind;
    return kind == CIRCLET_TRIANGLE || kind == CIRCLET_SEGMENT ? crl_defining_points(kind) : 0;
}

static bool is_small(const crl_body *body, double limit) {
    int corners = corner_count(body);
    for (int k = 0; k < corners; k++) {
        if (vec_distance(crl_corner(&body->shape, k), crl_corner(&body->shape, (k + 1) % corners)) >
            limit) {
            return false;
        }
    }
    bool round = crl_is_round(body->shape.kind) || body->form.kind == CIRCLET_ARC ||
                 body->shape.kind == CIRCLET_POINT;
    return corners > 0 || (round && 2 * (body->form.radius + body->shape.tube) < limit);
}

static void add_key(meeting *m, uint64_t key) {
    crl_keyed entry = {.key = key, .index = m->pair->cells.count};
    crl_job_got(m->pair->model->job, CRL_APPEND(m->keys, entry));
}

/* Adds keys for the close corners and edges of one body, and returns a bit for each such corner. */
static uint8_t add_keys(meeting *m, const crl_body *body, const crl_body *other, vec others_point) {
    const crl_pair *pair = m->pair;
    double reach = body->shape.tube + other->shape.tube + pair->limit + pair->slack;
    bool strip = m->in_strips && body->id == m->shape;
    bool small = strip || is_small(body, pair->limit);
    uint64_t hashes[3] = {0};
    uint8_t close = 0;
    for (int k = 0; k < corner_count(body); k++) {
        vec corner = crl_corner(&body->shape, k);
        hashes[k] = crl_hash_point(corner);
        if (small || vec_length(crl_offset_from(other, corner)) <= reach) {
            close |= 1 << k;
            add_key(m, hashes[k]);
        }
    }
    /* An edge joins two cells of the same other shape, as the corners of a small one do anyway. */
    bool has_edges = !m->alone && !small && body->shape.kind == CIRCLET_TRIANGLE &&
                     CRL_KINDS[other->shape.kind].convex &&
                     !(corner_count(other) > 0 && is_small(other, pair->limit));
    for (int k = 0; has_edges && k < 3; k++) {
        int next = (k + 1) % 3;
        if (close & (1 << k | 1 << next)) {
            continue;
        }
        crl_body edge = crl_capsule(crl_corner(&body->shape, k), crl_corner(&body->shape, next),
                                    body->shape.tube);
        crl_spot spot;
        if (vec_length(crl_offset_from(&edge, others_point)) <= reach - other->shape.tube ||
            crl_measure(pair->model->job, &edge, other, pair->limit + pair->slack, &spot)) {
            add_key(m, hashes[k] + hashes[next] + crl_scramble(other->id));
        }
    }
    return strip ? 0 : close;
}

static void add_cell(meeting *m, const crl_body *const bodies[2], const crl_spot *spot,
                     bool keyed) {
    crl_cell cell = crl_cell_at(spot, m->side);
    for (int k = 0; k < 2; k++) {
        int side = k ? !m->side : m->side;
        cell.tube[side] = bodies[k]->shape.tube;
        cell.corners[side] = keyed ? add_keys(m, bodies[k], bodies[!k], spot->point[!k]) : 0;
    }
    cell.depth = crl_overlap(bodies[0], bodies[1], spot->gap);
    cell.alone = m->alone;
    crl_add_cell(m->pair, cell);
}

/* An arc or a circle may be close to the same shape again, further along. */
static void add_cells(meeting *m, const crl_body *a, const crl_body *b, const crl_spot *spot) {
    const crl_job *job = m->pair->model->job;
    const crl_body *bodies[2] = {a, b};
    int carrier = 0;
    crl_stretches others = crl_other_stretches(job, bodies, spot, m->pair->limit, &carrier);
    add_cell(m, bodies, spot, others.count == 0);
    const crl_body *curve = bodies[carrier];
    for (int i = 0; i < others.count; i++) {
        circlet_shape shape =
            crl_core_stretch(&curve->form, others.at[i].from, others.at[i].to, curve->shape.tube);
        crl_body stretch = crl_body_of_shape(&shape, curve->id);
        bodies[carrier] = &stretch;
        crl_spot further;
        if (crl_measure(job, bodies[0], bodies[1], m->pair->limit, &further)) {
            add_cell(m, bodies, &further, false);
        }
    }
}

/* Whether the nearest shape is within `limit`. Its spot has the bits that crl_measure gives. */
static bool find_nearest(const meeting *m, const crl_body *body, double limit, crl_body *other,
                         crl_spot *spot) {
    if (!crl_measure_nearest(&m->target, body, limit, spot)) {
        return false;
    }
    *other = crl_body_in_scene(m->target.scene, spot->shape[1]);
    return body->id < other->id || crl_measure(m->target.job, body, other, limit, spot);
}

static bool meet_within(meeting *m, const crl_body *body, double limit) {
    crl_body other;
    crl_spot spot;
    bool found = find_nearest(m, body, limit, &other, &spot);
    if (found) {
        add_cells(m, body, &other, &spot);
    }
    return found;
}

static void add_rough_cell(meeting *m, const crl_body *body, const crl_body *other,
                           const crl_spot *spot, double least) {
    rough_cell rough = {body->shape, (uint32_t)m->pair->cells.count, m->alone, least};
    add_cell(m, (const crl_body *[]){body, other}, spot, true);
    crl_job_got(m->pair->model->job, CRL_APPEND(m->rough, rough));
}

static void meet_other(meeting *m, const crl_body *body, const crl_body *other) {
    double limit = m->pair->limit;
    double margin = 2 * m->pair->slack;
    crl_spot spot;
    if (m->may_be_rough && body->shape.kind == CIRCLET_TRIANGLE &&
        body->shape.tube + other->shape.tube == 0) {
        double least = crl_bracket_gap(body, other, &spot) - margin;
        if (least > greater(limit, 0)) {
            return;
        }
        if (least > 0 && spot.gap < limit - margin) {
            add_rough_cell(m, body, other, &spot, least);
            return;
        }
    }
    if (crl_measure(m->target.job, body, other, limit, &spot)) {
        add_cells(m, body, other, &spot);
    }
}

static void meet_nearest(meeting *m, const crl_body *body) {
    const crl_pair *pair = m->pair;
    if (!m->may_be_rough || body->shape.kind != CIRCLET_TRIANGLE) {
        meet_within(m, body, pair->limit);
        return;
    }
    crl_body middle = crl_ball_at(crl_point_of(body), body->shape.tube);
    middle.id = body->id;
    double margin = 2 * pair->slack;
    double radius = 0;
    for (int k = 0; k < 3; k++) {
        radius = greater(radius, vec_distance(middle.form.origin, crl_corner(&body->shape, k)));
    }
    crl_spot spot;
    if (!crl_measure_nearest(&m->target, &middle, pair->limit + radius + margin, &spot)) {
        return;
    }
    double least = spot.gap - radius - margin;
    if (spot.gap <= margin || spot.gap >= pair->limit - margin) {
        meet_within(m, body, lesser(pair->limit, 2 * margin + greater(spot.gap, 0)));
    } else if (least > 0 || !meet_within(m, body, 0)) {
        crl_body other = crl_body_in_scene(m->target.scene, spot.shape[1]);
        add_rough_cell(m, body, &other, &spot, least);
    }
}

/* Into how many small strips a sliver can be cut, and its sharp corner; 0 for any other shape. */
static size_t count_strips(const crl_body *body, double limit, int *tip) {
    for (*tip = 0; body->shape.kind == CIRCLET_TRIANGLE && limit > 0 && *tip < 3; ++*tip) {
        vec base = crl_corner(&body->shape, (*tip + 1) % 3);
        if (vec_distance(base, crl_corner(&body->shape, (*tip + 2) % 3)) <= limit) {
            return (size_t)lesser(1 + vec_distance(base, crl_corner(&body->shape, *tip)) / limit,
                                  CRL_NONE);
        }
    }
    return 0;
}

/* Each strip is two triangles, which have three in a row of the corners on alternate sides. */
static void meet_strips(meeting *m, crl_body body, size_t strips, int tip) {
    const circlet_shape whole = body.shape;
    vec start = crl_corner(&whole, tip);
    m->in_strips = true;
    for (size_t i = 1; i < 2 * strips; i++) {
        for (size_t k = 0; k < 3; k++) {
            size_t steps = (i + k) / 2;
            vec edge = vec_sub(crl_corner(&whole, (tip + 1 + (int)((i + k) % 2)) % 3), start);
            vec_store(body.shape.value + 3 * k,
                      vec_step(start, edge, (double)steps / (double)strips));
        }
        meet_nearest(m, &body);
    }
    m->in_strips = false;
}

static void take_in_hand(meeting *m, uint32_t shape) {
    const crl_model *model = m->pair->model;
    m->shell = crl_part_has(&model->solids, m->pair->parts[m->side], CRL_HAS_SHARED)
                   ? crl_shell_of(&model->solids, shape, NULL)
                   : CRL_NONE;
    m->shell =
        m->shell != CRL_NONE && model->solids.shells.at[m->shell].closed ? m->shell : CRL_NONE;
    m->shape = shape;
}

static void meet_shape(meeting *m, uint32_t shape) {
    const crl_model *model = m->pair->model;
    double limit = m->pair->limit;
    crl_body body = crl_body_in_scene(model->scene, shape);
    take_in_hand(m, shape);
    m->alone = true;
    if (is_small(&body, limit)) {
        meet_nearest(m, &body);
        return;
    }
    int tip = 0;
    size_t strips = count_strips(&body, limit, &tip);
    m->most_near = strips ? NEAR_PER_STRIP * strips : SIZE_MAX;
    m->near.count = 0;
    if (!crl_scene_near(model->scene, m->target.part, &body.shape, limit + m->pair->slack,
                        gather_near, m)) {
        meet_strips(m, body, strips, tip);
        return;
    }
    m->alone = false;
    crl_numbers_sort(&m->near);
    for (size_t i = 0; i < m->near.count; i++) {
        crl_body other = crl_body_in_scene(model->scene, m->near.at[i]);
        meet_other(m, &body, &other);
    }
}

/* ---- Rough cells ----------------------------------------------------------------------------- */

/* A joint's rule may report any cell, and a curve may be close to one face twice. */
static bool allows_rough_cells(const crl_pair *pair, uint32_t target) {
    const crl_part *part = crl_part_of(pair->model->scene, target);
    size_t joints[2];
    for (int side = 0; side < 2; side++) {
        crl_members_of(&pair->model->joints, pair->parts[side], &joints[side]);
    }
    return part->face_count == part->shape_count && !(joints[0] && joints[1]);
}

static bool is_buried(crl_pair *pair, const crl_cell *cell, int side) {
    return crl_part_has(&pair->model->solids, pair->parts[!side], CRL_HAS_CLOSED) &&
           crl_solid_around(&pair->caster, pair->parts[!side], cell->spot.point[side]) != CRL_NONE;
}

/* For the first cell of each set, the gap beyond which no cell of the set matters. The depth of
 * what is inside a solid comes from all of its cells. */
static void find_worst_gaps(crl_pair *pair, size_t first, double *worst) {
    const crl_cell *cells = pair->cells.at;
    for (uint32_t i = (uint32_t)first; i < pair->cells.count; i++) {
        uint32_t set = crl_set_of(pair->parents.at, i);
        worst[set] = set == i ? cells[i].spot.gap : lesser(worst[set], cells[i].spot.gap);
    }
    for (size_t i = first; i < pair->cells.count; i++) {
        if (pair->parents.at[i] == i && worst[i] > 0 &&
            (is_buried(pair, &cells[i], 0) || is_buried(pair, &cells[i], 1))) {
            worst[i] = INFINITY;
        }
    }
}

static void measure_rough_cells(meeting *m, size_t first) {
    crl_pair *pair = m->pair;
    double *worst = crl_allocate(pair->cells.count, sizeof *worst);
    if (!worst) {
        crl_job_got(pair->model->job, false);
        return;
    }
    find_worst_gaps(pair, first, worst);
    for (const rough_cell *rough = m->rough.at; rough < m->rough.at + m->rough.count; rough++) {
        crl_cell *cell = &pair->cells.at[rough->cell];
        double *gap = &worst[crl_set_of(pair->parents.at, rough->cell)];
        if (*gap <= 0 || *gap < rough->least) {
            continue;
        }
        take_in_hand(m, cell->spot.shape[m->side]);
        crl_body body = crl_body_in_scene(m->target.scene, m->shape);
        body.shape = rough->face;
        crl_body other = crl_body_in_scene(m->target.scene, cell->spot.shape[!m->side]);
        double limit = lesser(*gap, cell->spot.gap) + 2 * pair->slack;
        crl_spot spot;
        if (rough->alone ? find_nearest(m, &body, limit, &other, &spot)
                         : crl_measure(m->target.job, &body, &other, limit, &spot)) {
            crl_cell exact = crl_cell_at(&spot, m->side);
            cell->spot = exact.spot;
            cell->kind = exact.kind;
            cell->tube[!m->side] = other.shape.tube;
            *gap = isfinite(*gap) ? lesser(*gap, spot.gap) : *gap;
        }
    }
    free(worst);
}

/* ---- All shapes ------------------------------------------------------------------------------ */

static uint32_t shape_count(const crl_pair *pair, int side) {
    const crl_part *part = crl_part_of(pair->model->scene, pair->parts[side]);
    return part->shape_count - part->piece_count;
}

static void meet_shapes(meeting *m) {
    crl_pair *pair = m->pair;
    crl_job *job = pair->model->job;
    size_t first = pair->cells.count;
    m->keys.count = m->rough.count = 0;
    for (size_t i = 0; i < m->shapes.count && crl_job_ok(job); i++) {
        meet_shape(m, m->shapes.at[i]);
    }
    if (!crl_job_got(job, crl_keyed_sort(&m->keys, 1)) || !crl_job_ok(job)) {
        return;
    }
    for (size_t i = 1; i < m->keys.count; i++) {
        if (m->keys.at[i].key == m->keys.at[i - 1].key) {
            crl_sets_join(pair->parents.at, m->keys.at[i].index, m->keys.at[i - 1].index);
        }
    }
    if (m->rough.count > 0) {
        measure_rough_cells(m, first);
    }
    crl_bridge_cells(pair, first);
}

static bool are_one_place(crl_pair *pair, size_t first) {
    for (uint32_t i = (uint32_t)first; i < pair->cells.count; i++) {
        if (crl_set_of(pair->parents.at, i) != first) {
            return false;
        }
    }
    return true;
}

void crl_find_shape_cells(crl_pair *pair) {
    const crl_model *model = pair->model;
    int side = shape_count(pair, 1) < shape_count(pair, 0);
    meeting m = {.pair = pair, .side = side, .target = crl_shapes_target(pair, !side)};
    m.target.wanted = is_wanted;
    m.target.context = &m;
    m.shell = CRL_NONE;
    m.most_near = SIZE_MAX;
    m.may_be_rough = allows_rough_cells(pair, m.target.part);
    size_t first = pair->cells.count;
    crl_box box =
        box_grown(crl_scene_part_box(model->scene, m.target.part), pair->limit + pair->slack);
    crl_job_got(model->job,
                crl_scene_in_box(model->scene, pair->parts[side], &box, gather_near, &m));
    m.shapes = m.near;
    m.near = (crl_numbers){0};
    crl_numbers_sort(&m.shapes);
    meet_shapes(&m);
    /* Rough cells can show that a place is unbroken, but only measured ones that it is not. */
    if (m.rough.count > 0 && !are_one_place(pair, first)) {
        pair->cells.count = pair->parents.count = first;
        m.may_be_rough = false;
        meet_shapes(&m);
    }
    free(m.shapes.at);
    free(m.near.at);
    free(m.keys.at);
    free(m.rough.at);
}
