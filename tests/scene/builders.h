/* Short ways to build a scene and to state what a check should find. Each asserts success. */
#ifndef CIRCLET_TESTS_BUILDERS_H
#define CIRCLET_TESTS_BUILDERS_H

#include "checks.h"
#include "poses.h"
#include "random.h"

#include <circlet/scene.h>

#define assert_ok(call) assert_int_equal(call, CIRCLET_OK)

/* A test whose state is an empty scene. */
#define SCENE_TEST(test) cmocka_unit_test_setup_teardown(test, scene_setup, scene_teardown)
int scene_setup(void **state);
int scene_teardown(void **state);
void empty(circlet_scene *scene);

/* The part with this name, which is added if it is new. */
size_t part_named(circlet_scene *scene, const char *name);
circlet_shape_info shape_info(const circlet_scene *scene, size_t index);

void add_shape(circlet_scene *scene, const char *name, circlet_shape shape);
void add_piece(circlet_scene *scene, const char *name, circlet_shape piece);
circlet_shape sphere(xyz centre, double radius);
circlet_shape capsule(xyz from, xyz to, double radius);

/* A route with one tube and one bend radius, through corners written as x, y, z, x, y, z... */
#define ROUTE(scene, name, tube, bend, ...)                                                        \
    add_route(scene, name, tube, bend, (const double[]){__VA_ARGS__},                              \
              sizeof((const double[]){__VA_ARGS__}) / (3 * sizeof(double)))
void add_route(circlet_scene *scene, const char *name, double tube, double bend,
               const double *corners, size_t count);

enum { MAX_CUTS = 12 };

/* Triangles that share no vertices. */
typedef struct {
    size_t count;
    xyz corner[12 * MAX_CUTS * MAX_CUTS][3];
} soup;

/* Appends one side (0 to 5) of a cube, facing out, as a grid of `cuts` by `cuts` squares. */
void soup_add_side(soup *faces, xyz low, double size, int side, int cuts);
/* Replaces the faces by a whole cube. */
void soup_cube(soup *faces, xyz low, double size, int cuts);
void soup_turn(soup *faces, size_t face);
void add_soup(circlet_scene *scene, const char *name, const soup *faces);
void add_cube(circlet_scene *scene, const char *name, xyz low, double size, int cuts);

/* A plain shape of unit size, scaled by `size` and moved by `place`. */
circlet_shape random_shape(dice *d, circlet_kind kind, xyz place, double size);

circlet_clearance_options requiring(double minimum);
circlet_clearance *check(circlet_scene *scene, circlet_clearance_options options);
void assert_same_violations(const circlet_clearance *x, const circlet_clearance *y);

/* Asserts all that a check finds, written as "a b near 2; c d clash -1" with six digits. */
#define assert_finds(scene, options, text) check_finds(scene, options, text, __FILE__, __LINE__)
void check_finds(circlet_scene *scene, circlet_clearance_options options, const char *expected,
                 const char *file, int line);

#endif
