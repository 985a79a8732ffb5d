/* Lengths as people type them: 14 mm, R25, 1 1/2", 2'-6", or a dash for none. */
#ifndef CIRCLET_IO_TABLE_TYPED_H
#define CIRCLET_IO_TABLE_TYPED_H

#include <stdbool.h>

#define CRL_NUMBER_SIZE 128

/* The value is sign * (exact + decimal). */
typedef struct {
    char symbol; /* 'D' after a diameter sign, 'R' after an R, or else 0 */
    int sign;
    double exact;                  /* from feet and fractions */
    char decimal[CRL_NUMBER_SIZE]; /* still to be read by the table's decimal mark; may be "" */
    bool is_fraction;
    double unit; /* in millimetres; 0 if it has none */
    bool in_degrees;
} crl_typed;

/* False if the text has no such form. */
bool crl_split_typed(const char *text, crl_typed *typed);

/* The value without its sign, for a cell that is only looked at: a comma is taken for a decimal
 * mark, whatever the table's is. */
double crl_typed_magnitude(crl_typed typed);

/* Whether a cell is empty, or says that it has no value. */
bool crl_means_none(const char *text);

#endif
