/* Seeded runs of moves, poses and additions. After each step a search must find what all pairs
 * give, so its result depends neither on the steps before nor on the threads. */
#include "scene/store.h"
/* Second, since it has a type named like parameters of the library. */
#include "brute.h"

enum { LOOSE = 60, CLUSTER = 20, PARTS = 12, STEPS = 30 };

static circlet_shape any_shape(dice *d, double spread) {
    static const circlet_kind KINDS[] = {CIRCLET_POINT,  CIRCLET_SEGMENT, CIRCLET_TRIANGLE,
                                         CIRCLET_CIRCLE, CIRCLET_DISK,    CIRCLET_ARC,
                                         CIRCLET_ARC3,   CIRCLET_CYLINDER};
    circlet_kind kind = KINDS[dice_below(d, COUNT_OF(KINDS))];
    return random_shape(d, kind, dice_in_cube(d, spread), 1);
}

static void add_to(circlet_scene *scene, size_t part, circlet_shape shape) {
    circlet_shapes view = circlet_view_one(&shape);
    assert_ok(circlet_scene_add_shapes(scene, part, &view, NULL, NULL));
}

typedef struct {
    circlet_scene *scene;
    dice dice;
    /* The shapes that may be moved come first, and these are their values in their parts. */
    circlet_shape own[LOOSE];
} world;

/* Geometry 0 is shared, 1 is so small that it is copied, and 2 is a mesh. */
static void add_geometries(world *w) {
    circlet_scene *scratch = circlet_scene_create();
    for (int geometry = 0; geometry < 2; geometry++) {
        for (int i = 0; i < (geometry ? 2 : CLUSTER); i++) {
            add_shape(scratch, NULL, any_shape(&w->dice, 2));
        }
        assert_ok(circlet_scene_add_geometry(w->scene, scratch, NULL));
        empty(scratch);
    }
    add_cube(scratch, "cube", (xyz){0, 0, 0}, 2, 1);
    assert_ok(circlet_scene_add_geometry(w->scene, scratch, NULL));
    circlet_scene_free(scratch);
}

static void place_one(world *w, size_t part) {
    circlet_pose where = random_pose(&w->dice, 2, 4);
    assert_ok(circlet_scene_place(w->scene, part, dice_below(&w->dice, 3), &where));
}

static void fill(world *w) {
    for (int part = 0; part < PARTS; part++) {
        assert_ok(circlet_scene_add_part(w->scene, NULL, 0, 0, NULL));
    }
    for (int i = 0; i < LOOSE; i++) {
        w->own[i] = any_shape(&w->dice, 4);
        add_to(w->scene, i < CLUSTER ? 0 : 1 + i % (PARTS - 3), w->own[i]);
    }
    add_geometries(w);
    for (size_t part = PARTS - 4; part < PARTS + 1; part++) {
        place_one(w, part < PARTS ? part : PARTS - 1);
        add_to(w->scene, 1, any_shape(&w->dice, 4));
    }
}

static void move_some(world *w, double stride) {
    for (int i = dice_below(&w->dice, 3); i < LOOSE; i += 1 + dice_below(&w->dice, 3)) {
        circlet_shape *shape = &w->own[i];
        *shape = posed_shape(random_pose(&w->dice, stride / 8, stride), *shape);
        shape->tube += dice_one_in(&w->dice, 4) ? stride / 8 : 0;
        circlet_shapes view = circlet_view_one(shape);
        assert_ok(circlet_scene_move(w->scene, i, &view, NULL));
    }
}

static void pose_some(world *w, double stride) {
    circlet_pose poses[PARTS];
    size_t first = dice_one_in(&w->dice, 2) ? 0 : dice_below(&w->dice, PARTS);
    for (size_t part = first; part < PARTS; part++) {
        assert_ok(circlet_scene_pose(w->scene, part, &poses[part]));
        poses[part] = pose_after(random_pose(&w->dice, stride / 8, stride), poses[part]);
    }
    assert_ok(circlet_scene_set_poses(w->scene, first, poses + first, PARTS - first, NULL));
}

static void change_something(world *w) {
    size_t part = dice_below(&w->dice, PARTS);
    size_t shapes = circlet_scene_shape_count(w->scene);
    circlet_properties properties = CIRCLET_PROPERTIES_INIT;
    properties.groups = 1 + dice_below(&w->dice, 3);
    properties.meets = 1 + dice_below(&w->dice, 3);
    if (dice_one_in(&w->dice, 2)) {
        assert_ok(circlet_scene_set_properties(w->scene, part, &properties));
        return;
    }
    place_one(w, part);
    if (dice_one_in(&w->dice, 2)) {
        assert_all_contacts(w->scene, 0, 1, 1);
        assert_ok(circlet_scene_truncate(w->scene, PARTS, shapes));
    }
}

static void test_mixed_steps(void **state) {
    (void)state;
    size_t reused = 0;
    for (uint64_t seed = 0; seed < 1 + effort(1); seed++) {
        world w = {.scene = circlet_scene_create(), .dice = {seed}};
        fill(&w);
        for (int step = 0; step < STEPS; step++) {
            double stride = step % 10 == 9 ? 2 : 0.003;
            (dice_one_in(&w.dice, 2) ? move_some : pose_some)(&w, stride);
            if (step % 10 == 8) {
                change_something(&w);
            }
            assert_true(assert_all_contacts(w.scene, step % 7 ? 0.3 : 0.31, seed % 2, 3) > 10);
            reused += w.scene->neighbours.kept && crl_neighbours_drift(&w.scene->neighbours) > 0;
            if (step % 3 == 0) {
                assert_nearest(w.scene, any_shape(&w.dice, 6));
            }
        }
        circlet_scene_free(w.scene);
    }
    assert_true(reused > 5);
}

/* Each ball keeps its course, so pairs come in from beyond the skin as fast as any can. */
static void test_balls_in_small_steps(void **state) {
    enum { BALLS = 600 };
    static xyz at[BALLS];
    static xyz speed[BALLS];
    dice d = {5};
    double radius = 0.5;
    circlet_shapes view = circlet_view_rows(CIRCLET_POINT, BALLS, &at->x, 0);
    view.tube = &radius;
    view.tube_stride = CIRCLET_STRIDE_SHARED;
    for (int i = 0; i < BALLS; i++) {
        at[i] = dice_in_cube(&d, 4);
        speed[i] = (xyz){0.015 * dice_sign(&d), 0, 0};
    }
    assert_ok(circlet_scene_add_shapes(*state, CIRCLET_PART_EACH, &view, NULL, NULL));
    const circlet_scene *scene = *state;
    size_t reused = 0;
    for (int step = 0; step < 20; step++) {
        assert_true(assert_all_contacts(*state, 0, 0, 1 + step % 3) > BALLS);
        reused += scene->neighbours.kept && crl_neighbours_drift(&scene->neighbours) > 0;
        for (int i = 0; i < BALLS; i++) {
            at[i] = xyz_step(at[i], 1, speed[i]);
        }
        assert_ok(circlet_scene_move(*state, 0, &view, NULL));
    }
    assert_true(reused > 10);
}

/* Rings and disks that suit a grid, with planes at all angles, near the origin and far from it. */
static void test_grids_of_rings(void **state) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        dice d = {seed};
        circlet_kind kind = seed % 3 ? CIRCLET_CIRCLE : CIRCLET_DISK;
        empty(*state);
        for (int i = 0; i < 300; i++) {
            circlet_shape ring = {kind, {0, 0, 0, 0, 0, 0, dice_between(&d, 0, 1)}, i % 2 * 0.05};
            xyz_store(ring.value, xyz_step(dice_in_cube(&d, 4), seed % 2 * 1e7, (xyz){1, 1, 1}));
            xyz_store(ring.value + 3,
                      xyz_step((xyz){0, 0, 1}, dice_decades(&d, -3, 3), dice_direction(&d)));
            add_shape(*state, NULL, ring);
        }
        assert_true(assert_all_contacts(*state, 0.3 * (double)(seed % 4) - 0.02, 0, 2) > 5);
        assert_null(((const circlet_scene *)*state)->hierarchy.bvh.nodes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_mixed_steps),
                                       SCENE_TEST(test_balls_in_small_steps),
                                       SCENE_TEST(test_grids_of_rings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
