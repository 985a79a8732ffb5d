#include "io/text/unit_names.h"

#include "io/text/text.h"

#include <string.h>

enum { WORD_SIZE = 24 };

static const struct {
    double millimetres;
    const char *names;
} UNITS[] = {
    {1e-3, " um \u00b5m \u03bcm micron microns micrometre micrometres micrometer micrometers "},
    {1, " mm millimetre millimetres millimeter millimeters \u043c\u043c "},
    {10, " cm centimetre centimetres centimeter centimeters \u0441\u043c "},
    {100, " dm "},
    {1000, " m metre metres meter meters \u043c "},
    {1e6, " km "},
    {CRL_MM_PER_INCH / 1000, " mil mils thou "},
    {CRL_MM_PER_INCH, " in ins inch inches zoll \" '' \u2033 \u201d "},
    {CRL_MM_PER_FOOT, " ft foot feet ' \u2032 \u2019 "},
    {1200000.0 / 3937, " usft ftus ussurveyfoot ussurveyfeet "},
    {3 * CRL_MM_PER_FOOT, " yd yard yards "}};

const char *const crl_run_units[] = {"mm", "cm", "m", "in", "ft", NULL};

double crl_unit_named(const char *text, size_t size) {
    char word[WORD_SIZE + 2] = " ";
    size_t length = 1;
    for (size_t i = 0; i < size; i++) {
        if (length == WORD_SIZE) {
            return 0;
        }
        if (!strchr(" \t\n._()[]", text[i])) {
            word[length++] = crl_ascii_lower(text[i]);
        }
    }
    word[length] = ' ';
    for (size_t i = 0; length > 1 && i < sizeof UNITS / sizeof *UNITS; i++) {
        if (strstr(UNITS[i].names, word)) {
            return UNITS[i].millimetres;
        }
    }
    return 0;
}
