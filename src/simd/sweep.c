/* Where moving shapes are, and bounds on how fast they go. */
#include "simd/sweep.h"

#include "simd/outline.h"
#include "simd/tangent.h"

#include <float.h>

static const double FULL_TURN = 6.2831853071795864769;

INLINE vec3 triple(const real *value, int k) {
    return (vec3){value[k], value[k + 1], value[k + 2]};
}

INLINE void set_triple(real *value, int k, ptrdiff_t stride, vec3 a) {
    value[k * stride] = a.x;
    value[(k + 1) * stride] = a.y;
    value[(k + 2) * stride] = a.z;
}

INLINE real length(vec3 a) {
    return square_root(norm2(a));
}

/* The unit direction of a line, or the axis of a rim. */
INLINE vec3 axis_of(circlet_kind kind, const real *value) {
    vec3 axis = triple(value, DIRECTION);
    return unit_or_zero(is_solid(kind) ? sub(axis, triple(value, 0)) : axis);
}

INLINE real speed_at(const spin *turn, vec3 p) {
    return turn->rate * length(cross(turn->axis, sub(p, turn->pivot)));
}

/* How fast a shape's axis turns, which spin about that axis does not add to. */
INLINE real wobble_of(const spin *turn, circlet_kind kind, const real *value) {
    return turn->rate * length(cross(turn->axis, axis_of(kind, value)));
}

static real circumradius(const real *value) {
    vec3 first = sub(triple(value, SECOND), triple(value, 0));
    vec3 second = sub(triple(value, THIRD), triple(value, SECOND));
    vec3 turn = cross(unit_or_zero(first), unit_or_zero(second));
    return 0.5 * length(add(first, second)) / (length(turn) + TINY);
}

/* From a ball that holds the arc: its circle's, or a smaller one about a point of a short arc. */
static real arc_speed(const spin *turn, circlet_kind kind, const real *value) {
    vec3 first = triple(value, 0);
    if (kind == CIRCLET_ARC3) {
        vec3 via = triple(value, SECOND);
        vec3 last = triple(value, THIRD);
        mask minor = at_most(splat(0), dot(sub(via, first), sub(last, via)));
        real radius = pick(minor, 0.5 * length(sub(last, first)), 2.0 * circumradius(value));
        return mul_add(turn->rate, radius, speed_at(turn, scaled(add(first, last), splat(0.5))));
    }
    real radius = value[RADIUS];
    vec3 start = unit_or_zero(square_to(triple(value, START), triple(value, DIRECTION)));
    real from_start = mul_add(turn->rate * radius, value[SWEEP] * RADIANS_PER_DEGREE,
                              speed_at(turn, moved(first, radius, start)));
    return smaller(mul_add(turn->rate, radius, speed_at(turn, first)), from_start);
}

/* A bound on the speed that spin gives to a bounded shape, or to the origin of a line. */
INLINE real spin_speed(const spin *turn, circlet_kind kind, const real *value) {
    if (is_arc(kind)) {
        return arc_speed(turn, kind, value);
    }
    real speed = speed_at(turn, triple(value, 0));
    for (int k = 1; k < CRL_KINDS[kind].points; k++) {
        speed = larger(speed, speed_at(turn, triple(value, 3 * k)));
    }
    return has_ring(kind) ? mul_add(value[RADIUS], wobble_of(turn, kind, value), speed) : speed;
}

INLINE spin read_spin(const columns *shape, const columns *motion, int v, vec3 origin) {
    mask spins = everywhere(true);
    vec3 given = point_at(motion, CRL_SPIN, v);
    vec3 axis = unit(given, &spins);
    vec3 pivot = zero3();
    int points = CRL_KINDS[shape->kind].points;
    if (motion->count > CRL_PIVOT) {
        pivot = sub(point_at(motion, CRL_PIVOT, v), origin);
    }
    for (int k = 0; motion->count == CRL_PIVOT && k < points; k++) {
        pivot = moved(pivot, splat(1.0 / points), sub(point_at(shape, 3 * k, v), origin));
    }
    axis = pick3(spins, axis, zero3());
    return (spin){pick3(spins, pivot, zero3()), axis, dot(given, axis)};
}

/* Copies a shape's columns, and widens `reach` to its farthest point. Returns its radius. */
INLINE real read_shape(const columns *shape, int v, vec3 origin, real *value, real *reach) {
    const crl_kind_facts *facts = &CRL_KINDS[shape->kind];
    for (int k = 0; k < facts->columns; k++) {
        value[k] = value_at(shape, k, v);
    }
    for (int k = 0; k < facts->columns; k += facts->column[k].role <= CRL_DIRECTION ? 3 : 1) {
        if (facts->column[k].role == CRL_COORDINATE) {
            set_triple(value, k, 1, sub(triple(value, k), origin));
            *reach = larger(*reach, largest(triple(value, k)));
        } else if (facts->column[k].role == CRL_DIRECTION) {
            set_triple(value, k, 1, rescaled(rescaled(triple(value, k))));
        }
    }
    return facts->radius ? value[RADIUS] : splat(0);
}

/* Scales a shape, and returns the length whose roundings can move its outline. That is more than
 * its size for a flat cylinder, whose ends fix its axis, or an arc through close points. */
INLINE real scale_shape(circlet_kind kind, real scale, real *value) {
    for (int k = 0; k < CRL_KINDS[kind].columns; k++) {
        crl_column_role role = CRL_KINDS[kind].column[k].role;
        value[k] = role == CRL_COORDINATE || role == CRL_LENGTH ? value[k] * scale : value[k];
    }
    if (is_solid(kind)) {
        real height = largest(sub(triple(value, SECOND), triple(value, 0)));
        return (DBL_EPSILON / CIRCLET_ACCURACY) * largest(triple(value, SECOND)) * value[RADIUS] /
               (height + TINY);
    }
    if (kind != CIRCLET_ARC3) {
        return splat(0);
    }
    real shortest = splat(INFINITY);
    real reach = splat(0);
    for (int k = 0; k < 3; k++) {
        shortest =
            smaller(shortest, length(sub(triple(value, 3 * k), triple(value, 3 * ((k + 1) % 3)))));
        reach = larger(reach, largest(triple(value, 3 * k)));
    }
    return circumradius(value) *
           (1.0 + (DBL_EPSILON / CIRCLET_ACCURACY) * reach / (shortest + TINY));
}

real start_sweep(const moving_columns *raw, int v, const crl_impact_search *search, sweep *pair) {
    vec3 origin = point_at(&raw->shape[1], 0, v);
    real *const value[2] = {pair->value, pair->value + raw->shape[0].count};
    real tubes = tube_at(&raw->shape[0], v) + tube_at(&raw->shape[1], v);
    real level = larger(tubes + search->gap, splat(0));
    vec3 velocity =
        sub(point_at(&raw->motion[0], CRL_VELOCITY, v), point_at(&raw->motion[1], CRL_VELOCITY, v));
    real reach = splat(0);
    real size = tubes;
    real travel = largest(velocity) + level;
    for (int i = 0; i < 2; i++) {
        size += read_shape(&raw->shape[i], v, origin, value[i], &reach);
        pair->spin[i] = read_spin(&raw->shape[i], &raw->motion[i], v, origin);
        travel += largest(pair->spin[i].pivot);
    }
    real scale = unit_scale(size + reach + travel);
    size = (size + reach) * scale;
    level *= scale;
    pair->velocity = scaled(velocity, scale);
    pair->drift = length(pair->velocity);
    pair->turning = splat(0);
    real blurred = size + level + pair->drift;
    for (int i = 0; i < 2; i++) {
        spin *turn = &pair->spin[i];
        turn->pivot = scaled(turn->pivot, scale);
        blurred += scale_shape(raw->shape[i].kind, scale, value[i]);
        pair->turning += spin_speed(turn, raw->shape[i].kind, value[i]);
        blurred += smaller(turn->rate, splat(1)) * largest(turn->pivot);
    }
    real slack = CIRCLET_ACCURACY * (blurred + pair->turning);
    for (int i = 0; i < 2; i++) {
        if (is_unbounded(raw->shape[i].kind)) {
            /* Only the part of a line that a bounded shape can reach matters. */
            real part = 4.0 * blurred + pair->turning;
            pair->turning += part * wobble_of(&pair->spin[i], raw->shape[i].kind, value[i]);
        }
    }
    real tolerance =
        search->tolerance < 0 ? CRL_IMPACT_TOLERANCE * size : search->tolerance * scale;
    pair->level = level + slack;
    pair->stop = level + clamp(tolerance, (double)CRL_LEAST_TOLERANCE * slack, splat(1 / TINY));
    return scale;
}

/* The sine and the versine of the angle at a time. Both are exactly 0 without spin. */
INLINE heading turn_at(const spin *turn, real time) {
    const double rounder = 0x1p52; /* adding it leaves no fraction */
    real turns = smaller(turn->rate * (1 / FULL_TURN) * time, splat(0x1p51));
    real q = tangent((turns - ((turns + rounder) - rounder)) * (FULL_TURN / 4));
    real k = inverse(mul_add(q, q, splat(1)));
    real half_sine = (q + q) * k;
    return (heading){2.0 * half_sine * half_sine, 2.0 * half_sine * (sub_mul(splat(1), q, q) * k)};
}

/* How far a turn moves the end of an arm, by Rodrigues' formula. */
INLINE vec3 swing(vec3 axis, heading turn, vec3 arm) {
    vec3 ahead = cross(axis, arm);
    return moved(scaled(ahead, turn.s), turn.c, cross(axis, ahead));
}

void pose_at(const crl_batch *batch, const sweep *pair, real time, int v, real (*posed)[VECTORS]) {
    const real *value = pair->value;
    real *to = &posed[0][v];
    for (int i = 0; i < 2; i++) {
        const crl_kind_facts *facts = &CRL_KINDS[i ? batch->b.kind : batch->a.kind];
        const spin *turn = &pair->spin[i];
        heading angle = turn_at(turn, time);
        vec3 shift = i ? zero3() : scaled(pair->velocity, time);
        for (int k = 0; k < facts->columns; k += facts->column[k].role <= CRL_DIRECTION ? 3 : 1) {
            if (facts->column[k].role == CRL_COORDINATE) {
                vec3 p = triple(value, k);
                vec3 change = add(shift, swing(turn->axis, angle, sub(p, turn->pivot)));
                set_triple(to, k, VECTORS, add(p, change));
            } else if (facts->column[k].role == CRL_DIRECTION) {
                vec3 d = triple(value, k);
                set_triple(to, k, VECTORS, add(d, swing(turn->axis, angle, d)));
            } else {
                to[k * VECTORS] = value[k];
            }
        }
        value += facts->columns;
        to += facts->columns * VECTORS;
    }
}

/* A shape's hull along a direction, with each part going on at its present velocity. */
typedef struct {
    int points;
    real height[4], climb[4];
    vec3 tilt, tilting; /* the direction cross the axis, times the radius */
} moving_hull;

static void make_hull(circlet_kind kind, const real *posed, const spin *turn, vec3 velocity,
                      real time, vec3 up, moving_hull *hull) {
    vec3 pivot = moved(turn->pivot, time, velocity);
    vec3 rotation = scaled(turn->axis, turn->rate);
    hull->points = CRL_KINDS[kind].points;
    for (int k = 0; k < hull->points; k++) {
        vec3 p = triple(posed, 3 * k);
        hull->height[k] = dot(p, up);
        hull->climb[k] = dot(add(velocity, cross(rotation, sub(p, pivot))), up);
    }
    vec3 axis = has_ring(kind) ? scaled(axis_of(kind, posed), posed[RADIUS]) : zero3();
    hull->tilt = cross(up, axis);
    hull->tilting = cross(up, cross(rotation, axis));
}

INLINE real top_of(const moving_hull *hull, real after) {
    real top = splat(-INFINITY);
    for (int k = 0; k < hull->points; k++) {
        top = larger(top, mul_add(after, hull->climb[k], hull->height[k]));
    }
    return top + length(moved(hull->tilt, after, hull->tilting));
}

/* The room between two such hulls is concave in time, and so lies above its chords. */
real time_to_plane(const crl_batch *batch, const sweep *pair, const real *posed, vec3 normal,
                   real most) {
    moving_hull a;
    moving_hull b;
    real time = pair->now.time;
    make_hull(batch->a.kind, posed, &pair->spin[0], pair->velocity, time, normal, &a);
    make_hull(batch->b.kind, posed + batch->a.columns, &pair->spin[1], zero3(), time,
              negated(normal), &b);
    real taken = top_of(&a, splat(0)) + top_of(&b, splat(0));
    real room = larger(-taken - pair->level, splat(0));
    real acceleration = acceleration_of(pair);
    real longest = splat(0);
    real span = most;
    for (int k = 0; k < CRL_PLANE_SPANS; k++, span *= 1.0 / CRL_PLANE_SHRINK) {
        real closing =
            larger(top_of(&a, span) + top_of(&b, span) - taken, splat(0)) / (span + TINY);
        real root = square_root(mul_add(closing, closing, 2.0 * room * acceleration));
        longest = larger(longest, smaller(2.0 * room / (closing + root + TINY), span));
    }
    return longest;
}

/* While the sine between them keeps half its value, the meeting point is within `part` of both. */
real bound_unbounded(sweep *pair, const real *posed, mask where) {
    const int count = CRL_KINDS[CIRCLET_LINE].columns;
    real origins = splat(0);
    real wobble = splat(0);
    for (int i = 0; i < 2; i++) {
        const real *value = pair->value + i * count;
        origins += speed_at(&pair->spin[i], triple(value, 0));
        wobble += wobble_of(&pair->spin[i], CIRCLET_LINE, value);
    }
    const real *other = posed + count;
    real sine = length(cross(axis_of(CIRCLET_LINE, posed), axis_of(CIRCLET_LINE, other)));
    real apart = length(sub(triple(posed, 0), triple(other, 0))) + pair->drift + origins;
    real part = 2.0 * (apart + pair->level) / (sine + 1e-30);
    pair->turning = pick(where, mul_add(wobble, part, origins), pair->turning);
    sine = pick(less(CRL_FAR_ROUNDINGS * part, pair->stop - pair->level), sine, splat(0));
    return pick(less(splat(0), wobble), 0.5 * sine / wobble, splat(1));
}
