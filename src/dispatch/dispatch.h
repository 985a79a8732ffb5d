/* What the files of the dispatch layer share. */
#ifndef CIRCLET_DISPATCH_H
#define CIRCLET_DISPATCH_H

#include "simd/tier.h"

/* The reference, row by row. */
extern const crl_tier crl_scalar_tier;

/* The tier for an instruction set, or NULL if this build or this CPU lacks it. */
const crl_tier *crl_find_tier(circlet_isa isa);

/* Checks the caller's options, which may be NULL, and fills in what they leave out. */
circlet_status crl_read_options(const circlet_options *given, circlet_options *options);

/* Whether the library has a distance between these two kinds. */
bool crl_pair_offered(circlet_kind a, circlet_kind b);

/* A checked batch call. */
typedef struct {
    crl_batch batch;
    const crl_tier *tier;
    int threads;
    bool swapped; /* batch.a is the caller's second set */
} crl_plan;

circlet_status crl_make_plan(const circlet_shapes *a, const circlet_shapes *b,
                             const circlet_pairs *pairs, const circlet_options *options,
                             crl_plan *plan);

/* How many threads to use for work that could keep `worthwhile` of them busy. */
size_t crl_threads_for(const crl_plan *plan, size_t worthwhile);

/* False for NaN too. */
static inline bool crl_is_tolerance(double tolerance) {
    return (tolerance >= 0 && tolerance <= CIRCLET_MAX_MAGNITUDE) ||
           tolerance == CIRCLET_DEFAULT_TOLERANCE;
}

/* A caller's stride as a crl_side's step. */
ptrdiff_t crl_step_of(ptrdiff_t stride, size_t count);
circlet_shape crl_shape_at(const crl_side *side, size_t row);
/* Reads row i of the run; flags it and returns false if it is invalid. */
bool crl_read_pair(crl_run *run, int i, circlet_shape *a, circlet_shape *b);
circlet_status crl_why_invalid(const crl_plan *plan, size_t row);

/* The caller's outputs in the order of the batch's sides, with a point stride of at least 1. */
circlet_distance_out crl_order_outputs(const crl_plan *plan, const circlet_distance_out *out);
/* Writes an invalid row to a circlet_distance_out. */
void crl_blank_distance(void *out, size_t row);

/* One verb's part in a batch. */
typedef struct {
    void *context;
    void (*solve)(void *context, const crl_tier *tier, crl_run *run);
    /* Optional: overwrites the outputs of an invalid row. */
    void (*blank)(void *context, size_t row);
    /* Optional: sees every solved run, one at a time and in order. */
    void (*collect)(void *context, const crl_run *run);
    uint8_t *status;
} crl_verb;

/* Cuts the batch into runs and shares them among threads. */
circlet_status crl_execute(const crl_plan *plan, const crl_verb *verb);

/* Writes a point to those of its three columns that the caller gave. */
static inline void crl_put_point(double *const column[3], size_t at, const double point[3]) {
    for (int k = 0; k < 3; k++) {
        if (column[k]) {
            column[k][at] = point[k];
        }
    }
}

/* Write one row of outputs. */
void crl_put_distance(const circlet_distance_out *out, size_t row,
                      const circlet_distance_result *result);
void crl_put_intersection(const circlet_intersect_out *out, size_t row, int count,
                          const double first[3], const double second[3]);

#endif
