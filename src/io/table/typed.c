#include "io/table/typed.h"

#include "io/table/headings.h"
#include "io/text/number.h"
#include "io/text/scan.h"
#include "io/text/unit_names.h"

#include <stdlib.h>
#include <string.h>

/* Inches are halved down to this. Any other denominator is more likely a date. */
enum { FINEST_FRACTION = 128, INCHES_IN_FOOT = 12, LONGEST_WHOLE = 9 };

static const char DIGITS[] = "0123456789";

bool crl_means_none(const char *text) {
    static const char *const WORDS[] = {"",  "-",   "--",   "---", "–",    "—",
                                        "−", "n/a", "n.a.", "na",  "none", NULL};
    return !(*text >= '0' && *text <= '9') && crl_word_find(crl_word_of(text), WORDS) >= 0;
}

/* Moves past the first of the words that the text starts with, and any spaces. Returns its place
 * in the list, from 1, or 0. */
static int skip_one_of(const char **text, const char *const *words) {
    for (int i = 0; words[i]; i++) {
        if (strncmp(*text, words[i], strlen(words[i])) == 0) {
            *text += strlen(words[i]);
            *text += strspn(*text, " ");
            return i + 1;
        }
    }
    return 0;
}

static bool skip_whole(const char **text, long *value) {
    size_t size = strspn(*text, DIGITS);
    if (size == 0 || size > LONGEST_WHOLE) {
        return false;
    }
    *value = strtol(*text, NULL, 10);
    *text += size;
    return true;
}

/* 3/4, or the one character for it. */
static bool skip_fraction(const char **text, double *value) {
    static const char *const EIGHTHS[] = {"⅛", "¼", "⅜", "½", "⅝", "¾", "⅞", NULL};
    static const char *const SLASHES[] = {"/", "⁄", NULL};
    const char *at = *text;
    long above = skip_one_of(&at, EIGHTHS);
    long below = 8;
    if (!above &&
        !(skip_whole(&at, &above) && skip_one_of(&at, SLASHES) && skip_whole(&at, &below))) {
        return false;
    }
    if (below < 2 || below > FINEST_FRACTION || (below & (below - 1)) != 0) {
        return false;
    }
    *value = (double)above / (double)below;
    *text = at;
    return true;
}

/* A fraction, or a whole number and a fraction under 1, as in 1 1/2 or 1-1/2. */
static bool skip_mixed_number(const char **text, double *value) {
    const char *at = *text;
    long whole = 0;
    if (skip_fraction(text, value)) {
        /* 11/2 is 1 1/2 that has lost its space, as likely as not. */
        *text = *value < 1 ? *text : at;
        return *value < 1;
    }
    if (!skip_whole(&at, &whole)) {
        return false;
    }
    at += strspn(at, " -");
    if (!skip_fraction(&at, value) || *value >= 1) {
        return false;
    }
    *value += (double)whole;
    *text = at;
    return true;
}

/* The feet of 2'-6". An apostrophe before three digits separates thousands. */
static bool skip_feet(const char **text, long *feet) {
    static const char *const MARKS[] = {"'", "′", "’", "ft.", "ft", " ft.", " ft", NULL};
    const char *at = *text;
    if (!skip_whole(&at, feet) || !skip_one_of(&at, MARKS)) {
        return false;
    }
    at += strspn(at, " -");
    size_t digits = strspn(at, DIGITS);
    if (digits == 0 || digits > 2) {
        return false;
    }
    *text = at;
    return true;
}

/* Copies up to the last digit, and any decimal mark after it. */
static bool skip_decimal(const char **text, char decimal[CRL_NUMBER_SIZE]) {
    size_t size = strlen(*text);
    while (size > 0 && !strchr(DIGITS, (*text)[size - 1])) {
        size--;
    }
    size += size > 0 && ((*text)[size] == '.' || (*text)[size] == ',');
    if (size == 0 || size >= CRL_NUMBER_SIZE || !strchr("0123456789.,", **text)) {
        return false;
    }
    memcpy(decimal, *text, size);
    decimal[size] = '\0';
    *text += size;
    return true;
}

bool crl_split_typed(const char *text, crl_typed *typed) {
    static const char *const DIAMETER_SIGNS[] = {"Ø", "ø", "⌀", "∅", "Φ", "φ", NULL};
    static const char *const RADIUS_SIGNS[] = {"R", "r", NULL};
    static const char *const SIGNS[] = {"+", "-", "−", NULL};
    *typed = (crl_typed){0};
    typed->symbol = skip_one_of(&text, DIAMETER_SIGNS) ? 'D'
                    : skip_one_of(&text, RADIUS_SIGNS) ? 'R'
                                                       : 0;
    typed->sign = skip_one_of(&text, SIGNS) > 1 ? -1 : 1;
    long feet = 0;
    bool has_feet = skip_feet(&text, &feet);
    double fraction = 0;
    typed->is_fraction = skip_mixed_number(&text, &fraction);
    if (!typed->is_fraction && !skip_decimal(&text, typed->decimal)) {
        return false;
    }
    typed->exact =
        (typed->is_fraction ? fraction : 0) + (has_feet ? (double)feet * INCHES_IN_FOOT : 0);
    typed->unit = *text ? crl_unit_named(text, strlen(text)) : has_feet ? CRL_MM_PER_INCH : 0;
    typed->in_degrees = *text && typed->unit == 0 && crl_means_degrees(text, strlen(text));
    return has_feet ? typed->unit == CRL_MM_PER_INCH
                    : !*text || typed->unit > 0 || typed->in_degrees;
}

double crl_typed_magnitude(crl_typed typed) {
    char *comma = strchr(typed.decimal, ',');
    if (comma) {
        *comma = '.';
    }
    double value = 0;
    crl_parse_double(typed.decimal, &value);
    return typed.exact + value;
}
