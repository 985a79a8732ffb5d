/* circlet_minima on poses with known answers, and against a search of both parameters. */
#include "single.h"

#define EXACT 1e-13

typedef struct {
    size_t count;
    circlet_minimum at[CIRCLET_MAX_MINIMA];
} minima;

static minima minima_of(circlet_shape a, circlet_shape b) {
    minima found;
    assert_int_equal(circlet_minima(&a, &b, found.at, CIRCLET_MAX_MINIMA, &found.count),
                     CIRCLET_OK);
    return found;
}

/* Holds both orders to these distances. A negative one stands for a stretch. */
static void expect_distances(circlet_shape a, circlet_shape b, const double *want, size_t count) {
    for (int swapped = 0; swapped < 2; swapped++) {
        minima found = swapped ? minima_of(b, a) : minima_of(a, b);
        assert_int_equal(found.count, count);
        for (size_t i = 0; i < count; i++) {
            assert_close(found.at[i].distance, fabs(want[i]), EXACT);
            assert_int_equal(found.at[i].isolated, !signbit(want[i]));
        }
    }
}

#define EXPECT(a, b, ...)                                                                          \
    expect_distances(a, b, (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})))
#define STRETCH(distance) (-(double)(distance))

static void linked_rings(void **state) {
    (void)state;
    /* Pulled tight, the wires touch once. Pushed together, each meets the other's far side too. */
    EXPECT(UNIT_CIRCLE, SHAPE(CIRCLE, 1.75, 0, 0, 0, 1, 0, 1), 0.25);
    EXPECT(UNIT_CIRCLE, SHAPE(CIRCLE, 0.25, 0, 0, 0, 1, 0, 1), 0.25, 0.25);
    EXPECT(UNIT_CIRCLE, SHAPE(CIRCLE, 0.125, 0, 0, 0, 1, 0, 1.0625), 0.0625, 0.1875);
    EXPECT(UNIT_CIRCLE, SHAPE(CIRCLE, 1, 0, 0, 0, 1, 0, 0.25), STRETCH(0.25));
}

static void every_contact_of_two_rings(void **state) {
    (void)state;
    circlet_shape ring = SHAPE(CIRCLE, 0, 0, 0, 0, 0, 1, 5);
    circlet_shape above = SHAPE(CIRCLE, 8, 0, 1, 0, 0, 1, 5);
    ring.tube = 0.25;
    above.tube = 0.875;
    minima found = minima_of(ring, above);
    assert_int_equal(found.count, 2);
    assert_close(found.at[0].a[1], -found.at[1].a[1], EXACT);
    for (int i = 0; i < 2; i++) {
        const circlet_minimum *contact = &found.at[i];
        assert_close(contact->distance, -0.125, EXACT);
        assert_close(xyz_apart(contact->a, (double[]){4, copysign(3, contact->a[1]), 0.25}), 0,
                     EXACT);
        assert_close(xyz_apart(contact->b, (double[]){4, copysign(3, contact->a[1]), 0.125}), 0,
                     EXACT);
    }
    EXPECT(UNIT_CIRCLE, SHAPE(CIRCLE, 3, 0, 0, 0, 0, 1, 2), 0);
    EXPECT(UNIT_CIRCLE, SHAPE(CIRCLE, 2 - 1e-6, 0, 0, 0, 0, 1, 1), 0, 0);
}

static void stretches(void **state) {
    (void)state;
    circlet_shape three_quarters = SHAPE(ARC, 0, 0, 0, 0, 0, 1, 1, 1, 0, 0, 270);
    EXPECT(UNIT_CIRCLE, UNIT_CIRCLE, STRETCH(0));
    EXPECT(UNIT_CIRCLE, SHAPE(CIRCLE, 0, 0, 4, 0, 0, 1, 4), STRETCH(5));
    EXPECT(UNIT_CIRCLE, SHAPE(LINE, 0, 0, 4, 0, 0, 1), STRETCH(1));
    EXPECT(three_quarters, SHAPE(POINT, 0, 0, 0), STRETCH(1));
    EXPECT(three_quarters, SHAPE(ARC, 0, 0, 2, 0, 0, 1, 1, -1, 0, 0, 270), STRETCH(2), STRETCH(2));
    EXPECT(SHAPE(SEGMENT, 0, 0, 0, 2, 0, 0), SHAPE(RAY, 1, 3, 0, 1, 0, 0), STRETCH(3));
    EXPECT(SHAPE(LINE, 0, 0, 0, 2, 0, 0), SHAPE(LINE, 1, 3, 0, -1, 0, 0), STRETCH(3));
}

static void minima_at_ends(void **state) {
    (void)state;
    circlet_shape half = SHAPE(ARC, 0, 0, 0, 0, 0, 1, 1, 1, 0, 0, 180);
    EXPECT(half, SHAPE(POINT, 1, -1, 0), 1, sqrt(5));
    EXPECT(half, SHAPE(POINT, 0, 3, 0), 2);
    /* The far end is level, at a maximum. */
    EXPECT(half, SHAPE(POINT, 3, 0, 0), 2);
    EXPECT(UNIT_CIRCLE, SHAPE(SEGMENT, -0.5, 0, 0, 0.75, 0, 0), 0.25, 0.5);
    /* From the centre the distance falls in every direction. */
    EXPECT(UNIT_CIRCLE, SHAPE(SEGMENT, 0, 0, 0, 0.75, 0, 0), 0.25);
    EXPECT(UNIT_CIRCLE, SHAPE(RAY, -0.5, 0, 0, 1, 0, 0), 0, 0.5);
    EXPECT(half, SHAPE(LINE, 0, -2, 0, 1, 0, 0), 2, 2);
    EXPECT(SHAPE(POINT, 0, 0, 0), SHAPE(POINT, 3, 4, 0), 5);
}

/* The point of a bounded curve at s, from 0 to 1. A circle takes any s. */
static xyz point_of(const circlet_shape *shape, double s) {
    const double *value = shape->value;
    if (!kind_has_radius(shape->kind)) {
        xyz p[4] = {{0, 0, 0}};
        int count = kind_points(shape->kind);
        for (int i = 0; i < count; i++)
            p[i] = xyz_load(value + 3 * i);
        for (; count > 1; count--)
            for (int i = 0; i + 1 < count; i++)
                p[i] = xyz_step(xyz_times(p[i], 1 - s), s, p[i + 1]);
        return p[0];
    }
    bool arc = shape->kind == CIRCLET_ARC;
    xyz n = xyz_load(value + DIRECTION_COLUMN);
    xyz v = xyz_cross(n, arc ? xyz_load(value + START_COLUMN) : (xyz){1, 0, 0});
    v = xyz_times(v, value[RADIUS_COLUMN] / xyz_length(v));
    double angle = s * (arc ? value[SWEEP_COLUMN] : 360) * HALF_TURN / 180;
    return xyz_step(xyz_step(xyz_load(value), cos(angle), xyz_cross(v, n)), sin(angle), v);
}

typedef struct {
    double s, t, distance;
} spot;

static double separation(xyz a, xyz b) {
    xyz d = xyz_step(a, -1, b);
    return sqrt(d.x * d.x + d.y * d.y + d.z * d.z);
}

static double in_range(const circlet_shape *shape, double s) {
    return shape->kind == CIRCLET_CIRCLE ? s : fmin(fmax(s, 0), 1);
}

static spot spot_at(const pose *p, double s, double t) {
    s = in_range(&p->a, s);
    t = in_range(&p->b, t);
    return (spot){s, t, separation(point_of(&p->a, s), point_of(&p->b, t))};
}

static spot lowest_around(const pose *p, spot from, double step) {
    spot best = from;
    for (int i = -1; i <= 1; i++) {
        for (int j = -1; j <= 1; j++) {
            spot next = spot_at(p, from.s + i * step, from.t + j * step);
            best = next.distance < best.distance ? next : best;
        }
    }
    return best;
}

static spot walk_down(const pose *p, spot from, double step) {
    while (step > 1e-10) {
        spot next = lowest_around(p, from, step);
        step *= next.distance < from.distance ? 1.25 : 0.5;
        from = next;
    }
    return from;
}

enum { GRID = 48 };

static double parameter_of(const circlet_shape *shape, const double point[3]) {
    pose p = {*shape, SHAPE(POINT, point[0], point[1], point[2]), POSE_RANDOM};
    for (int i = 0; i <= GRID; i++) {
        spot start = spot_at(&p, (double)i / GRID, 0);
        spot found = start.distance < 0.5 ? walk_down(&p, start, 1.0 / GRID) : start;
        if (found.distance < 1e-8)
            return found.s;
    }
    fail_msg("a point is not on its %s", circlet_kind_name(shape->kind));
    return NAN;
}

static void expect_each_is_a_minimum(const pose *p, const minima *found) {
    for (size_t i = 0; i < found->count; i++) {
        const circlet_minimum *m = &found->at[i];
        spot start = spot_at(p, parameter_of(&p->a, m->a), parameter_of(&p->b, m->b));
        assert_close(walk_down(p, start, 1e-6).distance, m->distance, 1e-8);
        assert_true(m->isolated);
        assert_true(i == 0 || m->distance > found->at[i - 1].distance);
    }
}

static void expect_none_is_missing(const pose *p, const minima *found) {
    for (int i = 0; i <= GRID; i++) {
        for (int j = 0; j <= GRID; j++) {
            spot start = spot_at(p, (double)i / GRID, (double)j / GRID);
            if (lowest_around(p, start, 1.0 / GRID).distance < start.distance)
                continue;
            double distance = walk_down(p, start, 0.5 / GRID).distance;
            double miss = INFINITY;
            for (size_t k = 0; k < found->count; k++)
                miss = fmin(miss, fabs(found->at[k].distance - distance));
            assert_close(miss, 0, 1e-8);
        }
    }
}

static void agrees_with_dense_sampling(void **state) {
    (void)state;
    static const circlet_kind kinds[] = {CIRCLET_POINT, CIRCLET_SEGMENT, CIRCLET_CIRCLE,
                                         CIRCLET_ARC, CIRCLET_BEZIER};
    const uint64_t seeds = 12 + effort(28); /* fewer than 12 give too few with several minima */
    int with_several = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        for (size_t j = 0; j <= i; j++) {
            for (uint64_t seed = 0; seed < seeds && kinds_have_distance(kinds[i], kinds[j]);
                 seed++) {
                pose p = pose_plain(kinds[i], kinds[j], seed);
                minima found = minima_of(p.a, p.b);
                expect_each_is_a_minimum(&p, &found);
                expect_none_is_missing(&p, &found);
                with_several += found.count > 1;
            }
        }
    }
    assert_true(with_several > 40);
}

static void the_first_is_the_distance_in_degenerate_poses(void **state) {
    (void)state;
    static const circlet_kind kinds[] = {CIRCLET_POINT,   CIRCLET_LINE,   CIRCLET_RAY,
                                         CIRCLET_SEGMENT, CIRCLET_CIRCLE, CIRCLET_ARC,
                                         CIRCLET_ARC3,    CIRCLET_BEZIER};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        for (size_t j = 0; j < COUNT_OF(kinds); j++) {
            for (uint64_t seed = 0; seed < effort(200) && kinds_have_distance(kinds[i], kinds[j]);
                 seed++) {
                pose p = pose_hard(kinds[i], kinds[j], seed);
                minima found = minima_of(p.a, p.b);
                assert_in_range(found.count, 1, CIRCLET_MAX_MINIMA - 1);
                assert_close(found.at[0].distance, gap_between(p.a, p.b),
                             CIRCLET_ACCURACY * pair_size(&p.a, &p.b));
            }
        }
    }
}

static void writes_no_more_than_its_capacity(void **state) {
    (void)state;
    circlet_shape chord = SHAPE(SEGMENT, -0.5, 0, 0, 0.75, 0, 0);
    circlet_minimum found[2] = {[1] = {.distance = -1}};
    size_t count = 0;
    assert_int_equal(circlet_minima(&UNIT_CIRCLE, &chord, NULL, 0, &count), CIRCLET_OK);
    assert_int_equal(count, 2);
    assert_int_equal(circlet_minima(&UNIT_CIRCLE, &chord, found, 1, &count), CIRCLET_OK);
    assert_int_equal(count, 2);
    assert_true(found[0].distance == 0.25 && found[1].distance == -1);
}

static void expect_refusal(const circlet_shape *other, circlet_status status) {
    circlet_shape segment = SHAPE(SEGMENT, 0, 0, 0, 1, 0, 0);
    circlet_minimum found;
    size_t count = 1;
    assert_int_equal(circlet_minima(&segment, other, &found, 1, &count), status);
    assert_int_equal(circlet_minima(other, &segment, &found, 1, &count), status);
    assert_int_equal(count, 0);
}

static void bad_arguments(void **state) {
    (void)state;
    size_t count = 0;
    expect_refusal(NULL, CIRCLET_BAD_ARGUMENT);
    expect_refusal(&(circlet_shape){.kind = (circlet_kind)99}, CIRCLET_BAD_ARGUMENT);
    expect_refusal(&SHAPE(DISK, 0, 0, 0, 0, 0, 1, 1), CIRCLET_UNSUPPORTED_PAIR);
    expect_refusal(&SHAPE(TRIANGLE, 0), CIRCLET_UNSUPPORTED_PAIR);
    expect_refusal(&SHAPE(BEZIER, 0), CIRCLET_UNSUPPORTED_PAIR);
    expect_refusal(&SHAPE(CIRCLE, 0, 0, 0, 0, 0, 1, -1), CIRCLET_NEGATIVE_RADIUS);
    expect_refusal(&SHAPE(POINT, NAN), CIRCLET_NOT_FINITE);
    assert_int_equal(circlet_minima(&UNIT_CIRCLE, &UNIT_CIRCLE, NULL, 1, &count),
                     CIRCLET_BAD_ARGUMENT);
    assert_int_equal(circlet_minima(&UNIT_CIRCLE, &UNIT_CIRCLE, NULL, 0, NULL),
                     CIRCLET_BAD_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linked_rings),
        cmocka_unit_test(every_contact_of_two_rings),
        cmocka_unit_test(stretches),
        cmocka_unit_test(minima_at_ends),
        cmocka_unit_test(agrees_with_dense_sampling),
        cmocka_unit_test(the_first_is_the_distance_in_degenerate_poses),
        cmocka_unit_test(writes_no_more_than_its_capacity),
        cmocka_unit_test(bad_arguments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
