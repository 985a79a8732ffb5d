/* Flags the rows of a run whose gap is at most a limit. */
#include "simd/closed_form.h"
#include "simd/tile.h"
#include "simd/verbs.h"

static __attribute__((noinline)) void solve_rows(const selection *rows, double limit) {
    tile work;
    prepare_tile(&work, rows, DISTANCES);
    for (int v = 0; v < work.vectors; v++) {
        real tubes = tube_at(&work.raw_a, v) + tube_at(&work.raw_b, v);
        /* Clamping keeps two huge terms from meeting as infinities. No scaled distance is near. */
        real reach = clamp((tubes + limit) * work.scale[v], splat(-1 / TINY), splat(1 / TINY));
        reach = mul_add(splat(WITHIN_SLACK), accuracy_bound(&work, v), reach);
        work.enough[v] = reach * absolute(reach);
    }
    solve_tile(&work);
    for (int v = 0; v < work.vectors; v++) {
        flag_rows(rows, v, work.valid[v] & at_most(work.best[v].square, work.enough[v]),
                  CRL_WITHIN);
    }
}

void within_run(crl_run *run, double limit) {
    backlog left;
    start_backlog(&left, run);
    if (!closed_form_within(&left, limit)) {
        cull_far_rows(&left, limit);
    }
    shortcut_within(&left, limit);
    for (int from = 0; from < left.count; from += TILE) {
        selection rows = tile_from(&left, from);
        solve_rows(&rows, limit);
    }
}
