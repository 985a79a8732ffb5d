/* Filling a scene, reading it back, and what it refuses. */
#include "builders.h"

#include <stdio.h>

static const circlet_shape CURVE = {CIRCLET_BEZIER, {0, 0, 0, 1, 1, 0, 2, 1, 0, 3, 0, 0}, 0};

static void test_reads_back_parts_and_sources(void **state) {
    const double rows[] = {1, 2, 3, 99, 4, 5, 6, 99};
    const double tube = 0.5;
    circlet_shapes points = circlet_view_rows(CIRCLET_POINT, 2, rows, 4);
    points.tube = &tube;
    points.tube_stride = CIRCLET_STRIDE_SHARED;
    size_t part = 9;
    assert_ok(circlet_scene_add_part(*state, "beads", 2, 1, &part));
    assert_ok(
        circlet_scene_add_shapes(*state, part, &points, &(circlet_sources){"row", 7, NULL}, NULL));
    add_cube(*state, "cube", (xyz){0, 0, 0}, 1, 1);
    assert_ok(circlet_scene_add_shapes(*state, part, &points,
                                       &(circlet_sources){"line", 0, (size_t[]){40, 50}}, NULL));

    circlet_part_info info;
    assert_ok(circlet_scene_part(*state, part, &info));
    assert_string_equal(info.name, "beads");
    assert_true(info.clearance == 2 && info.against && info.shape_count == 4 &&
                info.face_count == 0);
    const size_t numbers[] = {7, 8, 40, 50};
    size_t index = info.first_shape;
    for (size_t i = 0; i < 4; i++) {
        circlet_shape_info shape = shape_info(*state, index);
        assert_string_equal(shape.source_label, i < 2 ? "row" : "line");
        assert_int_equal(shape.source_number, numbers[i]);
        assert_memory_equal(shape.shape.value, rows + 4 * (i % 2), sizeof(xyz));
        assert_true(shape.shape.tube == tube);
        index = shape.next_shape;
    }
    assert_int_equal(index, CIRCLET_NO_INDEX);
    assert_int_equal(circlet_scene_part(*state, 2, &info), CIRCLET_BAD_INDEX);
}

static void test_finds_parts_by_name(void **state) {
    char name[16];
    for (size_t i = 0; i < 10000; i++) {
        snprintf(name, sizeof name, "part %zu", i % 5000);
        assert_int_equal(part_named(*state, name), i % 5000);
    }
    assert_int_equal(circlet_scene_find_part(*state, "part"), CIRCLET_NO_INDEX);
    assert_ok(circlet_scene_truncate(*state, 10, 0));
    assert_int_equal(circlet_scene_find_part(*state, "part 9"), 9);
    assert_int_equal(circlet_scene_find_part(*state, "part 10"), CIRCLET_NO_INDEX);
}

static void test_bounds_are_tight(void **state) {
    add_shape(*state, "arc", (circlet_shape){CIRCLET_ARC, {0, 0, 0, 0, 0, 2, 10, 3, -4, 9, 90}, 1});
    add_shape(*state, "ring", (circlet_shape){CIRCLET_CIRCLE, {0, 0, 0, 0, 3, 4, 5}, 0});
    const double expected[3][2][3] = {
        {{5, -9, -1}, {11, 7, 1}}, {{-5, -4, -3}, {5, 4, 3}}, {{-5, -9, -3}, {11, 7, 3}}};
    for (size_t i = 0; i < 3; i++) {
        double box[2][3];
        assert_ok(circlet_scene_bounds(*state, i < 2 ? i : CIRCLET_NO_INDEX, box[0], box[1]));
        assert_close(xyz_apart(box[0], expected[i][0]) + xyz_apart(box[1], expected[i][1]), 0,
                     1e-13);
    }
}

static void test_a_refused_call_changes_nothing(void **state) {
    add_shape(*state, "a", sphere((xyz){0, 0, 0}, 1));
    add_shape(*state, "b", sphere((xyz){3, 0, 0}, 1));
    assert_finds(*state, requiring(2), "a b near 1");
    circlet_fault fault;
    circlet_shapes points = circlet_view_rows(CIRCLET_POINT, 2, (double[]){1, 1, 1, 0, NAN, 0}, 0);
    assert_int_equal(circlet_scene_add_shapes(*state, CIRCLET_PART_EACH, &points, NULL, &fault),
                     CIRCLET_NOT_FINITE);
    assert_true(fault.index == 1 && fault.column == 1);
    assert_int_equal(circlet_scene_move(*state, 0, &points, &fault), CIRCLET_NOT_FINITE);
    assert_int_equal(circlet_scene_move(*state, 1, &points, &fault), CIRCLET_BAD_INDEX);
    assert_int_equal(circlet_scene_add_shapes(*state, 2, &points, NULL, NULL), CIRCLET_BAD_INDEX);
    circlet_shapes curve = circlet_view_one(&CURVE);
    assert_int_equal(circlet_scene_move(*state, 0, &curve, NULL), CIRCLET_BAD_ARGUMENT);
    assert_int_equal(circlet_scene_add_pieces(*state, 0, &CURVE, 1, 0, NULL, NULL),
                     CIRCLET_BAD_ARGUMENT);
    circlet_mesh mesh = {4, CURVE.value, 2, (uint32_t[]){0, 1, 2, 0, 2, 4}};
    assert_int_equal(circlet_scene_add_mesh(*state, 0, &mesh, NULL, &fault), CIRCLET_BAD_INDEX);
    assert_int_equal(fault.index, 1);
    assert_int_equal(circlet_scene_add_part(*state, "c", -1, 0, NULL), CIRCLET_BAD_ARGUMENT);
    assert_int_equal(circlet_scene_truncate(*state, 1, 2), CIRCLET_BAD_INDEX);
    assert_int_equal(circlet_scene_part_count(*state), 2);
    assert_int_equal(circlet_scene_shape_count(*state), 2);
    assert_finds(*state, requiring(2), "a b near 1");
}

static void test_truncating_undoes_additions(void **state) {
    add_shape(*state, "a", sphere((xyz){0, 0, 0}, 1));
    add_shape(*state, "b", sphere((xyz){3, 0, 0}, 1));
    add_shape(*state, "a", sphere((xyz){2, 0, 0}, 1));
    add_cube(*state, "c", (xyz){0, 0, 0}, 1, 1);
    assert_ok(circlet_scene_prepare(*state, NULL));
    assert_ok(circlet_scene_truncate(*state, 2, 2));
    assert_finds(*state, requiring(2), "a b near 1");
}

static void test_bad_options(void **state) {
    circlet_clearance *result = NULL;
    circlet_contacts *contacts = NULL;
    assert_int_equal(circlet_scene_clearance(*state, NULL, &result, NULL), CIRCLET_NO_GEOMETRY);
    assert_ok(circlet_scene_contacts(*state, NULL, 1, NULL, &contacts, NULL));
    assert_int_equal(contacts->count, 0);
    circlet_contacts_free(contacts);
    add_shape(*state, "a", sphere((xyz){0, 0, 0}, 1));
    assert_int_equal(circlet_scene_contacts(*state, NULL, NAN, NULL, &contacts, NULL),
                     CIRCLET_BAD_ARGUMENT);
    assert_null(contacts);

    circlet_options batch = CIRCLET_OPTIONS_INIT;
    batch.isa = circlet_isa_supported(CIRCLET_ISA_NEON) ? CIRCLET_ISA_AVX2 : CIRCLET_ISA_NEON;
    circlet_clearance_options bad[] = {requiring(-1), requiring(NAN), requiring(1), requiring(1),
                                       requiring(1)};
    bad[2].size = 8;
    bad[3].ignore_count = 1;
    bad[4].batch = &batch;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(circlet_scene_clearance(*state, &bad[i], &result, NULL),
                         i < 4 ? CIRCLET_BAD_ARGUMENT : CIRCLET_UNSUPPORTED_ISA);
        assert_null(result);
    }

    struct {
        circlet_search_options known;
        size_t newer;
    } later = {{.size = sizeof later}, 0};
    assert_ok(circlet_scene_contacts(*state, NULL, 0, &later.known, &contacts, NULL));
    circlet_contacts_free(contacts);
    later.newer = 1;
    assert_int_equal(circlet_scene_contacts(*state, NULL, 0, &later.known, &contacts, NULL),
                     CIRCLET_BAD_ARGUMENT);
}

static void test_a_bezier_curve_meets_every_kind(void **state) {
    add_shape(*state, "bead", sphere((xyz){-1, 0, 0}, 0));
    add_shape(*state, "curve", CURVE);
    add_shape(*state, "rod", capsule((xyz){0, 0, 5}, (xyz){3, 0, 5}, 0));
    add_shape(*state, "far", (circlet_shape){CIRCLET_LINE, {0, 40, 0, 1, 0, 0}, 0});
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_contacts(*state, NULL, 5.01, NULL, &found, NULL));
    assert_true(found->count == 2 && found->a[1] == 1 && found->b[1] == 2);
    assert_close(found->gap[1], 5, 1e-8);
    circlet_contacts_free(found);
    circlet_shapes query = circlet_view_one(&CURVE);
    assert_ok(circlet_scene_nearest(*state, &query, INFINITY, NULL, &found, NULL));
    assert_true(found->count == 1 && found->b[0] == 1 && found->gap[0] == 0);
    circlet_contacts_free(found);
}

static void test_contacts_can_skip_a_part(void **state) {
    add_shape(*state, "a", sphere((xyz){0, 0, 0}, 1));
    add_shape(*state, "a", sphere((xyz){1, 0, 0}, 1));
    add_shape(*state, "b", sphere((xyz){3, 0, 0}, 1));
    circlet_search_options options = CIRCLET_SEARCH_OPTIONS_INIT;
    options.skip_same_part = 1;
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_contacts(*state, NULL, 0, &options, &found, NULL));
    assert_true(found->count == 1 && found->a[0] == 1 && found->b[0] == 2 && !found->point_a);
    circlet_contacts_free(found);
}

static void test_nearest_leaves_out_distant_queries(void **state) {
    add_shape(*state, NULL, sphere((xyz){0, 0, 0}, 1));
    add_shape(*state, NULL, sphere((xyz){10, 0, 0}, 1));
    circlet_shapes queries =
        circlet_view_rows(CIRCLET_POINT, 3, (double[]){8, 0, 0, 50, 0, 0, 5, 0, 0}, 0);
    circlet_search_options options = CIRCLET_SEARCH_OPTIONS_INIT;
    options.points = 1;
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_nearest(*state, &queries, 4, &options, &found, NULL));
    assert_int_equal(found->count, 2);
    assert_true(found->a[0] == 0 && found->b[0] == 1 && found->a[1] == 2 && found->b[1] == 0);
    assert_close(found->point_b[0], 9, 1e-12);
    assert_close(found->point_a[3], 5, 1e-12);
    circlet_contacts_free(found);
}

int main(void) {
    const struct CMUnitTest tests[] = {SCENE_TEST(test_reads_back_parts_and_sources),
                                       SCENE_TEST(test_finds_parts_by_name),
                                       SCENE_TEST(test_bounds_are_tight),
                                       SCENE_TEST(test_a_refused_call_changes_nothing),
                                       SCENE_TEST(test_truncating_undoes_additions),
                                       SCENE_TEST(test_bad_options),
                                       SCENE_TEST(test_a_bezier_curve_meets_every_kind),
                                       SCENE_TEST(test_contacts_can_skip_a_part),
                                       SCENE_TEST(test_nearest_leaves_out_distant_queries)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
