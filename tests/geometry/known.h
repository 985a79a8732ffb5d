/* Poses whose distance, number of closest pairs and closest points are known by construction. */
#ifndef CIRCLET_TESTS_KNOWN_H
#define CIRCLET_TESTS_KNOWN_H

#include "harness.h"

#define ONE CIRCLET_CLOSEST_ONE
#define TWO CIRCLET_CLOSEST_TWO
#define MANY CIRCLET_CLOSEST_MANY

/* Minima that are about to merge fix their places only to the fourth root of the bound. */
#define PLACE_ACCURACY 2e-3

typedef struct {
    const char *name;
    circlet_shape a, b;
    double gap;
    circlet_closest closest;
    xyz on_b[2]; /* the closest points on b, unless there are many */
} known;

static inline circlet_shape thick(circlet_shape shape, double tube) {
    shape.tube = tube;
    return shape;
}

/* Fails the test unless the oracle and every engine agree, in both orders and every setting. */
void check_known(const known *cases, size_t count);

#endif
