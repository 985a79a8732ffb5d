#include "builders.h"

#include <stdio.h>
#include <string.h>

int scene_setup(void **state) {
    *state = circlet_scene_create();
    return *state == NULL;
}

int scene_teardown(void **state) {
    circlet_scene_free(*state);
    return 0;
}

void empty(circlet_scene *scene) {
    assert_ok(circlet_scene_truncate(scene, 0, 0));
}

size_t part_named(circlet_scene *scene, const char *name) {
    size_t part = circlet_scene_find_part(scene, name);
    if (part == CIRCLET_NO_INDEX) {
        assert_ok(circlet_scene_add_part(scene, name, 0, 0, &part));
    }
    return part;
}

circlet_shape_info shape_info(const circlet_scene *scene, size_t index) {
    circlet_shape_info info;
    assert_ok(circlet_scene_shape(scene, index, &info));
    return info;
}

void add_shape(circlet_scene *scene, const char *name, circlet_shape shape) {
    circlet_shapes view = circlet_view_one(&shape);
    size_t part = name ? part_named(scene, name) : CIRCLET_PART_EACH;
    assert_ok(circlet_scene_add_shapes(scene, part, &view, NULL, NULL));
}

void add_piece(circlet_scene *scene, const char *name, circlet_shape piece) {
    assert_ok(circlet_scene_add_pieces(scene, part_named(scene, name), &piece, 1, 0, NULL, NULL));
}

circlet_shape sphere(xyz centre, double radius) {
    return (circlet_shape){CIRCLET_POINT, {centre.x, centre.y, centre.z}, radius};
}

circlet_shape capsule(xyz from, xyz to, double radius) {
    return (circlet_shape){CIRCLET_SEGMENT, {from.x, from.y, from.z, to.x, to.y, to.z}, radius};
}

void add_route(circlet_scene *scene, const char *name, double tube, double bend,
               const double *corners, size_t count) {
    double tubes[32];
    double bends[32];
    assert_in_range(count, 2, COUNT_OF(tubes));
    for (size_t i = 0; i < count; i++) {
        tubes[i] = tube;
        bends[i] = bend;
    }
    circlet_route route = {count, corners, bends, tubes};
    assert_ok(circlet_scene_add_route(scene, part_named(scene, name), &route, NULL, NULL));
}

void soup_turn(soup *faces, size_t face) {
    xyz first = faces->corner[face][0];
    faces->corner[face][0] = faces->corner[face][1];
    faces->corner[face][1] = first;
}

void soup_add_side(soup *faces, xyz low, double size, int side, int cuts) {
    static const int SQUARE[2][3][2] = {{{0, 0}, {1, 0}, {1, 1}}, {{0, 0}, {1, 1}, {0, 1}}};
    int axis = side / 2;
    for (int i = 0; i < 2 * cuts * cuts; i++) {
        assert_true(faces->count < COUNT_OF(faces->corner));
        int row = i / 2 / cuts;
        int column = i / 2 % cuts;
        for (int k = 0; k < 3; k++) {
            double p[3];
            p[axis] = side % 2;
            p[(axis + 1) % 3] = (double)(row + SQUARE[i % 2][k][0]) / cuts;
            p[(axis + 2) % 3] = (double)(column + SQUARE[i % 2][k][1]) / cuts;
            faces->corner[faces->count][k] = xyz_step(low, size, xyz_load(p));
        }
        if (side % 2 == 0) {
            soup_turn(faces, faces->count);
        }
        faces->count++;
    }
}

void soup_cube(soup *faces, xyz low, double size, int cuts) {
    faces->count = 0;
    for (int side = 0; side < 6; side++) {
        soup_add_side(faces, low, size, side, cuts);
    }
}

void add_soup(circlet_scene *scene, const char *name, const soup *faces) {
    circlet_mesh mesh = {3 * faces->count, (const double *)faces->corner, faces->count, NULL};
    assert_ok(circlet_scene_add_mesh(scene, part_named(scene, name), &mesh, NULL, NULL));
}

void add_cube(circlet_scene *scene, const char *name, xyz low, double size, int cuts) {
    static soup faces;
    soup_cube(&faces, low, size, cuts);
    add_soup(scene, name, &faces);
}

circlet_shape random_shape(dice *d, circlet_kind kind, xyz place, double size) {
    circlet_shape shape = pose_plain(kind, CIRCLET_POINT, dice_bits(d)).a;
    for (int k = 0; k < circlet_column_count(kind); k++) {
        char initial = circlet_column_name(kind, k)[0];
        if (initial == 'x') {
            xyz_store(shape.value + k, xyz_step(place, size, xyz_load(shape.value + k)));
        }
        shape.value[k] *= initial == 'r' ? size : 1;
    }
    shape.tube = dice_one_in(d, 3) ? 0 : size * dice_between(d, 0, 0.2);
    return shape;
}

circlet_clearance_options requiring(double minimum) {
    circlet_clearance_options options = CIRCLET_CLEARANCE_OPTIONS_INIT;
    options.minimum = minimum;
    return options;
}

circlet_clearance *check(circlet_scene *scene, circlet_clearance_options options) {
    circlet_clearance *result = NULL;
    assert_ok(circlet_scene_clearance(scene, &options, &result, NULL));
    return result;
}

void assert_same_violations(const circlet_clearance *x, const circlet_clearance *y) {
    assert_int_equal(x->count, y->count);
    const size_t padded = offsetof(circlet_violation, part_a);
    for (size_t i = 0; i < x->count; i++) {
        assert_int_equal(x->violations[i].kind, y->violations[i].kind);
        assert_memory_equal((const char *)&x->violations[i] + padded,
                            (const char *)&y->violations[i] + padded,
                            sizeof(circlet_violation) - padded);
    }
}

static const char *name_of(const circlet_scene *scene, size_t part) {
    circlet_part_info info;
    assert_ok(circlet_scene_part(scene, part, &info));
    return info.name;
}

void check_finds(circlet_scene *scene, circlet_clearance_options options, const char *expected,
                 const char *file, int line) {
    circlet_clearance *result = check(scene, options);
    char text[1024] = "";
    for (size_t i = 0; i < result->count; i++) {
        const circlet_violation *v = &result->violations[i];
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%s %s %s %g", i ? "; " : "",
                 name_of(scene, v->part_a), name_of(scene, v->part_b),
                 circlet_violation_name(v->kind), v->gap);
        if (v->kind != CIRCLET_CLASH) {
            check_close(xyz_apart(v->a, v->b), fabs(v->gap), 1e-8, file, line);
        }
    }
    circlet_clearance_free(result);
    _assert_string_equal(text, expected, file, line);
}
