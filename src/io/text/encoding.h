/* Encodings by the names that iconv or Python gives them. */
#ifndef CIRCLET_IO_TEXT_ENCODING_H
#define CIRCLET_IO_TEXT_ENCODING_H

#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>

/* iconv_open, where `from` may also be Python's name, such as latin_1 or utf_8_sig. */
iconv_t crl_iconv_open(const char *to, const char *from);

static inline bool crl_iconv_is_open(iconv_t converter) {
    return (intptr_t)converter != -1;
}

#endif
