/* Descends two nodes at once. A task is some slots of one node against some of another. The top of
 * the descent is run first to list enough tasks, and each thread then takes one at a time and keeps
 * what comes of it on a stack of its own, which grows as it must. */
#include "scene/broad_phase.h"

#include "scene/overlap.h"
#include "scene/subtrees.h"

#include <stdlib.h>

enum {
    SHARED_TASKS = 512, /* enough for threads to share evenly, and for a smooth progress */
    /* A shape whose box is larger than a subtree's goes down it alone, in its own frame, if the
     * subtree has enough shapes to repay that. */
    LEAST_SEARCHED = 8
};

/* Of two subtrees, only one is opened if its box is this many times the size of the other's. */
static const double LOPSIDED = 4;

typedef struct {
    const crl_instance *instance;
    const crl_bvh_node *node;
    unsigned slots;
} side;

typedef struct {
    side side[2];
    double limit;
    bool within; /* both sides are the same, and each pair of slots counts once */
} task;

typedef CRL_LIST(task) task_list;

typedef struct {
    crl_job *job;
    const crl_broad_phase *phase;
    const circlet_scene *scene[2];
    crl_subtrees subtrees[2];
    task_list shared;
} search;

typedef struct {
    const search *search;
    crl_worker *worker;
    task_list tasks;
} walker;

/* ---- Pairs of shapes ------------------------------------------------------------------------- */

static double ask(const walker *w, const crl_subtree *a, const crl_subtree *b) {
    const crl_broad_phase *phase = w->search->phase;
    return phase->limit(phase->context, w->worker->thread, a, b);
}

CRL_INLINE void emit(const walker *w, uint32_t a, uint32_t b, double limit, uint32_t part_a,
                     uint32_t part_b) {
    const crl_broad_phase *phase = w->search->phase;
    /* Without a branch, since none could be predicted. */
    uint32_t swap = -(uint32_t)(!phase->scene[1] & (a > b));
    uint32_t shapes = (a ^ b) & swap;
    uint32_t parts = (part_a ^ part_b) & swap;
    uint64_t note = crl_pair_key(part_a ^ parts, part_b ^ parts);
    if (phase->unmeasured) {
        crl_measured pair = {.a.id = a ^ shapes, .b.id = b ^ shapes, .note = note, .limit = limit};
        w->worker->narrow.receive(w->worker, &pair);
    } else {
        crl_narrow_add_shapes(&w->worker->narrow, w->search->scene, a ^ shapes, b ^ shapes, limit,
                              note);
    }
}

static void emit_if_wanted(const walker *w, const crl_subtree *a, const crl_subtree *b) {
    double limit = ask(w, a, b);
    if (limit != CRL_NEVER) {
        emit(w, a->first, b->first, limit, a->part, b->part);
    }
}

static uint32_t shape_in(const side *s, int slot) {
    return s->instance->base + s->node->child[slot];
}

typedef struct {
    const walker *walker;
    crl_subtree shape;
    int side;      /* of that shape */
    uint32_t part; /* of all that it is searched against, or CRL_NONE */
} single;

static bool pair_with_single(crl_overlap *overlap, uint32_t shape) {
    const single *s = overlap->context;
    const search *all = s->walker->search;
    if (all->phase->limit) {
        crl_subtree other = crl_shape_subtree(&all->subtrees[!s->side], s->part, shape);
        emit_if_wanted(s->walker, s->side ? &other : &s->shape, s->side ? &s->shape : &other);
    } else {
        emit(s->walker, s->side ? shape : s->shape.first, s->side ? s->shape.first : shape,
             overlap->limit, 0, 0);
    }
    return true;
}

static __attribute__((noinline)) void search_singly(const walker *w, int which, uint32_t shape,
                                                    const side *other, double limit) {
    const search *all = w->search;
    single s = {w, {.first = shape}, which, other->instance->part};
    if (all->phase->limit) {
        s.shape = crl_shape_subtree(&all->subtrees[which], CRL_NONE, shape);
    }
    double buffer[CRL_MAX_ROW];
    crl_overlap overlap;
    crl_overlap_shape(&overlap, all->job->boxes,
                      crl_world_operand(all->scene[which], shape, buffer));
    overlap.limit = limit;
    overlap.visit = pair_with_single;
    overlap.context = &s;
    crl_overlap_search(&overlap, other->instance, other->node);
}

/* ---- Pairs of slots -------------------------------------------------------------------------- */

/* A task whose boxes have been tested. */
typedef struct {
    task task;
    const crl_boxes *boxes[2];
    unsigned rows;                     /* the slots of side 0 that are near any of side 1, */
    uint16_t near[CRL_WIDTH];          /* and which */
    crl_subtree subtree[2][CRL_WIDTH]; /* for the hook */
    /* For each subtree of a side, the shapes of the other side that go down it together. */
    uint16_t packet[2][CRL_WIDTH];
    double packet_limit[2][CRL_WIDTH];
    unsigned packets[2];
} meeting;

static bool share_a_frame(const side *a, const side *b) {
    return a->node->frame == b->node->frame && a->instance->part_pose == b->instance->part_pose &&
           a->instance->placement_pose == b->instance->placement_pose;
}

/* Rings about one axis lie within each other's boxes, but not at each other's distance from it. */
static void compare_radii(meeting *m) {
    for (unsigned rows = m->rows; rows; rows &= rows - 1) {
        int i = __builtin_ctz(rows);
        for (unsigned columns = m->near[i]; columns; columns &= columns - 1) {
            int j = __builtin_ctz(columns);
            crl_rounded_box a = crl_box_at(m->boxes[0], i);
            crl_rounded_box b = crl_box_at(m->boxes[1], j);
            crl_radii p = m->task.side[0].node->radii[i];
            crl_radii q = m->task.side[1].node->radii[j];
            double across = greater(0, greater(p.inner - q.outer, q.inner - p.outer));
            double along = greater(0, fabs(a.centre[0] - b.centre[0]) - (a.half[0] + b.half[0]));
            double reach = greater(0, m->task.limit + a.radius + b.radius) * (1 + CRL_SLACK);
            m->near[i] &= ~((unsigned)(across * across + along * along > reach * reach) << j);
        }
    }
}

static void test_boxes(const crl_box_tests *tests, meeting *m) {
    const side *a = &m->task.side[0];
    const side *b = &m->task.side[1];
    bool aligned = share_a_frame(a, b);
    crl_frame_change to_b;
    crl_frame_change to_a;
    if (!aligned) {
        crl_transform from = crl_node_transform(a->instance, a->node);
        crl_transform to = crl_node_transform(b->instance, b->node);
        to_b = crl_change_between(&from, &to);
        to_a = crl_change_reversed(&to_b);
    }
    m->boxes[0] = crl_boxes_of(a->instance->bvh, a->node);
    m->boxes[1] = crl_boxes_of(b->instance->bvh, b->node);
    unsigned rows = a->slots;
    if (!m->task.within && (rows & (rows - 1))) {
        double squares[CRL_WIDTH];
        rows &= tests->near(m->boxes[0], &b->node->bounds, aligned ? NULL : &to_a, m->task.limit,
                            squares);
    }
    m->rows = tests->pairs(m->boxes[1], b->slots, m->boxes[0], rows, aligned ? NULL : &to_b,
                           m->task.limit, m->near);
    for (rows = m->task.within ? m->rows : 0; rows; rows &= rows - 1) {
        int i = __builtin_ctz(rows);
        m->near[i] &= (a->node->shapes >> i & 1 ? ~1U : ~0U) << i;
    }
    if (aligned && a->node->radii) {
        compare_radii(m);
    }
}

static void describe_slots(const search *s, meeting *m) {
    unsigned slots[2] = {m->rows, 0};
    for (unsigned rows = m->rows; rows; rows &= rows - 1) {
        slots[1] |= m->near[__builtin_ctz(rows)];
    }
    for (int k = 0; k < 2; k++) {
        const side *at = &m->task.side[k];
        for (; slots[k]; slots[k] &= slots[k] - 1) {
            int i = __builtin_ctz(slots[k]);
            m->subtree[k][i] = crl_slot_subtree(&s->subtrees[k], at->instance, at->node, i);
        }
    }
}

static side opened(const side *s, int slot) {
    side inner = {.instance = s->instance};
    inner.node = crl_open_slot(&inner.instance, s->node, slot);
    inner.slots = inner.node->slots;
    return inner;
}

static side narrowed(const side *s, unsigned slots) {
    return (side){s->instance, s->node, slots};
}

static double size_of(const meeting *m, int k, int slot) {
    crl_rounded_box box = crl_box_at(m->boxes[k], slot);
    return crl_box_size(&box);
}

static void push(walker *w, side a, side b, double limit, bool within) {
    crl_job_got(w->search->job, CRL_APPEND(w->tasks, ((task){{a, b}, limit, within})));
}

/* A shape of side k against a subtree of the other. */
static void meet_shape(walker *w, meeting *m, int k, int shape, int subtree, double limit) {
    if (size_of(m, k, shape) > size_of(m, !k, subtree)) {
        side other = opened(&m->task.side[!k], subtree);
        if (other.node->count >= LEAST_SEARCHED || other.node->instances) {
            search_singly(w, k, shape_in(&m->task.side[k], shape), &other, limit);
            return;
        }
    }
    bool begun = m->packets[!k] >> subtree & 1;
    m->packets[!k] |= 1U << subtree;
    m->packet[!k][subtree] = (begun ? m->packet[!k][subtree] : 0) | 1U << shape;
    m->packet_limit[!k][subtree] = begun ? greater(m->packet_limit[!k][subtree], limit) : limit;
}

/* Two slots that are not both shapes. */
static void meet_slots(walker *w, meeting *m, int i, int j) {
    const side *a = &m->task.side[0];
    const side *b = &m->task.side[1];
    double limit = m->task.limit;
    if (w->search->phase->limit) {
        const crl_subtree *first = &m->subtree[0][i];
        limit = ask(w, first, m->task.within && i == j ? first : &m->subtree[1][j]);
    }
    if (limit == CRL_NEVER) {
        return;
    }
    if (a->node->shapes >> i & 1) {
        meet_shape(w, m, 0, i, j, limit);
    } else if (b->node->shapes >> j & 1) {
        meet_shape(w, m, 1, j, i, limit);
    } else {
        double size[2] = {size_of(m, 0, i), size_of(m, 1, j)};
        push(w, size[1] > LOPSIDED * size[0] ? narrowed(a, 1U << i) : opened(a, i),
             size[0] > LOPSIDED * size[1] ? narrowed(b, 1U << j) : opened(b, j), limit,
             m->task.within && i == j);
    }
}

static void meet_shapes(const walker *w, const meeting *m, int i, unsigned columns) {
    const side *b = &m->task.side[1];
    uint32_t shape = shape_in(&m->task.side[0], i);
    if (w->search->phase->limit) {
        for (; columns; columns &= columns - 1) {
            emit_if_wanted(w, &m->subtree[0][i], &m->subtree[1][__builtin_ctz(columns)]);
        }
    }
    for (; columns; columns &= columns - 1) {
        emit(w, shape, shape_in(b, __builtin_ctz(columns)), m->task.limit, 0, 0);
    }
}

static void run_task(walker *w, const task *t) {
    meeting m;
    m.task = *t;
    m.packets[0] = m.packets[1] = 0;
    test_boxes(w->search->job->boxes, &m);
    if (w->search->phase->limit) {
        describe_slots(w->search, &m);
    }
    const side *sides = m.task.side;
    for (unsigned rows = m.rows; rows; rows &= rows - 1) {
        int i = __builtin_ctz(rows);
        unsigned shapes = sides[0].node->shapes >> i & 1 ? sides[1].node->shapes : 0;
        meet_shapes(w, &m, i, m.near[i] & shapes);
        for (unsigned columns = m.near[i] & ~shapes; columns; columns &= columns - 1) {
            meet_slots(w, &m, i, __builtin_ctz(columns));
        }
    }
    for (int k = 0; k < 2; k++) {
        for (; m.packets[k]; m.packets[k] &= m.packets[k] - 1) {
            int i = __builtin_ctz(m.packets[k]);
            side subtree = opened(&sides[k], i);
            side shapes = narrowed(&sides[!k], m.packet[k][i]);
            push(w, k ? shapes : subtree, k ? subtree : shapes, m.packet_limit[k][i], false);
        }
    }
}

/* ---- Threads --------------------------------------------------------------------------------- */

static void run_shared_task(void *context, int thread, size_t first, size_t end) {
    const search *s = context;
    walker w = {s, &s->phase->workers[thread], {0}};
    for (size_t i = first; i < end; i++) {
        run_task(&w, &s->shared.at[i]);
        while (w.tasks.count > 0 && crl_job_ok(s->job)) {
            run_task(&w, &w.tasks.at[--w.tasks.count]);
        }
    }
    free(w.tasks.at);
}

/* Runs tasks level by level until there are enough. */
static void list_shared_tasks(search *s) {
    const crl_broad_phase *phase = s->phase;
    walker w = {s, phase->workers, {0}};
    side roots[2];
    for (int k = 0; k < 2; k++) {
        const crl_instance *top = &s->scene[k]->hierarchy.top;
        roots[k] = (side){top, top->bvh->nodes, top->bvh->nodes->slots};
    }
    const crl_subtree *second = s->subtrees[phase->scene[1] != NULL].nodes;
    double limit = phase->limit ? ask(&w, s->subtrees[0].nodes, second) : phase->margin;
    if (limit != CRL_NEVER) {
        push(&w, roots[0], roots[1], limit, !phase->scene[1]);
    }
    while (w.tasks.count > 0 && w.tasks.count < SHARED_TASKS) {
        task_list level = w.tasks;
        w.tasks = (task_list){0};
        for (size_t i = 0; i < level.count; i++) {
            run_task(&w, &level.at[i]);
        }
        free(level.at);
    }
    s->shared = w.tasks;
}

bool crl_broad_phase_run(crl_job *job, const crl_broad_phase *phase, double done) {
    int other = phase->scene[1] != NULL;
    search s = {.job = job, .phase = phase, .scene = {phase->scene[0], phase->scene[other]}};
    bool ready = s.scene[0]->shape_count > 0 && s.scene[1]->shape_count > 0;
    for (int k = 0; ready && phase->limit && k <= other; k++) {
        s.subtrees[k] = (crl_subtrees){s.scene[k], phase->tags[k], phase->reach[k], false, NULL};
        ready = crl_job_got(job, crl_summarise_subtrees(&s.subtrees[k]));
    }
    s.subtrees[1] = s.subtrees[other];
    if (ready) {
        list_shared_tasks(&s);
    }
    crl_job_run(job, s.shared.count, s.shared.count / SHARED_TASKS + 1, run_shared_task, &s, done);
    free(s.shared.at);
    free(s.subtrees[0].nodes);
    free(other ? s.subtrees[1].nodes : NULL);
    return crl_job_ok(job);
}
