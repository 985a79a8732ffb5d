#include "io/text/encoding.h"

#include "io/text/text.h"

#include <errno.h>
#include <string.h>

enum { NAME_SIZE = 48 };

/* Where the two differ by more than hyphens: Python's name without its separators, and iconv's. */
static const char *const RENAMED[][2] = {{"utf8sig", "UTF-8"},
                                         {"u8", "UTF-8"},
                                         {"utf", "UTF-8"},
                                         {"cp65001", "UTF-8"},
                                         {"u16", "UTF-16"},
                                         {"u32", "UTF-32"},
                                         {"latin", "LATIN1"},
                                         {"8859", "LATIN1"},
                                         {"646", "ASCII"},
                                         {"macroman", "MACINTOSH"},
                                         {"maclatin2", "MAC-CENTRALEUROPE"},
                                         {"maccentraleurope", "MAC-CENTRALEUROPE"},
                                         {"maciceland", "MAC-IS"},
                                         {"mskanji", "CP932"},
                                         {"shiftjis2004", "SHIFT_JISX0213"},
                                         {"eucjis2004", "EUC-JISX0213"},
                                         {"iso2022jp2", "ISO-2022-JP-2"},
                                         {"kz1048", "RK1048"},
                                         {"ptcp154", "PT154"}};

/* In lower case, with `separator` for each hyphen, underscore and space, or none if it is NUL. */
static const char *respell(const char *name, char separator, char out[NAME_SIZE]) {
    size_t size = 0;
    for (; *name && size + 1 < NAME_SIZE; name++) {
        out[size] = (char)(strchr("-_ ", *name) ? separator : crl_ascii_lower(*name));
        size += out[size] != '\0';
    }
    out[size] = '\0';
    return out;
}

iconv_t crl_iconv_open(const char *to, const char *from) {
    char hyphenated[NAME_SIZE];
    char joined[NAME_SIZE];
    const char *names[] = {from, respell(from, '-', hyphenated), respell(from, '\0', joined)};
    for (size_t i = 0; i < sizeof RENAMED / sizeof *RENAMED; i++) {
        names[2] = strcmp(joined, RENAMED[i][0]) == 0 ? RENAMED[i][1] : names[2];
    }
    for (size_t i = 0;; i++) {
        /* An empty name would stand for the C locale's encoding. */
        errno = EINVAL;
        iconv_t converter = iconv_open(to, *joined ? names[i] : "no such encoding");
        if (crl_iconv_is_open(converter) || errno != EINVAL ||
            i + 1 == sizeof names / sizeof *names) {
            return converter;
        }
    }
}
