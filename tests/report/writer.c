/* circlet_report_write: its limits, and its failures. The page itself is tested in a browser. */
#include "allocation.h"

#include <circlet/report.h>

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef struct fixture {
    circlet_scene *scene;
    circlet_clearance *clearance;
    circlet_clearance_options check;
    circlet_report_options options;
    size_t size, room, refusals;
    char page[4 << 20];
} fixture;

static int collect(void *context, const char *bytes, size_t size) {
    fixture *f = context;
    if (f->size + size >= f->room) {
        f->refusals++;
        return 1;
    }
    memcpy(f->page + f->size, bytes, size);
    f->size += size;
    f->page[f->size] = '\0';
    return 0;
}

static circlet_status write_page(fixture *f) {
    f->size = 0;
    return circlet_report_write(f->scene, f->clearance, &f->options, collect, f);
}

/* Ten triangles in a row, each with a ball just above it, under limits that leave some out. */
static int set_up(void **state) {
    static const circlet_options one_thread = {.size = sizeof one_thread, .threads = 1};
    static fixture f;
    f.scene = circlet_scene_create();
    for (int i = 0; i < 20; i++) {
        double x = 5.0 * (i - i % 2);
        circlet_shape face = {CIRCLET_TRIANGLE, {x, 0, 0, x + 1, 0, 0, x, 1, 0}, 0};
        circlet_shape ball = {CIRCLET_POINT, {x, 0, 2}, 1.5};
        circlet_shapes one = circlet_view_one(i % 2 ? &ball : &face);
        circlet_scene_add_shapes(f.scene, CIRCLET_PART_EACH, &one, NULL, NULL);
    }
    f.check =
        (circlet_clearance_options){.size = sizeof f.check, .batch = &one_thread, .minimum = 1};
    f.options = (circlet_report_options){.size = sizeof f.options,
                                         .check = &f.check,
                                         .max_rows = 2,
                                         .max_triangles = 3,
                                         .max_shapes = 4};
    f.room = sizeof f.page;
    *state = &f;
    return (int)circlet_scene_clearance(f.scene, &f.check, &f.clearance, NULL);
}

static int tear_down(void **state) {
    fixture *f = *state;
    circlet_clearance_free(f->clearance);
    circlet_scene_free(f->scene);
    return 0;
}

static void limits_are_stated(void **state) {
    fixture *f = *state;
    assert_int_equal(write_page(f), CIRCLET_OK);
    assert_non_null(strstr(f->page, "10 pairs of parts are closer"));
    assert_non_null(strstr(f->page, "the first 2 of 10 violations"));
    /* A build without three.js has no view to cut short. */
    if (!strstr(f->page, "<li>There is no 3D view")) {
        assert_non_null(strstr(f->page, "shows 3 of 10 triangles"));
        assert_non_null(strstr(f->page, "shows 4 of 10 tubes"));
    }
}

static void a_failed_write_ends_the_call(void **state) {
    fixture *f = *state;
    f->room = 20000;
    assert_int_equal(write_page(f), CIRCLET_CANCELLED);
    assert_int_equal(f->refusals, 1);
}

static void each_allocation_may_fail(void **state) {
    fixture *f = *state;
    assert_int_equal(write_page(f), CIRCLET_OK);
    size_t whole = f->size;
    bool failed = true;
    for (long turn = 0; failed; turn++) {
        fail_allocation_after(turn);
        circlet_status status = write_page(f);
        failed = allocation_failed();
        assert_true(status == CIRCLET_OK ? f->size == whole : status == CIRCLET_OUT_OF_MEMORY);
    }
}

static void options_from_a_later_release_must_be_defaults(void **state) {
    fixture *f = *state;
    struct {
        circlet_report_options known;
        size_t unknown;
    } later = {f->options, 0};
    later.known.size = sizeof later;
    assert_int_equal(circlet_report_write(f->scene, f->clearance, &later.known, collect, f),
                     CIRCLET_OK);
    later.unknown = 1;
    assert_int_equal(circlet_report_write(f->scene, f->clearance, &later.known, collect, f),
                     CIRCLET_BAD_ARGUMENT);
}

static void bad_arguments_write_nothing(void **state) {
    fixture *f = *state;
    f->options.note_count = 1;
    assert_int_equal(write_page(f), CIRCLET_BAD_ARGUMENT);
    f->options = (circlet_report_options){0};
    assert_int_equal(write_page(f), CIRCLET_BAD_ARGUMENT);
    circlet_scene *other = circlet_scene_create();
    assert_int_equal(circlet_report_write(other, f->clearance, NULL, collect, f),
                     CIRCLET_BAD_ARGUMENT);
    circlet_scene_free(other);
    assert_int_equal(circlet_report_write(f->scene, NULL, NULL, collect, f), CIRCLET_BAD_ARGUMENT);
    assert_int_equal(f->size, 0);
    assert_int_equal(circlet_report_write(f->scene, f->clearance, NULL, collect, f), CIRCLET_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(limits_are_stated, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_failed_write_ends_the_call, set_up, tear_down),
        cmocka_unit_test_setup_teardown(each_allocation_may_fail, set_up, tear_down),
        cmocka_unit_test_setup_teardown(options_from_a_later_release_must_be_defaults, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(bad_arguments_write_nothing, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
