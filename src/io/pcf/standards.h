/* The outside diameters of steel pipe (ASME B36.10) and of its flanges (ASME B16.5). */
#ifndef CIRCLET_IO_PCF_STANDARDS_H
#define CIRCLET_IO_PCF_STANDARDS_H

#include "io/text/unit_names.h"

#include <stdbool.h>

/* The outside diameter in mm for a bore in inches (NPS) or in mm (DN, or an NPS times 25.4). A bore
 * that is not a standard size gets the next larger one's, and clears `standard`. */
double crl_outside_diameter(double bore, bool in_inches, bool *standard);

/* Below, diameters are in mm, and `pipe` is a standard outside diameter. A class that is not a
 * standard one stands for the next higher, so 0 is 150. */

bool crl_is_flange_class(double number);
/* Whether the standard goes up to this pipe in this class. */
bool crl_flange_is_listed(double pipe, int flange_class);
/* A size between two listed ones has the larger's. Beyond them, the rim is as wide as the last. */
double crl_flange_diameter(double pipe, int flange_class);
/* A bound for every class. */
double crl_largest_flange(double pipe);

#endif
