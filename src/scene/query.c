/* The calls of query.h that search. */
#include "dispatch/dispatch.h"
#include "scene/broad_phase.h"
#include "scene/cell_list.h"
#include "scene/curves.h"
#include "scene/overlap.h"

static crl_operand operand_of(const circlet_shape *shape, double *row) {
    crl_row_write(row, shape);
    return (crl_operand){row, shape->kind, 0};
}

double crl_pair_accuracy(const circlet_shape *a, const circlet_shape *b) {
    double rows[2][CRL_MAX_ROW];
    return crl_accuracy_bound(operand_of(a, rows[0]), operand_of(b, rows[1]));
}

/* ---- Pairs ----------------------------------------------------------------------------------- */

static crl_close_pair close_pair(const crl_measured *measured) {
    return (crl_close_pair){.a = measured->a.id,
                            .b = measured->b.id,
                            .part_a = measured->note >> 32,
                            .part_b = (uint32_t)measured->note,
                            .limit = measured->limit,
                            .gap = measured->gap,
                            .slack = measured->slack};
}

static void pass_found(void *context, const crl_measured *measured) {
    const crl_worker *worker = context;
    const crl_pair_search *search = worker->context;
    crl_close_pair pair = close_pair(measured);
    search->receive(search->context, worker->thread, &pair);
}

bool crl_scene_pairs(crl_job *job, const circlet_scene *scene, const crl_pair_search *search,
                     double done) {
    crl_pair_search copy = *search;
    crl_broad_phase phase = {.scene = {scene},
                             .tags = {search->tags},
                             .reach = {search->reach},
                             .limit = search->limit,
                             .context = search->context,
                             .workers = crl_workers_start(job, pass_found, &copy, false),
                             .unmeasured = search->unmeasured};
    if (phase.workers) {
        crl_broad_phase_run(job, &phase, done);
    }
    return crl_workers_finish(job, phase.workers, NULL);
}

static void pass_from_grid(void *context, const crl_measured *measured) {
    crl_measured noted = *measured;
    noted.note = crl_pair_key(measured->a.id, measured->b.id);
    pass_found(context, &noted);
}

bool crl_scene_pairs_by_grid(crl_job *job, const circlet_scene *scene,
                             const crl_pair_search *search, double limit, double done) {
    crl_pair_search copy = *search;
    crl_worker *workers = crl_workers_start(job, pass_from_grid, &copy, false);
    bool suits = !workers || crl_cell_list_run(job, scene, limit, workers, done);
    crl_workers_finish(job, workers, NULL);
    return suits;
}

static void pass_listed(void *context, const crl_measured *measured) {
    const crl_pair_list *list = context;
    crl_close_pair pair = close_pair(measured);
    vec_store(pair.point_a, vec_load(measured->point_a));
    vec_store(pair.point_b, vec_load(measured->point_b));
    list->receive(list->context, measured->note, &pair);
}

bool crl_measure_pairs(crl_job *job, const circlet_scene *scene, const crl_pair_list *list,
                       size_t first, size_t end) {
    crl_pair_list copy = *list;
    crl_narrow_phase narrow = {
        .job = job, .receive = pass_listed, .context = &copy, .points = true, .culled = true};
    for (size_t i = first; i < end; i++) {
        uint32_t shapes[2];
        if (list->pick(list->context, i, shapes)) {
            crl_narrow_add_shapes(&narrow, (const circlet_scene *[]){scene, scene}, shapes[0],
                                  shapes[1], INFINITY, i);
        }
    }
    crl_narrow_flush(&narrow);
    crl_narrow_free(&narrow);
    return crl_job_ok(job);
}

/* ---- One shape against the scene ------------------------------------------------------------- */

typedef struct {
    const circlet_scene *scene;
    crl_shape_visit *visit;
    void *context;
} visitor;

static bool is_in_part(const crl_overlap *overlap, const circlet_scene *scene, uint32_t shape) {
    return overlap->part == CRL_NONE || (shape >= overlap->first && shape <= overlap->last &&
                                         crl_locate(scene, shape).part == overlap->part);
}

static bool pass_shape(crl_overlap *overlap, uint32_t shape) {
    const visitor *v = overlap->context;
    return !is_in_part(overlap, v->scene, shape) || v->visit(v->context, shape);
}

static bool search_part(crl_overlap *overlap, const circlet_scene *scene, uint32_t index) {
    const crl_instance *body = index == CRL_NONE ? NULL : crl_part_instance(scene, index);
    if (body || index == CRL_NONE) {
        const crl_instance *root = body ? body : &scene->hierarchy.top;
        return crl_overlap_search(overlap, root, root->bvh->nodes);
    }
    const crl_part *part = &scene->parts.at[index];
    if (part->shape_count > CRL_FEW_SHAPES) {
        overlap->part = index;
        overlap->first = part->first;
        overlap->last = part->last;
        return crl_overlap_search(overlap, &scene->hierarchy.top, scene->hierarchy.bvh.nodes);
    }
    for (uint32_t shape = part->first; shape != CRL_NONE;
         shape = crl_scene_facts(scene, shape).next) {
        if (!overlap->visit(overlap, shape)) {
            return false;
        }
    }
    return true;
}

bool crl_scene_near(const circlet_scene *scene, uint32_t part, const circlet_shape *shape,
                    double limit, crl_shape_visit *visit, void *context) {
    double row[CRL_MAX_ROW];
    crl_overlap overlap;
    crl_overlap_shape(&overlap, crl_box_tests_for(CIRCLET_ISA_AUTO), operand_of(shape, row));
    overlap.limit = limit;
    overlap.visit = pass_shape;
    overlap.context = &(visitor){scene, visit, context};
    return search_part(&overlap, scene, part);
}

bool crl_scene_in_box(const circlet_scene *scene, uint32_t part, const crl_box *box,
                      crl_shape_visit *visit, void *context) {
    crl_overlap overlap;
    crl_overlap_box(&overlap, crl_box_tests_for(CIRCLET_ISA_AUTO), box);
    overlap.limit = 0;
    overlap.visit = pass_shape;
    overlap.context = &(visitor){scene, visit, context};
    return search_part(&overlap, scene, part);
}

/* Pairs with no simple formula wait to fill a vector, which costs little more than one of them. */
enum { MOST_WAITING = 8, SHAPE_STRIDE = sizeof(circlet_shape) / sizeof(double) };

typedef struct {
    visitor wanted;
    const crl_job *job;
    const crl_tier *tier;
    const circlet_shape *shape;
    crl_operand operand;
    circlet_distance_result *result;
    uint32_t best;
    size_t count;
    circlet_shape *waiting; /* all of one kind, */
    uint32_t *numbers;      /* with their numbers */
} nearest_search;

static void keep_nearer(crl_overlap *overlap, uint32_t shape, const circlet_distance_result *r) {
    nearest_search *n = overlap->context;
    if (r->distance < overlap->limit || (r->distance == overlap->limit && shape < n->best)) {
        overlap->limit = r->distance;
        n->best = shape;
        *n->result = *r;
    }
}

/* An invalid row gets NaN, which is never nearer. */
static void measure_waiting(crl_overlap *overlap) {
    nearest_search *n = overlap->context;
    size_t count = n->count;
    n->count = 0;
    if (count == 0) {
        return;
    }
    circlet_shapes one = circlet_view_one(n->shape);
    circlet_shapes many =
        circlet_view_rows(n->waiting->kind, count, n->waiting->value, SHAPE_STRIDE);
    many.tube = &n->waiting->tube;
    many.tube_stride = SHAPE_STRIDE;
    double gaps[MOST_WAITING];
    double points[2][MOST_WAITING][3];
    circlet_distance_out out = {.distance = gaps, .point_stride = 3};
    for (int k = 0; k < 3; k++) {
        out.a[k] = &points[0][0][k];
        out.b[k] = &points[1][0][k];
    }
    circlet_status status = circlet_distance(&one, &many, NULL, &out, &n->job->batch);
    for (size_t i = 0; i < count && (status == CIRCLET_OK || status == CIRCLET_INVALID_ROWS); i++) {
        circlet_distance_result r = {.distance = gaps[i]};
        vec_store(r.a, vec_load(points[0][i]));
        vec_store(r.b, vec_load(points[1][i]));
        keep_nearer(overlap, n->numbers[i], &r);
    }
}

static bool gains_by_waiting(const crl_tier *tier, circlet_kind a, circlet_kind b) {
    return crl_pair_offered(a, b) && !tier->simple[a][b] && !tier->simple[b][a];
}

static bool try_nearer(crl_overlap *overlap, uint32_t shape) {
    nearest_search *n = overlap->context;
    const visitor *v = &n->wanted;
    if (!is_in_part(overlap, v->scene, shape) || (v->visit && !v->visit(v->context, shape))) {
        return true;
    }
    double buffer[CRL_MAX_ROW];
    crl_operand operand = crl_world_operand(v->scene, shape, buffer);
    /* Once two cores meet, a later shape can be nearer only by a thicker tube. */
    double least = -(n->shape->tube + operand.row[CRL_ROW_TUBE]);
    if ((shape > n->best && overlap->limit <= least) ||
        crl_hulls_are_apart(n->operand, operand, overlap->limit)) {
        return true;
    }
    circlet_shape other = crl_operand_shape(operand);
    if (!gains_by_waiting(n->tier, n->shape->kind, other.kind)) {
        circlet_distance_result r;
        if (crl_any_distance(n->shape, &other, &r, &n->job->batch) == CIRCLET_OK) {
            keep_nearer(overlap, shape, &r);
        }
        return true;
    }
    if (n->count > 0 && n->waiting->kind != other.kind) {
        measure_waiting(overlap);
    }
    n->waiting[n->count] = other;
    n->numbers[n->count++] = shape;
    if (n->count == MOST_WAITING) {
        measure_waiting(overlap);
    }
    return true;
}

static void fetch_shape(const crl_overlap *overlap, uint32_t shape) {
    crl_prefetch_shape(((const nearest_search *)overlap->context)->wanted.scene, shape);
}

uint32_t crl_scene_nearest(const crl_job *job, const circlet_scene *scene, uint32_t part,
                           const circlet_shape *shape, double limit, crl_shape_visit *wanted,
                           void *context, circlet_distance_result *result) {
    double row[CRL_MAX_ROW];
    circlet_shape waiting[MOST_WAITING];
    uint32_t numbers[MOST_WAITING];
    nearest_search n = {.wanted = {scene, wanted, context},
                        .job = job,
                        .tier = crl_find_tier(job->batch.isa),
                        .shape = shape,
                        .operand = operand_of(shape, row),
                        .result = result,
                        .best = CRL_NONE,
                        .waiting = waiting,
                        .numbers = numbers};
    crl_overlap overlap;
    crl_overlap_shape(&overlap, job->boxes, n.operand);
    overlap.limit = limit;
    overlap.nearest_first = true;
    overlap.visit = try_nearer;
    overlap.expect = fetch_shape;
    overlap.context = &n;
    search_part(&overlap, scene, part);
    measure_waiting(&overlap);
    return n.best;
}

/* ---- Parts ----------------------------------------------------------------------------------- */

crl_box crl_scene_part_box(const circlet_scene *scene, uint32_t part) {
    const crl_instance *body = crl_part_instance(scene, part);
    if (body) {
        crl_transform from = crl_node_transform(body, body->bvh->nodes);
        crl_transform world = crl_transform_of(NULL, NULL, NULL);
        crl_frame_change change = crl_change_between(&from, &world);
        crl_rounded_box box = crl_node_box(body->bvh, body->bvh->nodes, &change);
        crl_box plain;
        vec_store(plain.low, vec_sub(vec_load(box.centre), vec_load(box.half)));
        vec_store(plain.high, vec_add(vec_load(box.centre), vec_load(box.half)));
        return box_grown(plain, box.radius);
    }
    crl_box box = box_empty();
    for (uint32_t i = scene->parts.at[part].first; i != CRL_NONE;
         i = crl_scene_facts(scene, i).next) {
        double buffer[CRL_MAX_ROW];
        crl_box own = crl_safe_box(crl_world_operand(scene, i, buffer));
        box_join(&box, &own);
    }
    return box;
}

static bool pass_mesh(crl_overlap *overlap, uint32_t part) {
    const visitor *v = overlap->context;
    const crl_instance *body = crl_part_instance(v->scene, part);
    return !v->scene->parts.at[part].face_count ||
           !crl_overlap_meets_bounds(overlap, body, body->bvh->nodes) || v->visit(v->context, part);
}

bool crl_scene_meshes_around(const circlet_scene *scene, vec point, crl_part_visit *visit,
                             void *context) {
    if (scene->hierarchy.bvh.instances.count == 0) {
        return true;
    }
    double row[CRL_MAX_ROW];
    crl_overlap overlap;
    crl_overlap_shape(
        &overlap, crl_box_tests_for(CIRCLET_ISA_AUTO),
        operand_of(&(circlet_shape){CIRCLET_POINT, {point.x, point.y, point.z}, 0}, row));
    overlap.limit = 0;
    overlap.bodies = true;
    overlap.visit = pass_mesh;
    overlap.context = &(visitor){scene, visit, context};
    return search_part(&overlap, scene, CRL_NONE);
}
