/* Long, thin and round shapes at any angle: nothing is missed, and little else is looked at. */
#include "brute.h"
#include "scene/query.h"

typedef enum { RACKS, WOODPILE, COIL, PANCAKE, BENDS, SLIVERS, FAN, HAY, DESIGNS } design;

/* Neighbours are 1 apart, and their tubes leave a gap of 0.2. */
static const double TUBE = 0.4;
static const double LENGTH = 4000;

static circlet_shape sliver(xyz from, xyz to, xyz across) {
    circlet_shape shape = {.kind = CIRCLET_TRIANGLE, .tube = TUBE / 2};
    xyz_store(shape.value, from);
    xyz_store(shape.value + 3, to);
    xyz_store(shape.value + 6, xyz_step(to, TUBE, across));
    return shape;
}

static circlet_shape draw(dice *d, design which, int i, int count) {
    int side = (int)sqrt(count);
    double row = floor((double)i / side);
    double column = i % side;
    xyz start = {0, column, row};
    xyz heading = {cos(row), sin(row), 0};
    xyz beside = {-heading.y * column, heading.x * column, row};
    xyz spoke = {cos(2.0 * i / count), sin(2.0 * i / count), 0};
    switch (which) {
    case RACKS: /* three, each at its own angle */
        return posed_shape(random_pose(&(dice){i % 3}, 1, LENGTH),
                           capsule(start, xyz_step(start, LENGTH, (xyz){1, 0, 0}), TUBE));
    case WOODPILE:
        return capsule(xyz_step(beside, -LENGTH, heading), xyz_step(beside, LENGTH, heading), TUBE);
    case COIL:
        return (circlet_shape){CIRCLET_CIRCLE, {0, 0, column, 0, 0, 1, 50 + row}, TUBE};
    case PANCAKE:
        return (circlet_shape){CIRCLET_CIRCLE, {0, 0, 0, 0, 0, i % 2 ? 1 : -3, 50 + i}, TUBE};
    case BENDS:
        return (circlet_shape){CIRCLET_ARC, {0, 0, column, 0, 0, 1, 50 + row, 1, 0, 0, 170}, TUBE};
    case SLIVERS:
        return sliver(start, xyz_step(start, LENGTH, (xyz){1, 0, 0}), (xyz){0, 1, 0});
    case FAN:
        return sliver(xyz_times(spoke, count / 2.0), xyz_times(spoke, 5.0 * count), (xyz){0, 0, 1});
    case HAY:
    case DESIGNS:
        break;
    }
    return capsule(dice_in_cube(d, 30), dice_in_cube(d, 30), TUBE);
}

static void fill(circlet_scene *scene, design which, int count, uint64_t seed) {
    dice d = {seed};
    circlet_pose site = random_pose(&d, (double)seed, seed % 2 ? 1e7 : 0);
    empty(scene);
    for (int i = 0; i < count; i++) {
        add_shape(scene, NULL, posed_shape(site, draw(&d, which, i, count)));
    }
}

static void test_no_pair_is_missed(void **state) {
    for (design which = 0; which < DESIGNS; which++) {
        fill(*state, which, 290, 1 + which);
        assert_true(assert_all_contacts(*state, which == RACKS ? 2 : 0.7, 0, 2) > 100);
        assert_all_contacts(*state, 1 - 2 * TUBE, 0, 1); /* where rounding decides */
        dice d = {which};
        for (circlet_kind kind = 0; circlet_kind_name(kind); kind++) {
            circlet_shape_info info = shape_info(*state, dice_below(&d, 290));
            if (kind != CIRCLET_BEZIER) {
                assert_nearest(*state, random_shape(&d, kind, xyz_load(info.shape.value), 20));
            }
        }
    }
}

static double count_question(void *asked, int thread, const crl_subtree *a, const crl_subtree *b) {
    *(size_t *)asked += thread == 0 && a && b;
    return 0.1;
}

static void ignore_pair(void *context, int thread, const crl_close_pair *pair) {
    assert_true(context && thread == 0 && pair->a < pair->b);
}

/* A search asks its hook about each pair of subtrees or shapes whose bounds are close. */
static void test_work_grows_with_the_shapes_alone(void **state) {
    enum { COUNT = 4096, MOST_FOR_EACH = 64 };
    for (design which = 0; which < HAY; which++) {
        for (uint64_t seed = 0; seed < 3; seed++) {
            fill(*state, which, COUNT, seed);
            size_t asked = 0;
            crl_job job;
            crl_pair_search search = {&asked, NULL, NULL, count_question, ignore_pair, true};
            assert_true(crl_job_start(&job, NULL, 0) && crl_job_prepare(&job, *state) &&
                        crl_scene_pairs(&job, *state, &search, 1));
            assert_in_range(asked, 1, MOST_FOR_EACH * COUNT);
        }
    }
}

/* Every tier's box tests keep the same pairs. */
static void test_every_instruction_set(void **state) {
    for (design which = 0; which < DESIGNS; which++) {
        fill(*state, which, 100, 2);
        size_t expected = assert_all_contacts(*state, 0.7, 0, 1);
        for (circlet_isa isa = CIRCLET_ISA_SCALAR; circlet_isa_name(isa); isa++) {
            circlet_options batch = {.size = sizeof batch, .isa = isa};
            circlet_search_options options = {.size = sizeof options, .batch = &batch};
            circlet_contacts *found = NULL;
            if (circlet_isa_supported(isa)) {
                assert_ok(circlet_scene_contacts(*state, NULL, 0.7, &options, &found, NULL));
                assert_int_equal(found->count, expected);
            }
            circlet_contacts_free(found);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {SCENE_TEST(test_no_pair_is_missed),
                                       SCENE_TEST(test_work_grows_with_the_shapes_alone),
                                       SCENE_TEST(test_every_instruction_set)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
