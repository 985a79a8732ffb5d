/* The corners of one run of a route table. */
#ifndef CIRCLET_IO_TABLE_CORNERS_H
#define CIRCLET_IO_TABLE_CORNERS_H

#include "common/space.h"

#include <stddef.h>

typedef struct {
    vec point;
    double bend_radius, tube; /* NaN where the cell is empty */
    size_t line;
} crl_route_corner;

/* Tightens the bends that overlap by no more than the rounding of the coordinates explains, until
 * they fit. `step` is that of the coordinates' last digit. Returns the line of the first, or 0. */
size_t crl_fit_rounded_bends(crl_route_corner *corners, size_t count, double step);

/* The coarsest of 1, 0.1, 0.01 and so on that the value is a multiple of, and at most `step`. */
double crl_decimal_step(double value, double step);

#endif
