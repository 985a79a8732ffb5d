/* No call in circlet.h or simulation.h allocates, and none uses more stack than the header says. */
#define _DEFAULT_SOURCE
#include "guarded.h"

#include <circlet/simulation.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* The header promises a stack of 128 KiB, of which the scene and the C library need a share. */
enum { ROWS = 300, FEW_ROWS = 15, STACK_BOUND = 96 << 10, STACK_SIZE = 2 << 20, PAINT = 0xa5 };
/* What an impact keeps on top of a distance. */
enum { SIMULATION_STACK = 16 << 10 };

/* These stand in for glibc's, so they also see what the library allocates through the C library. */
#define STAND_IN __attribute__((visibility("default")))
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

static _Thread_local volatile size_t allocations;

static void *counted(void *memory) {
    allocations++;
    return memory;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */
STAND_IN void *malloc(size_t size) {
    return counted(__libc_malloc(size));
}
STAND_IN void *calloc(size_t count, size_t size) {
    return counted(__libc_calloc(count, size));
}
STAND_IN void *realloc(void *old, size_t size) {
    return counted(__libc_realloc(old, size));
}

STAND_IN void *aligned_alloc(size_t alignment, size_t size) {
    return counted(__libc_memalign(alignment, size));
}

STAND_IN int posix_memalign(void **memory, size_t alignment, size_t size) {
    *memory = aligned_alloc(alignment, size);
    return *memory ? 0 : ENOMEM;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

static struct {
    pool pool;
    pose poses[ROWS];
    size_t failures, allocations, bound;
    uintptr_t stack_top;
} run;

static int helix(void *context, double t, double point[3]) {
    (void)context;
    xyz_store(point, (xyz){2 * cos(t), 2 * sin(t), t / 4});
    return 0;
}

static void call_everything(circlet_kind a, circlet_kind b, const circlet_options *options) {
    size_t vector_rows = effort(ROWS) < ROWS ? FEW_ROWS + effort(ROWS - FEW_ROWS) : ROWS;
    size_t rows = options->isa == CIRCLET_ISA_SCALAR ? FEW_ROWS : vector_rows, count;
    fill_poses(run.poses, rows, a, b, 1100);
    run.failures += answers_for_poses(&run.pool, run.poses, rows, options).outcome != CIRCLET_OK;
    const pose *p = &run.poses[2 * options->isa + options->method];
    circlet_distance_result result;
    circlet_minimum minima[CIRCLET_MAX_MINIMA];
    run.failures += circlet_distance_one(&p->a, &p->b, &result, options) != CIRCLET_OK;
    if (!kind_is_filled(a) && !kind_is_filled(b))
        run.failures +=
            circlet_minima(&p->a, &p->b, minima, CIRCLET_MAX_MINIMA, &count) != CIRCLET_OK;
}

static void *exercise(void *unused) {
    run.stack_top = (uintptr_t)__builtin_frame_address(0);
    size_t before = allocations;
    for_each_pair_and_engine(call_everything);
    circlet_curve curve = {.size = sizeof curve, .point = helix, .t0 = -9, .t1 = 9, .max_speed = 3};
    circlet_curve_result bounds;
    run.failures += circlet_curve_distance(&curve, &UNIT_CIRCLE, 1e-6, &bounds) != CIRCLET_OK;
    run.allocations = allocations - before;
    return unused;
}

static void simulate(circlet_kind kind_a, circlet_kind kind_b, const circlet_options *options) {
    enum { COUNT = 6 };
    static double values[COUNT * CIRCLET_MAX_COLUMNS];
    static uint8_t closest[COUNT];
    fill_poses(run.poses, COUNT, kind_a, kind_b, 1100);
    circlet_shapes a = view_of_a(run.poses, COUNT), b = view_of_b(run.poses, COUNT);
    circlet_contacts_out contacts = {sizeof contacts, COUNT, .gradient_a = values};
    circlet_distance_out ties = {.closest = closest};
    circlet_motions push = {1, .velocity = {&(double){pair_size(&run.poses->a, &run.poses->b)}}};
    run.failures += circlet_find_contacts(&a, &b, NULL, INFINITY, &contacts, options) != CIRCLET_OK;
    run.failures +=
        circlet_distance_gradient(&a, &b, NULL, &ties, values, NULL, options) != CIRCLET_OK;
    circlet_status status = circlet_impact(&a, &b, NULL, &push, NULL, 0, CIRCLET_DEFAULT_TOLERANCE,
                                           values, NULL, options);
    run.failures += status != CIRCLET_OK && status != CIRCLET_OUT_OF_STEPS;
}

static void *exercise_simulation(void *unused) {
    run.stack_top = (uintptr_t)__builtin_frame_address(0);
    size_t before = allocations;
    for_each_pair_and_engine(simulate);
    run.allocations = allocations - before;
    return unused;
}

static unsigned char stack[STACK_SIZE];

/* Runs every call on a thread whose stack is painted, so that its deepest reach shows. */
static int run_on_painted_stack(void *(*calls)(void *), size_t bound) {
    run.bound = bound;
    pthread_attr_t attributes;
    pthread_t thread;
    run.pool = pool_create(ROWS);
    memset(stack, PAINT, sizeof stack);
    int failed = pthread_attr_init(&attributes) ||
                 pthread_attr_setstack(&attributes, stack, sizeof stack) ||
                 pthread_create(&thread, &attributes, calls, NULL) || pthread_join(thread, NULL);
    pool_destroy(&run.pool);
    return failed || run.failures;
}

static int run_geometry(void **state) {
    (void)state;
    return run_on_painted_stack(exercise, STACK_BOUND);
}

static int run_simulation(void **state) {
    (void)state;
    return run_on_painted_stack(exercise_simulation, STACK_BOUND + SIMULATION_STACK);
}

static void nothing_is_allocated(void **state) {
    (void)state;
    size_t before = allocations;
    char *volatile proof = strdup("the count sees into the C library");
    free(proof);
    assert_int_equal(allocations, before + 1);
    assert_int_equal(run.allocations, 0);
}

static void the_stack_stays_within_its_bound(void **state) {
    (void)state;
    size_t untouched = 0;
    while (stack[untouched] == PAINT)
        untouched++;
    assert_in_range(run.stack_top - (uintptr_t)(stack + untouched), 1, run.bound);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_allocated),
        cmocka_unit_test(the_stack_stays_within_its_bound),
    };
    return cmocka_run_group_tests(tests, run_geometry, NULL) +
           cmocka_run_group_tests(tests, run_simulation, NULL);
}
