/* Failed allocations and threads, on a model that uses every rule. */
#include "allocation.h"
#include "models.h"

#include <stdio.h>

static void add_unit(circlet_scene *scene, int index) {
    char names[8][16];
    for (int i = 0; i < 8; i++) {
        snprintf(names[i], sizeof *names, "%c%d", 'a' + i, index);
    }
    double x = 300 * index;
    add_sides(scene, names[0], (xyz){x, 0, 0}, (xyz){x + 100, 100, 100}, NO_LID, 2);
    add_sides(scene, names[1], (xyz){x, 0, 0}, (xyz){x + 100, 100, 100}, ALL_SIDES - NO_LID, 1);
    set_traits(scene, names[0], (circlet_traits){.mesh_group = 1});
    set_traits(scene, names[1], (circlet_traits){.mesh_group = 1});
    BOX(scene, names[2], x + 90, 10, 10, x + 150, 30, 30);
    add_sides(scene, names[2], (xyz){x + 110, 15, 15}, (xyz){x + 140, 25, 25}, ALL_SIDES | INWARDS,
              1);
    add_sides(scene, names[2], (xyz){x + 110, 60, 60}, (xyz){x + 140, 90, 90}, NO_LID, 1);
    add_shape(scene, names[3], sphere((xyz){x + 50, 50, 50}, 1));
    add_shape(scene, names[3], sphere((xyz){x + 120, 70, 70}, 1));
    PIPE(scene, names[4], 10, x + 50, 50, 99, x + 50, 50, 400);
    PIPE(scene, names[4], 5, x + 50, 50, 200, x + 50, 200, 200);
    PIPE(scene, names[5], 5, x + 60, 50, 300, x + 200, 50, 300);
    add_joint(scene, names[4], NULL, (xyz){x + 60, 50, 300}, 0, 0);
    ROUTE(scene, names[6], 2, 5, x + 50, 120, 200, x + 50, 120, 50, x + 50, 80, 50);
    circlet_shape envelope = sphere((xyz){x + 50, 120, 100}, 60);
    circlet_doubt doubt = {.part = part_named(scene, names[6]), .text = names[7]};
    assert_ok(circlet_scene_add_doubt(scene, &doubt, &envelope));
}

static circlet_status run(circlet_scene *scene, int threads, circlet_clearance **result) {
    circlet_options batch = {.size = sizeof batch, .threads = threads};
    circlet_clearance_options options = with_touch(3, 0.5);
    options.batch = &batch;
    options.self = options.places = 1;
    options.trim_ends = 5;
    options.ignore = &(circlet_ignore){"f1*", "e?"};
    options.accept = &(circlet_acceptance){"g0", "a0", {50, 100, 50}, -2, INFINITY, NULL, NULL};
    options.ignore_count = options.accept_count = 1;
    return circlet_scene_clearance(scene, &options, result, NULL);
}

static void assert_same(const circlet_clearance *x, const circlet_clearance *y) {
    assert_same_violations(x, y);
    assert_memory_equal(x->depths, y->depths, x->count * sizeof *x->depths);
    assert_true(x->excused_count == y->excused_count && x->doubt_count == y->doubt_count);
    for (size_t i = 0; i < x->excused_count; i++) {
        assert_memory_equal(x->excused[i].place.a, y->excused[i].place.a, sizeof(xyz));
    }
    for (size_t i = 0; i < x->doubt_count; i++) {
        assert_true(x->doubts[i].part == y->doubts[i].part &&
                    x->doubts[i].other == y->doubts[i].other);
    }
}

static void test_the_check_survives_each_failed_allocation(void **state) {
    add_unit(*state, 0);
    circlet_clearance *expected = NULL;
    assert_ok(run(*state, 1, &expected));
    assert_true(expected->count > 0 && expected->excused_count > 3 && expected->doubt_count > 1);
    long failing = 0;
    for (bool failed = true; failed; failing++) {
        circlet_clearance *result = NULL;
        fail_allocation_after(failing);
        circlet_status status = run(*state, 1, &result);
        failed = allocation_failed();
        if (failed && status != CIRCLET_OK) {
            assert_true(status == CIRCLET_OUT_OF_MEMORY && !result);
        } else {
            assert_ok(status);
            assert_same(result, expected);
        }
        circlet_clearance_free(result);
    }
    assert_true(failing > 50);
    circlet_clearance_free(expected);
}

static void test_threads_change_nothing(void **state) {
    for (int i = 0; i < 30; i++) {
        add_unit(*state, i);
    }
    circlet_clearance *alone = NULL;
    circlet_clearance *shared = NULL;
    assert_ok(run(*state, 1, &alone));
    assert_ok(run(*state, 5, &shared));
    assert_same(alone, shared);
    circlet_clearance_free(alone);
    circlet_clearance_free(shared);
}

int main(void) {
    const struct CMUnitTest tests[] = {SCENE_TEST(test_the_check_survives_each_failed_allocation),
                                       SCENE_TEST(test_threads_change_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
