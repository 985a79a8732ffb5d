#include "io/text/text.h"

#include "common/list.h"
#include "io/text/encoding.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { READ_SIZE = 1 << 16, DOS_END_OF_FILE = 0x1a };

/* What Excel's plain "CSV" is in western Europe and the Americas. */
static const char USUAL_CODE_PAGE[] = "WINDOWS-1252";
static const char UTF8_MARK[] = "\xef\xbb\xbf";

/* With a NUL after its last byte. */
typedef CRL_LIST(char) buffer;

size_t crl_utf8_length(const char *text) {
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0x80) {
        return 1;
    }
    if (byte[0] < 0xc2 || byte[0] > 0xf4) {
        return 0;
    }
    /* The second byte's range rules out overlong forms, surrogates and all past U+10FFFF. */
    unsigned low = byte[0] == 0xe0 ? 0xa0 : byte[0] == 0xf0 ? 0x90 : 0x80;
    unsigned high = byte[0] == 0xed ? 0x9f : byte[0] == 0xf4 ? 0x8f : 0xbf;
    if (byte[1] < low || byte[1] > high) {
        return 0;
    }
    size_t length = byte[0] < 0xe0 ? 2 : byte[0] < 0xf0 ? 3 : 4;
    for (size_t i = 2; i < length; i++) {
        if ((byte[i] & 0xc0) != 0x80) {
            return 0;
        }
    }
    return length;
}

void crl_utf8_repair(char *text) {
    while (*text) {
        size_t length = crl_utf8_length(text);
        if (length == 0) {
            *text = '?';
        }
        text += length ? length : 1;
    }
}

bool crl_same_word(const char *first, const char *second) {
    for (; *first && crl_ascii_lower(*first) == crl_ascii_lower(*second); first++) {
        second++;
    }
    return *first == *second;
}

bool crl_looks_like_formula(const char *text) {
    text += strspn(text, " ");
    return *text && strchr("=+-@\t\r\n", *text);
}

/* The line of the byte at `offset`. NULs are passed over, so it serves for raw UTF-16 too. */
static size_t line_at(const buffer *text, size_t offset) {
    size_t line = 1;
    char before = 0;
    for (size_t i = 0; i < offset; i++) {
        char byte = text->at[i];
        line += byte == '\r' || (byte == '\n' && before != '\r');
        before = byte ? byte : before;
    }
    return line;
}

static bool reserve(buffer *text, size_t more) {
    /* The second test is for the analyser, which supposes that the sum may wrap round to 0. */
    return CRL_RESERVE(*text, more + 1) && text->at;
}

static bool ends_line(char byte) {
    return byte == '\n' || byte == '\r';
}

/* Whether the line that began at *start is short enough, given that no byte from there up to `from`
 * ends it. Moves *start to the last line. Lines in between are shorter than one read. */
static bool line_fits(const buffer *text, size_t from, size_t *start) {
    size_t end = from;
    while (end < text->count && !ends_line(text->at[end])) {
        end++;
    }
    if (end - *start > CRL_MAX_LINE) {
        return false;
    }
    if (end < text->count) {
        *start = text->count;
        while (!ends_line(text->at[*start - 1])) {
            --*start;
        }
    }
    return true;
}

static circlet_status read_bytes(crl_source *source, buffer *text) {
    size_t line_start = 0;
    for (size_t got = READ_SIZE; got == READ_SIZE;) {
        if (!reserve(text, READ_SIZE)) {
            return crl_fail_memory(source);
        }
        circlet_status status = crl_source_read(source, text->at + text->count, READ_SIZE, &got);
        if (status != CIRCLET_OK) {
            return status;
        }
        text->count += got;
        text->at[text->count] = '\0';
        if (!line_fits(text, text->count - got, &line_start)) {
            return crl_fail(source, line_at(text, line_start), 0,
                            "the line is longer than the limit of %zu bytes", CRL_MAX_LINE);
        }
    }
    return CIRCLET_OK;
}

/* The encoding that the file's first bytes give away, or NULL. */
static const char *marked_encoding(const crl_source *source) {
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } MARKS[] = {{UTF8_MARK, 3, "UTF-8"},
                 {"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < sizeof MARKS / sizeof *MARKS; i++) {
        if (crl_source_starts(source, MARKS[i].mark, MARKS[i].size)) {
            return MARKS[i].encoding;
        }
    }
    return NULL;
}

/* Unmarked UTF-16 that is mostly ASCII has a NUL in most of its high bytes and few of its low. */
static const char *unmarked_utf16(const crl_source *source) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < source->head_size; i++) {
        zeros[i % 2] += source->head[i] == 0;
    }
    for (int high = 0; high < 2; high++) {
        if (zeros[high] > source->head_size / 4 && zeros[!high] <= source->head_size / 64) {
            return high ? "UTF-16LE" : "UTF-16BE";
        }
    }
    return NULL;
}

static circlet_status run_iconv(const crl_source *source, iconv_t converter, const char *encoding,
                                const buffer *raw, buffer *text) {
    char *in = raw->at;
    size_t in_left = raw->count;
    /* The last round has no input, which draws out a character that the converter holds back. */
    for (bool flushed = false; !flushed;) {
        if (!reserve(text, in_left + READ_SIZE)) {
            return crl_fail_memory(source);
        }
        char *out = text->at + text->count;
        size_t out_left = text->capacity - text->count - 1;
        flushed = in_left == 0;
        size_t result = iconv(converter, flushed ? NULL : &in, &in_left, &out, &out_left);
        text->count = (size_t)(out - text->at);
        *out = '\0';
        if (result == (size_t)-1 && errno != E2BIG) {
            return crl_fail(source, line_at(text, text->count), 0,
                            "the text is not valid %s; save it as UTF-8, or name its encoding "
                            "with --encoding",
                            encoding);
        }
    }
    return CIRCLET_OK;
}

static circlet_status convert(const crl_source *source, const char *encoding, buffer *text) {
    iconv_t converter = crl_iconv_open("UTF-8", encoding);
    if (!crl_iconv_is_open(converter)) {
        if (errno != EINVAL) {
            return crl_fail_errno(source, "convert the text");
        }
        crl_fail(source, 0, 0, "the encoding \"%s\" is unknown; `iconv -l` lists them", encoding);
        return CIRCLET_BAD_ARGUMENT;
    }
    buffer raw = *text;
    *text = (buffer){0};
    circlet_status status = run_iconv(source, converter, encoding, &raw, text);
    iconv_close(converter);
    free(raw.at);
    return status;
}

/* The offset of the first byte that is not UTF-8, or the size. */
static size_t first_invalid(const buffer *text, bool *has_multibyte) {
    size_t first = text->count;
    *has_multibyte = false;
    for (size_t i = 0; i < text->count; i++) {
        if ((unsigned char)text->at[i] >= 0x80) {
            size_t length = crl_utf8_length(text->at + i);
            first = length == 0 && i < first ? i : first;
            *has_multibyte |= length > 0;
            i += length ? length - 1 : 0;
        }
    }
    return first;
}

static circlet_status refuse_binary(const crl_source *source, const buffer *text) {
    const char *zero = text->count ? memchr(text->at, 0, text->count) : NULL;
    if (!zero) {
        return CIRCLET_OK;
    }
    return crl_fail(source, line_at(text, (size_t)(zero - text->at)), 0,
                    "there is a NUL byte, so this is not a text file, or it is damaged");
}

/* Takes each byte that is not UTF-8 for the letter with its number, makes no-break spaces plain,
 * and drops the byte-order marks of files that were joined. */
static circlet_status salvage(const crl_source *source, buffer *text) {
    buffer raw = *text;
    *text = (buffer){0};
    bool good = reserve(text, 2 * raw.count);
    for (const char *in = raw.at; good && *in;) {
        size_t length = crl_utf8_length(in);
        unsigned byte = (unsigned char)*in;
        if (length == 0) {
            text->at[text->count++] = (char)(0xc0 | byte >> 6);
            text->at[text->count++] = (char)(byte & 0xbf);
        } else if (byte == 0xc2 && in[1] == '\xa0') {
            text->at[text->count++] = ' ';
        } else if (strncmp(in, UTF8_MARK, sizeof UTF8_MARK - 1) != 0) {
            memcpy(text->at + text->count, in, length);
            text->count += length;
        }
        in += length ? length : 1;
    }
    free(raw.at);
    if (!good) {
        return crl_fail_memory(source);
    }
    text->at[text->count] = '\0';
    return CIRCLET_OK;
}

static circlet_status decode_model(const crl_source *source, buffer *text) {
    static const char not_in_usual_page[] = "\x81\x8d\x8f\x90\x9d";
    bool has_multibyte = false;
    size_t invalid = first_invalid(text, &has_multibyte);
    if (invalid == text->count) {
        return has_multibyte ? salvage(source, text) : CIRCLET_OK;
    }
    crl_note(source, line_at(text, invalid),
             "the text is not UTF-8; if names look wrong, name the encoding with --encoding");
    bool is_usual = !has_multibyte && !strpbrk(text->at, not_in_usual_page);
    circlet_status status = is_usual ? convert(source, USUAL_CODE_PAGE, text) : CIRCLET_OK;
    return status == CIRCLET_OK ? salvage(source, text) : status;
}

static circlet_status decode(const crl_source *source, buffer *text, bool is_model) {
    const char *encoding = marked_encoding(source);
    encoding = encoding ? encoding : source->options.encoding;
    encoding = encoding ? encoding : unmarked_utf16(source);
    bool as_it_is = !encoding || (is_model && strcmp(encoding, "UTF-8") == 0);
    circlet_status status = as_it_is ? CIRCLET_OK : convert(source, encoding, text);
    status = status == CIRCLET_OK ? refuse_binary(source, text) : status;
    if (status != CIRCLET_OK || is_model) {
        return status == CIRCLET_OK ? decode_model(source, text) : status;
    }
    bool has_multibyte = false;
    size_t invalid = first_invalid(text, &has_multibyte);
    if (invalid == text->count) {
        return CIRCLET_OK;
    }
    size_t line = line_at(text, invalid);
    if (encoding || has_multibyte) {
        return crl_fail(
            source, line, 0,
            "byte 0x%02X is not UTF-8, and the code page cannot be told; save the file as "
            "UTF-8, or name its encoding with --encoding",
            (unsigned char)text->at[invalid]);
    }
    status = convert(source, USUAL_CODE_PAGE, text);
    if (status == CIRCLET_OK) {
        crl_note(source, line,
                 "the text is not UTF-8, so it was read as Windows-1252; if names look wrong, "
                 "name the encoding with --encoding");
    }
    return status;
}

/* Drops the byte-order mark and makes every line end "\n". */
static void tidy(buffer *text) {
    size_t mark = sizeof UTF8_MARK - 1;
    const char *in = text->at + (strncmp(text->at, UTF8_MARK, mark) == 0 ? mark : 0);
    char *out = text->at;
    while (*in) {
        size_t run = strcspn(in, "\r");
        if (out != in) {
            memmove(out, in, run);
        }
        in += run;
        out += run;
        if (*in && *++in != '\n') {
            *out++ = '\n';
        }
    }
    out -= out > text->at && out[-1] == DOS_END_OF_FILE;
    *out = '\0';
    text->count = (size_t)(out - text->at);
}

static circlet_status refuse_other_formats(const crl_source *source) {
    if (crl_source_starts(source, "PK\3\4", 4) ||
        crl_source_starts(source, "\xd0\xcf\x11\xe0", 4)) {
        return crl_fail(source, 0, 0,
                        "this is an old or encrypted workbook, or an archive; save the sheet as "
                        ".xlsx or CSV with no password, or unpack it");
    }
    if (crl_source_starts(source, "\x1f\x8b", 2)) {
        return crl_fail(source, 0, 0, "this is a gzip file; unpack it first");
    }
    return CIRCLET_OK;
}

static circlet_status read_text(crl_source *source, bool is_model, char **text, size_t *size) {
    buffer whole = {0};
    circlet_status status = refuse_other_formats(source);
    status = status == CIRCLET_OK ? read_bytes(source, &whole) : status;
    status = status == CIRCLET_OK && whole.at ? decode(source, &whole, is_model) : status;
    if (status == CIRCLET_OK && whole.at) {
        tidy(&whole);
    } else {
        free(whole.at);
        whole = (buffer){0};
    }
    *text = whole.at;
    *size = whole.count;
    return status;
}

circlet_status crl_text_read(crl_source *source, char **text, size_t *size) {
    return read_text(source, false, text, size);
}

circlet_status crl_text_read_model(crl_source *source, char **text, size_t *size) {
    return read_text(source, true, text, size);
}
