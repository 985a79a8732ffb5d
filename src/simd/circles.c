/* The shortcuts for two whole circles: from the caller's columns to a search, and back. */
#include "simd/circles.h"
#include "simd/shortcuts.h"
#include "simd/ties.h"

typedef struct {
    const columns *a, *b;
    circle_pair pair[VECTORS];
    real unscale[VECTORS];
    unit_axes axes[VECTORS];
    mask may_tie[VECTORS]; /* the minimum has a mirror image */
    circle_search search;
} placed_circles;

/* Circles are symmetric about their centres, so the offset keeps its sign whichever is larger.
 * Parallel circles are turned until y is 0. Returns the lanes that are valid and of usual size. */
INLINE mask place_pair(placed_circles *work, int v, bool points) {
    real a_radius = value_at(work->a, RADIUS, v);
    real b_radius = value_at(work->b, RADIUS, v);
    mask a_fixed = less(b_radius, a_radius);
    vec3 a_normal = point_at(work->a, DIRECTION, v);
    vec3 b_normal = point_at(work->b, DIRECTION, v);
    vec3 anchor = point_at(work->b, 0, v);
    vec3 offset = sub(point_at(work->a, 0, v), anchor);
    real size = rough_size(offset, a_radius + b_radius);
    real scale = unit_scale(size);
    offset = scaled(offset, scale);
    axes_pair axes = make_axes(pick3(a_fixed, a_normal, b_normal),
                               pick3(a_fixed, b_normal, a_normal), &offset, anchor, size);
    vec3 centre = in_axes(&axes, offset);
    real r1 = smaller(a_radius, b_radius) * scale;
    work->pair[v] = (circle_pair){centre.x,
                                  centre.y,
                                  centre.z,
                                  r1 * axes.cosine,
                                  -r1 * axes.sine,
                                  r1,
                                  larger(a_radius, b_radius) * scale};
    work->unscale[v] = inverse_power_of_two(scale);
    if (points) {
        work->axes[v] = keep_axes(&axes);
    }
    return axes.usable & less(splat(LEAST_LENGTH), r1);
}

INLINE moving_ring as_moving_ring(const circle_pair *pair) {
    return (moving_ring){pair->r0,
                         {pair->x, pair->y, pair->z},
                         {pair->p, splat(0), pair->q},
                         {splat(0), pair->r1, splat(0)}};
}

/* Whether the axes lie in one plane, or each circle's plane holds the other's axis, as for two
 * links of a chain. The minima of links are at cos t = 0, which the same formula gives. */
INLINE mask is_symmetric(const circle_pair *pair) {
    real from_links = absolute(pair->x) + absolute(pair->z) + absolute(pair->p);
    return less(smaller(absolute(pair->y), from_links), splat(SYMMETRY_TOLERANCE));
}

/* Circles this near to coaxial are too evenly apart for a proof in float, which is not tried. */
INLINE mask is_nearly_coaxial(const circle_pair *pair) {
    const double blurred = 1e-4; /* a few times the rounding that the proof allows for */
    return less(absolute(pair->x) + absolute(pair->y) + absolute(pair->q), splat(blurred));
}

INLINE real distance_at(const circle_pair *pair, heading at, real *rho) {
    vec3 p = pair_point(pair, at);
    *rho = square_root(mul_add(p.x, p.x, p.y * p.y));
    real out = *rho - pair->r0;
    return square_root(mul_add(out, out, p.z * p.z));
}

INLINE heading symmetric_minimum(const circle_pair *pair) {
    real g = pair->x * pair->p;
    heading at = heading_with(nearest_cosine(mul_add(pair->z, pair->q, g), pair->q, pair->r0, g,
                                             mul_add(pair->x, pair->x, pair->r1 * pair->r1)));
    /* A link's far side is the nearer to the wire until its centre has passed that. */
    at.s = times_sign(at.s, pair->y * (pair->r0 + SYMMETRY_TOLERANCE - absolute(pair->y)));
    return at;
}

/* Puts the closed form in place of the search's answer in the lanes that may tie. */
static void solve_symmetric(placed_circles *work) {
    circle_search *search = &work->search;
    for (int v = 0; v < search->vectors; v++) {
        mask where = work->may_tie[v];
        if (any(where)) {
            heading at = symmetric_minimum(&work->pair[v]);
            heading *kept = &search->minimum[v].at;
            *kept = pick_heading(where, at, *kept);
            search->minimum[v].mirror = (heading){splat(1), splat(0)};
        }
    }
    for (int v = 0; v < search->vectors; v++) {
        mask where = work->may_tie[v];
        if (any(where)) {
            real rho;
            real distance = distance_at(&work->pair[v], search->minimum[v].at, &rho);
            search->distance[v] = pick(where, distance, search->distance[v]);
            /* From a point on the axis, the fixed circle has no one nearest point. */
            search->proven[v] |= where & less(splat(LEAST_LENGTH), rho);
        }
    }
}

INLINE void find_points(const placed_circles *work, int v, heading at, vec3 *on_a, vec3 *on_b) {
    vec3 p = pair_point(&work->pair[v], at);
    real k = work->pair[v].r0 * inverse_root(mul_add(p.x, p.x, p.y * p.y));
    vec3 moving = scaled(from_axes(&work->axes[v], p), work->unscale[v]);
    vec3 fixed =
        scaled(from_axes(&work->axes[v], (vec3){p.x, p.y, splat(0)}), k * work->unscale[v]);
    /* Where a is the fixed circle, the pair was solved mirrored through a's centre. */
    mask a_fixed = less(value_at(work->b, RADIUS, v), value_at(work->a, RADIUS, v));
    vec3 offset = sub(point_at(work->a, 0, v), point_at(work->b, 0, v));
    *on_a = pick3(a_fixed, sub(offset, fixed), moving);
    *on_b = pick3(a_fixed, sub(offset, moving), fixed);
}

INLINE mask ties_at(const circle_pair *pair, heading at, real level) {
    real rho;
    return at_most(distance_at(pair, at, &rho), level);
}

/* The rules of ties.c, for a minimum whose only rival is its mirror image. */
static real count_mirrored(const placed_circles *work, int v) {
    const circle_pair *pair = &work->pair[v];
    const mirrored_minimum *minimum = &work->search.minimum[v];
    real size = square_root(norm2((vec3){pair->x, pair->y, pair->z})) + pair->r0 + pair->r1;
    real tubes = (tube_at(work->a, v) + tube_at(work->b, v)) / work->unscale[v];
    real bound = CIRCLET_ACCURACY * (size + tubes);
    real level = work->search.distance[v] + bound;
    real longest = longest_point(size, pair->r1, at_most(work->search.distance[v], bound));

    heading mirror = minimum->mirror;
    heading from_mirror = turned(minimum->at, (heading){mirror.c, -mirror.s});
    heading midway = {times_sign(mirror.c, from_mirror.c), times_sign(mirror.s, from_mirror.c)};
    mask tied = ties_at(pair, mirror_image(minimum), level);
    mask joined = tied & ties_at(pair, midway, level);
    mask many = joined & less(longest, 2.0 * pair->r1 * absolute(from_mirror.s));
    UNROLLED for (int way = -1; way <= 1; way += 2) {
        heading probe = {splat(sqrt(1 - PROBE * PROBE)), splat(way * PROBE)};
        many |= ties_at(pair, turned(minimum->at, probe), level);
    }
    return closest_count(work->may_tie[v] & tied & ~joined, work->may_tie[v] & many);
}

static void report(const placed_circles *work, detail wanted, shortcut_result *found) {
    const circle_search *search = &work->search;
    for (int v = 0; v < search->vectors; v++) {
        found->proven[v] = search->proven[v];
        found->distance[v] = search->distance[v] * work->unscale[v];
    }
    for (int v = 0; wanted != DISTANCES && v < search->vectors; v++) {
        find_points(work, v, search->minimum[v].at, &found->a[v], &found->b[v]);
    }
    for (int v = 0; wanted == TIES && v < search->vectors; v++) {
        found->closest[v] = splat(CIRCLET_CLOSEST_ONE);
        if (any(work->may_tie[v])) {
            found->closest[v] = count_mirrored(work, v);
            find_points(work, v, mirror_image(&search->minimum[v]), &found->second_a[v],
                        &found->second_b[v]);
        }
    }
}

/* Places an even number of vectors, and marks the usable lanes as the ones to search. */
static void place_pairs(placed_circles *work, const columns *a, const columns *b, int vectors,
                        detail wanted) {
    work->a = a;
    work->b = b;
    work->search.vectors = vectors;
    for (int v = 0; v < vectors || v % 2; v++) {
        work->search.proven[v] = place_pair(work, v, wanted != DISTANCES);
    }
}

void quick_circles(const columns *a, const columns *b, int vectors, detail wanted,
                   shortcut_result *found) {
    placed_circles work;
    circle_search *search = &work.search;
    place_pairs(&work, a, b, vectors, wanted);
    mask to_search = everywhere(false);
    for (int v = 0; v < vectors; v++) {
        work.may_tie[v] = search->proven[v] & is_symmetric(&work.pair[v]);
        search->proven[v] &= ~(work.may_tie[v] | is_nearly_coaxial(&work.pair[v]));
        to_search |= search->proven[v];
    }
    unsigned mode = flush_subnormals();
    if (any(to_search)) {
        search_by_newton(work.pair, a, b, search);
    } else {
        clear_search(search);
    }
    solve_symmetric(&work);
    restore_subnormals(mode);
    report(&work, wanted, found);
}

void careful_circles(const columns *a, const columns *b, int vectors, detail wanted,
                     shortcut_result *found) {
    placed_circles work;
    moving_ring rings[VECTORS];
    place_pairs(&work, a, b, vectors, wanted);
    for (int v = 0; v < vectors; v++) {
        rings[v] = as_moving_ring(&work.pair[v]);
        work.may_tie[v] = work.search.proven[v];
    }
    clear_search(&work.search);
    unsigned mode = flush_subnormals();
    search_by_level_sets(rings, &work.search);
    restore_subnormals(mode);
    report(&work, wanted, found);
}
