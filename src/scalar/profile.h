/* The distance from a point that moves along a curve to a whole circle, as a function of the
 * curve's parameter. The circle lies at the origin with normal z, so with rho = sqrt(x^2 + y^2)
 *
 *     f(t) = (rho - r)^2 + z^2.
 *
 * The solvers here find its local minima. A circle of radius 0 is a point. */
#ifndef CIRCLET_SCALAR_PROFILE_H
#define CIRCLET_SCALAR_PROFILE_H

#include "scalar/curve.h"

/* The error of a few additions and products, as a fraction of their largest term. */
#define ROUNDING (2 * DBL_EPSILON)

/* Twice what the degree-16 polynomial of a Bezier curve allows. */
#define MAX_PROFILE_MINIMA 16

typedef struct profile {
    curve path;    /* in the circle's coordinates; a straight one starts nearest the centre */
    double shift;  /* the parameter of the given curve less that of `path` */
    double radius; /* r */
    double reach;  /* a bound on r and on the coordinates that matter */
    double speed;  /* a bound on the length of the velocity */
} profile;

typedef struct sample {
    double t;
    jet at;
    double rho;
    double distance; /* the square root of f */
    double slope;    /* f' / 2 */
    double bend;     /* f'' / 2 */
    double noise;    /* the slope has no sign unless it exceeds this */
} sample;

/* Parameters of `path`. */
typedef struct profile_minima {
    int count;
    double t[MAX_PROFILE_MINIMA];
} profile_minima;

/* `target` is a point or a round curve, whose range plays no part. */
profile crl_profile(const curve *moving, const curve *target);
sample crl_profile_sample(const profile *f, double t);

/* Every local minimum between the ends of any path, by the roots of a polynomial. It may leave out
 * those that are farther than `horizon`, or farther than the least by more than `slack`. */
void crl_polynomial_minima(const profile *f, double horizon, double slack, profile_minima *minima);
/* Every local minimum of a whole straight path, by Newton's method from either side. */
void crl_line_minima(const profile *f, profile_minima *minima);
/* The least point of a whole round path, by Newton's method, if it is proved to have no tie. */
bool crl_proved_minimum(const profile *f, sample *least);

#endif
