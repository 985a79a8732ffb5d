/* The stretches of a curve that lie within some distance of a body. */
#ifndef CIRCLET_CLEARANCE_STRETCHES_H
#define CIRCLET_CLEARANCE_STRETCHES_H

#include "clearance/measure.h"

/* Two circles have four at most. Any beyond these are merged into the last. */
enum { CRL_MOST_STRETCHES = 8 };

typedef struct {
    int count;
    int seeded; /* the one that holds the seed */
    struct {
        double from, to;
    } at[CRL_MOST_STRETCHES];
} crl_stretches;

typedef struct {
    const crl_job *job;
    const crl_core *curve; /* a segment or an arc */
    const crl_body *body;
    double distance;  /* from centre line to body, without tubes */
    double tolerance; /* a stretch may be this much too long at each end, and is never too short */
} crl_neighbourhood;

/* Searches the positions from `from` to `to`. `seed` is one that is known to be close. */
crl_stretches crl_find_stretches(const crl_neighbourhood *near, double from, double to,
                                 double seed);

/* The stretches under `limit` of two whole shapes, on the one that is then `carrier`, but for the
 * stretch that holds their closest spot. Only a pair with an arc or a circle has any. */
crl_stretches crl_other_stretches(const crl_job *job, const crl_body *const bodies[2],
                                  const crl_spot *spot, double limit, int *carrier);

/* In how many places two circles are under `limit`, given the closest point on the first; or 0 if
 * samples round it leave that open. This is far quicker than the above. */
int crl_count_ring_places(const double *row_a, const double *row_b, vec point, double limit);

#endif
