#ifndef CIRCLET_SCALAR_TUBE_H
#define CIRCLET_SCALAR_TUBE_H

#include "scalar/search.h"

/* Writes a candidate's points on the surfaces of the tubes and returns its signed gap, all in the
 * caller's coordinates. */
double crl_store_closest(const pair *both, const candidate *closest, double a[3], double b[3]);

#endif
