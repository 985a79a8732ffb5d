/* CMocka with the headers that it needs first, and the short forms that several suites use. */
#ifndef CIRCLET_TESTS_CHECKS_H
#define CIRCLET_TESTS_CHECKS_H

#include <circlet/circlet.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define SHAPE(name, ...) ((circlet_shape){.kind = CIRCLET_##name, .value = {__VA_ARGS__}})
#define UNIT_CIRCLE SHAPE(CIRCLE, 0, 0, 0, 0, 0, 1, 1)

/* A count of poses, scaled by the percentage in CIRCLET_TEST_EFFORT, and at least 1. */
static inline size_t effort(size_t usual) {
    const char *percent = getenv("CIRCLET_TEST_EFFORT");
    size_t count = percent ? usual * strtoul(percent, NULL, 10) / 100 : usual;
    return count ? count : 1;
}

#define assert_close(a, b, tolerance) check_close(a, b, tolerance, __FILE__, __LINE__)

static inline void check_close(double a, double b, double tolerance, const char *file, int line) {
    if (!(fabs(a - b) <= tolerance)) {
        print_error("%.17g is not within %g of %.17g\n", a, tolerance, b);
        _fail(file, line);
    }
}

static inline void assert_contains(const char *text, const char *words) {
    if (!strstr(text, words)) {
        fail_msg("\"%s\" is not in \"%s\"", words, text);
    }
}

/* The notes of a read, one to a line. */
typedef char note_lines[8192];

/* A note callback whose context is a note_lines. */
static inline void keep_note(void *lines, const char *text) {
    size_t used = strlen(lines);
    snprintf((char *)lines + used, sizeof(note_lines) - used, "%s\n", text);
}

#endif
