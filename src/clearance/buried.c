/* Finds the bodies of one part that are inside the other. A shell or a shape that does not clash
 * with a mesh is wholly inside or outside it, so one point decides. */
#include "clearance/places.h"

static bool is_not_piece(void *scene, uint32_t shape) {
    return crl_scene_facts(scene, shape).role < CRL_PIECE;
}

crl_target crl_shapes_target(const crl_pair *pair, int side) {
    const crl_model *model = pair->model;
    bool mixed = crl_part_of(model->scene, pair->parts[side])->piece_count > 0;
    return (crl_target){model->job,
                        model->scene,
                        pair->parts[side],
                        pair->slack,
                        mixed ? is_not_piece : NULL,
                        (void *)model->scene};
}

static bool is_face(void *scene, uint32_t shape) {
    return crl_scene_facts(scene, shape).role == CRL_FACE;
}

bool crl_measure_to_surface(const crl_pair *pair, int side, uint32_t shell, const crl_body *body,
                            double limit, crl_spot *spot) {
    const crl_solids *solids = &pair->model->solids;
    crl_target target = crl_shapes_target(pair, side);
    crl_shell_filter filter = {solids, shell};
    target.wanted = is_face;
    if (shell != CRL_NONE && solids->shells.at[shell].shared) {
        target.part = CRL_NONE;
        target.wanted = crl_is_in_shell;
        target.context = &filter;
    }
    return crl_measure_nearest(&target, body, limit, spot);
}

crl_box crl_solid_bounds(const crl_pair *pair, int side) {
    return crl_part_has(&pair->model->solids, pair->parts[side], CRL_HAS_SHARED)
               ? box_around((vec){0}, CRL_EVERYWHERE)
               : crl_scene_part_box(pair->model->scene, pair->parts[side]);
}

uint32_t crl_speaker_of(const crl_model *model, uint32_t shell, uint32_t other) {
    const crl_annotations *annotations = &model->scene->annotations;
    const crl_shell *own = &model->solids.shells.at[shell];
    size_t group = crl_traits_of(annotations, own->part)->mesh_group;
    for (uint32_t part = own->part; own->shared && part < circlet_scene_part_count(model->scene) &&
                                    crl_traits_of(annotations, part)->mesh_group == group;
         part++) {
        if (part == other || (crl_rules_required(&model->rules, part, other) != CRL_NEVER &&
                              crl_is_member(&model->solids, part, shell))) {
            return part;
        }
    }
    return own->part;
}

bool crl_speaks_for(const crl_pair *pair, int side, uint32_t shell) {
    return crl_speaker_of(pair->model, shell, pair->parts[!side]) == pair->parts[side];
}

bool crl_is_own_to_report(const crl_pair *pair, const crl_spot *nearest) {
    uint32_t part = crl_scene_facts(pair->model->scene, nearest->shape[1]).part;
    return part == pair->parts[0] || part == pair->parts[1] ||
           (nearest->gap > 0 && nearest->gap >= pair->limit - pair->slack);
}

typedef struct {
    crl_pair *pair;
    int side;
    crl_keyed_list cells; /* by body: a shell, or else a shape */
    crl_numbers plain;
} inside_search;

static uint64_t body_key(const inside_search *b, uint32_t shape) {
    uint32_t shell = crl_shell_of(&b->pair->model->solids, shape, NULL);
    return shell == CRL_NONE ? crl_pair_key(1, shape) : shell;
}

static void add_buried(inside_search *b, uint32_t first, uint32_t solid) {
    crl_pair *pair = b->pair;
    const crl_solids *solids = &pair->model->solids;
    uint32_t shell = crl_shell_of(solids, first, NULL);
    crl_spot nearest = {.gap = INFINITY};
    double tube = 0;
    for (uint32_t shape = first; shape != CRL_NONE;
         shape = shell == CRL_NONE ? CRL_NONE : crl_next_face(solids, shell, shape)) {
        crl_body body = crl_body_in_scene(solids->scene, shape);
        crl_spot spot;
        if (crl_scene_facts(solids->scene, shape).part == pair->parts[b->side] &&
            crl_measure_to_surface(pair, !b->side, solid, &body, nearest.gap, &spot) &&
            spot.gap < nearest.gap) {
            nearest = spot;
            tube = body.shape.tube;
        }
    }
    if (isfinite(nearest.gap) && crl_is_own_to_report(pair, &nearest)) {
        crl_cell cell = crl_cell_at(&nearest, b->side);
        cell.kind = CIRCLET_INSIDE;
        cell.inner = b->side;
        cell.tube[b->side] = tube;
        crl_add_cell(pair, cell);
    }
}

/* `shape` is the body, or its first face. */
static void test_body(inside_search *b, uint32_t shape, const crl_box *bounds) {
    crl_pair *pair = b->pair;
    const crl_solids *solids = &pair->model->solids;
    crl_body body = crl_body_in_scene(solids->scene, shape);
    crl_box point = box_around(crl_point_of(&body), 0);
    uint64_t key = body_key(b, shape);
    if (box_separation(bounds, &point) > 0 ||
        crl_is_member(solids, pair->parts[!b->side], crl_shell_of(solids, shape, NULL))) {
        return;
    }
    size_t first = crl_keyed_lower_bound(&b->cells, key);
    size_t end = crl_keyed_lower_bound(&b->cells, key + 1);
    for (size_t i = first; i < end; i++) {
        if (pair->cells.at[b->cells.at[i].index].kind == CIRCLET_CLASH) {
            return;
        }
    }
    uint32_t solid = crl_solid_around(&pair->caster, pair->parts[!b->side], crl_point_of(&body));
    for (size_t i = first; solid != CRL_NONE && i < end; i++) {
        crl_cell *cell = &pair->cells.at[b->cells.at[i].index];
        cell->kind = CIRCLET_INSIDE;
        cell->inner = b->side;
        crl_sets_join(pair->parents.at, cell->number, (uint32_t)b->cells.at[first].index);
    }
    if (solid != CRL_NONE && first == end && crl_speaks_for(pair, !b->side, solid)) {
        add_buried(b, shape, solid);
    }
}

static bool gather_plain(void *context, uint32_t shape) {
    inside_search *b = context;
    return crl_scene_facts(b->pair->model->scene, shape).role != CRL_PLAIN ||
           CRL_APPEND(b->plain, shape);
}

void crl_find_buried_shapes(crl_pair *pair, int side) {
    const crl_model *model = pair->model;
    const crl_part *part = crl_part_of(model->scene, pair->parts[side]);
    crl_box bounds = crl_solid_bounds(pair, !side);
    inside_search b = {.pair = pair, .side = side};
    bool good = true;
    for (size_t i = 0; good && i < pair->cells.count; i++) {
        const crl_cell *cell = &pair->cells.at[i];
        crl_keyed entry = {.key = body_key(&b, cell->spot.shape[side]), .index = i};
        good = crl_is_on_route(cell, 0) || crl_is_on_route(cell, 1) || CRL_APPEND(b.cells, entry);
    }
    good = good && crl_keyed_sort(&b.cells, 1) &&
           (part->shape_count == part->face_count + part->piece_count ||
            crl_scene_in_box(model->scene, pair->parts[side], &bounds, gather_plain, &b));
    if (crl_job_got(model->job, good)) {
        size_t count = 0;
        const crl_keyed *shells = crl_shells_of(&model->solids, pair->parts[side], &count);
        for (size_t i = 0; i < count; i++) {
            if (!crl_model_of(&model->solids, (uint32_t)shells[i].key)->cavity) {
                test_body(&b, (uint32_t)shells[i].index, &bounds);
            }
        }
        crl_numbers_sort(&b.plain);
        for (size_t i = 0; i < b.plain.count; i++) {
            test_body(&b, b.plain.at[i], &bounds);
        }
    }
    free(b.cells.at);
    free(b.plain.at);
}
