/* Text files in any encoding, as UTF-8. */
#ifndef CIRCLET_IO_TEXT_TEXT_H
#define CIRCLET_IO_TEXT_TEXT_H

#include "io/source.h"

/* The most bytes on one line of a text file. */
#define CRL_MAX_LINE ((size_t)1 << 20)

/* Reads the whole source as valid UTF-8 with no byte-order mark, "\n" for every line end, and no
 * NUL but the one at text[size]. The caller frees *text, which is NULL on failure. */
circlet_status crl_text_read(crl_source *source, char **text, size_t *size);
/* The same for a format whose geometry is ASCII, so that its comments may be in any code page, or
 * in several. Bytes that cannot be told become letters that keep different names apart. */
circlet_status crl_text_read_model(crl_source *source, char **text, size_t *size);

/* The length of the UTF-8 character at the start of a NUL-terminated text, or 0 if it is invalid.
 */
size_t crl_utf8_length(const char *text);
/* Turns each byte that is not part of a UTF-8 character into a question mark. */
void crl_utf8_repair(char *text);

/* tolower and strcasecmp follow the locale, in which I may not be the capital of i. */
static inline char crl_ascii_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}
bool crl_same_word(const char *first, const char *second);

/* Whether a spreadsheet would run the text as a formula. An apostrophe before it prevents that. */
bool crl_looks_like_formula(const char *text);

#endif
