#include "scalar/bernstein.h"

#include "common/assertion.h"

#include <math.h>

/* The errors of the factors exceed the rounding of their product, which is therefore left out. */
static inline void convolve(const bernstein *a, int a_degree, const bernstein *b, int b_degree,
                            bernstein *restrict product) {
    product->degree = a_degree + b_degree;
#pragma GCC unroll 9
    for (int k = 0; k <= a_degree + b_degree; k++) {
        double value = 0;
        double error = 0;
        int last = k < a_degree ? k : a_degree;
#pragma GCC unroll 5
        for (int i = k > b_degree ? k - b_degree : 0; i <= last; i++) {
            value += a->value[i] * b->value[k - i];
            error += fabs(a->value[i]) * b->error[k - i] +
                     a->error[i] * (fabs(b->value[k - i]) + b->error[k - i]);
        }
        product->value[k] = value;
        product->error[k] = error;
    }
}

/* A circle's products get constant degrees, so that their loops unroll. */
void crl_bernstein_product(const bernstein *a, const bernstein *b, bernstein *product) {
    CRL_ASSERT(a->degree + b->degree <= MAX_DEGREE);
    if (a->degree == 2 && b->degree == 2)
        convolve(a, 2, b, 2, product);
    else if (a->degree == 4 && b->degree == 4)
        convolve(a, 4, b, 4, product);
    else
        convolve(a, a->degree, b, b->degree, product);
}

void crl_bernstein_add(bernstein *sum, double factor, const bernstein *term, const bernstein *one) {
    if (term->degree < sum->degree) {
        bernstein raised;
        crl_bernstein_product(term, one, &raised);
        crl_bernstein_add(sum, factor, &raised, one);
        return;
    }
    for (int i = 0; i <= term->degree; i++) {
        sum->value[i] += factor * term->value[i];
        sum->error[i] += fabs(factor) * term->error[i];
    }
}

void crl_bernstein_keep_better(bernstein *kept, const bernstein *other) {
    for (int i = 0; i <= kept->degree; i++) {
        if (other->error[i] < kept->error[i]) {
            kept->value[i] = other->value[i];
            kept->error[i] = other->error[i];
        }
    }
}

static bool has_sign(const bernstein *p, int i) {
    return fabs(p->value[i]) > p->error[i];
}

bool crl_bernstein_has_all_signs(const bernstein *p) {
    for (int i = 0; i <= p->degree; i++)
        if (!has_sign(p, i))
            return false;
    return true;
}

int crl_bernstein_sign_changes(const bernstein *p) {
    int changes = 0;
    double previous = 0;
    for (int i = 0; i <= p->degree; i++) {
        if (!has_sign(p, i))
            continue;
        changes += previous != 0 && (previous < 0) != (p->value[i] < 0);
        previous = p->value[i];
    }
    return changes;
}
