/* Takes the rows of a run through the shortcuts, a long tile at a time. */
#include "simd/answers.h"
#include "simd/ties.h"
#include "simd/verbs.h"

/* The shortcuts for the batch's pair of kinds and method, in the order to try them, then NULL. */
INLINE shortcut *const *shortcuts_for(const crl_batch *batch) {
    static shortcut *const CIRCLES[] = {quick_circles, careful_circles, NULL};
    static shortcut *const LINES[] = {quick_line_circle, NULL};
    static shortcut *const NONE[] = {NULL};
    if (batch->method != CIRCLET_METHOD_AUTO || batch->b.kind != CIRCLET_CIRCLE) {
        return NONE;
    }
    if (batch->a.kind == CIRCLET_LINE) {
        return LINES;
    }
    return batch->a.kind == CIRCLET_CIRCLE ? CIRCLES : NONE;
}

/* A shortcut's work on one tile. */
typedef struct {
    columns a, b;
    shortcut_result found;
} shortcut_tile;

/* Runs a shortcut on the rows, and returns those that it proves. */
INLINE row_set run_shortcut(shortcut *solve, const selection *rows, detail wanted,
                            shortcut_tile *work) {
    fetch_columns(&rows->run->batch->a, rows, &work->a);
    fetch_columns(&rows->run->batch->b, rows, &work->b);
    solve(&work->a, &work->b, vector_count(rows), wanted, &work->found);
    for (int v = 0; have_tubes(&work->a, &work->b) && v < vector_count(rows); v++) {
        work->found.proven[v] &= tube_is_valid(&work->a, v) & tube_is_valid(&work->b, v);
    }
    row_set proven = 0;
    for (int v = 0; v < vector_count(rows); v++) {
        proven |= rows_of(work->found.proven[v], v);
    }
    return proven;
}

/* No more than S, without the tubes, for a pair that has a shortcut. */
INLINE real shortcut_size(const shortcut_tile *work, int v) {
    real radii = value_at(&work->b, RADIUS, v);
    radii += has_ring(work->a.kind) ? value_at(&work->a, RADIUS, v) : splat(0);
    return largest(sub(point_at(&work->a, 0, v), point_at(&work->b, 0, v))) + radii;
}

INLINE void points_from_shortcut(const shortcut_tile *work, int v, detail wanted, answers *found) {
    const columns *a = &work->a;
    const columns *b = &work->b;
    real meeting = have_tubes(a, b) ? CIRCLET_ACCURACY * shortcut_size(work, v) : splat(0);
    vec3 p = work->found.a[v];
    vec3 q = work->found.b[v];
    to_world(a, b, v, splat(1), sub(q, p), meeting, &p, &q);
    set_point(&found->a, v, p);
    set_point(&found->b, v, q);
    if (wanted == TIES) {
        found->closest[v] = work->found.closest[v];
        mask two = is_two(found->closest[v]);
        if (any(two)) {
            p = work->found.second_a[v];
            q = work->found.second_b[v];
            to_world(a, b, v, splat(1), sub(q, p), meeting, &p, &q);
        }
        set_point(&found->second_a, v, pick3(two, p, nowhere()));
        set_point(&found->second_b, v, pick3(two, q, nowhere()));
    }
}

/* Writes every row, and returns the proven ones. The others are written again later. */
static __attribute__((noinline)) row_set distance_rows(shortcut *solve, const selection *rows,
                                                       detail wanted,
                                                       const circlet_distance_out *out) {
    shortcut_tile work;
    answers found;
    row_set proven = run_shortcut(solve, rows, wanted, &work);
    if (wanted == DISTANCES && !have_tubes(&work.a, &work.b)) {
        store_column(rows, work.found.distance, out->distance, 1);
        return proven;
    }
    for (int v = 0; v < vector_count(rows); v++) {
        found.distance[v] = gap_of(&work.a, &work.b, v, work.found.distance[v]);
        if (wanted != DISTANCES) {
            points_from_shortcut(&work, v, wanted, &found);
        }
    }
    store_answers(rows, &found, wanted, out);
    return proven;
}

void shortcut_distances(backlog *left, const circlet_distance_out *out) {
    detail wanted = detail_of(out);
    for (shortcut *const *solve = shortcuts_for(left->run->batch); *solve; solve++) {
        for (int from = 0; from < left->count; from += TILE) {
            selection rows = tile_from(left, from);
            keep_remaining(&rows, distance_rows(*solve, &rows, wanted, out), left);
        }
        end_stage(left);
    }
}

static __attribute__((noinline)) row_set within_rows(shortcut *solve, const selection *rows,
                                                     double limit) {
    shortcut_tile work;
    row_set proven = run_shortcut(solve, rows, DISTANCES, &work);
    for (int v = 0; v < vector_count(rows); v++) {
        real tubes = tube_at(&work.a, v) + tube_at(&work.b, v);
        real size = shortcut_size(&work, v) + tubes;
        real reach = mul_add(splat(WITHIN_SLACK * CIRCLET_ACCURACY), size, tubes + limit);
        flag_rows(rows, v, work.found.proven[v] & at_most(work.found.distance[v], reach),
                  CRL_WITHIN);
    }
    return proven;
}

void shortcut_within(backlog *left, double limit) {
    for (shortcut *const *solve = shortcuts_for(left->run->batch); *solve; solve++) {
        for (int from = 0; from < left->count; from += TILE) {
            selection rows = tile_from(left, from);
            keep_remaining(&rows, within_rows(*solve, &rows, limit), left);
        }
        end_stage(left);
    }
}
