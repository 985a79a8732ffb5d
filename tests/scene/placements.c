/* Shared geometry, poses and properties: how they read back, and what they refuse. */
#include "brute.h"

static const circlet_pose QUARTER_TURN = {{0, -1, 0, 1, 0, 0, 0, 0, 1}, {10, 0, 0}};

/* A row of beads along x, whose sources count from 100. */
static size_t add_beads(circlet_scene *scene, size_t count) {
    circlet_scene *scratch = circlet_scene_create();
    for (size_t i = 0; i < count; i++) {
        circlet_shape bead = sphere((xyz){(double)i, 0, 0}, 0.25);
        circlet_shapes view = circlet_view_one(&bead);
        assert_ok(circlet_scene_add_shapes(scratch, CIRCLET_PART_EACH, &view,
                                           &(circlet_sources){"bead", 100 + i, NULL}, NULL));
    }
    size_t geometry = CIRCLET_NO_INDEX;
    assert_ok(circlet_scene_add_geometry(scene, scratch, &geometry));
    circlet_scene_free(scratch);
    return geometry;
}

/* A small geometry is copied and a large one shared, which no caller can tell. */
static void test_placed_shapes_take_the_next_numbers(void **state) {
    for (size_t count = 3; count < 40; count += 30) {
        empty(*state);
        size_t beads = add_beads(*state, count);
        assert_int_equal(circlet_scene_shape_count(*state), 0);
        add_shape(*state, "a", sphere((xyz){0, 0, 5}, 1));
        assert_ok(circlet_scene_place(*state, part_named(*state, "b"), beads, NULL));
        assert_ok(circlet_scene_place(*state, 0, beads, &QUARTER_TURN));
        add_shape(*state, "a", sphere((xyz){0, 0, 7}, 1));
        assert_ok(circlet_scene_set_poses(*state, 0, &QUARTER_TURN, 1, NULL));

        circlet_part_info part;
        assert_ok(circlet_scene_part(*state, 0, &part));
        assert_int_equal(part.shape_count, count + 2);
        size_t next = shape_info(*state, part.first_shape).next_shape;
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(next, 1 + count + i);
            circlet_shape_info info = shape_info(*state, next);
            assert_string_equal(info.source_label, "bead");
            assert_true(info.part == 0 && info.source_number == 100 + i && info.shape.tube == 0.25);
            assert_close(xyz_apart(info.shape.value, (double[]){10 - (double)i, 10, 0}), 0, 0);
            next = info.next_shape;
        }
        assert_close(xyz_apart(shape_info(*state, next).shape.value, (double[]){10, 0, 7}), 0, 0);
        assert_int_equal(shape_info(*state, count).next_shape, CIRCLET_NO_INDEX);

        circlet_shapes bead = circlet_view_rows(CIRCLET_POINT, 1, (double[]){1, 2, 3}, 0);
        assert_int_equal(circlet_scene_move(*state, 2, &bead, NULL), CIRCLET_BAD_ARGUMENT);
        assert_ok(circlet_scene_move(*state, next, &bead, NULL));
        assert_close(xyz_apart(shape_info(*state, next).shape.value, (double[]){8, 1, 3}), 0, 0);
        assert_int_equal(circlet_scene_truncate(*state, 2, 2), CIRCLET_BAD_INDEX);
        assert_ok(circlet_scene_truncate(*state, 2, 1 + count));
        assert_int_equal(shape_info(*state, 0).next_shape, CIRCLET_NO_INDEX);
        assert_int_equal(assert_all_contacts(*state, 0.5, 0, 1), count - 1);
    }
}

static void test_a_pose_must_be_rigid(void **state) {
    size_t beads = add_beads(*state, 1);
    assert_int_equal(circlet_scene_place(*state, 0, beads, NULL), CIRCLET_BAD_INDEX);
    size_t part = part_named(*state, "a");
    part_named(*state, "b");
    assert_int_equal(circlet_scene_place(*state, part, beads + 1, NULL), CIRCLET_BAD_INDEX);
    const circlet_pose bad[] = {{{1, 0, 0, 0, 1, 0, 0, 0, -1}, {0}},
                                {{1.001, 0, 0, 0, 1, 0, 0, 0, 1}, {0}},
                                {{1, 0, 0, 0, 1, 0, 0, 0, 1}, {NAN}}};
    circlet_pose read;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        circlet_status expected = i < 2 ? CIRCLET_BAD_ARGUMENT : CIRCLET_NOT_FINITE;
        circlet_fault fault;
        const circlet_pose poses[] = {QUARTER_TURN, bad[i]};
        assert_int_equal(circlet_scene_set_poses(*state, 0, poses, 2, &fault), expected);
        assert_int_equal(fault.index, 1);
        assert_int_equal(circlet_scene_place(*state, part, beads, &bad[i]), expected);
        assert_ok(circlet_scene_pose(*state, 0, &read));
        assert_memory_equal(&read, &(circlet_pose)CIRCLET_POSE_INIT, sizeof read);
    }
    assert_int_equal(circlet_scene_set_poses(*state, 2, bad, 1, NULL), CIRCLET_BAD_INDEX);
    const circlet_pose rounded = {{0.70711, -0.70711, 0, 0.70711, 0.70711, 0, 0, 0, 1}, {0}};
    assert_ok(circlet_scene_set_poses(*state, 0, &rounded, 1, NULL));
    assert_ok(circlet_scene_pose(*state, 0, &read));
    assert_close(read.rotation[0], sqrt(0.5), 1e-15);
}

static void test_properties_read_back(void **state) {
    part_named(*state, "a");
    size_t part = part_named(*state, "b");
    char id[] = "2O2Fr$t4X7Zf8NOew3FLOH";
    circlet_properties given = {sizeof given, id, 25.4, 0.01, 2, 5};
    assert_ok(circlet_scene_set_properties(*state, part, &given));
    id[0] = 0;
    given.precision = -1;
    assert_int_equal(circlet_scene_set_properties(*state, part, &given), CIRCLET_BAD_ARGUMENT);
    circlet_properties read = CIRCLET_PROPERTIES_INIT;
    assert_ok(circlet_scene_properties(*state, part, &read));
    assert_string_equal(read.id, "2O2Fr$t4X7Zf8NOew3FLOH");
    assert_true(read.unit == 25.4 && read.precision == 0.01 && read.groups == 2 && read.meets == 5);
    assert_ok(circlet_scene_truncate(*state, 1, 0));
    assert_ok(circlet_scene_properties(*state, part_named(*state, "c"), &read));
    assert_true(!read.id && read.unit == 0 && read.groups == 1 && read.meets == UINT32_MAX);
}

/* A hundred million shapes, of which each row's last bead touches the next row's first. */
static void test_many_placements_share_one_copy(void **state) {
    enum { COUNT = 10000 };
    size_t beads = add_beads(*state, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        circlet_pose where = CIRCLET_POSE_INIT;
        where.translation[0] = (double)i * (COUNT - 0.5);
        assert_ok(circlet_scene_add_part(*state, NULL, 0, 0, NULL));
        assert_ok(circlet_scene_place(*state, i, beads, &where));
    }
    circlet_search_options options = {.size = sizeof options, .skip_same_part = 1};
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_contacts(*state, NULL, 0, &options, &found, NULL));
    assert_int_equal(found->count, COUNT - 1);
    for (size_t i = 0; i < found->count; i++) {
        assert_true(found->b[i] == (i + 1) * COUNT && found->a[i] + 1 == found->b[i]);
    }
    circlet_contacts_free(found);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(test_placed_shapes_take_the_next_numbers), SCENE_TEST(test_a_pose_must_be_rigid),
        SCENE_TEST(test_properties_read_back), SCENE_TEST(test_many_placements_share_one_copy)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
