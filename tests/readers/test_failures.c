/* Every sample of every format, with memory running out, cut short, and in another locale. */
#include "allocation.h"
#include "reading.h"

#include <glob.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static void for_each_sample(void (*check)(const char *path)) {
    glob_t samples;
    assert_int_equal(glob(SEEDS "/sample*", 0, NULL, &samples), 0);
    size_t count = 0;
    for (size_t i = 0; i < samples.gl_pathc; i++) {
        /* These are for the fuzzers of what is not a scene's file. */
        if (!strstr(".npy .records .txt", strrchr(samples.gl_pathv[i], '.'))) {
            check(samples.gl_pathv[i]);
            count++;
        }
    }
    assert_true(count >= 11);
    globfree(&samples);
}

static void starve(const char *path) {
    const circlet_file twice[] = {{.path = path}, {.path = path, .scale = 1000}};
    read_files(twice, 2, NULL);
    assert_int_equal(last.status, CIRCLET_OK);
    size_t shapes = shape_count();
    long allowed = 0;
    for (bool failed = true; failed; allowed++) {
        fail_allocation_after(allowed);
        read_files(twice, 2, NULL);
        failed = allocation_failed();
        /* libcsv asks again for less, so a read may outlive a failure, but then it is whole. */
        bool refused = failed && last.status != CIRCLET_OK;
        assert_int_equal(last.status, refused ? CIRCLET_OUT_OF_MEMORY : CIRCLET_OK);
        assert_int_equal(last.scene ? shape_count() : 0, refused ? 0 : shapes);
    }
    assert_true(allowed > 10);
}

static void each_allocation_may_fail(void **state) {
    (void)state;
    for_each_sample(starve);
}

/* Binary STL and PLY count their items, so a part of one must never pass for the whole. */
static void cut_short(const char *path) {
    static char bytes[4096];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    const char *name = strrchr(path, '/') + 1;
    bool marks_end = strstr(name, "binary") || strstr(name, ".ply");
    for (size_t cut = 0; cut + 1 < size; cut++) {
        read_bytes(name, bytes, cut);
        assert_true(last.status == CIRCLET_BAD_FILE || (last.status == CIRCLET_OK && !marks_end));
        assert_int_equal(shape_count() > 0, last.status == CIRCLET_OK);
    }
}

static void a_file_may_end_anywhere(void **state) {
    (void)state;
    for_each_sample(cut_short);
}

static void read_in_both_locales(const char *path) {
    circlet_shape shapes[2];
    for (int i = 0; i < 2; i++) {
        assert_non_null(setlocale(LC_ALL, i == 0 ? "tr_TR" : "C"));
        read_files(&(circlet_file){.path = path}, 1, NULL);
        shapes[i] = shape_at(shape_count() - 1);
    }
    assert_memory_equal(shapes[0].value, shapes[1].value, sizeof shapes[0].value);
}

static void the_locale_plays_no_part(void **state) {
    (void)state;
    setenv("LOCPATH", LOCALES, 1);
    if (!setlocale(LC_ALL, "tr_TR")) {
        skip();
    }
    for_each_sample(read_in_both_locales);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(a_file_may_end_anywhere),
        cmocka_unit_test(the_locale_plays_no_part),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
