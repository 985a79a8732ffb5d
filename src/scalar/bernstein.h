/* Polynomials on a span, as the coefficients of s^i (1 - s)^(degree - i). In this basis a product
 * is a convolution, and the coefficients change sign at least as often as the polynomial does.
 * Each carries a bound on its error, so that noise is never taken for a sign. */
#ifndef CIRCLET_SCALAR_BERNSTEIN_H
#define CIRCLET_SCALAR_BERNSTEIN_H

#include <stdbool.h>

#define MAX_DEGREE 16

typedef struct bernstein {
    int degree;
    double value[MAX_DEGREE + 1];
    double error[MAX_DEGREE + 1];
} bernstein;

void crl_bernstein_product(const bernstein *a, const bernstein *b, bernstein *product);
/* Adds factor * term to sum, raising the term's degree with `one`, the polynomial that stands for
 * the constant 1: the denominator of a rational curve. */
void crl_bernstein_add(bernstein *sum, double factor, const bernstein *term, const bernstein *one);
/* Takes each coefficient of another form of the same polynomial where it has the smaller error. */
void crl_bernstein_keep_better(bernstein *kept, const bernstein *other);

bool crl_bernstein_has_all_signs(const bernstein *p);
/* Among the coefficients that have a sign. */
int crl_bernstein_sign_changes(const bernstein *p);

#endif
