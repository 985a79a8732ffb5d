/* Counts of closest pairs. In a pose that is its own mirror image, the image of a closest pair is a
 * closest pair. That tells when there must be more than one, for every pair of kinds. */
#include "harness.h"
#include "judge.h"
#include "known.h"
#include "oracle.h"
#include "trial.h"

/* The mirror is the plane y = 0. */
static xyz image_of(xyz p) {
    return (xyz){p.x, -p.y, p.z};
}

static xyz in_mirror(dice *d) {
    xyz p = dice_in_cube(d, 1);
    p.y = 0;
    return p;
}

/* A shape that lies in the mirror, or stands across it with its two halves alike. */
static circlet_shape symmetric_shape(circlet_kind kind, dice *d) {
    const xyz normal = {0, 1, 0};
    bool across = kind != CIRCLET_RAY && !dice_one_in(d, 3);
    circlet_shape shape = {.kind = kind};
    int count = kind_points(kind);
    for (int i = 0; i < count; i++)
        xyz_store(shape.value + 3 * i, in_mirror(d));
    for (int i = 0; i < count / 2 && across; i++) {
        xyz p = dice_in_cube(d, 1);
        xyz_store(shape.value + 3 * i, p);
        xyz_store(shape.value + 3 * (count - 1 - i), image_of(p));
    }
    xyz lying = in_mirror(d);
    if (kind_is_unbounded(kind))
        xyz_store(shape.value + DIRECTION_COLUMN, across ? normal : lying);
    else if (kind_has_direction(kind))
        xyz_store(shape.value + DIRECTION_COLUMN, across ? lying : normal);
    if (kind_has_radius(kind))
        shape.value[RADIUS_COLUMN] = dice_between(d, 0.2, 1.5);
    if (kind == CIRCLET_ARC) {
        double half = dice_between(d, 0.1, 3);
        xyz middle = xyz_times(xyz_cross(normal, lying), 1 / xyz_length(lying));
        xyz start = xyz_step(xyz_times(middle, cos(half)), -sin(half), normal);
        xyz_store(shape.value + START_COLUMN, across ? start : lying);
        shape.value[SWEEP_COLUMN] = 360 * half / HALF_TURN;
    }
    return shape;
}

static bool are_images(const double *p, const double *q, xyz normal) {
    double height = p[0] * normal.x + p[1] * normal.y + p[2] * normal.z;
    xyz image = xyz_step(xyz_load(p), -2 * height, normal);
    return xyz_length(xyz_step(image, -1, xyz_load(q))) <= PLACE_ACCURACY;
}

static bool keeps_the_symmetry(const circlet_distance_result *r, xyz normal) {
    bool first_in_mirror = are_images(r->a, r->a, normal) && are_images(r->b, r->b, normal);
    if (r->closest != CIRCLET_CLOSEST_TWO)
        return r->closest == CIRCLET_CLOSEST_MANY || first_in_mirror;
    if (xyz_apart(r->a, r->second_a) + xyz_apart(r->b, r->second_b) < POINT_ACCURACY)
        return false;
    if (first_in_mirror)
        return are_images(r->second_a, r->second_a, normal) &&
               are_images(r->second_b, r->second_b, normal);
    return are_images(r->a, r->second_a, normal) && are_images(r->b, r->second_b, normal);
}

static size_t seen[CIRCLET_CLOSEST_MANY + 1];

static void try_mirror_poses(circlet_kind a, circlet_kind b, const circlet_options *options) {
    const circlet_options reference = {.size = sizeof reference, .isa = CIRCLET_ISA_SCALAR};
    dice d = {(uint64_t)a * KIND_COUNT + b};
    for (size_t i = 0; i < effort(60); i++) {
        setting s = {i % 2 ? axes_random(&d) : UNTURNED, 1, {0, 0, 0}};
        circlet_shape first = symmetric_shape(a, &d);
        pose p = pose_in_setting(first, symmetric_shape(b, &d), &s);
        circlet_distance_result got, expected;
        assert_int_equal(circlet_distance_one(&p.a, &p.b, &got, options), CIRCLET_OK);
        assert_int_equal(circlet_distance_one(&p.a, &p.b, &expected, &reference), CIRCLET_OK);
        expect(keeps_the_symmetry(&got, s.turn.v), "a closest pair lacks its image", &p, options);
        expect(got.closest == expected.closest, "counts otherwise than the reference", &p, options);
        if (got.closest == CIRCLET_CLOSEST_TWO)
            expect(!closest_points_fault(&p, &got, oracle_point_distance),
                   "the two are not both closest pairs", &p, options);
        seen[got.closest]++;
    }
}

static void closest_pairs_come_with_their_images(void **state) {
    (void)state;
    for_each_pair_and_engine(try_mirror_poses);
    assert_true(seen[CIRCLET_CLOSEST_ONE] && seen[CIRCLET_CLOSEST_TWO] &&
                seen[CIRCLET_CLOSEST_MANY]);
}

static void a_shared_stretch_is_many(void **state) {
    (void)state;
    const circlet_shape most = UNIT_ARC(1, 0, 270);
    const known cases[] = {
        {"arcs that share a half turn and meet again",
         most,
         UNIT_ARC(0, 1, 270),
         0,
         MANY,
         {{0, 0, 0}}},
        {"arcs that share two quarters", most, UNIT_ARC(-1, 0, 270), 0, MANY, {{0, 0, 0}}},
        {"arcs that share a hundredth of a degree",
         UNIT_ARC(1, 0, 90.01),
         UNIT_ARC(0, 1, 90),
         0,
         MANY,
         {{0, 0, 0}}},
        {"such arcs, one over the other",
         SHAPE(ARC, 0, 0, 1, 0, 0, 1, 1, 0, 1, 0, 270),
         most,
         1,
         MANY,
         {{0, 0, 0}}},
        {"arcs that only meet at both ends",
         most,
         UNIT_ARC(0, -1, 90),
         0,
         TWO,
         {{1, 0, 0}, {0, -1, 0}}},
        {"a circle through a triangle",
         SHAPE(TRIANGLE, 0, 0, 0, 3, 1, 0, 3, -1, 0),
         UNIT_CIRCLE,
         0,
         MANY,
         {{0, 0, 0}}},
        {"through a thin triangle",
         SHAPE(TRIANGLE, 0, 0, 0, 2, 0, 0, 2, 1e-3, 0),
         UNIT_CIRCLE,
         0,
         MANY,
         {{0, 0, 0}}},
        {"at one corner, and through another",
         SHAPE(TRIANGLE, 1, 0, 0, -2, 0.01, 0, -2, -0.01, 0),
         UNIT_CIRCLE,
         0,
         MANY,
         {{0, 0, 0}}},
        {"a circle just into a disk",
         SHAPE(DISK, 1.99999999, 0, 0, 0, 0, 1, 1),
         UNIT_CIRCLE,
         0,
         MANY,
         {{0, 0, 0}}},
        {"a full arc in a disk",
         UNIT_ARC(1, 0, 360),
         SHAPE(DISK, 0, 0, 0, 0, 0, 1, 2),
         0,
         MANY,
         {{0, 0, 0}}},
        {"a closed curve in a disk",
         SHAPE(BEZIER, 0, 0, 0, 1, 1, 0, -1, 1, 0, 0, 0, 0),
         UNIT_DISK,
         0,
         MANY,
         {{0, 0, 0}}},
    };
    check_known(cases, COUNT_OF(cases));
}

/* These are the poses that the shortcuts take, and they tie more often than not. */
static void real_parts_agree_with_the_oracle(void **state) {
    (void)state;
    const circlet_kind kinds[] = {CIRCLET_CIRCLE, CIRCLET_ARC, CIRCLET_DISK};
    trial_plan plan = {.engines = engines_here(), .judge_all = true, .most_printed = 3};
    trial_tally tally = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        for (size_t j = i; j < COUNT_OF(kinds); j++)
            for (uint64_t seed = 0; seed < effort(8) * 2 * LAYOUT_COUNT; seed++) {
                pose p = pose_of_parts(kinds[i], kinds[j], (part_layout)(seed / 2 % LAYOUT_COUNT),
                                       seed % 2, seed);
                trial_run_pose(&plan, &p, &tally);
            }
    assert_int_equal(tally.judged, tally.pairs);
    assert_int_equal(tally.misses, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(closest_pairs_come_with_their_images),
                                       cmocka_unit_test(a_shared_stretch_is_many),
                                       cmocka_unit_test(real_parts_agree_with_the_oracle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
