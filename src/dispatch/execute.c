/* Cuts a batch into runs, shares them among threads and gives invalid rows their status. */
#include "common/float_mode.h"
#include "dispatch/dispatch.h"

#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

/* With fewer runs than this for each thread, waking it costs about as much as it saves. */
enum { RUNS_PER_THREAD = 4 };

static int thread_limit(int asked) {
#ifdef _OPENMP
    return asked > 0 ? asked : omp_get_max_threads();
#else
    (void)asked;
    return 1;
#endif
}

int circlet_thread_count(const circlet_options *options) {
    circlet_options chosen;
    bool sound = crl_read_options(options, &chosen) != CIRCLET_BAD_ARGUMENT;
    return thread_limit(sound ? chosen.threads : 0);
}

size_t crl_threads_for(const crl_plan *plan, size_t worthwhile) {
    size_t most = worthwhile > 1 ? (size_t)thread_limit(plan->threads) : 1;
    return worthwhile < most ? worthwhile : most;
}

circlet_status crl_why_invalid(const crl_plan *plan, size_t row) {
    const crl_side *sides[2] = {&plan->batch.a, &plan->batch.b};
    for (int i = 0; i < 2; i++) {
        circlet_shape shape = crl_shape_at(sides[i != plan->swapped], row);
        circlet_status status = circlet_validate(&shape, NULL);
        if (status != CIRCLET_OK) {
            return status;
        }
    }
    /* The one rule that rounding can tip, so that a tier applies it and the reference does not. */
    return CIRCLET_COLLINEAR;
}

static crl_run solve_run(const crl_plan *plan, const crl_verb *verb, size_t number,
                         uint8_t flags[CRL_RUN]) {
    CRL_DEFAULT_FLOAT_MODE;
    size_t first = number * CRL_RUN;
    size_t count = plan->batch.rows - first < CRL_RUN ? plan->batch.rows - first : CRL_RUN;
    crl_run run = {.batch = &plan->batch, .first = first, .count = (int)count, .flags = flags};
    memset(flags, 0, count);
    verb->solve(verb->context, plan->tier, &run);
    if (verb->status) {
        memset(verb->status + first, CIRCLET_OK, count);
    }
    for (size_t i = 0; run.any_invalid && i < count; i++) {
        if ((flags[i] & CRL_INVALID) && verb->blank) {
            verb->blank(verb->context, first + i);
        }
        if ((flags[i] & CRL_INVALID) && verb->status) {
            verb->status[first + i] = (uint8_t)crl_why_invalid(plan, first + i);
        }
    }
    return run;
}

circlet_status crl_execute(const crl_plan *plan, const crl_verb *verb) {
    size_t runs = plan->batch.rows / CRL_RUN + (plan->batch.rows % CRL_RUN != 0);
    size_t threads = crl_threads_for(plan, runs / RUNS_PER_THREAD);
    bool invalid = false;
    uint8_t flags[CRL_RUN];
    if (threads <= 1) {
        for (size_t i = 0; i < runs; i++) {
            crl_run run = solve_run(plan, verb, i, flags);
            invalid |= run.any_invalid;
            if (verb->collect) {
                verb->collect(verb->context, &run);
            }
        }
    } else if (verb->collect) {
        /* clang-format off */
#pragma omp parallel for ordered schedule(dynamic) num_threads(threads) \
    private(flags) reduction(| : invalid)
        /* clang-format on */
        for (size_t i = 0; i < runs; i++) {
            crl_run run = solve_run(plan, verb, i, flags);
            invalid |= run.any_invalid;
#pragma omp ordered
            verb->collect(verb->context, &run);
        }
    } else {
        /* clang-format off */
#pragma omp parallel for schedule(dynamic, RUNS_PER_THREAD) num_threads(threads) \
    private(flags) reduction(| : invalid)
        /* clang-format on */
        for (size_t i = 0; i < runs; i++) {
            invalid |= solve_run(plan, verb, i, flags).any_invalid;
        }
    }
    return invalid ? CIRCLET_INVALID_ROWS : CIRCLET_OK;
}
