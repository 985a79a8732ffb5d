/* Distances and closest points for a run of rows. */
#include "simd/answers.h"
#include "simd/closed_form.h"
#include "simd/solvers.h"
#include "simd/ties.h"
#include "simd/verbs.h"

static void answer_from_tile(tile *work, int v, answers *found) {
    const columns *a = &work->raw_a;
    const columns *b = &work->raw_b;
    real unscale = inverse_power_of_two(work->scale[v]);
    found->distance[v] = gap_of(a, b, v, square_root(work->best[v].square) * unscale);
    if (work->detail == DISTANCES) {
        return;
    }
    real meeting = CIRCLET_ACCURACY * work->size[v];
    candidate pair = work->best[v];
    bool far = is_unbounded(work->a.kind) && is_unbounded(work->b.kind);
    vec3 between = far ? between_unbounded(work, v) : sub(pair.b, pair.a);
    to_world(a, b, v, unscale, between, meeting, &pair.a, &pair.b);
    set_point(&found->a, v, pair.a);
    set_point(&found->b, v, pair.b);
    if (work->detail == TIES) {
        found->closest[v] = count_closest(work, v);
        mask two = is_two(found->closest[v]);
        pair = work->ties[v].second;
        to_world(a, b, v, unscale, sub(pair.b, pair.a), meeting, &pair.a, &pair.b);
        set_point(&found->second_a, v, pick3(two, pair.a, nowhere()));
        set_point(&found->second_b, v, pick3(two, pair.b, nowhere()));
    }
}

static __attribute__((noinline)) void solve_rows(const selection *rows, detail wanted,
                                                 const circlet_distance_out *out) {
    tile work;
    answers found;
    prepare_tile(&work, rows, wanted);
    if (wanted == TIES) {
        start_ties(&work);
    }
    solve_tile(&work);
    for (int v = 0; v < work.vectors; v++) {
        answer_from_tile(&work, v, &found);
    }
    store_answers(rows, &found, wanted, out);
}

void distance_run(crl_run *run, const circlet_distance_out *out) {
    detail wanted = detail_of(out);
    backlog left;
    start_backlog(&left, run);
    closed_form_distances(&left, out);
    shortcut_distances(&left, out);
    for (int from = 0; from < left.count; from += TILE) {
        selection rows = tile_from(&left, from);
        solve_rows(&rows, wanted, out);
    }
}
