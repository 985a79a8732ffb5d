/* Solid pipes with flat ends, and the joints that their files declare. */
#include "models.h"

static void test_a_free_end_is_flat(void **state) {
    PIPE(*state, "pipe", 300, 0, 0, 0, 3000, 0, 0);
    PIPE(*state, "pipe", 400, 3000, 0, 0, 3048, 0, 0);
    BOX(*state, "wall", 3248, -2000, -2000, 3448, 2000, 2000);
    assert_judges(*state, requiring(199), "");
    assert_judges(*state, requiring(250), "pipe wall near 200");
    add_shape(*state, "bead", sphere((xyz){-30, 340, 0}, 10));
    assert_judges(*state, requiring(50), "pipe bead near 40");
}

static void test_a_bend_ends_flat(void **state) {
    add_pipe(*state, "bend",
             (circlet_shape){CIRCLET_ARC, {0, 0, 0, 0, 0, 1, 150, 1, 0, 0, 90}, 50});
    BOX(*state, "wall", -120, -500, -500, -20, 500, 500);
    assert_judges(*state, requiring(25), "bend wall near 20");
    add_shape(*state, "bead", sphere((xyz){126, 168, 0}, 2));
    assert_judges(*state, requiring(10), "bend bead near 8");
    PIPE(*state, "next", 50, 150, -30, 0, 150, -500, 0);
    assert_judges(*state, requiring(35), "bend bead near 8; bend next near 30; bend wall near 20");
}

static void test_a_sharp_corner_has_no_notch(void **state) {
    PIPE(*state, "pipe", 50, -500, 0, 0, 0, 0, 0);
    PIPE(*state, "pipe", 50, 0, 0, 0, 0, -500, 0);
    add_shape(*state, "bead", sphere((xyz){33, 44, 0}, 1));
    assert_judges(*state, requiring(5), "pipe bead near 4");
}

static void test_pipes_are_solid(void **state) {
    PIPE(*state, "pipe", 100, 0, 0, 0, 1000, 0, 0);
    add_shape(*state, "bead", sphere((xyz){500, 20, 0}, 1));
    assert_judges(*state, requiring(0), "pipe bead clash -81");
}

static void test_walls_overlap_by_the_centre_lines(void **state) {
    PIPE(*state, "a", 140, 0, 0, 0, 20, 0, 0);
    PIPE(*state, "b", 140, 0, 230, 0, 20, 230, 0);
    assert_judges(*state, requiring(0), "a b clash -50");
}

static void test_an_end_on_a_face(void **state) {
    BOX(*state, "m", 0, 0, 0, 100, 100, 100);
    PIPE(*state, "a", 30, 100, 50, 50, 500, 50, 50);
    PIPE(*state, "b", 30, 50, 50, 99.7, 50, 50, 500);
    PIPE(*state, "c", 30, 50, 5, 50, 50, -500, 50);
    assert_judges(*state, requiring(1), "m a clash 0; m b clash -0.3; m c clash -5");
    assert_judges(*state, with_touch(1, 0.5), "m a touch; m b touch; m c clash -5");
}

static void test_a_wall_where_two_pieces_meet_is_no_touch(void **state) {
    add_sides(*state, "sheet", (xyz){0, -99, -99}, (xyz){1, 99, 99}, 1, 1);
    PIPE(*state, "a", 30, -500, 0, 0, 0, 0, 0);
    PIPE(*state, "a", 30, 0, 0, 0, 500, 0, 0);
    assert_judges(*state, with_touch(0, 0.5), "sheet a clash -30");
}

static void test_ends_that_meet_or_face_each_other(void **state) {
    const struct {
        double x, y;
        const char *verdict;
    } CASES[] = {{0, 0, "a b joint"},      {3, 0, "a b joint"},   {10, 0, "a b joint"},
                 {11, 0, "a b near 11"},   {3, 20, "a b near 3"}, {-1800, 0, "a b clash -100"},
                 {-30, 0, "a b clash -30"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        empty(*state);
        PIPE(*state, "a", 50, -3000, 0, 0, 0, 0, 0);
        PIPE(*state, "b", 50, CASES[i].x, CASES[i].y, 0, 3000, CASES[i].y, 0);
        assert_judges(*state, requiring(50), CASES[i].verdict);
    }
}

static void test_a_branch_must_be_declared(void **state) {
    PIPE(*state, "a", 84, 0, 0, 0, 0, 2200, 0);
    PIPE(*state, "b", 50, 84, 700, 0, 500, 700, 0);
    PIPE(*state, "c", 50, 0, 1500, 0, 500, 1500, 0);
    assert_judges(*state, requiring(25), "a b clash 0; a c clash -84");
    add_joint(*state, "a", NULL, (xyz){84, 700, 0}, 0, 0);
    add_joint(*state, "c", NULL, (xyz){0, 1500, 0}, 0, 0);
    assert_judges(*state, requiring(25), "a b joint; a c joint");
}

static void test_four_ends_of_one_line_may_meet(void **state) {
    for (int i = 0; i < 4; i++) {
        PIPE(*state, "a", 50, 0, 0, 0, 500 * (i == 0) - 500 * (i == 1),
             500 * (i == 2) - 500 * (i == 3), 0);
    }
    assert_judges(*state, with_self(50), "a a joint");
}

static void test_a_branch_on_an_outlet_that_starts_at_the_wall(void **state) {
    PIPE(*state, "a", 84, 0, 0, 0, 0, 2200, 0);
    PIPE(*state, "a", 15, 84, 700, 0, 127, 700, 0);
    PIPE(*state, "b", 15, 127, 700, 0, 500, 700, 0);
    add_joint(*state, "a", NULL, (xyz){84, 700, 0}, 0, 0);
    assert_judges(*state, with_self(50), "a a joint; a b joint");
}

static void test_a_line_that_another_interrupts(void **state) {
    PIPE(*state, "a", 160, 0, 0, 0, 3000, 0, 0);
    PIPE(*state, "valve", 160, 3000, 0, 0, 3078, 0, 0);
    PIPE(*state, "a", 160, 3078, 0, 0, 6000, 0, 0);
    assert_judges(*state, with_self(100), "a a joint; a valve joint; a valve joint");
}

static void add_fitting(circlet_scene *scene, const char *name, const char *before, double x) {
    BOX(scene, name, x, -20, -20, x + 10, 20, 20);
    set_traits(scene, name, (circlet_traits){.fitting = 1});
    add_joint(scene, before, name, (xyz){x, 0, 0}, 15, 0);
}

static void test_parts_are_joined_through_one_or_two_fittings(void **state) {
    static const char *const NAMES[] = {"a", "f", "g", "h"};
    static const char *const VERDICTS[] = {
        "a b joint; a f joint; f b joint",
        "a b joint; a f joint; a g joint; f b joint; f g joint; g b joint",
        "a b near 30; a f joint; a g joint; a h joint; f b joint; f g joint; f h joint; g b joint; "
        "g h joint; h b joint"};
    for (int count = 1; count <= 3; count++) {
        empty(*state);
        PIPE(*state, "a", 15, -900, 0, 0, 0, 0, 0);
        for (int i = 0; i < count; i++) {
            add_fitting(*state, NAMES[i + 1], NAMES[i], 10 * i);
        }
        PIPE(*state, "b", 15, 10 * count, 0, 0, 900, 0, 0);
        add_joint(*state, NAMES[count], "b", (xyz){10 * count, 0, 0}, 15, 0);
        assert_judges(*state, requiring(50), VERDICTS[count - 1]);
    }
}

static void test_a_port_excuses_only_its_own_place(void **state) {
    BOX(*state, "tank", 0, 0, 0, 1000, 1000, 1000);
    PIPE(*state, "a", 15, 1000, 500, 500, 1200, 500, 500);
    PIPE(*state, "a", 15, 1200, 500, 500, 1200, 600, 500);
    PIPE(*state, "a", 15, 1200, 600, 500, 1020, 600, 500);
    add_joint(*state, "a", "tank", (xyz){1000, 500, 500}, 15, 0);
    assert_judges(*state, requiring(50), "tank a joint; tank a near 20");
}

/* The wire starts where the bend ends, and meets the bend again near its start. */
static void test_each_clash_with_a_bend_has_its_own_gap(void **state) {
    for (int reversed = 0; reversed < 2; reversed++) {
        const xyz corners[] = {{0, -100, 0}, {0, 0, 0}, {100, 0, 0}, {0, 0, 0}, {0, -100, 0}};
        empty(*state);
        add_route(*state, "pipe", 2, 20, &corners[2 * reversed].x, 3);
        set_traits(*state, "pipe", (circlet_traits){.pipe = 1});
        ROUTE(*state, "wire", 1, 0, 20, 0, 0, -20, -38, 4);
        assert_judges(*state, requiring(0), "pipe wire clash -1.0137; pipe wire joint");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(test_each_clash_with_a_bend_has_its_own_gap),
        SCENE_TEST(test_a_free_end_is_flat),
        SCENE_TEST(test_a_bend_ends_flat),
        SCENE_TEST(test_a_sharp_corner_has_no_notch),
        SCENE_TEST(test_pipes_are_solid),
        SCENE_TEST(test_walls_overlap_by_the_centre_lines),
        SCENE_TEST(test_an_end_on_a_face),
        SCENE_TEST(test_a_wall_where_two_pieces_meet_is_no_touch),
        SCENE_TEST(test_ends_that_meet_or_face_each_other),
        SCENE_TEST(test_a_branch_must_be_declared),
        SCENE_TEST(test_four_ends_of_one_line_may_meet),
        SCENE_TEST(test_a_branch_on_an_outlet_that_starts_at_the_wall),
        SCENE_TEST(test_a_line_that_another_interrupts),
        SCENE_TEST(test_parts_are_joined_through_one_or_two_fittings),
        SCENE_TEST(test_a_port_excuses_only_its_own_place)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
