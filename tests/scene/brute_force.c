/* Every search against all pairs, on seeded heaps that are awkward for a hierarchy. The batch calls
 * give a pair the same bits anywhere, so gaps must be equal and not merely close. */
#include "brute.h"

#include <stdio.h>

enum { COUNT = 300, QUERIES = 24, PARTS = 40, THREADS = 3 };

typedef enum {
    EVEN,
    COINCIDENT,
    ONE_HUGE,
    PLANT,
    FAR_CLUSTERS,
    LATTICE,
    LINES,
    TINY,
    VAST,
    LAYOUTS
} layout;

typedef struct {
    double unit;
    circlet_shape shape[COUNT];
    double gap[COUNT][COUNT]; /* above the diagonal */
} heap;

static circlet_shape draw(dice *d, layout how, int i, double unit) {
    static const circlet_kind KINDS[] = {CIRCLET_POINT,  CIRCLET_SEGMENT, CIRCLET_TRIANGLE,
                                         CIRCLET_CIRCLE, CIRCLET_DISK,    CIRCLET_ARC,
                                         CIRCLET_ARC3,   CIRCLET_CYLINDER};
    circlet_kind kind = KINDS[dice_below(d, COUNT_OF(KINDS))];
    xyz place = dice_in_cube(d, 6 * unit);
    dice few = {(uint64_t)dice_below(d, 3)};
    switch (how) {
    case COINCIDENT:
        return random_shape(&few, KINDS[1 + few.state], (xyz){0, 0, 0}, 1);
    case ONE_HUGE:
        return i % 100 ? random_shape(d, kind, place, 1)
                       : (circlet_shape){
                             CIRCLET_CIRCLE + i % 200 / 100, {1e6, 0, i, 0, 0, 1, 1e6}, 0.1};
    case PLANT:
        return random_shape(d, kind, xyz_step(place, 1e7, (xyz){1, -0.9, 0.3}), unit);
    case FAR_CLUSTERS:
        return random_shape(d, kind, xyz_step(place, i % 2 ? 1e9 : 0, (xyz){1, 0, 0}), unit);
    case LATTICE:
        return (circlet_shape){
            CIRCLET_CIRCLE, {i % 7, i % 6, i % 5, i % 2, 0, !(i % 2), 0.25}, 0.125};
    case LINES:
        return random_shape(d, i % 10 ? kind : (circlet_kind)(CIRCLET_LINE + i / 10 % 2), place, 1);
    default:
        return random_shape(d, kind, place, unit);
    }
}

static circlet_distance_result measure(const circlet_shape *a, const circlet_shape *b) {
    circlet_distance_result result;
    assert_ok(circlet_distance_one(a, b, &result, NULL));
    return result;
}

static void measure_all(heap *h) {
    for (int i = 0; i < COUNT; i++) {
        measure_from(&h->shape[i], h->shape + i + 1, COUNT - i - 1, h->gap[i] + i + 1);
    }
}

static double bound_of(const circlet_shape *a, const circlet_shape *b) {
    return CIRCLET_ACCURACY * pair_size(a, b);
}

static circlet_scene *scene_of(const heap *h, int first, int end) {
    circlet_scene *scene = circlet_scene_create();
    for (int i = first; i < end; i++) {
        add_shape(scene, NULL, h->shape[i]);
    }
    return scene;
}

/* With a `split`, the shapes before it are in one scene and the rest in the other. */
static void compare_contacts(const heap *h, circlet_scene *scene, circlet_scene *other, int split,
                             double margin) {
    circlet_options batch = CIRCLET_OPTIONS_INIT;
    batch.threads = THREADS;
    circlet_search_options options = {
        .size = sizeof options, .batch = &batch, .points = other != NULL};
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_contacts(scene, other, margin, &options, &found, NULL));
    size_t next = 0;
    for (int i = 0; i < (other ? split : COUNT); i++) {
        for (int j = other ? split : i + 1; j < COUNT; j++) {
            if (h->gap[i][j] > margin + bound_of(&h->shape[i], &h->shape[j])) {
                continue;
            }
            assert_true(next < found->count);
            assert_int_equal(found->a[next], i);
            assert_int_equal(found->b[next], j - split);
            assert_close(found->gap[next], h->gap[i][j], 0);
            if (other && next % 16 == 0) {
                circlet_distance_result expected = measure(&h->shape[i], &h->shape[j]);
                assert_memory_equal(found->point_a + 3 * next, expected.a, sizeof expected.a);
                assert_memory_equal(found->point_b + 3 * next, expected.b, sizeof expected.b);
            }
            next++;
        }
    }
    assert_int_equal(found->count, next);
    assert_true(next > 0 || margin <= 0);
    circlet_contacts_free(found);
}

static void compare_nearest(const heap *h, circlet_scene *rest, double limit) {
    for (int i = 0; i < QUERIES; i++) {
        int best = QUERIES;
        for (int j = QUERIES; j < COUNT; j++) {
            best = h->gap[i][j] < h->gap[i][best] ? j : best;
        }
        circlet_shapes query = circlet_view_one(&h->shape[i]);
        circlet_contacts *found = NULL;
        assert_ok(circlet_scene_nearest(rest, &query, limit, NULL, &found, NULL));
        assert_int_equal(found->count,
                         h->gap[i][best] <= limit + bound_of(&h->shape[i], &h->shape[best]));
        if (found->count) {
            assert_int_equal(found->b[0], best - QUERIES);
            assert_close(found->gap[0], h->gap[i][best], 0);
        }
        circlet_contacts_free(found);
    }
}

/* Part 0 is the bare triangles, as a mesh. The others are scattered, or lone shapes. */
static size_t part_for(const heap *h, int i) {
    const circlet_shape *shape = &h->shape[i];
    if (shape->kind == CIRCLET_TRIANGLE && shape->tube == 0) {
        return 0;
    }
    return i < PARTS / 2 ? 1 + i : PARTS / 2 + 1 + i % (PARTS / 2 - 1);
}

static double own_clearance(const heap *h, size_t part) {
    return part % 7 == 3 ? 1.5 * h->unit : 0;
}

static circlet_scene *scene_with_parts(const heap *h) {
    circlet_scene *scene = circlet_scene_create();
    for (size_t part = 0; part < PARTS; part++) {
        assert_ok(circlet_scene_add_part(scene, NULL, own_clearance(h, part), part % 5 == 4, NULL));
    }
    for (int i = 0; i < COUNT; i++) {
        circlet_shapes view = circlet_view_one(&h->shape[i]);
        circlet_mesh mesh = {3, h->shape[i].value, 1, NULL};
        assert_ok(part_for(h, i)
                      ? circlet_scene_add_shapes(scene, part_for(h, i), &view, NULL, NULL)
                      : circlet_scene_add_mesh(scene, 0, &mesh, NULL, NULL));
    }
    return scene;
}

typedef struct {
    bool found;
    double gap;
} worst;

static size_t find_worst(const heap *h, double minimum, worst table[PARTS][PARTS]) {
    size_t count = 0;
    for (int i = 0; i < COUNT; i++) {
        for (int j = i + 1; j < COUNT; j++) {
            size_t a = part_for(h, i);
            size_t b = part_for(h, j);
            double bound = bound_of(&h->shape[i], &h->shape[j]);
            double gap = fabs(h->gap[i][j]) <= bound ? 0 : h->gap[i][j];
            double required = fmax(minimum, fmax(own_clearance(h, a), own_clearance(h, b)));
            bool checked = a != b && (a % 5 != 4 || b % 5 != 4);
            if (checked && (gap <= 0 || gap < required - bound) &&
                (!table[a][b].found || gap < table[a][b].gap)) {
                count += !table[a][b].found;
                table[a][b] = table[b][a] = (worst){true, gap};
            }
        }
    }
    return count;
}

static void compare_clearance(const heap *h, double minimum) {
    worst table[PARTS][PARTS] = {0};
    circlet_scene *scene = scene_with_parts(h);
    circlet_options batch = CIRCLET_OPTIONS_INIT;
    circlet_clearance_options options = requiring(minimum);
    options.batch = &batch;
    batch.threads = THREADS;
    circlet_clearance *result = check(scene, options);
    assert_int_equal(result->count, find_worst(h, minimum, table));
    for (size_t i = 0; i < result->count; i++) {
        const circlet_violation *v = &result->violations[i];
        const worst *expected = &table[v->part_a][v->part_b];
        assert_true(expected->found);
        /* The check measures a place again, and of equal gaps may name any. */
        double bound = bound_of(&h->shape[v->shape_a], &h->shape[v->shape_b]);
        size_t first = v->shape_a < v->shape_b ? v->shape_a : v->shape_b;
        assert_close(v->gap, expected->gap, bound);
        assert_close(h->gap[first][v->shape_a + v->shape_b - first], expected->gap, bound);
        assert_int_equal(v->kind, v->gap <= 0 ? CIRCLET_CLASH : CIRCLET_NEAR);
        assert_int_equal(part_for(h, v->shape_a), v->part_a);
        assert_true(i == 0 || v[-1].gap <= v->gap);
    }
    batch.threads = 1;
    circlet_clearance *alone = check(scene, options);
    assert_same_violations(result, alone);
    circlet_clearance_free(alone);
    circlet_clearance_free(result);
    circlet_scene_free(scene);
}

static const heap *draw_heap(layout how) {
    static const double UNITS[LAYOUTS] = {1, 1, 1, 1e-2, 1e-3, 1, 1, 1e-170, 1e90};
    static heap drawn;
    heap *h = &drawn;
    dice d = {100 + how};
    h->unit = UNITS[how];
    for (int i = 0; i < COUNT; i++) {
        h->shape[i] = draw(&d, how, i, h->unit);
    }
    measure_all(h);
    return h;
}

static void test_heap_clearance(void **state) {
    const heap *h = draw_heap(*(layout *)*state);
    compare_clearance(h, 0);
    compare_clearance(h, 0.25 * h->unit);
    compare_clearance(h, 100 * h->unit);
}

static void test_heap(void **state) {
    const heap *h = draw_heap(*(layout *)*state);
    circlet_scene *whole = scene_of(h, 0, COUNT);
    circlet_scene *first = scene_of(h, 0, QUERIES);
    circlet_scene *rest = scene_of(h, QUERIES, COUNT);
    compare_contacts(h, whole, NULL, 0, 0);
    compare_contacts(h, whole, NULL, 0, 0.25 * h->unit);
    compare_contacts(h, whole, NULL, 0, -0.1 * h->unit);
    compare_contacts(h, first, rest, QUERIES, 1.25 * h->unit);
    compare_nearest(h, rest, INFINITY);
    compare_nearest(h, rest, 0.1 * h->unit);
    circlet_scene_free(whole);
    circlet_scene_free(first);
    circlet_scene_free(rest);
}

/* A small step keeps the tree, and a shuffle builds it again. */
static void test_moving_shapes(void **state) {
    static heap h;
    const double spreads[] = {0, 0.3, 8};
    for (size_t step = 0; step < COUNT_OF(spreads); step++) {
        dice d = {7};
        dice nudge = {step};
        for (int i = 0; i < COUNT; i++) {
            xyz place = xyz_step(dice_in_cube(&d, 6), 1, dice_in_cube(&nudge, spreads[step]));
            h.shape[i] = random_shape(&d, i % 2 ? CIRCLET_CIRCLE : CIRCLET_SEGMENT, place, 1);
            circlet_shapes view = circlet_view_one(&h.shape[i]);
            assert_ok(step
                          ? circlet_scene_move(*state, i, &view, NULL)
                          : circlet_scene_add_shapes(*state, CIRCLET_PART_EACH, &view, NULL, NULL));
        }
        measure_all(&h);
        compare_contacts(&h, *state, NULL, 0, 0.2);
    }
}

/* With the margin at the gap itself, a bound that is too tight by one rounding loses the pair. */
static void test_degenerate_pairs_at_the_limit(void **state) {
    for (uint64_t seed = 0; seed < effort(12000); seed++) {
        circlet_kind a = seed % 10;
        circlet_kind b = seed / 10 % 10;
        if ((a == CIRCLET_BEZIER || b == CIRCLET_BEZIER) && a != CIRCLET_CIRCLE &&
            b != CIRCLET_CIRCLE) {
            continue;
        }
        pose p = pose_hard(a, b, seed / 100);
        if (seed / 100 % 3 == 0) {
            pose_add_tubes(&p, seed);
        }
        double gap = measure(&p.a, &p.b).distance;
        circlet_shapes query = circlet_view_one(&p.a);
        circlet_contacts *found = NULL;
        empty(*state);
        add_shape(*state, NULL, p.b);
        assert_ok(circlet_scene_nearest(*state, &query, gap, NULL, &found, NULL));
        assert_int_equal(found->count, 1);
        circlet_contacts_free(found);
        add_shape(*state, NULL, p.a);
        assert_ok(
            circlet_scene_contacts(*state, NULL, measure(&p.b, &p.a).distance, NULL, &found, NULL));
        assert_int_equal(found->count, 1);
        circlet_contacts_free(found);
    }
}

/* Meshes large enough to be probed and pruned, against the least of every contact. */
static void test_meshes_against_all_contacts(void **state) {
    dice d = {11};
    add_cube(*state, "fine", (xyz){0, 0, 0}, 10, 8);
    add_cube(*state, "coarse", (xyz){10.5, 3, 2}, 20, 1);
    add_cube(*state, "above", (xyz){1.1, 2.3, 10.25}, 3, 4);
    for (int i = 0; i < 24; i++) {
        xyz place = xyz_step((xyz){-2.5, 5, 5}, 1,
                             (xyz){0, dice_between(&d, -7, 7), dice_between(&d, -7, 7)});
        char name[16];
        snprintf(name, sizeof name, "p%d", i / 2);
        add_shape(*state, name, random_shape(&d, CIRCLET_SEGMENT + i % 5, place, 1));
    }
    double least[15][15];
    for (int i = 0; i < 15 * 15; i++) {
        least[i / 15][i % 15] = INFINITY;
    }
    size_t pairs = 0;
    static circlet_shape shapes[MOST_SHAPES];
    static double gaps[MOST_SHAPES];
    size_t parts[MOST_SHAPES];
    size_t count = circlet_scene_shape_count(*state);
    for (size_t i = 0, earlier = 0; i < count; i++) {
        circlet_shape_info info = shape_info(*state, i);
        shapes[i] = info.shape;
        parts[i] = info.part;
        earlier = parts[i] == parts[earlier] ? earlier : i;
        measure_from(&shapes[i], shapes, earlier, gaps);
        for (size_t j = 0; j < earlier; j++) {
            double *gap = &least[parts[j]][info.part];
            pairs += gaps[j] < 4 && *gap >= 4;
            *gap = fmin(*gap, gaps[j]);
        }
    }
    circlet_clearance *result = check(*state, requiring(4));
    assert_int_equal(result->count, pairs);
    for (const circlet_violation *v = result->violations; v < result->violations + pairs; v++) {
        assert_close(v->gap, least[v->part_a][v->part_b], 1e-12);
    }
    circlet_clearance_free(result);
}

/* Each point is half as far from the origin as the last, so every split takes off just one. */
static void test_lopsided_tree(void **state) {
    enum { POINTS = 1200 };
    for (int i = 0; i < POINTS; i++) {
        add_shape(*state, NULL, sphere((xyz){ldexp(1, 300 - i / 2), 0, 0}, 0));
    }
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_contacts(*state, NULL, 0, NULL, &found, NULL));
    assert_int_equal(found->count, POINTS / 2);
    circlet_contacts_free(found);
}

/* clang-format off */
#define HEAP_TEST(how) \
    {"searches " #how, test_heap, NULL, NULL, &(layout){how}}, \
    {"clearance " #how, test_heap_clearance, NULL, NULL, &(layout){how}}
/* clang-format on */

/* An argument picks the tests by a pattern. */
int main(int argc, char **argv) {
    cmocka_set_test_filter(argc > 1 ? argv[1] : "*");
    const struct CMUnitTest tests[] = {HEAP_TEST(EVEN),
                                       HEAP_TEST(COINCIDENT),
                                       HEAP_TEST(ONE_HUGE),
                                       HEAP_TEST(PLANT),
                                       HEAP_TEST(FAR_CLUSTERS),
                                       HEAP_TEST(LATTICE),
                                       HEAP_TEST(LINES),
                                       HEAP_TEST(TINY),
                                       HEAP_TEST(VAST),
                                       SCENE_TEST(test_moving_shapes),
                                       SCENE_TEST(test_degenerate_pairs_at_the_limit),
                                       SCENE_TEST(test_meshes_against_all_contacts),
                                       SCENE_TEST(test_lopsided_tree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
