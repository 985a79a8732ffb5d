/* Places, and the excuses that cover one each. */
#include "models.h"

static void add_ribs(circlet_scene *scene, int cuts) {
    for (int i = 0; i < 3; i++) {
        add_sides(scene, "ribs", (xyz){100 + 300 * i, -50, -50}, (xyz){130 + 300 * i, 50, 50},
                  ALL_SIDES, cuts);
    }
}

static void test_passing_through_a_solid_is_one_place(void **state) {
    for (int cuts = 1; cuts <= 7; cuts += 3) {
        empty(*state);
        ROUTE(*state, "w", 4, 0, 0, 0, 0, 115, 0, 0, 800, 0, 0);
        add_ribs(*state, cuts);
        assert_judges(*state, requiring(0), "w ribs clash -4; w ribs clash -4; w ribs clash -4");
        circlet_clearance *result = check(*state, requiring(3));
        assert_true(result->count == 1 && result->places[0] == 3 &&
                    result->verdict == CIRCLET_FAIL);
        circlet_clearance_free(result);
    }
}

static void test_a_mesh_through_solids(void **state) {
    for (int cuts = 1; cuts <= 12; cuts += 11) {
        empty(*state);
        add_sides(*state, "rod", (xyz){0, 3, 11}, (xyz){800, 9, 19}, ALL_SIDES, cuts);
        add_ribs(*state, 13 - cuts);
        assert_judges(*state, requiring(0), "rod ribs clash 0; rod ribs clash 0; rod ribs clash 0");
        assert_judges(*state, requiring(20),
                      "rod ribs clash 0; rod ribs clash 0; rod ribs clash 0");
    }
}

static void test_legs_above_one_large_face(void **state) {
    BOX(*state, "floor", -1000, -1000, -10, 1000, 1000, 0);
    for (int i = 0; i < 3; i++) {
        add_sides(*state, "legs", (xyz){100 * i, 0, i}, (xyz){100 * i + 9, 9, 30}, ALL_SIDES,
                  1 + 4 * i);
    }
    assert_judges(*state, with_touch(5, 0),
                  "floor legs near 1; floor legs near 2; floor legs touch");
}

/* The nearest spot is a corner of the block, and is the middle of no face. */
static void test_fine_faces_give_their_least_gap(void **state) {
    for (int cuts = 1; cuts <= 12; cuts += 11) {
        empty(*state);
        add_sides(*state, "block", (xyz){0, 0, 0}, (xyz){12, 12, 12}, ALL_SIDES, 12);
        add_sides(*state, "other", (xyz){13, 14, 14}, (xyz){30, 30, 30}, ALL_SIDES, cuts);
        assert_judges(*state, requiring(8), "block other near 3");
    }
}

static void test_a_ring_may_be_close_twice(void **state) {
    add_shape(*state, "a", (circlet_shape){CIRCLET_CIRCLE, {0, 0, 0, 0, 0, 1, 50}, 1});
    add_shape(*state, "b", (circlet_shape){CIRCLET_CIRCLE, {50, 0, 3, 0, 0, 1, 50}, 1});
    assert_judges(*state, requiring(2), "a b near 1; a b near 1");
    circlet_clearance *result = check(*state, requiring(2));
    assert_true(result->count == 1 && result->places[0] == 2);
    circlet_clearance_free(result);
    empty(*state);
    add_shape(*state, "a", (circlet_shape){CIRCLET_CIRCLE, {0, 0, 0, 0, 0, 1, 50}, 1});
    BOX(*state, "wall", -15, -100, -90, 15, 100, 70);
    assert_judges(*state, requiring(2), "a wall clash -1; a wall clash -1");
}

/* Midway between their crossings, the gap of these rings rises to exactly 10. */
static void test_two_places_are_apart_however_little_the_gap_rises(void **state) {
    add_shape(*state, "a", (circlet_shape){CIRCLET_CIRCLE, {0, 0, 0, 0, 0, 1, 50}, 0});
    add_shape(*state, "b", (circlet_shape){CIRCLET_CIRCLE, {90, 0, 0, 0, 0, 1, 50}, 0});
    assert_judges(*state, requiring(9.98), "a b clash 0; a b clash 0");
    circlet_clearance *result = check(*state, requiring(9.98));
    assert_true(result->count == 1 && result->places[0] == 2);
    circlet_clearance_free(result);
    assert_judges(*state, requiring(10.02), "a b clash 0");
}

static void test_touching_blocks(void **state) {
    const struct {
        xyz low, high;
        const char *verdict;
    } CASES[] = {{{100, 10, 10}, {200, 90, 90}, "a b touch"},
                 {{100, 0, 0}, {200, 100, 100}, "a b touch"},
                 {{100, 100, 0}, {200, 200, 100}, "a b touch"},
                 {{99.6, 10, 10}, {200, 90, 90}, "a b touch"},
                 {{99.6, 0, 0}, {200, 100, 100}, "a b touch"},
                 {{99.4, 10, 10}, {200, 90, 90}, "a b clash 0"},
                 {{99.4, 0, 0}, {200, 100, 100}, "a b clash 0"},
                 {{100.2, 10, 10}, {200, 90, 90}, "a b near 0.2"},
                 {{10, 10, 10}, {100.1, 90, 90}, "a b clash 0"},
                 {{10, 10, 10}, {100, 90, 90}, "a b clash 0"},
                 {{0, 0, 0}, {100, 100, 100}, "a b clash 0"},
                 {{50, 0, 0}, {150, 100, 100}, "a b clash 0"},
                 {{50, -50, -50}, {50.1, 150, 150}, "a b clash 0"}};
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        empty(*state);
        BOX(*state, "a", 0, 0, 0, 100, 100, 100);
        add_sides(*state, "b", CASES[i / 2].low, CASES[i / 2].high, ALL_SIDES, i % 2 ? 3 : 1);
        assert_judges(*state, with_touch(1, 0.5), CASES[i / 2].verdict);
    }
}

static void test_a_block_in_a_corner_touches(void **state) {
    BOX(*state, "corner", 0, 0, -10, 100, 100, 0);
    BOX(*state, "corner", -10, 0, -10, 0, 100, 100);
    BOX(*state, "block", -0.1, 20, -0.2, 40, 60, 40);
    assert_judges(*state, with_touch(0, 0.5), "corner block touch");
    assert_judges(*state, with_touch(0, 0.15), "corner block clash 0");
}

static void test_depth(void **state) {
    BOX(*state, "a", 0, 0, 0, 100, 100, 100);
    BOX(*state, "b", 93, 10, 10, 200, 90, 90);
    ROUTE(*state, "w", 4, 0, 0, 50, 103, 50, 50, 103);
    circlet_clearance *result = check(*state, requiring(0));
    assert_int_equal(result->count, 2);
    assert_close(result->depths[0], 1, 1e-9);
    assert_close(result->depths[1], 7, 1e-9);
    circlet_clearance_free(result);
}

static void test_a_thin_wire_through_a_thin_sheet_is_no_touch(void **state) {
    ROUTE(*state, "w", 0.1, 0, -50, 0, 0, 50, 0, 0);
    BOX(*state, "sheet", 0, -50, -50, 0.1, 50, 50);
    assert_judges(*state, with_touch(0, 0.5), "w sheet clash -0.1");
}

static void test_a_touch_does_not_hide_a_clash(void **state) {
    ROUTE(*state, "w", 4, 0, 0, 0, 0, 800, 0, 0);
    BOX(*state, "m", 100, -50, -50, 200, 50, -3.8);
    BOX(*state, "m", 400, -50, -50, 402, 50, 50);
    assert_judges(*state, with_touch(3, 0.5), "w m clash -4; w m touch");
    BOX(*state, "m", 200, -50, -50, 400, 50, -3.8);
    assert_judges(*state, with_touch(3, 0.5), "w m clash -4");
}

static void test_only_free_ends_are_trimmed(void **state) {
    circlet_clearance_options options = requiring(3);
    options.trim_ends = 15;
    ROUTE(*state, "one", 4, 0, 0, 0, 0, 500, 0, 0);
    BOX(*state, "rib", 499, -50, -50, 501, 50, 50);
    assert_judges(*state, options, "one rib trimmed");
    options.trim_ends = 6;
    assert_judges(*state, options, "one rib near 1");
    options.trim_ends = 15;
    ROUTE(*state, "two", 4, 0, 500, 0, 0, 1000, 0, 0);
    assert_judges(*state, options, "one rib clash -4; one two joint; rib two clash -4");
}

static void test_what_is_buried_beyond_a_trimmed_end(void **state) {
    circlet_clearance_options options = requiring(0);
    options.trim_ends = 15;
    ROUTE(*state, "w", 1, 0, -5, 50, 50, 70, 50, 50);
    BOX(*state, "block", 0, 0, 0, 100, 100, 100);
    assert_judges(*state, options, "w block inside -9");
}

static void test_accepting_one_place(void **state) {
    ROUTE(*state, "w", 4, 0, 0, 0, 0, 800, 0, 0);
    BOX(*state, "m", 100, -50, -50, 102, -4.5, 50);
    BOX(*state, "m", 100, 4.5, -50, 102, 50, 50);
    BOX(*state, "m", 400, 5, -50, 402, 50, 50);
    circlet_acceptance rows[] = {{"m", "w", {100, -4, 0}, 0.5, INFINITY, NULL, NULL},
                                 {"w", "m", {250, 0, 0}, -9, INFINITY, NULL, NULL},
                                 {"w", "other", {400, 4, 0}, -9, INFINITY, NULL, NULL}};
    circlet_clearance_options options = requiring(3);
    options.accept = rows;
    options.accept_count = COUNT_OF(rows);
    assert_judges(*state, options, "w m accepted; w m near 1");
    rows[0].gap = 0.6;
    assert_judges(*state, options, "w m near 0.5; w m near 1");
    circlet_clearance *result = check(*state, options);
    assert_true(result->unused_count == 2 && result->unused[0] == 1 && result->unused[1] == 2);
    circlet_clearance_free(result);
}

static void test_an_accepted_overlap_may_not_deepen(void **state) {
    BOX(*state, "a", 0, 0, 0, 100, 100, 100);
    BOX(*state, "b", 93, 10, 10, 200, 90, 90);
    circlet_clearance_options options = requiring(0);
    circlet_acceptance row = {"a", "b", {100, 10, 50}, 0, 7, NULL, NULL};
    options.accept = &row;
    options.accept_count = 1;
    assert_judges(*state, options, "a b accepted");
    row.depth = 6;
    assert_judges(*state, options, "a b clash 0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(test_passing_through_a_solid_is_one_place),
        SCENE_TEST(test_a_mesh_through_solids),
        SCENE_TEST(test_legs_above_one_large_face),
        SCENE_TEST(test_fine_faces_give_their_least_gap),
        SCENE_TEST(test_a_ring_may_be_close_twice),
        SCENE_TEST(test_two_places_are_apart_however_little_the_gap_rises),
        SCENE_TEST(test_touching_blocks),
        SCENE_TEST(test_a_block_in_a_corner_touches),
        SCENE_TEST(test_depth),
        SCENE_TEST(test_a_thin_wire_through_a_thin_sheet_is_no_touch),
        SCENE_TEST(test_a_touch_does_not_hide_a_clash),
        SCENE_TEST(test_only_free_ends_are_trimmed),
        SCENE_TEST(test_what_is_buried_beyond_a_trimmed_end),
        SCENE_TEST(test_accepting_one_place),
        SCENE_TEST(test_an_accepted_overlap_may_not_deepen)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
