/* A circle or arc against another. The smaller moves, and is seen from the larger. */
#include "simd/circles.h"
#include "simd/shortcuts.h"
#include "simd/solvers.h"
#include "simd/ties.h"
#include "simd/wedge.h"

#include <string.h>

/* Nearer to the fixed axis than this, a pose's slight lack of symmetry can move its minimum. */
static const double LEAST_FROM_AXIS = 1e-4;
/* And so it can on a moving ring that is smaller than this, round which the distance barely varies.
 */
static const double LEAST_RADIUS = 1e-6;

typedef struct {
    tile *work;
    mask a_moves[VECTORS];
    moving_ring moving[VECTORS]; /* set only in vectors that the search wants */
    minima_search search;
} ring_pairs;

INLINE moving_ring seen_from(const ring *fixed, const ring *moving) {
    return (moving_ring){fixed->radius, point_in(&fixed->frame, moving->frame.origin),
                         scaled(direction_in(&fixed->frame, moving->frame.x), moving->radius),
                         scaled(direction_in(&fixed->frame, moving->frame.y), moving->radius)};
}

INLINE moving_ring pick_ring(mask m, const moving_ring *yes, const moving_ring *no) {
    return (moving_ring){pick(m, yes->fixed_radius, no->fixed_radius),
                         pick3(m, yes->centre, no->centre), pick3(m, yes->u, no->u),
                         pick3(m, yes->v, no->v)};
}

/* The squared distance from a point to the fixed ring, whose end is at `end`. */
INLINE real square_to_ring(real radius, heading end, vec3 p) {
    mask covered = in_wedge(end, p.x, p.y);
    real rho = square_root(mul_add(p.x, p.x, p.y * p.y));
    real out = pick(covered, rho - radius, sub_mul(p.x, radius, end.c));
    real aside = pick(covered, splat(0), sub_mul(absolute(p.y), radius, end.s));
    return norm2((vec3){out, aside, p.z});
}

/* Offers the moving ring's point at a heading, with its foot on the fixed ring. */
INLINE void offer_point(tile *work, int v, mask a_moves, const moving_ring *rim, heading at,
                        mask where, bool only_tie) {
    heading end = pick_heading(a_moves, work->b.ring[v].end, work->a.ring[v].end);
    vec3 p = moving_point(rim, at);
    real square = pick(where, square_to_ring(rim->fixed_radius, end, p), splat(INFINITY));
    if (work->detail == DISTANCES) {
        work->best[v].square = smaller(work->best[v].square, square);
        return;
    }
    real rho;
    heading foot_at = pick_heading(in_wedge(end, p.x, p.y), heading_of(p.x, p.y, &rho),
                                   (heading){end.c, times_sign(end.s, p.y)});
    candidate pair = {square, ring_point(&work->a.ring[v], pick_heading(a_moves, at, foot_at)),
                      ring_point(&work->b.ring[v], pick_heading(a_moves, foot_at, at)), splat(0)};
    if (only_tie) {
        offer_tie(work, v, &pair);
    } else {
        keep_candidate(work, v, &pair);
    }
}

static void offer_heading(const ring_pairs *pairs, int v, mask where, heading at, bool only_tie) {
    offer_point(pairs->work, v, pairs->a_moves[v], &pairs->moving[v], at, where, only_tie);
}

static void offer_parameter(const minima_search *search, int v, mask found, real q) {
    offer_heading(search->context, v, found, heading_at(q), false);
}

INLINE void offer_ends(tile *work, int v, bool of_a, const moving_ring *rim) {
    const ring *own = of_a ? &work->a.ring[v] : &work->b.ring[v];
    UNROLLED for (int end = 0; end < 2; end++) {
        offer_point(work, v, everywhere(of_a), rim, ring_end(own, end), everywhere(true), false);
    }
}

/* Offers the arcs' ends, and leaves wanted the lanes that may have a minimum inside both rings.
 * Against a filled shape the ends are the caller's, since the face may be nearer than the rim. */
static void start_pairs(ring_pairs *pairs, int v) {
    tile *work = pairs->work;
    const ring *a = &work->a.ring[v];
    const ring *b = &work->b.ring[v];
    bool shortcuts = work->method == CIRCLET_METHOD_AUTO;
    moving_ring a_seen = seen_from(b, a);
    moving_ring b_seen = seen_from(a, b);
    mask apart = everywhere(false);
    if (is_arc(work->a.kind)) {
        if (!has_face(work->b.kind)) {
            offer_ends(work, v, true, &a_seen);
        }
        apart |= shortcuts ? misses_wedge(&b_seen, b->end, a->end) : apart;
    }
    if (is_arc(work->b.kind)) {
        offer_ends(work, v, false, &b_seen);
        apart |= shortcuts ? misses_wedge(&a_seen, a->end, b->end) : apart;
    }
    pairs->search.wanted[v] &= unsettled(work, v) & ~apart;
    pairs->moving[v] = pick_ring(pairs->a_moves[v], &a_seen, &b_seen);
}

/* The lanes that are symmetric as in symmetry.h, or are links of a chain, and their mirror line. */
INLINE mask find_mirror(const moving_ring *rim, mask wanted, heading *mirror, mask *links) {
    const double tolerance = SYMMETRY_TOLERANCE * SYMMETRY_TOLERANCE;
    vec3 centre = rim->centre;
    /* The directions on the ring in which |P| and z grow fastest must be in line. */
    heading out = {dot(centre, rim->u), dot(centre, rim->v)};
    heading up = {rim->u.z, rim->v.z};
    real out_square = mul_add(out.c, out.c, out.s * out.s);
    real up_square = mul_add(up.c, up.c, up.s * up.s) * norm2(rim->u);
    real skew = mul_sub(out.c, up.s, out.s * up.c);
    mask coplanar_axes = at_most(skew * skew, tolerance * larger(out_square, up_square));

    real u_aside = mul_sub(centre.x, rim->u.y, centre.y * rim->u.x);
    real v_aside = mul_sub(centre.x, rim->v.y, centre.y * rim->v.x);
    real square = norm2(centre);
    real aside = mul_add(u_aside, u_aside, mul_add(v_aside, v_aside, centre.z * centre.z * square));
    *links = less(aside, tolerance * square) & ~coplanar_axes;

    wanted &= coplanar_axes | *links;
    if (any(wanted)) {
        heading line = pick_heading(*links | less(out_square, up_square), up, out);
        *mirror = heading_of(line.c, line.s, &square);
    }
    return wanted;
}

/* Offers both local minima of the symmetric lanes, which need no search. */
static void offer_symmetric(ring_pairs *pairs, int v) {
    const moving_ring *rim = &pairs->moving[v];
    heading mirror = {splat(1), splat(0)};
    mask links;
    mask solved = find_mirror(rim, pairs->search.wanted[v], &mirror, &links);
    if (!any(solved)) {
        return;
    }
    heading at = minimum_if_mirrored(rim, mirror);
    at = pick_heading(links, (heading){splat(0), splat(1)}, at);
    heading first = turned(mirror, at);
    vec3 p = moving_point(rim, first);
    mask steady = less(splat(LEAST_FROM_AXIS * LEAST_FROM_AXIS), mul_add(p.x, p.x, p.y * p.y)) &
                  less(splat(LEAST_RADIUS * LEAST_RADIUS), norm2(rim->u));
    solved &= links | steady;
    pairs->search.wanted[v] &= ~solved;

    const tile *work = pairs->work;
    heading end = pick_heading(pairs->a_moves[v], work->a.ring[v].end, work->b.ring[v].end);
    heading second = turned(mirror, (heading){at.c, -at.s});
    offer_heading(pairs, v, solved & in_wedge(end, first.c, first.s), first, false);
    offer_heading(pairs, v, solved & in_wedge(end, second.c, second.s), second, false);
}

/* Offers the global minimum of two whole circles where level sets prove it. */
static __attribute__((noinline)) void offer_by_level_sets(ring_pairs *pairs) {
    circle_search search;
    search.vectors = pairs->search.vectors;
    memcpy(search.proven, pairs->search.wanted, sizeof search.proven);
    search_by_level_sets(pairs->moving, &search);
    for (int v = 0; v < search.vectors; v++) {
        if (any(search.proven[v])) {
            offer_heading(pairs, v, search.proven[v], search.minimum[v].at, false);
            if (pairs->work->detail == TIES) {
                offer_heading(pairs, v, search.proven[v], mirror_image(&search.minimum[v]), true);
            }
            pairs->search.wanted[v] &= ~search.proven[v];
        }
    }
}

INLINE candidate in_tile(const tile *work, int v, mask where, real square, vec3 a, vec3 b) {
    return (candidate){pick(where, square, splat(INFINITY)), scaled(a, work->scale[v]),
                       scaled(b, work->scale[v]), splat(0)};
}

/* Offers what the first shortcut for circles proves, and takes those lanes out of `wanted`. */
static __attribute__((noinline)) void offer_quick_circles(tile *work, mask *wanted) {
    shortcut_result found;
    quick_circles(&work->raw_a, &work->raw_b, work->vectors, work->detail, &found);
    for (int v = 0; v < work->vectors; v++) {
        real distance = found.distance[v] * work->scale[v];
        real square = distance * distance;
        mask proven = found.proven[v];
        wanted[v] &= ~proven;
        if (work->detail == DISTANCES) {
            offer(work, v, (candidate){.square = pick(proven, square, splat(INFINITY))});
            continue;
        }
        offer(work, v, in_tile(work, v, proven, square, found.a[v], found.b[v]));
        mask tied = work->detail == TIES ? proven & ~is_one(found.closest[v]) : everywhere(false);
        if (any(tied)) {
            candidate second = in_tile(work, v, tied, square, found.second_a[v], found.second_b[v]);
            offer_tie(work, v, &second);
        }
    }
}

static bool any_wanted(const minima_search *search) {
    mask wanted = everywhere(false);
    for (int v = 0; v < search->vectors; v++) {
        wanted |= search->wanted[v];
    }
    return any(wanted);
}

static void solve_polynomial(ring_pairs *pairs) {
    const tile *work = pairs->work;
    real reach[VECTORS];
    for (int v = 0; v < work->vectors; v++) {
        reach[v] = pick(pairs->a_moves[v], work->a.ring[v].reach, work->b.ring[v].reach);
    }
    ring_minima(pairs->moving, is_arc(work->a.kind) ? reach : NULL, &pairs->search);
}

/* A minimum that is too narrow to see beside the fixed ring's axis is wide on that ring. */
static void swap_lost_lanes(ring_pairs *pairs) {
    const tile *work = pairs->work;
    for (int v = 0; v < work->vectors; v++) {
        real lost = splat(0);
        UNROLLED for (int lane = 0; lane < LANES; lane++) {
            lost[lane] = pairs->search.lost_near_axis[v * LANES + lane];
        }
        pairs->search.wanted[v] = unsettled(work, v) & less(splat(0), lost);
        pairs->a_moves[v] = ~pairs->a_moves[v];
        moving_ring a_seen = seen_from(&work->b.ring[v], &work->a.ring[v]);
        moving_ring b_seen = seen_from(&work->a.ring[v], &work->b.ring[v]);
        pairs->moving[v] = pick_ring(pairs->a_moves[v], &a_seen, &b_seen);
    }
}

void ring_to_ring(tile *work) {
    ring_pairs pairs;
    minima_search *search = &pairs.search;
    pairs.work = work;
    memset(pairs.a_moves, 0, sizeof pairs.a_moves);
    *search =
        (minima_search){.vectors = work->vectors, .report = offer_parameter, .context = &pairs};
    for (int v = 0; v < work->vectors; v++) {
        search->wanted[v] = unsettled(work, v);
        pairs.a_moves[v] = less(work->a.ring[v].radius, work->b.ring[v].radius);
    }
    bool arcs = is_arc(work->a.kind);
    bool shortcuts = work->method == CIRCLET_METHOD_AUTO;
    /* Two circles that get this far have had their shortcuts, but the rim of a face has not. */
    bool whole_rim = shortcuts && !arcs && has_face(work->b.kind);
    if (whole_rim && work->b.kind == CIRCLET_DISK) {
        offer_quick_circles(work, search->wanted);
    }
    for (int v = 0; v < work->vectors; v++) {
        if (arcs || any(search->wanted[v])) {
            start_pairs(&pairs, v);
        }
    }
    for (int v = 0; shortcuts && v < work->vectors; v++) {
        if (any(search->wanted[v])) {
            offer_symmetric(&pairs, v);
        }
    }
    if (whole_rim && any_wanted(search)) {
        offer_by_level_sets(&pairs);
    }
    if (any_wanted(search)) {
        solve_polynomial(&pairs);
        if (memchr(search->lost_near_axis, true, sizeof search->lost_near_axis)) {
            swap_lost_lanes(&pairs);
            solve_polynomial(&pairs);
        }
    }
}
