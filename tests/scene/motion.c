/* A scene's contacts and impacts, against the batch calls on all its pairs. */
#include "allocation.h"
#include "brute.h"

enum { PARTS = 24, MANY_PARTS = 200 };

static const double TOLERANCE = 1e-7;

typedef struct {
    xyz velocity, spin, pivot;
} motion;

static circlet_motions view_motions(const motion *rows, size_t count) {
    const ptrdiff_t stride = sizeof *rows / sizeof(double);
    return (circlet_motions){count,
                             {&rows->velocity.x, &rows->velocity.y, &rows->velocity.z},
                             {&rows->spin.x, &rows->spin.y, &rows->spin.z},
                             {&rows->pivot.x, &rows->pivot.y, &rows->pivot.z},
                             stride,
                             stride,
                             stride};
}

static void add_random_shapes(circlet_scene *scene, size_t part, int count, dice *d) {
    static const circlet_kind KINDS[] = {CIRCLET_POINT,    CIRCLET_SEGMENT, CIRCLET_TRIANGLE,
                                         CIRCLET_CIRCLE,   CIRCLET_DISK,    CIRCLET_ARC,
                                         CIRCLET_CYLINDER, CIRCLET_ARC3};
    for (int i = 0; i < count; i++) {
        circlet_kind kind = KINDS[dice_below(d, COUNT_OF(KINDS))];
        circlet_shape shape = random_shape(d, kind, dice_in_cube(d, 1), 0.5);
        circlet_shapes view = circlet_view_one(&shape);
        assert_ok(circlet_scene_add_shapes(scene, part, &view, NULL, NULL));
    }
}

/* Posed parts in groups, with shapes of their own and placed ones, which are numbered out of turn.
 */
static void fill(circlet_scene *scene, size_t parts, double room, dice *d) {
    circlet_scene *scratch = circlet_scene_create();
    size_t geometry = 0;
    empty(scene);
    add_random_shapes(scratch, CIRCLET_PART_EACH, 34, d);
    assert_ok(circlet_scene_add_geometry(scene, scratch, &geometry));
    circlet_scene_free(scratch);
    for (size_t part = 0; part < parts; part++) {
        circlet_properties properties = CIRCLET_PROPERTIES_INIT;
        properties.groups = 1 + dice_below(d, 3);
        properties.meets = dice_one_in(d, 4) ? 1 : 3;
        circlet_pose where = random_pose(d, dice_between(d, 0, 3), room);
        assert_ok(circlet_scene_add_part(scene, NULL, 0, 0, NULL));
        assert_ok(circlet_scene_set_properties(scene, part, &properties));
        assert_ok(circlet_scene_set_poses(scene, part, &where, 1, NULL));
    }
    for (size_t part = parts; part-- > 0;) {
        add_random_shapes(scene, part, dice_below(d, 4), d);
        if (part % 12 == 1) {
            circlet_pose where = random_pose(d, 1, 0.5);
            assert_ok(circlet_scene_place(scene, part, geometry, &where));
        }
    }
}

static void shake(motion *motions, const circlet_scene *scene, dice *d) {
    xyz common = dice_in_cube(d, dice_one_in(d, 2) ? 3 : 0);
    for (size_t part = 0; part < circlet_scene_part_count(scene); part++) {
        circlet_pose where;
        assert_ok(circlet_scene_pose(scene, part, &where));
        double rate = dice_one_in(d, 3) ? 0 : dice_decades(d, -1, 1.3);
        motions[part].velocity = xyz_step(common, dice_decades(d, -1, 1), dice_direction(d));
        motions[part].spin = xyz_times(dice_direction(d), rate);
        motions[part].pivot = xyz_step(xyz_load(where.translation), 1, dice_in_cube(d, 1));
    }
}

/* ---- Contacts -------------------------------------------------------------------------------- */

static size_t assert_pair_contacts(const circlet_shape *a, const circlet_shape *b, double margin,
                                   const circlet_contacts *found, size_t next) {
    double gap[CIRCLET_MAX_CONTACTS];
    double vectors[3][CIRCLET_MAX_CONTACTS][3];
    circlet_contacts_out out = {
        .size = sizeof out, .capacity = CIRCLET_MAX_CONTACTS, .gap = gap, .point_stride = 3};
    for (int k = 0; k < 3; k++) {
        out.a[k] = &vectors[0][0][k];
        out.b[k] = &vectors[1][0][k];
        out.normal[k] = &vectors[2][0][k];
    }
    circlet_shapes first = circlet_view_one(a);
    circlet_shapes second = circlet_view_one(b);
    assert_ok(circlet_find_contacts(&first, &second, NULL, margin, &out, NULL));
    assert_true(next + out.found <= found->count);
    assert_memory_equal(found->gap + next, gap, out.found * sizeof *gap);
    assert_memory_equal(found->point_a + 3 * next, vectors[0], out.found * sizeof **vectors);
    assert_memory_equal(found->point_b + 3 * next, vectors[1], out.found * sizeof **vectors);
    assert_memory_equal(found->normal + 3 * next, vectors[2], out.found * sizeof **vectors);
    return out.found;
}

static size_t assert_contacts(circlet_scene *scene, circlet_scene *other, double margin, int skip) {
    circlet_search_options options = {.size = sizeof options, .skip_same_part = skip};
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_find_contacts(scene, other, margin, &options, &found, NULL));
    const circlet_scene *second = other ? other : scene;
    size_t next = 0;
    for (size_t i = 0; i < circlet_scene_shape_count(scene); i++) {
        circlet_shape_info a = shape_info(scene, i);
        for (size_t j = other ? 0 : i + 1; j < circlet_scene_shape_count(second); j++) {
            circlet_shape_info b = shape_info(second, j);
            if ((skip && !other && a.part == b.part) ||
                !groups_meet(scene, a.part, second, b.part)) {
                continue;
            }
            size_t end = next + assert_pair_contacts(&a.shape, &b.shape, margin, found, next);
            for (; next < end; next++) {
                assert_true(found->a[next] == i && found->b[next] == j);
            }
        }
    }
    assert_int_equal(found->count, next);
    circlet_contacts_free(found);
    return next;
}

static void test_contacts_are_those_of_all_pairs(void **state) {
    dice d = {1};
    circlet_scene *other = circlet_scene_create();
    fill(other, PARTS / 2, 1, &d);
    const double margins[] = {0.2, 0, -0.03};
    for (size_t i = 0; i < COUNT_OF(margins); i++) {
        fill(*state, PARTS, 1, &d);
        assert_true(assert_contacts(*state, NULL, margins[i], i == 1) > 5);
        assert_true(assert_contacts(*state, other, margins[i], i == 1) > 5);
    }
    circlet_scene_free(other);
}

static void test_depth_counts_against_a_negative_margin(void **state) {
    add_shape(*state, "can", SHAPE(CYLINDER, 0, 0, 0, 0, 0, 4, 3));
    add_shape(*state, "grain", SHAPE(POINT, 0, 0, 3));
    assert_int_equal(assert_contacts(*state, NULL, -0.5, 0), 1);
    assert_int_equal(assert_contacts(*state, NULL, -1.5, 0), 0);
}

/* ---- Impacts --------------------------------------------------------------------------------- */

static double impact_of(circlet_shape_info a, circlet_shape_info b, const motion *motions,
                        bool b_moves, double gap) {
    circlet_shapes first = circlet_view_one(&a.shape);
    circlet_shapes second = circlet_view_one(&b.shape);
    circlet_motions of_a = view_motions(motions + a.part, 1);
    circlet_motions of_b = view_motions(motions + b.part, 1);
    double time = NAN;
    circlet_status status = circlet_impact(&first, &second, NULL, &of_a, b_moves ? &of_b : NULL,
                                           gap, TOLERANCE, &time, NULL, NULL);
    assert_true(status == CIRCLET_OK || status == CIRCLET_OUT_OF_STEPS);
    return time;
}

static double first_impact(const circlet_scene *scene, size_t part_a, const circlet_scene *other,
                           size_t part_b, const motion *motions, double gap) {
    circlet_part_info a;
    circlet_part_info b;
    assert_ok(circlet_scene_part(scene, part_a, &a));
    assert_ok(circlet_scene_part(other, part_b, &b));
    double time = INFINITY;
    for (size_t i = a.first_shape; i != CIRCLET_NO_INDEX; i = shape_info(scene, i).next_shape) {
        for (size_t j = b.first_shape; j != CIRCLET_NO_INDEX; j = shape_info(other, j).next_shape) {
            time = fmin(time, impact_of(shape_info(scene, i), shape_info(other, j), motions,
                                        scene == other, gap));
        }
    }
    return groups_meet(scene, part_a, other, part_b) ? time : INFINITY;
}

static size_t assert_impacts(circlet_scene *scene, circlet_scene *other, const motion *motions,
                             double gap) {
    circlet_motions view = view_motions(motions, circlet_scene_part_count(scene));
    circlet_impacts *found = NULL;
    assert_ok(circlet_scene_impacts(scene, other, &view, gap, TOLERANCE, NULL, &found, NULL));
    const circlet_scene *second = other ? other : scene;
    size_t next = 0;
    for (size_t i = 0; i < view.count; i++) {
        for (size_t j = other ? 0 : i + 1; j < circlet_scene_part_count(second); j++) {
            double time = first_impact(scene, i, second, j, motions, gap);
            if (time <= 1) {
                assert_true(next < found->count);
                circlet_shape_info a = shape_info(scene, found->a[next]);
                circlet_shape_info b = shape_info(second, found->b[next]);
                assert_true(found->part_a[next] == i && found->part_b[next] == j);
                assert_true(a.part == i && b.part == j);
                assert_close(impact_of(a, b, motions, !other, gap), time, 0);
                assert_close(found->time[next++], time, 0);
            }
        }
    }
    assert_int_equal(found->count, next);
    circlet_impacts_free(found);
    return next;
}

static void test_impacts_are_the_first_of_all_pairs(void **state) {
    dice d = {2};
    motion motions[PARTS];
    circlet_scene *other = circlet_scene_create();
    fill(other, PARTS / 2, 2.5, &d);
    const double gaps[] = {0, 0.3, -0.05};
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        fill(*state, PARTS, 2.5, &d);
        shake(motions, *state, &d);
        assert_true(assert_impacts(*state, NULL, motions, gaps[i]) > 5);
        assert_true(assert_impacts(*state, other, motions, gaps[i]) > 2);
    }
    circlet_scene_free(other);
}

/* After whole turns the blade is back where it began, far from the ball. */
static void test_a_spinning_blade_meets_what_is_in_its_way(void **state) {
    const circlet_shape blades[] = {SHAPE(SEGMENT, -10, 0, 0, 10, 0, 0), SHAPE(LINE, 0, 0, 0, 1)};
    const double spin[] = {0, 8 * HALF_TURN};
    circlet_motions motions = {.count = 2, .spin[2] = spin};
    for (size_t i = 0; i < COUNT_OF(blades); i++) {
        double arm = i ? 1000 : 9;
        empty(*state);
        add_shape(*state, "ball", sphere((xyz){0, arm, 0}, 0.1));
        add_shape(*state, "blade", blades[i]);
        circlet_impacts *found = NULL;
        assert_ok(circlet_scene_impacts(*state, NULL, &motions, 0, TOLERANCE, NULL, &found, NULL));
        assert_int_equal(found->count, 1);
        double truth = acos(0.1 / arm) / spin[1];
        assert_true(found->time[0] <= truth && found->time[0] > truth - TOLERANCE);
        circlet_impacts_free(found);
    }
}

static void test_a_part_turns_about_its_mean_point(void **state) {
    add_shape(*state, "dumbbell", sphere((xyz){10, 0, 0}, 0.5));
    add_shape(*state, "dumbbell", sphere((xyz){14, 0, 0}, 0.5));
    add_shape(*state, "grain", SHAPE(POINT, 12, 2, 0));
    circlet_motions motions = {.count = 1, .spin[2] = (double[]){2}};
    circlet_impacts *found = NULL;
    assert_ok(circlet_scene_impacts(*state, NULL, &motions, 0, TOLERANCE, NULL, &found, NULL));
    assert_true(found->count == 1 && found->a[0] == 1 && found->b[0] == 2);
    assert_close(found->time[0], HALF_TURN / 4 - asin(0.125), TOLERANCE);
    circlet_impacts_free(found);
}

/* ---- Both ------------------------------------------------------------------------------------ */

static void test_bad_input_is_named(void **state) {
    add_shape(*state, "far", sphere((xyz){0, 0, 50}, 1));
    add_shape(*state, "curve", SHAPE(BEZIER, 0, 0, 0, 1, 1, 0, 2, 1, 0, 3, 0, 0));
    add_shape(*state, "rod", capsule((xyz){0, 0, 2}, (xyz){3, 0, 2}, 0.5));
    double fall[] = {0, 0, -3};
    circlet_motions motions = {.count = 3, .velocity[2] = fall};
    circlet_impacts *impacts = NULL;
    circlet_contacts *contacts = NULL;
    circlet_fault fault;
    assert_int_equal(circlet_scene_find_contacts(*state, NULL, 2, NULL, &contacts, &fault),
                     CIRCLET_UNSUPPORTED_PAIR);
    assert_true(!contacts && fault.index == 1 && fault.other == 2);
    assert_int_equal(circlet_scene_impacts(*state, NULL, &motions, 0, 0, NULL, &impacts, &fault),
                     CIRCLET_UNSUPPORTED_PAIR);
    assert_true(!impacts && fault.index == 1 && fault.other == 2);
    fall[2] = NAN;
    assert_int_equal(circlet_scene_impacts(*state, NULL, &motions, 0, 0, NULL, &impacts, &fault),
                     CIRCLET_BAD_MOTION);
    assert_int_equal(fault.index, 2);
    motions.count = 2;
    assert_int_equal(circlet_scene_impacts(*state, NULL, &motions, 0, 0, NULL, &impacts, NULL),
                     CIRCLET_COUNT_MISMATCH);
    assert_int_equal(circlet_scene_impacts(*state, NULL, NULL, NAN, 0, NULL, &impacts, NULL),
                     CIRCLET_BAD_ARGUMENT);
    assert_int_equal(circlet_scene_find_contacts(*state, NULL, NAN, NULL, &contacts, NULL),
                     CIRCLET_BAD_ARGUMENT);
}

/* Runs both searches, and folds what they find, in its order, into one number. */
static circlet_status digest(circlet_scene *scene, const motion *motions, int threads,
                             double *sum) {
    circlet_options batch = {.size = sizeof batch, .threads = threads};
    circlet_search_options options = {.size = sizeof options, .batch = &batch};
    circlet_motions view = view_motions(motions, circlet_scene_part_count(scene));
    circlet_contacts *contacts = NULL;
    circlet_impacts *impacts = NULL;
    circlet_status status = circlet_scene_find_contacts(scene, NULL, 0, &options, &contacts, NULL);
    if (status == CIRCLET_OK) {
        status = circlet_scene_impacts(scene, NULL, &view, 0, TOLERANCE, &options, &impacts, NULL);
    }
    *sum = 0;
    for (size_t i = 0; impacts && i < contacts->count; i++) {
        *sum += (double)(i + contacts->b[i]) * (contacts->gap[i] + contacts->normal[3 * i]);
    }
    for (size_t i = 0; impacts && i < impacts->count; i++) {
        *sum += (double)(i + 1) * (impacts->time[i] + (double)(impacts->a[i] ^ impacts->b[i]));
    }
    circlet_contacts_free(contacts);
    circlet_impacts_free(impacts);
    return status;
}

static void test_threads_do_not_change_the_results(void **state) {
    static motion motions[MANY_PARTS];
    dice d = {3};
    fill(*state, MANY_PARTS, 10, &d);
    shake(motions, *state, &d);
    double alone = 0;
    double shared = 0;
    assert_ok(digest(*state, motions, 1, &alone));
    assert_ok(digest(*state, motions, 4, &shared));
    assert_true(alone != 0 && alone == shared);
}

static void test_searches_survive_each_failed_allocation(void **state) {
    motion motions[4];
    dice d = {4};
    fill(*state, COUNT_OF(motions), 1, &d);
    shake(motions, *state, &d);
    double expected = 0;
    assert_ok(digest(*state, motions, 1, &expected));
    long failing = 0;
    for (bool failed = true; failed; failing++) {
        double sum = 0;
        fail_allocation_after(failing);
        circlet_status status = digest(*state, motions, 1, &sum);
        failed = allocation_failed();
        bool refused = failed && status != CIRCLET_OK;
        assert_int_equal(status, refused ? CIRCLET_OUT_OF_MEMORY : CIRCLET_OK);
        assert_close(sum, refused ? 0 : expected, 0);
    }
    assert_true(expected != 0 && failing > 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {SCENE_TEST(test_contacts_are_those_of_all_pairs),
                                       SCENE_TEST(test_depth_counts_against_a_negative_margin),
                                       SCENE_TEST(test_impacts_are_the_first_of_all_pairs),
                                       SCENE_TEST(test_a_spinning_blade_meets_what_is_in_its_way),
                                       SCENE_TEST(test_a_part_turns_about_its_mean_point),
                                       SCENE_TEST(test_bad_input_is_named),
                                       SCENE_TEST(test_threads_do_not_change_the_results),
                                       SCENE_TEST(test_searches_survive_each_failed_allocation)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
