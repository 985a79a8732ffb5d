/* Turns the caller's columns into the shapes that solvers work on. */
#include "simd/tangent.h"
#include "simd/tile.h"
#include "simd/validity.h"

/* The place of one vector of rows in the tile's own coordinates. */
typedef struct {
    const columns *raw;
    int v;
    vec3 origin;
    real scale;
} placing;

INLINE vec3 local_point(const placing *at, int k) {
    return scaled(sub(point_at(at->raw, k, at->v), at->origin), at->scale);
}

/* The vector between two of a shape's points, rounded once. */
INLINE vec3 local_span(const placing *at, int from, int to) {
    return scaled(sub(point_at(at->raw, to, at->v), point_at(at->raw, from, at->v)), at->scale);
}

INLINE straight make_straight(vec3 origin, vec3 along) {
    return (straight){origin, along, inverse(norm2(along) + TINY * TINY)};
}

INLINE facet make_facet(const straight *first, const straight *second, const straight *third) {
    /* Turn the corners so that the longest edge comes first. */
    mask use_second = less(second->inverse_square, first->inverse_square);
    mask use_third =
        less(third->inverse_square, smaller(first->inverse_square, second->inverse_square));
    vec3 origin = pick3(use_third, third->origin, pick3(use_second, second->origin, first->origin));
    vec3 base = pick3(use_third, third->along, pick3(use_second, second->along, first->along));
    vec3 rise = pick3(use_third, first->along, pick3(use_second, third->along, second->along));

    /* A flat triangle gets a zero normal and no height, so that no point is over its face. */
    vec3 normal = exact_cross(base, rise);
    mask flat = less(norm2(normal), splat(TINY * TINY));
    vec3 x = scaled(base, inverse_root(norm2(base) + TINY * TINY));
    vec3 z = scaled(normal, pick(flat, splat(0), inverse_root(norm2(normal))));
    vec3 y = cross(z, x);
    real length = dot(base, x);
    return (facet){{origin, x, y, z}, length, length + dot(rise, x), dot(rise, y)};
}

/* Any frame about a unit z, by the branch-free formulas of Duff and others (2017). */
INLINE frame frame_about(vec3 origin, vec3 z) {
    real sign = times_sign(splat(1), z.z);
    real k = -inverse(sign + z.z);
    real mixed = z.x * z.y * k;
    vec3 x = {mul_add(sign * z.x, z.x * k, splat(1)), sign * mixed, -sign * z.x};
    vec3 y = {mixed, mul_add(z.y, z.y * k, sign), -z.y};
    return (frame){origin, x, y, z};
}

INLINE ring circle_about(const placing *at, vec3 normal, mask *valid) {
    vec3 z = unit(normal, valid);
    real radius = value_at(at->raw, RADIUS, at->v) * at->scale;
    return (ring){frame_about(local_point(at, 0), z), radius, splat(1), {splat(-1), splat(0)}};
}

/* Its ring starts as the first cap. */
INLINE void make_cylinder(const placing *at, shapes *side, mask *valid) {
    vec3 span = sub(point_at(at->raw, SECOND, at->v), point_at(at->raw, 0, at->v));
    ring cap = circle_about(at, span, valid);
    side->ring[at->v] = cap;
    side->cylinder[at->v] = (cylinder){cap.frame.origin, dot(scaled(span, at->scale), cap.frame.z)};
}

/* Sets where each arc ends. That is a long chain of steps, and in a loop of their own the chains of
 * several vectors overlap. */
static void make_sweeps(const columns *raw, int vectors, ring *rings) {
    for (int v = 0; v < vectors; v++) {
        real sweep = value_at(raw, SWEEP, v);
        real reach = smaller(tangent(sweep * (RADIANS_PER_DEGREE / 8)), splat(1));
        rings[v].reach = pick(less(sweep, splat(360)), reach, splat(1));
    }
    for (int v = 0; v < vectors; v++) {
        heading end = heading_at(rings[v].reach);
        /* With no sweep at all, ring_covers would accept the opposite direction too. */
        rings[v].end = (heading){end.c, larger(end.s, TINY * end.c)};
    }
}

INLINE ring make_arc(const placing *at, real reach, heading end, mask *valid) {
    vec3 normal = rescaled(point_at(at->raw, DIRECTION, at->v));
    vec3 z = unit(normal, valid);
    vec3 ahead = unit(exact_cross(normal, rescaled(point_at(at->raw, START, at->v))), valid);
    vec3 start = cross(ahead, z);
    frame axes = {local_point(at, 0), moved(scaled(start, end.c), end.s, ahead),
                  moved(scaled(ahead, end.c), -end.s, start), z};
    return (ring){axes, value_at(at->raw, RADIUS, at->v) * at->scale, reach, end};
}

INLINE real subtraction_error(real a, real b) {
    real difference = a - b;
    real a_part = difference + b;
    return (a - a_part) - (b - (a_part - difference));
}

/* What local_span lost in its rounding, by Knuth's two-sum. */
INLINE vec3 span_error(const placing *at, int from, int to) {
    vec3 a = point_at(at->raw, to, at->v);
    vec3 b = point_at(at->raw, from, at->v);
    return scaled((vec3){subtraction_error(a.x, b.x), subtraction_error(a.y, b.y),
                         subtraction_error(a.z, b.z)},
                  at->scale);
}

INLINE ring make_arc_through(const placing *at, mask *valid) {
    /* The arc gets a scale of its own, since it may be tiny beside the other shape. */
    placing own = *at;
    own.scale = splat(1);
    own.scale = unit_scale(
        larger(largest(local_span(&own, 0, SECOND)), largest(local_span(&own, SECOND, THIRD))));
    vec3 first = local_span(&own, 0, SECOND);
    vec3 second = local_span(&own, SECOND, THIRD);
    vec3 chord = local_span(&own, 0, THIRD);

    /* For points nearly in line, even the sides' rounding would change the circle. */
    vec3 normal = add(exact_cross(first, chord), add(cross(span_error(&own, 0, SECOND), chord),
                                                     cross(first, span_error(&own, 0, THIRD))));
    vec3 z = unit(normal, valid);
    vec3 y = unit(chord, valid);
    vec3 x = cross(y, z);

    /* The path turns by half the sweep at the middle point. */
    real sine = dot(normal, z);
    real cosine = dot(first, second);
    real k = inverse_root(mul_add(sine, sine, cosine * cosine));
    heading end = {cosine * k, sine * k};
    real radius = 0.5 * dot(chord, y) / end.s;
    real longest = square_root(larger(norm2(chord), larger(norm2(first), norm2(second))));
    *valid &= less(splat(0), radius) & at_most(radius, CIRCLET_MAX_ARC3_RADIUS * longest);

    /* Halve that angle twice, each time in the form that does not cancel. */
    mask obtuse = less(end.c, splat(0));
    real half_c = pick(obtuse, end.s, 1.0 + end.c);
    real half_s = pick(obtuse, 1.0 - end.c, end.s);
    real reach = half_s / (half_c + square_root(mul_add(half_c, half_c, half_s * half_s)));

    radius = radius * inverse_power_of_two(own.scale) * at->scale;
    vec3 middle = moved(local_point(at, 0), splat(0.5), local_span(at, 0, THIRD));
    return (ring){{moved(middle, -radius * end.c, x), x, y, z}, radius, reach, end};
}

INLINE void make_shape(const placing *at, circlet_kind kind, shapes *side, mask *valid) {
    int v = at->v;
    *valid &= values_are_valid(at->raw, kind, v);
    switch (kind) {
    case CIRCLET_POINT:
        side->point[v] = local_point(at, 0);
        break;
    case CIRCLET_LINE:
    case CIRCLET_RAY: {
        /* Normalising would round the direction, and nearly parallel lines hang on its bits. */
        vec3 along = point_at(at->raw, DIRECTION, v);
        *valid &= less(splat(0), largest(along));
        side->edge[0][v] = make_straight(local_point(at, 0), rescaled(rescaled(along)));
        break;
    }
    case CIRCLET_SEGMENT:
        side->edge[0][v] = make_straight(local_point(at, 0), local_span(at, 0, SECOND));
        break;
    case CIRCLET_TRIANGLE:
        UNROLLED for (int k = 0; k < 3; k++) {
            side->edge[k][v] =
                make_straight(local_point(at, 3 * k), local_span(at, 3 * k, 3 * ((k + 1) % 3)));
        }
        side->facet[v] = make_facet(&side->edge[0][v], &side->edge[1][v], &side->edge[2][v]);
        break;
    case CIRCLET_BEZIER:
        UNROLLED for (int k = 0; k < 4; k++) {
            side->bezier[v].control[k] = local_point(at, 3 * k);
        }
        break;
    case CIRCLET_ARC:
        side->ring[v] = make_arc(at, side->ring[v].reach, side->ring[v].end, valid);
        break;
    case CIRCLET_ARC3:
        side->ring[v] = make_arc_through(at, valid);
        break;
    case CIRCLET_CIRCLE:
    case CIRCLET_DISK:
        side->ring[v] = circle_about(at, point_at(at->raw, DIRECTION, v), valid);
        break;
    case CIRCLET_CYLINDER:
        make_cylinder(at, side, valid);
        break;
    }
}

INLINE void make_shapes_of(tile *work, const columns *raw, circlet_kind kind, shapes *side) {
    side->kind = kind;
    side->low = kind == CIRCLET_LINE ? -INFINITY : 0;
    side->high = is_unbounded(kind) ? INFINITY : 1;
    for (int v = 0; v < work->vectors; v++) {
        placing at = {raw, v, point_at(&work->raw_b, 0, v), work->scale[v]};
        make_shape(&at, kind, side, &work->valid[v]);
        if (v % 2 == 0) {
            prefetch_columns(raw, raw->count, v * LANES);
        }
    }
    for (int v = 0; has_ring(kind) && v < work->vectors; v++) {
        work->size[v] += side->ring[v].radius;
    }
}

static void make_shapes(tile *work, const columns *raw, shapes *side) {
    /* The commonest kinds get loops of their own, without a test of the kind inside. */
    if (raw->kind == CIRCLET_CIRCLE) {
        make_shapes_of(work, raw, CIRCLET_CIRCLE, side);
    } else if (raw->kind == CIRCLET_ARC) {
        make_sweeps(raw, work->vectors, side->ring);
        make_shapes_of(work, raw, CIRCLET_ARC, side);
    } else {
        make_shapes_of(work, raw, raw->kind, side);
    }
}

INLINE void widen_box(const columns *raw, int from, int v, vec3 *low, vec3 *high) {
    for (int k = from; k < defining_points(raw->kind); k++) {
        vec3 p = point_at(raw, 3 * k, v);
        *low = (vec3){smaller(low->x, p.x), smaller(low->y, p.y), smaller(low->z, p.z)};
        *high = (vec3){larger(high->x, p.x), larger(high->y, p.y), larger(high->z, p.z)};
    }
}

INLINE real given_radius(const columns *raw, int v) {
    return CRL_KINDS[raw->kind].radius ? value_at(raw, RADIUS, v) : splat(0);
}

void prepare_tile(tile *work, const selection *rows, detail wanted) {
    const crl_batch *batch = rows->run->batch;
    fetch_columns(&batch->a, rows, &work->raw_a);
    fetch_columns(&batch->b, rows, &work->raw_b);
    work->vectors = vector_count(rows);
    work->detail = wanted;
    work->intersecting = false;
    work->only_ties = false;
    work->method = batch->method;
    work->solver = batch->solver;
    for (int v = 0; v < work->vectors; v++) {
        vec3 low = point_at(&work->raw_b, 0, v);
        vec3 high = low;
        widen_box(&work->raw_a, 0, v, &low, &high);
        widen_box(&work->raw_b, 1, v, &low, &high);
        vec3 diagonal = sub(high, low);
        real radii = given_radius(&work->raw_a, v) + given_radius(&work->raw_b, v);
        work->scale[v] = unit_scale(largest(diagonal) + radii);
        work->size[v] = square_root(norm2(scaled(diagonal, work->scale[v])));
        work->valid[v] = selected(rows, v);
        work->enough[v] = splat(wanted == TIES ? -1 : 0);
        work->best[v].square = splat(INFINITY);
    }
    for (int v = 0; wanted != DISTANCES && v < work->vectors; v++) {
        work->best[v] = (candidate){.square = splat(INFINITY)};
    }
    make_shapes(work, &work->raw_a, &work->a);
    make_shapes(work, &work->raw_b, &work->b);
    for (int v = 0; v < work->vectors; v++) {
        if (lane_bits(work->valid[v]) != ALL_LANES) {
            flag_rows(rows, v, ~work->valid[v], CRL_INVALID);
        }
    }
}
