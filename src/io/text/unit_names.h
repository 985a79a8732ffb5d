/* Units of length, as people spell them. */
#ifndef CIRCLET_IO_TEXT_UNIT_NAMES_H
#define CIRCLET_IO_TEXT_UNIT_NAMES_H

#include <stddef.h>

#define CRL_MM_PER_INCH 25.4
#define CRL_MM_PER_FOOT 304.8

/* The units that a run may be in, and then NULL. */
extern const char *const crl_run_units[];

/* The millimetres in the unit that a text of `size` bytes names, or 0 if it names none. Letter
 * case, spaces, full stops and brackets play no part. */
double crl_unit_named(const char *text, size_t size);

#endif
