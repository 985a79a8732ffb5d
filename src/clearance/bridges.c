/* Joins groups of cells that share no corner or edge but are one place: the entry to a solid and
 * the exit, or the two sides of a seam. Each group tries its nearest few. They are one place if the
 * way between them is close to both parts, or inside them, throughout. */
#include "clearance/places.h"

/* How many groups each one tries, and into how many steps the way between two is cut. */
enum { NEIGHBOURS = 4, STEPS = 16 };
/* The way may stray from a surface by this fraction of its length, since faces are not quite flat.
 */
static const double STRAY_PER_LENGTH = 1e-3;

typedef struct {
    double key; /* along the widest side of them all */
    vec point;
    size_t first, count; /* its entries in the list of cells */
} group;

typedef struct {
    crl_pair *pair;
    crl_keyed_list cells; /* by group */
    CRL_LIST(group) groups;
} bridging;

static vec middle_of(const crl_cell *cell) {
    return vec_scale(vec_add(cell->spot.point[0], cell->spot.point[1]), 0.5);
}

static const crl_cell *nearest_cell(const bridging *b, const group *g, vec point) {
    const crl_cell *nearest = &b->pair->cells.at[b->cells.at[g->first].index];
    for (size_t i = 1; i < g->count; i++) {
        const crl_cell *cell = &b->pair->cells.at[b->cells.at[g->first + i].index];
        if (vec_distance(middle_of(cell), point) < vec_distance(middle_of(nearest), point)) {
            nearest = cell;
        }
    }
    return nearest;
}

/* `known` is the shapes of the two cells on that side, which are the likeliest to be close. */
static bool is_close_or_inside(crl_pair *pair, int side, const crl_body known[2],
                               const crl_body *ball, double stray) {
    for (int k = 0; k < 2; k++) {
        if (vec_length(crl_offset_from(&known[k], ball->form.origin)) <=
            known[k].shape.tube + ball->shape.tube + pair->limit + stray) {
            return true;
        }
    }
    /* Loose shapes have no seams and no inside, so only a mesh is searched further. */
    if (crl_part_of(pair->model->scene, pair->parts[side])->face_count == 0) {
        return false;
    }
    crl_target target = crl_shapes_target(pair, side);
    crl_spot spot;
    return crl_measure_nearest(&target, ball, pair->limit + stray, &spot) ||
           crl_solid_around(&pair->caster, target.part, ball->form.origin) != CRL_NONE;
}

/* The way is straight, unless both cells are on one curve. Then it follows the curve, by the
 * shorter way round a circle. Returns that curve's side, or -1. */
static int way_between(const crl_pair *pair, const crl_cell *a, const crl_cell *b, crl_body *way,
                       double positions[2]) {
    for (int side = 0; side < 2; side++) {
        *way = crl_body_in_scene(pair->model->scene, a->spot.shape[side]);
        if (a->spot.shape[side] == b->spot.shape[side] && crl_is_curve(way)) {
            positions[0] = crl_core_position(&way->form, a->spot.point[side]);
            positions[1] = crl_core_position(&way->form, b->spot.point[side]);
            if (way->shape.kind == CIRCLET_CIRCLE && way->form.length > 0) {
                positions[1] =
                    positions[0] + remainder(positions[1] - positions[0], way->form.length);
            }
            return side;
        }
    }
    *way = crl_capsule(middle_of(a), middle_of(b), 0);
    positions[0] = 0;
    positions[1] = way->form.length;
    return -1;
}

/* Two cells of the same two shapes are stretches of a curve that were found to be apart. Only a
 * triangle, which has seams and may be cut into strips, can still join them. */
static bool were_told_apart(const crl_pair *pair, const crl_cell *a, const crl_cell *b) {
    for (int side = 0; side < 2; side++) {
        if (a->spot.shape[side] != b->spot.shape[side] ||
            crl_scene_facts(pair->model->scene, a->spot.shape[side]).kind == CIRCLET_TRIANGLE) {
            return false;
        }
    }
    return true;
}

static bool are_one_place(crl_pair *pair, const crl_cell *a, const crl_cell *b) {
    if (were_told_apart(pair, a, b)) {
        return false;
    }
    if (greater(a->spot.gap, b->spot.gap) + vec_distance(middle_of(a), middle_of(b)) <
        pair->limit) {
        return true;
    }
    crl_body known[2][2];
    for (int k = 0; k < 4; k++) {
        known[k / 2][k % 2] =
            crl_body_in_scene(pair->model->scene, (k % 2 ? b : a)->spot.shape[k / 2]);
    }
    crl_body way;
    double positions[2];
    int own = way_between(pair, a, b, &way, positions);
    double length = positions[1] - positions[0];
    /* The middle is the likeliest to fail, and then the quarters. */
    for (int stride = STEPS; stride > 1; stride /= 2) {
        for (int i = stride / 2; i < STEPS; i += stride) {
            crl_body ball = crl_ball_at(
                crl_core_point(&way.form, positions[0] + length * i / STEPS), way.shape.tube);
            for (int side = 0; side < 2; side++) {
                if (side != own && !is_close_or_inside(pair, side, known[side], &ball,
                                                       STRAY_PER_LENGTH * fabs(length))) {
                    return false;
                }
            }
        }
    }
    return true;
}

static void try_bridge(const bridging *b, const group *from, const group *to) {
    uint32_t *parents = b->pair->parents.at;
    if (crl_set_of(parents, (uint32_t)b->cells.at[from->first].index) ==
        crl_set_of(parents, (uint32_t)b->cells.at[to->first].index)) {
        return;
    }
    const crl_cell *far = nearest_cell(b, to, from->point);
    const crl_cell *near = nearest_cell(b, from, middle_of(far));
    far = nearest_cell(b, to, middle_of(near));
    if (are_one_place(b->pair, near, far)) {
        crl_sets_join(parents, near->number, far->number);
    }
}

static void bridge_from(const bridging *b, const group *from) {
    const group *nearest[NEIGHBOURS + 1] = {NULL};
    double distances[NEIGHBOURS + 1];
    int count = 0;
    for (ptrdiff_t step = -1; step <= 1; step += 2) {
        for (ptrdiff_t i = from - b->groups.at + step; i >= 0 && (size_t)i < b->groups.count;
             i += step) {
            const group *other = &b->groups.at[i];
            if (count == NEIGHBOURS && fabs(other->key - from->key) >= distances[count - 1]) {
                break;
            }
            double distance = vec_distance(other->point, from->point);
            int k = count;
            for (; k > 0 && distances[k - 1] > distance; k--) {
                distances[k] = distances[k - 1];
                nearest[k] = nearest[k - 1];
            }
            distances[k] = distance;
            nearest[k] = other;
            count += count < NEIGHBOURS;
        }
    }
    for (int k = 0; k < count; k++) {
        try_bridge(b, from, nearest[k]);
    }
}

static int compare_groups(const void *first, const void *second) {
    const group *a = first;
    const group *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->first > b->first) - (a->first < b->first);
}

/* A group stands at the mean of its cells. */
static bool list_groups(bridging *b) {
    crl_box box = box_empty();
    for (size_t first = 0, end = 0; first < b->cells.count; first = end) {
        vec sum = {0};
        for (; end < b->cells.count && b->cells.at[end].key == b->cells.at[first].key; end++) {
            sum = vec_add(sum, middle_of(&b->pair->cells.at[b->cells.at[end].index]));
        }
        group g = {0, vec_scale(sum, 1 / (double)(end - first)), first, end - first};
        box_include(&box, g.point);
        if (!CRL_APPEND(b->groups, g)) {
            return false;
        }
    }
    for (size_t i = 0; i < b->groups.count; i++) {
        b->groups.at[i].key = crl_along_widest(&box, b->groups.at[i].point);
    }
    qsort(b->groups.at, b->groups.count, sizeof *b->groups.at, compare_groups);
    return true;
}

void crl_bridge_cells(crl_pair *pair, size_t first) {
    if (pair->cells.count - first < 2) {
        return;
    }
    bridging b = {.pair = pair};
    bool good = CRL_RESERVE(b.cells, pair->cells.count - first);
    for (uint32_t i = (uint32_t)first; good && i < pair->cells.count; i++) {
        b.cells.at[b.cells.count++] =
            (crl_keyed){.key = crl_set_of(pair->parents.at, i), .index = i};
    }
    if (crl_job_got(pair->model->job, good && crl_keyed_sort(&b.cells, 1) && list_groups(&b))) {
        for (size_t i = 0; i < b.groups.count; i++) {
            bridge_from(&b, &b.groups.at[i]);
        }
    }
    free(b.cells.at);
    free(b.groups.at);
}
