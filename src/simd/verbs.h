/* The three verbs of a tier, and what they share. */
#ifndef CIRCLET_SIMD_VERBS_H
#define CIRCLET_SIMD_VERBS_H

#include "simd/shortcuts.h"

/* The share of the accuracy bound by which a listed gap may exceed the limit. It is many times the
 * solvers' real error, so no pair within the limit is missed. */
static const double WITHIN_SLACK = 0.5;

#define distance_run TIERED(distance_run)
void distance_run(crl_run *run, const circlet_distance_out *out);

#define within_run TIERED(within_run)
void within_run(crl_run *run, double limit);

#define intersect_run TIERED(intersect_run)
void intersect_run(crl_run *run, double tolerance, const circlet_intersect_out *out);

/* Drops the rows that a cheap bound shows to be valid and farther apart than the limit. */
#define cull_far_rows TIERED(cull_far_rows)
void cull_far_rows(backlog *left, double limit);

/* These answer, and drop, the rows that a shortcut proves. They are built for long tiles alone. */
#define shortcut_distances OF_TIER(shortcut_distances)
void shortcut_distances(backlog *left, const circlet_distance_out *out);
#define shortcut_within OF_TIER(shortcut_within)
void shortcut_within(backlog *left, double limit);

INLINE vec3 nowhere(void) {
    return (vec3){splat(NAN), splat(NAN), splat(NAN)};
}

#endif
