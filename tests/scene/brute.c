/* First, since it has parameters named like a type of the tests. */
#include "scene/pose.h"

#include "brute.h"

void measure_from(const circlet_shape *shape, const circlet_shape *others, size_t count,
                  double *gaps) {
    static size_t rows[MOST_SHAPES];
    static const size_t ZEROS[MOST_SHAPES];
    static double found[MOST_SHAPES];
    const ptrdiff_t stride = sizeof *others / sizeof(double);
    for (circlet_kind kind = CIRCLET_POINT; count > 0 && circlet_kind_name(kind); kind++) {
        circlet_pairs pairs = {0, ZEROS, rows};
        for (size_t i = 0; i < count; i++) {
            rows[pairs.count] = i;
            pairs.count += others[i].kind == kind;
        }
        circlet_shapes first = circlet_view_one(shape);
        circlet_shapes second = circlet_view_rows(kind, count, others->value, stride);
        second.tube = &others->tube;
        second.tube_stride = stride;
        if (pairs.count > 0) {
            assert_ok(circlet_distance(&first, &second, &pairs,
                                       &(circlet_distance_out){.distance = found}, NULL));
        }
        for (size_t i = 0; i < pairs.count; i++) {
            gaps[rows[i]] = found[i];
        }
    }
}

static circlet_shape shapes[MOST_SHAPES];
static size_t parts[MOST_SHAPES];
static double gaps[MOST_SHAPES];

static size_t read_back(const circlet_scene *scene) {
    size_t count = circlet_scene_shape_count(scene);
    assert_true(count <= MOST_SHAPES);
    for (size_t i = 0; i < count; i++) {
        circlet_shape_info info = shape_info(scene, i);
        shapes[i] = info.shape;
        parts[i] = info.part;
    }
    return count;
}

bool groups_meet(const circlet_scene *scene, size_t part_a, const circlet_scene *other,
                 size_t part_b) {
    circlet_properties a = CIRCLET_PROPERTIES_INIT;
    circlet_properties b = CIRCLET_PROPERTIES_INIT;
    assert_ok(circlet_scene_properties(scene, part_a, &a));
    assert_ok(circlet_scene_properties(other, part_b, &b));
    return (a.groups & b.meets) && (b.groups & a.meets);
}

size_t assert_all_contacts(circlet_scene *scene, double margin, int skip_same_part, int threads) {
    circlet_options batch = {.size = sizeof batch, .threads = threads};
    circlet_search_options options = {
        .size = sizeof options, .batch = &batch, .skip_same_part = skip_same_part};
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_contacts(scene, NULL, margin, &options, &found, NULL));
    size_t next = 0;
    for (size_t i = 0, count = read_back(scene); i < count; i++) {
        measure_from(&shapes[i], shapes + i + 1, count - i - 1, gaps + i + 1);
        for (size_t j = i + 1; j < count; j++) {
            if (gaps[j] <= margin + CIRCLET_ACCURACY * pair_size(&shapes[i], &shapes[j]) &&
                !(skip_same_part && parts[i] == parts[j]) &&
                groups_meet(scene, parts[i], scene, parts[j])) {
                assert_true(next < found->count);
                assert_int_equal(found->a[next], i);
                assert_int_equal(found->b[next], j);
                assert_close(found->gap[next++], gaps[j], 0);
            }
        }
    }
    assert_int_equal(found->count, next);
    circlet_contacts_free(found);
    return next;
}

void assert_nearest(circlet_scene *scene, circlet_shape query) {
    size_t count = read_back(scene);
    measure_from(&query, shapes, count, gaps);
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        best = gaps[i] < gaps[best] ? i : best;
    }
    circlet_shapes view = circlet_view_one(&query);
    circlet_contacts *found = NULL;
    assert_ok(circlet_scene_nearest(scene, &view, INFINITY, NULL, &found, NULL));
    assert_int_equal(found->count, 1);
    assert_int_equal(found->b[0], best);
    assert_close(found->gap[0], gaps[best], 0);
    circlet_contacts_free(found);
}

circlet_pose random_pose(dice *d, double angle, double reach) {
    xyz axis = dice_direction(d);
    circlet_pose motion = CIRCLET_POSE_INIT;
    for (double *row = motion.rotation; row < motion.rotation + 9; row += 3) {
        xyz across = xyz_cross(axis, xyz_load(row));
        xyz turned = xyz_step(xyz_load(row), sin(angle), across);
        xyz_store(row, xyz_step(turned, 1 - cos(angle), xyz_cross(axis, across)));
    }
    xyz_store(motion.translation, dice_in_cube(d, reach));
    return motion;
}

circlet_pose pose_after(circlet_pose outer, circlet_pose inner) {
    return crl_pose_compose(&outer, &inner);
}

circlet_shape posed_shape(circlet_pose motion, circlet_shape shape) {
    crl_pose_values(&motion, shape.kind, shape.value, shape.value);
    return shape;
}
