/* One clearance check, as its stages share it. */
#ifndef CIRCLET_CLEARANCE_CHECK_H
#define CIRCLET_CLEARANCE_CHECK_H

#include "clearance/places.h"

#include <stdatomic.h>

typedef enum {
    CRL_VIOLATION,
    CRL_EXCUSED,
    CRL_UNDECIDED, /* the files are too coarse to tell */
    CRL_CLEAR      /* it meets the requirement to within the precision there */
} crl_outcome;

/* A place that has been judged. */
typedef struct {
    circlet_excused row; /* its `excuse` counts only for CRL_EXCUSED */
    crl_outcome outcome;
} crl_finding;
typedef CRL_LIST(crl_finding) crl_findings;

/* One thread's share. */
typedef struct {
    crl_keyed_list pairs; /* of parts whose places must be found, */
    crl_index seen;       /* and an index over them */
    /* The gaps of close parts that are one plain shape each, where no excuse can apply. There may
     * be millions, so they skip the search for places, and are measured in batches. */
    crl_keyed_list simple;
    crl_keyed_list pieces;    /* as in crl_check */
    CRL_LIST(crl_spot) spots; /* of those of its pairs in hand */
    crl_keyed_list enclosed;  /* a mesh and a part that it may hold, with the shell */
    crl_pair pair, spare;
    crl_findings findings;
} crl_checker;

typedef struct {
    crl_job job;
    crl_model model;
    crl_checker *checkers;
    crl_keyed_list pairs; /* sorted, with the lesser part first */
    /* All close pieces of two routes whose pieces are long: the two shapes, by the two parts. Such
     * routes have few, which are then measured in batches. */
    crl_keyed_list pieces;
    crl_keyed_list entered;    /* those of the pairs in which one goes through a hole in a solid */
    crl_keyed_list acceptable; /* the rows of `accept`, by the two names; sorted */
    atomic_bool *matched;      /* for each of those rows */
    crl_findings findings;     /* by pair, and then worst first */
} crl_check;

/* The stages, in order. Each takes the progress up to `done`, and returns whether all is well. */
bool crl_check_find_pairs(crl_check *check, circlet_scene *scene, double done);
bool crl_check_find_entered(crl_check *check, double done);
bool crl_check_find_enclosed(crl_check *check, double done);
bool crl_check_judge(crl_check *check, double done);
bool crl_check_list_rows(crl_check *check, circlet_clearance *result);
bool crl_check_list_doubts(crl_check *check, circlet_clearance *result, crl_names *texts);

/* Moves the checkers' pairs into the check's. */
bool crl_check_collect_pairs(crl_check *check);

/* Whether the second of two parts is named first in a row: it alone is not `against`. */
static inline bool crl_comes_second(const circlet_scene *scene, uint32_t a, uint32_t b) {
    return crl_pair_key(crl_part_of(scene, b)->against, b) <
           crl_pair_key(crl_part_of(scene, a)->against, a);
}

static inline uint64_t crl_row_parts(const circlet_violation *row) {
    return crl_unordered_key((uint32_t)row->part_a, (uint32_t)row->part_b);
}

/* Negative if row a is listed before row b: those inside first, then by gap, parts and shapes. */
int crl_compare_rows(const circlet_violation *a, const circlet_violation *b);

#endif
