/* The values in a PCF file, as its many writers spell them. */
#ifndef CIRCLET_IO_PCF_WORDS_H
#define CIRCLET_IO_PCF_WORDS_H

#include "io/pcf/model.h"

/* What one number of a file stands for. */
typedef struct crl_pcf_unit {
    const char *name;
    double millimetres; /* in the whole unit: 1 or 25.4 */
    double share;       /* of that */
} crl_pcf_unit;

/* NULL if the name is unknown. */
const crl_pcf_unit *crl_pcf_unit_named(crl_word name);

crl_pcf_kind crl_pcf_kind_of(crl_word type);
bool crl_pcf_word_has(crl_word word, const char *part);

/* What follows a port's coordinates: a bore such as 100, DN100, 6BW or 1 1/2", and the type of the
 * end. Both are optional. `unit` is the file's, or NULL. */
circlet_status crl_pcf_read_bore(crl_scan *scan, const crl_pcf_unit *unit, crl_pcf_port *port);

/* The class in a description, as in CL300, CLASS 300, 300# or 300 LB; else 0. With `is_rating`, the
 * number may stand alone. */
int crl_pcf_find_class(crl_word text, bool is_rating);

/* The first length in a text that has "mm", "in" or an inch mark after it, in millimetres; else 0.
 */
double crl_pcf_find_length(crl_word text);
/* Whether it has several such lengths that are not one length in different units. */
bool crl_pcf_lengths_differ(crl_word text);

/* UP, DOWN, NORTH, SOUTH, EAST or WEST as a unit vector, with Z up and Y north; else zero. */
vec crl_pcf_direction(crl_word text);

#endif
