#define _POSIX_C_SOURCE 200809L /* for sched_yield */
#include "common/float_mode.h"
#include "scene/store.h"

#include <sched.h>
#include <stdlib.h>

/* A hierarchy with more items than this is built by all threads, and a smaller one by one. */
enum { LARGE_HIERARCHY = 1 << 14, HIERARCHIES_PER_TASK = 16 };

/* ---- Where each level finds its shapes ------------------------------------------------------- */

static crl_operand geometry_shape(const void *context, uint32_t shape, double *buffer) {
    const crl_geometry *geometry = context;
    const crl_record *record = &geometry->records[shape];
    (void)buffer;
    return (crl_operand){geometry->pool + record->row, (circlet_kind)record->kind, shape};
}

static crl_operand local_shape(const void *scene, uint32_t shape, double *buffer) {
    crl_location at = crl_locate(scene, shape);
    (void)buffer;
    return (crl_operand){at.row, (circlet_kind)at.record->kind, shape};
}

static crl_operand world_shape(const void *scene, uint32_t shape, double *buffer) {
    return crl_world_operand(scene, shape, buffer);
}

static uint32_t part_of(const void *scene, uint32_t shape) {
    return crl_locate(scene, shape).part;
}

static void prefetch_shapes(const void *context, const uint32_t *shapes, unsigned mask) {
    const circlet_scene *scene = context;
    for (; mask; mask &= mask - 1) {
        crl_prefetch_shape(scene, shapes[__builtin_ctz(mask)]);
        if (scene->row_length && (mask & 3) != 0) {
            __builtin_prefetch(&scene->records.at[shapes[__builtin_ctz(mask)]]); /* for the part */
        }
    }
}

static crl_bvh_source body_source(const circlet_scene *scene, const crl_part *part) {
    bool is_mesh = !part->shares && part->face_count == part->shape_count &&
                   part->last - part->first + 1 == part->shape_count;
    return (crl_bvh_source){.context = scene,
                            .shape = local_shape,
                            .prefetch = prefetch_shapes,
                            .triangles = is_mesh ? crl_locate(scene, part->first).row : NULL,
                            .first = part->first};
}

static crl_bvh_source top_source(const circlet_scene *scene) {
    return (crl_bvh_source){scene, world_shape, part_of, prefetch_shapes, true, NULL, 0};
}

/* ---- Building -------------------------------------------------------------------------------- */

typedef CRL_LIST(uint32_t) shape_list;

static bool is_body(const crl_part *part) {
    return part->face_count || part->shares || (part->pose && part->shape_count > CRL_FEW_SHAPES);
}

static bool append_run(shape_list *shapes, uint32_t first, uint32_t count) {
    if (!CRL_RESERVE(*shapes, count)) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        shapes->at[shapes->count++] = first + i;
    }
    return true;
}

static size_t geometry_size(const circlet_scene *scene, size_t index) {
    const crl_geometry *geometry = &scene->geometries.at[index];
    return geometry->placed && !geometry->bvh.nodes ? geometry->count : 0;
}

static bool build_geometry(circlet_scene *scene, size_t index, int threads) {
    crl_geometry *geometry = &scene->geometries.at[index];
    crl_bvh_source source = {.context = geometry, .shape = geometry_shape};
    source.triangles = geometry->face_count == geometry->count ? geometry->pool : NULL;
    shape_list shapes = {0};
    bool built = append_run(&shapes, 0, geometry->count) &&
                 crl_bvh_build(&geometry->bvh, &source, shapes.at, shapes.count, threads);
    free(shapes.at);
    return built;
}

static crl_instance placed_instance(const circlet_scene *scene, uint32_t first) {
    const crl_placement *p = crl_placement_before(scene, first);
    return (crl_instance){&scene->geometries.at[p->geometry].bvh, crl_scene_pose(scene, p->part),
                          &p->pose, p->first, p->part};
}

/* How many shapes a body has, if it needs work. */
static size_t body_size(const circlet_scene *scene, size_t index) {
    const crl_hierarchy *h = &scene->hierarchy;
    return h->bodies[index].moved ? scene->parts.at[h->bvh.instances.at[index].part].shape_count
                                  : 0;
}

static bool update_body(circlet_scene *scene, size_t index, int threads) {
    crl_part_bvh *body = &scene->hierarchy.bodies[index];
    const crl_part *part = &scene->parts.at[scene->hierarchy.bvh.instances.at[index].part];
    crl_bvh_source source = body_source(scene, part);
    body->moved = false;
    if (body->bvh.nodes && crl_bvh_refit(&body->bvh, &source, threads)) {
        return true;
    }
    shape_list shapes = {0};
    bool built = true;
    body->bvh.instances.count = 0;
    uint32_t first = part->first;
    while (built && first != CRL_NONE) {
        crl_shape_run run = crl_scene_run(scene, first);
        built = run.geometry == CRL_NONE
                    ? append_run(&shapes, first, run.count)
                    : CRL_APPEND(body->bvh.instances, placed_instance(scene, first));
        first = run.next;
    }
    built = built && crl_bvh_build(&body->bvh, &source, shapes.at, shapes.count, threads);
    free(shapes.at);
    return built;
}

/* The geometries or the bodies. */
typedef struct {
    circlet_scene *scene;
    size_t count;
    size_t (*size)(const circlet_scene *scene, size_t index); /* 0 if it is up to date */
    bool (*update)(circlet_scene *scene, size_t index, int threads);
    atomic_bool failed;
} level;

static void update_small(void *context, int thread, size_t first, size_t end) {
    level *l = context;
    (void)thread;
    for (size_t i = first; i < end; i++) {
        if (l->size(l->scene, i) > 0 && !l->update(l->scene, i, 1)) {
            atomic_store(&l->failed, true);
        }
    }
}

static bool update_level(level *l, int threads) {
    for (size_t i = 0; i < l->count; i++) {
        if (l->size(l->scene, i) > LARGE_HIERARCHY && !l->update(l->scene, i, threads)) {
            return false;
        }
    }
    crl_parallel_for(threads, l->count, HIERARCHIES_PER_TASK, update_small, l);
    return !atomic_load(&l->failed);
}

static bool list_bodies(circlet_scene *scene) {
    crl_hierarchy *h = &scene->hierarchy;
    size_t count = 0;
    for (size_t i = 0; i < scene->parts.count; i++) {
        count += is_body(&scene->parts.at[i]);
    }
    h->top = (crl_instance){.bvh = &h->bvh, .part = CRL_NONE};
    if (count == 0) {
        return true;
    }
    if (!(h->bodies = calloc(count, sizeof *h->bodies)) || !CRL_RESERVE(h->bvh.instances, count)) {
        return false;
    }
    for (uint32_t i = 0; i < scene->parts.count; i++) {
        const crl_part *part = &scene->parts.at[i];
        if (is_body(part)) {
            const crl_placement *placement = crl_locate(scene, part->first).placement;
            crl_part_bvh *body = &h->bodies[h->bvh.instances.count];
            body->moved = !placement || placement->next != CRL_NONE;
            h->bvh.instances.at[h->bvh.instances.count++] =
                body->moved ? (crl_instance){&body->bvh, crl_scene_pose(scene, i), NULL, 0, i}
                            : placed_instance(scene, part->first);
        }
    }
    return true;
}

static bool update_top(circlet_scene *scene, int threads) {
    crl_bvh *top = &scene->hierarchy.bvh;
    crl_bvh_source source = top_source(scene);
    if (top->nodes && crl_bvh_refit(top, &source, threads)) {
        return true;
    }
    shape_list shapes = {0};
    bool built = true;
    if (top->instances.count == 0) {
        built = append_run(&shapes, 0, (uint32_t)scene->shape_count);
    }
    for (size_t i = 0; top->instances.count && i < scene->parts.count; i++) {
        uint32_t first = is_body(&scene->parts.at[i]) ? CRL_NONE : scene->parts.at[i].first;
        while (built && first != CRL_NONE) {
            crl_shape_run run = crl_scene_run(scene, first);
            built = append_run(&shapes, first, run.count);
            first = run.next;
        }
    }
    built = built && crl_bvh_build(top, &source, shapes.at, shapes.count, threads);
    free(shapes.at);
    return built;
}

static bool update(circlet_scene *scene, bool unbuilt, int threads) {
    level geometries = {scene, scene->geometries.count, geometry_size, build_geometry, false};
    if (unbuilt && !(update_level(&geometries, threads) && list_bodies(scene))) {
        return false;
    }
    level bodies = {scene, scene->hierarchy.bvh.instances.count, body_size, update_body, false};
    return update_level(&bodies, threads) && update_top(scene, threads);
}

/* A search that reuses its neighbours leaves the hierarchy as it was, and many threads may search
 * after it. So one of them does the work here while the others wait. */
bool crl_job_prepare(crl_job *job, circlet_scene *scene) {
    atomic_int *state = &scene->hierarchy.state;
    int was = atomic_load(state);
    while (was != CRL_READY &&
           (was == CRL_UPDATING || !atomic_compare_exchange_strong(state, &was, CRL_UPDATING))) {
        sched_yield();
        was = atomic_load(state);
    }
    if (was == CRL_READY) {
        return true;
    }
    bool updated = update(scene, was == CRL_UNBUILT, job->threads);
    if (updated) {
        atomic_store(state, CRL_READY);
    } else {
        crl_hierarchy_free(&scene->hierarchy);
    }
    return crl_job_got(job, updated);
}

circlet_status circlet_scene_prepare(circlet_scene *scene, const circlet_options *options) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!scene) {
        return CIRCLET_BAD_ARGUMENT;
    }
    crl_job job;
    if (crl_job_start(&job, options, scene->shape_count)) {
        crl_job_prepare(&job, scene);
    }
    return crl_job_status(&job);
}

const crl_instance *crl_part_instance(const circlet_scene *scene, uint32_t part) {
    const crl_bvh *top = &scene->hierarchy.bvh;
    if (top->instances.count == 0 || !is_body(&scene->parts.at[part])) {
        return NULL;
    }
    const crl_instance *body = top->instances.at;
    for (size_t left = top->instances.count; left > 1; left -= left / 2) {
        body += body[left / 2].part <= part ? left / 2 : 0;
    }
    return body;
}

void crl_hierarchy_moved(circlet_scene *scene, uint32_t part) {
    crl_hierarchy *h = &scene->hierarchy;
    const crl_instance *body = part == CRL_NONE ? NULL : crl_part_instance(scene, part);
    if (body) {
        h->bodies[body - h->bvh.instances.at].moved = true;
    }
    if (atomic_load(&h->state) == CRL_READY) {
        atomic_store(&h->state, CRL_MOVED);
    }
}

void crl_hierarchy_free(crl_hierarchy *h) {
    if (atomic_load(&h->state) == CRL_UNBUILT) {
        return;
    }
    for (size_t i = 0; i < h->bvh.instances.count; i++) {
        crl_bvh_free(&h->bodies[i].bvh);
    }
    free(h->bodies);
    h->bodies = NULL;
    crl_bvh_free(&h->bvh);
    atomic_store(&h->state, CRL_UNBUILT);
}
