/* Circle to circle by Newton's method, with a proof by deflation (after Vranek, 2002). The search
 * and the proof run in float, with twice the lanes. One evaluation in double gives the distance. */
#include "simd/circles.h"

enum { SEEDS = 12, STEPS_BEFORE_PROOF = 2 };

/* Nearer to the axis than this, the distance has a cusp too sharp for the error estimates. */
static const float LEAST_FROM_AXIS = 0.004F;
/* Under this radius, the seeds' estimates of distance are coarser than the circles. */
static const float SMALL_RADIUS = 0.01F;

enum { X, Y, Z, P, Q, R1, R0, FIELDS };

typedef struct {
    _Alignas(rough) float rounded[FIELDS][TILE];
    float cosine[TILE], sine[TILE]; /* of t; the cosine is NaN once the proof has failed */
} float_tile;

typedef struct {
    rough x, y, z, p, q, r1, r0;
} rough_pair;

INLINE rough_pair rounded_pair(const float_tile *work, int i) {
    const float(*field)[TILE] = work->rounded;
    return (rough_pair){load_f(field[X] + i), load_f(field[Y] + i), load_f(field[Z] + i),
                        load_f(field[P] + i), load_f(field[Q] + i), load_f(field[R1] + i),
                        load_f(field[R0] + i)};
}

INLINE void round_pair(const circle_pair *pair, int v, float_tile *work) {
    const real field[FIELDS] = {pair->x, pair->y, pair->z, pair->p, pair->q, pair->r1, pair->r0};
    UNROLLED for (int k = 0; k < FIELDS; k++) {
        store_narrow(work->rounded[k] + (ptrdiff_t)v * LANES, field[k]);
    }
}

/* Starts at the best of twelve angles, which share six cosines and six sines. */
INLINE void seed(float_tile *work, int i) {
    static const float COSINE[16] = {0.9659258F,  0.7071068F,  0.2588190F,  -0.2588190F,
                                     -0.7071068F, -0.9659258F, 0.9659258F,  0.7071068F,
                                     0.2588190F,  -0.2588190F, -0.7071068F, -0.9659258F};
    static const float SINE[16] = {0.2588190F,  0.7071068F,  0.9659258F,  0.9659258F,
                                   0.7071068F,  0.2588190F,  -0.2588190F, -0.7071068F,
                                   -0.9659258F, -0.9659258F, -0.7071068F, -0.2588190F};
    const float off_axis = 1e-20F;
    rough_pair pair = rounded_pair(work, i);
    rough best[2];
    UNROLLED for (int k = 0; k < SEEDS; k++) {
        rough x = mul_add_f(pair.p, splat_f(COSINE[k]), pair.x);
        rough y = mul_add_f(pair.r1, splat_f(SINE[k]), pair.y);
        rough z = mul_add_f(pair.q, splat_f(COSINE[k]), pair.z);
        rough level = mul_add_f(y, y, mul_add_f(x, x, splat_f(off_axis)));
        rough out = mul_sub_f(level, inverse_root_estimate_f(level), pair.r0);
        rough square = tag_f(mul_add_f(out, out, z * z), k);
        best[k % 2] = k < 2 ? square : smaller_f(best[k % 2], square);
    }
    rough tagged = smaller_f(best[0], best[1]);

    /* Small circles far apart head for the other centre instead. */
    rough_mask far = less_f(pair.r0, splat_f(SMALL_RADIUS));
    rough towards_c = mul_add_f(pair.x, pair.p, pair.z * pair.q);
    rough towards_s = pair.y * pair.r1;
    rough k = -inverse_root_estimate_f(mul_add_f(towards_c, towards_c, towards_s * towards_s));
    store_f(work->cosine + i, pick_f(far, towards_c * k, look_up_f(COSINE, tagged)));
    store_f(work->sine + i, pick_f(far, towards_s * k, look_up_f(SINE, tagged)));
}

/* A vector in the plane of (distance out from the fixed circle, height above it). */
typedef struct {
    rough out, up;
} section;

INLINE rough section_dot(section a, section b) {
    return mul_add_f(a.out, b.out, a.up * b.up);
}

/* Let m be the squared distance here, and w = |P|^2 - r0^2. Another point is nearer exactly where
 * the vector ((w - m) / 2 r0, z) is shorter than here. That vector is a + b sin d + c (1 - cos d)
 * at an angle d further on, so with h = tan(d / 2) a point is nearer where
 *
 *     c1 h + h^2 (c2 + 2 c3 h + c4 h^2) < 0.
 *
 * If the quadratic is positive, all such points have |h| <= |c1| c4 / (c2 c4 - c3^2). The proof
 * holds if that range is short and the whole expression is convex on it. */
typedef struct {
    rough c1, c2, c3, c4;
} deflation;

INLINE deflation deflate(section a, section b, section c, rough slack) {
    rough bend = section_dot(a, c) - slack;
    rough c1 = section_dot(a, b);
    rough c2 = mul_add_f(b.out, b.out, mul_add_f(b.up, b.up, bend));
    rough c3 = mul_add_f(c1, splat_f(0.5F), section_dot(b, c));
    rough c4 = mul_add_f(c.out, c.out, mul_add_f(c.up, c.up, bend));
    return (deflation){absolute_f(c1) + slack, c2, c3, c4};
}

INLINE rough_mask proves_global(deflation d) {
    rough determinant = mul_sub_f(d.c2, d.c4, d.c3 * d.c3);
    /* Convexity needs |c3 h| < c2 / 6, which is met twice over, and short is |h| < 1 / 32. */
    rough limit = larger_f(12.0F * absolute_f(d.c3), 32.0F * d.c2);
    return less_f(splat_f(0), smaller_f(d.c2, d.c4)) &
           less_f(d.c1 * d.c4 * limit, determinant * d.c2);
}

/* One Newton step, of at most a third of a radian. */
INLINE void newton_step(float_tile *work, int i, bool prove) {
    const float rounding = 4e-6F; /* of the c's above, in units of r1 / r0: some 30 ulps */
    rough_pair pair = rounded_pair(work, i);
    rough c = load_f(work->cosine + i);
    rough s = load_f(work->sine + i);
    rough x = mul_add_f(pair.p, c, pair.x);
    rough y = mul_add_f(pair.r1, s, pair.y);
    rough z_2 = -pair.q * c;
    rough z_1 = -pair.q * s;
    rough z = pair.z - z_2;
    rough level = mul_add_f(x, x, y * y);
    rough k = prove ? inverse_root_f(level) : inverse_root_estimate_f(level);

    /* The derivatives of w / 2, then of rho^2 / 2, then of half the squared distance. */
    rough w_cos = mul_add_f(pair.x, pair.p, pair.z * pair.q);
    rough w_sin = pair.y * pair.r1;
    rough w_1 = mul_sub_f(w_sin, c, w_cos * s);
    rough w_2 = -mul_add_f(w_cos, c, w_sin * s);
    rough rho_1 = sub_mul_f(w_1, z, z_1) * k;
    rough bend = sub_mul_f(sub_mul_f(sub_mul_f(w_2, z_1, z_1), z, z_2), rho_1, rho_1);
    rough slope = sub_mul_f(w_1, pair.r0, rho_1);
    rough curvature = sub_mul_f(w_2, pair.r0 * k, bend);

    rough step = slope * inverse_estimate_f(larger_f(curvature, 3.0F * absolute_f(slope)));
    rough next_c = mul_add_f(step, s, c);
    rough next_s = sub_mul_f(s, step, c);
    if (prove) {
        rough per_r0 = inverse_estimate_f(pair.r0);
        per_r0 = mul_add_f(per_r0, sub_mul_f(splat_f(1), per_r0, pair.r0), per_r0);
        rough rho = level * k;
        deflation d = deflate((section){rho - pair.r0, z}, (section){w_1 * per_r0, z_1},
                              (section){w_2 * per_r0, z_2}, rounding * pair.r1 * per_r0);
        rough_mask proven = proves_global(d) & less_f(splat_f(LEAST_FROM_AXIS), rho);
        next_c = pick_f(proven, next_c, splat_f(NAN));
    }
    /* Back to unit length, by a series whose small error the next step removes. */
    rough excess = mul_add_f(next_c, next_c, mul_sub_f(next_s, next_s, splat_f(1)));
    rough shrink = mul_add_f(excess, mul_sub_f(excess, splat_f(0.375F), splat_f(0.5F)), splat_f(1));
    store_f(work->cosine + i, next_c * shrink);
    store_f(work->sine + i, next_s * shrink);
}

INLINE heading to_unit_length(real c, real s) {
    real excess = mul_add(c, c, mul_sub(s, s, splat(1)));
    real shrink = mul_add(excess, mul_sub(excess, splat(0.375), splat(0.5)), splat(1));
    return (heading){c * shrink, s * shrink};
}

/* Takes the float's answer into double, and returns 1 / rho there. This is a stage of its own, so
 * that the waits for several vectors' roots overlap. */
INLINE real widen(const circle_pair *pair, const float_tile *work, int v, circle_search *found) {
    found->minimum[v].at = to_unit_length(load_wide(work->cosine + (ptrdiff_t)v * LANES),
                                          load_wide(work->sine + (ptrdiff_t)v * LANES));
    vec3 p = pair_point(pair, found->minimum[v].at);
    return inverse_root(mul_add(p.x, p.x, p.y * p.y));
}

/* The foot of the parabola through the float's answer. What that leaves out is the third
 * derivative, which is under 4 r1 / rho^2, times a sixth of the step cubed. */
INLINE void finish(const circle_pair *pair, real k, int v, circle_search *found) {
    const double allowed = 1e-14; /* which keeps the error under a tenth of the bound */
    heading at = found->minimum[v].at;
    vec3 p = pair_point(pair, at);
    vec3 back = {pair->p * at.s, -pair->r1 * at.c, pair->q * at.s}; /* minus the velocity */
    vec3 arm = sub(p, (vec3){pair->x, pair->y, pair->z});
    real level = mul_add(p.x, p.x, p.y * p.y);
    real out = mul_sub(level, k, pair->r0);
    real rho_1 = mul_add(p.x, back.x, p.y * back.y) * k;
    real bend = sub_mul(sub_mul(mul_add(back.x, back.x, back.y * back.y), p.x, arm.x), p.y, arm.y);
    real fall = mul_add(out, rho_1, p.z * back.z);
    real curvature = mul_add(out * k, sub_mul(bend, rho_1, rho_1),
                             mul_add(rho_1, rho_1, mul_sub(back.z, back.z, p.z * arm.z)));
    real per_curvature = inverse_estimate(curvature);
    real step = fall * per_curvature;
    step = mul_add(sub_mul(fall, step, curvature), per_curvature, step);

    real distance = square_root(sub_mul(mul_add(out, out, p.z * p.z), fall, step));
    const double steady = 20; /* the step then changes the curvature by under a fifth */
    real third = absolute(step) * pair->r1;
    found->proven[v] &= less(third * step * step, allowed * distance * level) &
                        less(steady * third, curvature * level) &
                        less(splat(LEAST_LENGTH), distance);
    found->distance[v] = distance;
    found->minimum[v].at = to_unit_length(sub_mul(at.c, step, at.s), mul_add(step, at.c, at.s));
}

void search_by_newton(const circle_pair *pairs, const columns *a, const columns *b,
                      circle_search *search) {
    float_tile work;
    int vectors = search->vectors;
    int rows = (vectors + vectors % 2) * LANES;
    for (int v = 0; v < rows / LANES; v++) {
        round_pair(&pairs[v], v, &work);
    }
    for (int i = 0; i < rows; i += 2 * LANES) {
        seed(&work, i);
        prefetch_columns(a, RADIUS + 1, i);
    }
    for (int step = 0; step < STEPS_BEFORE_PROOF; step++) {
        for (int i = 0; i < rows; i += 2 * LANES) {
            newton_step(&work, i, false);
        }
    }
    for (int i = 0; i < rows; i += 2 * LANES) {
        newton_step(&work, i, true);
        prefetch_columns(b, RADIUS + 1, i);
    }
    real per_rho[VECTORS];
    for (int v = 0; v < vectors; v++) {
        per_rho[v] = widen(&pairs[v], &work, v, search);
    }
    for (int v = 0; v < vectors; v++) {
        finish(&pairs[v], per_rho[v], v, search);
    }
}
