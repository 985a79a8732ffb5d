/* Closed meshes, and what is inside them. */
#include "models.h"

#include <string.h>

static const xyz ORIGIN = {0, 0, 0};
static soup faces;

/* Checks a bead that is 20 deep in `faces`, which are about a cube of side 100 from `low`. */
static void assert_closed(circlet_scene *scene, xyz low, bool closed) {
    empty(scene);
    add_soup(scene, "block", &faces);
    add_shape(scene, "in", sphere(xyz_step(low, 1, (xyz){21, 50, 50}), 1));
    add_shape(scene, "out", sphere(xyz_step(low, 1, (xyz){-21, 50, 50}), 1));
    int answer = -1;
    assert_ok(circlet_scene_mesh_closed(scene, 0, &answer));
    assert_int_equal(answer, closed);
    circlet_clearance *result = check(scene, requiring(0));
    assert_int_equal(result->open_count, !closed);
    assert_int_equal(result->count, closed);
    if (closed) {
        assert_true(result->violations->kind == CIRCLET_INSIDE && result->violations->part_a == 1);
        assert_close(result->violations->gap, -20, 0.1);
    }
    circlet_clearance_free(result);
}

static void test_faces_may_be_turned_either_way(void **state) {
    soup_cube(&faces, ORIGIN, 100, 3);
    assert_closed(*state, ORIGIN, true);
    for (size_t start = 0; start < 2; start++) {
        for (size_t i = start; i < faces.count; i += 2) {
            soup_turn(&faces, i);
        }
        assert_closed(*state, ORIGIN, true);
    }
}

static void repeat_faces(size_t count, bool turned) {
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++) {
            faces.corner[faces.count][k] = faces.corner[i][turned ? 2 - k : k];
        }
        faces.count++;
    }
}

static void test_faces_may_be_given_twice(void **state) {
    const size_t counts[] = {1, 5, 12};
    for (size_t i = 0; i < 4 * COUNT_OF(counts); i++) {
        soup_cube(&faces, ORIGIN, 100, 1);
        if (i & 1) {
            soup_turn(&faces, 0);
        }
        repeat_faces(counts[i / 4], i & 2);
        assert_closed(*state, ORIGIN, true);
    }
}

static void test_a_two_sided_sheet_has_no_inside(void **state) {
    faces.count = 0;
    soup_add_side(&faces, ORIGIN, 100, 0, 1);
    soup_add_side(&faces, ORIGIN, 100, 2, 1);
    soup_add_side(&faces, ORIGIN, 100, 4, 1);
    repeat_faces(faces.count, true);
    add_soup(*state, "corner", &faces);
    add_shape(*state, "bead", sphere((xyz){2, 2, 2}, 1));
    assert_finds(*state, requiring(0), "");
}

static void test_rounding_does_not_open_a_mesh(void **state) {
    dice d = {1};
    const xyz lows[] = {{0, 0, 0}, {606836, 412412, 12387}};
    const double errors[] = {3e-3, 0.03};
    for (size_t i = 0; i < 2; i++) {
        soup_cube(&faces, lows[i], 100, 5);
        for (size_t k = 0; k < 3 * faces.count; k++) {
            faces.corner[k / 3][k % 3] =
                xyz_step(faces.corner[k / 3][k % 3], 1, dice_in_cube(&d, errors[i]));
        }
        assert_closed(*state, lows[i], true);
    }
}

static void test_t_junctions_do_not_open_a_mesh(void **state) {
    faces.count = 0;
    for (int side = 0; side < 6; side++) {
        soup_add_side(&faces, ORIGIN, 100, side, 1 + side);
    }
    assert_closed(*state, ORIGIN, true);
}

static void test_holes(void **state) {
    soup_cube(&faces, ORIGIN, 100, MAX_CUTS);
    faces.count--;
    assert_closed(*state, ORIGIN, true);
    faces.count -= 2 * MAX_CUTS * MAX_CUTS - 1;
    assert_closed(*state, ORIGIN, false);
    soup_cube(&faces, ORIGIN, 100, 1);
    faces.count--;
    assert_closed(*state, ORIGIN, false);
    faces.count = 1;
    assert_closed(*state, ORIGIN, false);
}

static void test_a_cavity_is_outside_and_an_overlap_is_inside(void **state) {
    add_cube(*state, "housing", ORIGIN, 100, 2);
    soup_cube(&faces, (xyz){10, 10, 10}, 50, 2);
    for (size_t i = 0; i < faces.count; i++) {
        soup_turn(&faces, i);
    }
    add_soup(*state, "housing", &faces);
    add_cube(*state, "housing", (xyz){80, 80, 80}, 100, 1);
    add_shape(*state, "free", sphere((xyz){30, 30, 30}, 1));
    add_shape(*state, "wall", sphere((xyz){4, 30, 30}, 1));
    add_shape(*state, "overlap", sphere((xyz){90, 90, 90}, 1));
    assert_finds(*state, requiring(0), "overlap housing inside -9; wall housing inside -3");
}

static void test_an_overlap_is_inside_despite_a_turned_face(void **state) {
    soup_cube(&faces, ORIGIN, 100, 4);
    soup_turn(&faces, 0);
    add_soup(*state, "housing", &faces);
    add_cube(*state, "housing", (xyz){80, 80, 80}, 100, 1);
    add_shape(*state, "overlap", sphere((xyz){90, 90, 90}, 1));
    add_shape(*state, "free", sphere((xyz){120, 50, 50}, 1));
    assert_finds(*state, requiring(0), "overlap housing inside -9");
}

static void test_inside_comes_first_and_touching_is_a_clash(void **state) {
    add_cube(*state, "block", ORIGIN, 100, 6);
    ROUTE(*state, "grazing", 30, 0, 20, 50, 50, 20, 60, 50);
    ROUTE(*state, "buried", 1, 2, 90, 10, 50, 97, 10, 50, 97, 30, 50);
    assert_finds(*state, requiring(5), "buried block inside -2; block grazing clash -10");
}

static void test_a_mesh_inside_a_mesh(void **state) {
    add_cube(*state, "small", (xyz){30, 40, 45}, 10, 5);
    add_cube(*state, "large", ORIGIN, 100, 7);
    assert_finds(*state, requiring(0), "small large inside -30");
    assert_ok(circlet_scene_set_part(*state, 0, 0, 1));
    assert_finds(*state, requiring(0), "small large inside -30");
    assert_ok(circlet_scene_set_part(*state, 1, 0, 1));
    assert_finds(*state, requiring(0), "");
}

static void test_one_buried_body_of_a_part_is_found(void **state) {
    add_cube(*state, "block", ORIGIN, 100, 1);
    add_cube(*state, "bolts", (xyz){101, 0, 0}, 5, 4);
    add_cube(*state, "bolts", (xyz){10, 50, 50}, 5, 4);
    add_shape(*state, "beads", sphere((xyz){-2, 50, 50}, 1));
    add_shape(*state, "beads", sphere((xyz){70, 50, 50}, 1));
    assert_finds(*state, requiring(2), "beads block inside -29; bolts block inside -10");
}

static void test_random_points(void **state) {
    dice d = {2};
    size_t inside = 0;
    for (int i = 0; i < 27; i++) {
        const char name[] = {(char)('A' + i), 0};
        const int cell[] = {i % 3, i / 3 % 3, i / 9};
        add_cube(*state, name, (xyz){4 * cell[0], 4 * cell[1], 4 * cell[2]}, 3, 1 + i % 4);
    }
    for (int i = 0; i < 2000; i++) {
        xyz p = {dice_between(&d, 0, 12), dice_between(&d, 0, 12), dice_between(&d, 0, 12)};
        inside += fmod(p.x, 4) < 3 && fmod(p.y, 4) < 3 && fmod(p.z, 4) < 3;
        add_shape(*state, NULL, sphere(p, 0));
    }
    circlet_clearance *result = check(*state, requiring(0));
    assert_int_equal(result->count, inside);
    circlet_clearance_free(result);
}

static void add_wire(circlet_scene *scene) {
    ROUTE(scene, "wire", 1, 0, 40, 50, 50, 60, 50, 50);
}

static void test_a_stray_sheet_does_not_open_its_neighbour(void **state) {
    add_wire(*state);
    BOX(*state, "m", 0, 0, 0, 100, 100, 100);
    add_sides(*state, "m", (xyz){200, 0, 0}, (xyz){230, 30, 30}, 1, 1);
    assert_judges(*state, requiring(0), "wire m inside -39");
    add_sides(*state, "m", (xyz){0, 100, 0}, (xyz){100, 150, 100}, 1, 1); /* on an edge */
    assert_judges(*state, requiring(0), "wire m inside -39");
}

static void test_a_large_slab_does_not_close_a_box(void **state) {
    add_wire(*state);
    BOX(*state, "m", -1e5, -1e5, -100, 1e5, 1e5, -50);
    add_sides(*state, "m", (xyz){0, 0, 0}, (xyz){100, 100, 100}, NO_LID, 1);
    assert_judges(*state, requiring(0), "m wire open shell");
}

static void test_a_long_sleeve_is_open(void **state) {
    add_sides(*state, "m", (xyz){-10, -10, 0}, (xyz){10, 10, 1e5}, 15, 1);
    ROUTE(*state, "beside", 4, 0, 20, 0, 0, 20, 0, 1e5);
    assert_judges(*state, requiring(3), "");
    ROUTE(*state, "in", 4, 0, 0, 0, 100, 0, 0, 200);
    assert_judges(*state, requiring(3), "m in open shell");
}

static void test_what_enters_an_opening_is_a_doubt(void **state) {
    add_sides(*state, "m", (xyz){0, 0, 0}, (xyz){100, 100, 100}, 15, 2);
    ROUTE(*state, "over", 2, 0, -900, 20, 102.5, 900, 20, 102.5);
    PIPE(*state, "up to", 10, 80, 80, -500, 80, 80, 0);
    BOX(*state, "plug", 60, 40, 100, 80, 50, 400);
    assert_judges(*state, requiring(0), "");
    BOX(*state, "bar", 10, 40, 99.9, 20, 50, 9000);
    assert_judges(*state, requiring(0), "m bar open shell");
    empty(*state);
    add_sides(*state, "m", (xyz){0, 0, 0}, (xyz){100, 100, 100}, 15, 2);
    ROUTE(*state, "through", 2, 0, 50, 70, -3000, 50, 70, 200);
    assert_judges(*state, requiring(0), "m through open shell");
}

static void test_a_hole_in_a_flat_sheet_is_no_opening(void **state) {
    faces.count = 0;
    soup_add_side(&faces, ORIGIN, 90, 4, 3);
    memmove(faces.corner + 8, faces.corner + 10, 8 * sizeof *faces.corner);
    faces.count -= 2;
    add_soup(*state, "panel", &faces);
    ROUTE(*state, "wire", 2, 0, 45, 45, -500, 45, 45, 200);
    assert_judges(*state, requiring(3), "");
}

static void test_a_housing_that_is_written_twice_keeps_its_cavity(void **state) {
    add_wire(*state);
    BOX(*state, "m", 0, 0, 0, 100, 100, 100);
    add_sides(*state, "m", (xyz){10, 10, 10}, (xyz){90, 90, 90}, ALL_SIDES | INWARDS, 1);
    BOX(*state, "m", 0, 0, 0, 100, 100, 100);
    assert_judges(*state, requiring(0), "");
}

static void test_a_shell_that_sticks_out_is_no_cavity(void **state) {
    add_wire(*state);
    BOX(*state, "m", 0, 0, 0, 100, 100, 100);
    add_sides(*state, "m", (xyz){30, 10, 10}, (xyz){150, 90, 90}, ALL_SIDES | INWARDS, 1);
    assert_judges(*state, requiring(0), "wire m inside -9");
}

static void test_nested_shells(void **state) {
    for (int inwards = 0; inwards <= INWARDS; inwards += INWARDS) {
        empty(*state);
        add_wire(*state);
        BOX(*state, "m", 0, 0, 0, 100, 100, 100);
        add_sides(*state, "m", (xyz){10, 10, 10}, (xyz){90, 90, 90}, ALL_SIDES | inwards, 1);
        assert_judges(*state, requiring(0), inwards ? "" : "m wire open shell");
        BOX(*state, "m", 20, 20, 20, 80, 80, 80);
        assert_judges(*state, requiring(0), "wire m inside -19");
    }
}

static void test_bodies_that_share_faces(void **state) {
    for (int i = 0; i < 4; i++) {
        BOX(*state, "m", -100 * (i & 1), -50 * (i & 2), 0, 100 - 100 * (i & 1), 100 - 50 * (i & 2),
            100);
    }
    add_wire(*state);
    assert_judges(*state, requiring(0), "wire m inside -39");
    empty(*state);
    BOX(*state, "m", 100, 0, 0, 200, 100, 100);
    add_sides(*state, "m", (xyz){0, 0, 0}, (xyz){100, 100, 100}, ALL_SIDES - 2, 1);
    add_wire(*state);
    assert_judges(*state, requiring(0), "wire m inside -39");
}

static void add_groups(circlet_scene *scene, char letter, double low, double high, int sides) {
    for (int side = 0; side < 6; side++) {
        const char name[] = {letter, (char)('0' + side), 0};
        add_sides(scene, name, (xyz){low, low, low}, (xyz){high, high, high},
                  sides & (1 << side | INWARDS), 1 + side % 2);
        set_traits(scene, name, (circlet_traits){.mesh_group = 1});
    }
}

static void test_groups_that_are_closed_together(void **state) {
    add_groups(*state, 'f', 0, 100, ALL_SIDES);
    assert_judges(*state, requiring(3), "");
    ROUTE(*state, "wire", 1, 0, 50, 50, 50, 80, 50, 50);
    assert_judges(*state, requiring(3), "wire f1 inside -19");
    assert_judges(*state, requiring(25), "wire f1 inside -19");
    add_groups(*state, 'g', 10, 90, ALL_SIDES | INWARDS);
    assert_judges(*state, requiring(3), "");
}

static void test_placed_meshes(void **state) {
    circlet_scene *housing = circlet_scene_create();
    BOX(housing, "", 0, 0, 0, 100, 100, 100);
    add_sides(housing, "", (xyz){10, 10, 10}, (xyz){90, 90, 90}, ALL_SIDES | INWARDS, 1);
    size_t geometry = 0;
    assert_ok(circlet_scene_add_geometry(*state, housing, &geometry));
    circlet_scene_free(housing);
    for (int i = 0; i < 3; i++) {
        circlet_pose motion = CIRCLET_POSE_INIT;
        motion.translation[0] = -200 * (2 - i);
        assert_ok(
            circlet_scene_place(*state, part_named(*state, i ? "two" : "one"), geometry, &motion));
    }
    add_wire(*state);
    add_shape(*state, "bead", sphere((xyz){-196, 50, 50}, 1));
    assert_judges(*state, requiring(0), "bead two inside -3");
    BOX(*state, "skin", -250, -70, -70, -50, 170, 170);
    assert_judges(*state, requiring(0),
                  "bead skin inside -53; bead two inside -3; two skin inside -50");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(test_faces_may_be_turned_either_way),
        SCENE_TEST(test_faces_may_be_given_twice),
        SCENE_TEST(test_a_two_sided_sheet_has_no_inside),
        SCENE_TEST(test_rounding_does_not_open_a_mesh),
        SCENE_TEST(test_t_junctions_do_not_open_a_mesh),
        SCENE_TEST(test_holes),
        SCENE_TEST(test_a_cavity_is_outside_and_an_overlap_is_inside),
        SCENE_TEST(test_an_overlap_is_inside_despite_a_turned_face),
        SCENE_TEST(test_inside_comes_first_and_touching_is_a_clash),
        SCENE_TEST(test_a_mesh_inside_a_mesh),
        SCENE_TEST(test_one_buried_body_of_a_part_is_found),
        SCENE_TEST(test_random_points),
        SCENE_TEST(test_a_stray_sheet_does_not_open_its_neighbour),
        SCENE_TEST(test_a_large_slab_does_not_close_a_box),
        SCENE_TEST(test_a_long_sleeve_is_open),
        SCENE_TEST(test_what_enters_an_opening_is_a_doubt),
        SCENE_TEST(test_a_hole_in_a_flat_sheet_is_no_opening),
        SCENE_TEST(test_a_housing_that_is_written_twice_keeps_its_cavity),
        SCENE_TEST(test_a_shell_that_sticks_out_is_no_cavity),
        SCENE_TEST(test_nested_shells),
        SCENE_TEST(test_bodies_that_share_faces),
        SCENE_TEST(test_groups_that_are_closed_together),
        SCENE_TEST(test_placed_meshes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
