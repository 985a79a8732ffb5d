/* A circle against a circle, without the polynomial: descend to a minimum m of f, then prove it
 * global by deflation (Vranek, Journal of Graphics Tools 7(1), 2002).
 *
 * With w = x^2 + y^2 + z^2 - r^2, the path stays outside the torus f = m as long as the plane
 * vector V = ((w - m) / 2r, z) is no shorter than sqrt(m). V is linear in cos t and sin t. So with
 * a = V, b = 2V', c = 2V'' at the minimum, and h the tangent of half the angle from there,
 *
 *     |V|^2 - m = 2 a.b h / (1 + h^2) + h^2 (c2 + 2 c3 h + c4 h^2) / (1 + h^2)^2,
 *     c2 = b.b + 2 a.c,  c3 = b.c,  c4 = c.c + 2 a.c.
 */
#include "scalar/profile.h"

#define START_COUNT 12
#define COS_START_STEP 0.8660254037844386 /* of a twelfth of a turn */
#define SIN_START_STEP 0.5
/* Newton's method needs about four steps. A pose that needs more is nearly degenerate. */
#define MAX_STEPS 10
/* The quadratic's least eigenvalue must be this part of its natural size. Then the distance rises
 * by more than the accuracy bound within a thousandth of a radian, and rounding is no matter. */
#define MARGIN 1e-5

static double best_start(const profile *f) {
    double x = f->path.radius;
    double y = 0;
    double least = INFINITY;
    int best = 0;
    for (int i = 0; i < START_COUNT; i++) {
        vec p = point_of_plane(&f->path.frame, x, y);
        double value = square(sqrt(p.x * p.x + p.y * p.y) - f->radius) + square(p.z);
        best = value < least ? i : best;
        least = lesser(value, least);
        double turned = COS_START_STEP * x - SIN_START_STEP * y;
        y = SIN_START_STEP * x + COS_START_STEP * y;
        x = turned;
    }
    return best * (FULL_TURN / START_COUNT) - (2 * best > START_COUNT ? FULL_TURN : 0);
}

static bool is_proved(const profile *f, const sample *least) {
    vec p = least->at.position;
    vec v = least->at.velocity;
    vec acceleration = least->at.acceleration;
    double r = f->radius;
    vec a = {least->rho - r, p.z, 0};
    vec b = {2 * dot(p, v) / r, 2 * v.z, 0};
    vec c = {2 * (dot(v, v) + dot(p, acceleration)) / r, 2 * acceleration.z, 0};
    double c2 = dot(b, b) + 2 * dot(a, c);
    double c3 = dot(b, c);
    double c4 = dot(c, c) + 2 * dot(a, c);
    if (c2 <= 0 || c4 <= 0)
        return false;

    /* The determinant over the trace is at most the least eigenvalue. */
    double firmness = (c2 * c4 - c3 * c3) / (c2 + c4);
    double distance = least->distance;
    if (firmness * r <= MARGIN * (distance + f->speed) * square(f->reach))
        return false;
    /* The slope that is left lets f dip by (a.b)^2 r / (firmness rho) beside the sample. */
    double blur = 4 * ROUNDING * f->reach;
    return square(dot(a, b)) * r < firmness * least->rho * blur * (distance + blur);
}

bool crl_proved_minimum(const profile *f, sample *least) {
    const double longest_step = FULL_TURN / START_COUNT;
    double t = best_start(f);
    for (int step = 0; step < MAX_STEPS; step++) {
        *least = crl_profile_sample(f, t);
        if (least->bend <= 0)
            return false;
        double next = t - clamp(least->slope / least->bend, -longest_step, longest_step);
        if (fabs(least->slope) <= least->noise || next == t)
            return is_proved(f, least);
        t = next;
    }
    return false;
}
