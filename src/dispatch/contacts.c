/* circlet_find_contacts. Rows have any number of contacts and nothing is allocated, so runs are
 * short, and each takes its place in the caller's arrays once those before it have theirs. */
#include "common/float_mode.h"
#include "common/options.h"
#include "dispatch/dispatch.h"
#include "simd/simulation.h"

#include <math.h>

/* With fewer rows than this for each thread, waking it costs about as much as it saves. */
enum { ROWS_PER_THREAD = 1024 };

typedef struct {
    crl_contact_search search; /* first, so that it leads back to this */
    size_t found;
} listing;

static size_t reserve(crl_contact_search *search, size_t count) {
    listing *list = (listing *)search;
    list->found += count;
    return list->found - count;
}

static size_t reserve_in_turn(crl_contact_search *search, size_t count) {
    size_t first = 0;
#pragma omp ordered
    first = reserve(search, count);
    return first;
}

/* Returns whether any row was invalid. */
static bool solve_run(const crl_plan *plan, crl_contact_search *search, size_t first) {
    CRL_DEFAULT_FLOAT_MODE;
    uint8_t flags[CRL_CONTACT_RUN] = {0};
    size_t left = plan->batch.rows - first;
    crl_run run = {.batch = &plan->batch,
                   .first = first,
                   .count = left < CRL_CONTACT_RUN ? (int)left : CRL_CONTACT_RUN,
                   .flags = flags};
    plan->tier->simulation->contacts(&run, search);
    for (int i = 0; search->out.status && i < run.count; i++) {
        search->out.status[first + i] = flags[i] ? crl_why_invalid(plan, first + i) : CIRCLET_OK;
    }
    return run.any_invalid;
}

static bool solve_all(const crl_plan *plan, listing *list) {
    size_t rows = plan->batch.rows;
    size_t threads = crl_threads_for(plan, rows / ROWS_PER_THREAD);
    bool invalid = false;
    if (threads <= 1) {
        for (size_t first = 0; first < rows; first += CRL_CONTACT_RUN) {
            invalid |= solve_run(plan, &list->search, first);
        }
        return invalid;
    }
    list->search.reserve = reserve_in_turn;
#pragma omp parallel for ordered schedule(dynamic) num_threads(threads) reduction(| : invalid)
    for (size_t first = 0; first < rows; first += CRL_CONTACT_RUN) {
        invalid |= solve_run(plan, &list->search, first);
    }
    return invalid;
}

static void swap_arrays(double **a, double **b) {
    double *kept = *a;
    *a = *b;
    *b = kept;
}

circlet_status circlet_find_contacts(const circlet_shapes *a, const circlet_shapes *b,
                                     const circlet_pairs *pairs, double margin,
                                     circlet_contacts_out *out, const circlet_options *options) {
    CRL_DEFAULT_FLOAT_MODE;
    listing list = {.search = {.margin = margin, .normal_sign = 1, .reserve = reserve}};
    circlet_contacts_out *ordered = &list.search.out;
    if (!out || isnan(margin) || !CRL_COPY_OPTIONS(ordered, out, status)) {
        return CIRCLET_BAD_ARGUMENT;
    }
    crl_plan plan;
    circlet_status status = crl_make_plan(a, b, pairs, options, &plan);
    if (status != CIRCLET_OK) {
        return status;
    }
    ordered->point_stride = ordered->point_stride ? ordered->point_stride : 1;
    if (plan.swapped) {
        list.search.normal_sign = -1;
        swap_arrays(&ordered->gradient_a, &ordered->gradient_b);
        for (int k = 0; k < 3; k++) {
            swap_arrays(&ordered->a[k], &ordered->b[k]);
        }
    }
    bool invalid = solve_all(&plan, &list);
    out->found = list.found;
    return invalid ? CIRCLET_INVALID_ROWS : CIRCLET_OK;
}
