#include "io/signature.h"

#include <string.h>
#include <sys/stat.h>

const char *crl_extension_of(const crl_source *source) {
    const char *dot = strrchr(source->name, '.');
    return dot && !strchr(dot, '/') ? dot : "";
}

void crl_head_start(crl_head *head, const crl_source *source) {
    char *text = head->text;
    head->source = source;
    size_t size = 0;
    for (size_t i = 0; i < source->head_size; i++) {
        unsigned char byte = source->head[i];
        if (byte > 0 && byte < 0x80) {
            text[size++] = (char)(byte == '\r' ? '\n' : byte);
        }
    }
    text[size] = '\0';
}

/* Text has hardly any control characters. It has no NUL either, except in UTF-16 and UTF-32, which
 * have many, but never more than three in a row. */
bool crl_head_is_binary(const crl_head *head) {
    enum { ESCAPE = 0x1B, DOS_END = 0x1A, MOST_NULS = 3 };
    const unsigned char *bytes = head->source->head;
    size_t size = head->source->head_size;
    if (size >= 2 && bytes[0] + bytes[1] == 0xFE + 0xFF && bytes[0] != bytes[1]) {
        return false;
    }
    size_t nuls = 0;
    size_t run = 0;
    for (size_t i = 0; i < size; i++) {
        run = bytes[i] == 0 ? run + 1 : 0;
        nuls += bytes[i] == 0;
        bool is_control = bytes[i] > 0 && bytes[i] < ' ' && !(bytes[i] >= '\t' && bytes[i] <= '\r');
        if (run > MOST_NULS || (is_control && bytes[i] != ESCAPE && bytes[i] != DOS_END)) {
            return true;
        }
    }
    return nuls > 0 && 3 * nuls < size;
}

uint64_t crl_head_file_size(const crl_head *head) {
    const crl_source *source = head->source;
    if (source->head_size < CRL_SOURCE_HEAD) {
        return source->head_size;
    }
    struct stat status;
    int descriptor = fileno(source->stream);
    bool known = descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    return known ? (uint64_t)status.st_size : 0;
}

bool crl_head_starts(const crl_head *head, const char *magic) {
    return crl_source_starts(head->source, magic, strlen(magic));
}

crl_word crl_head_first_word(const crl_head *head) {
    crl_scan scan = {NULL, head->text, 1};
    return crl_scan_any_word(&scan);
}

bool crl_head_has_line(const crl_head *head, const char *const *keywords) {
    crl_scan scan = {NULL, head->text, 1};
    do {
        if (crl_word_find(crl_scan_word(&scan), keywords) >= 0) {
            return true;
        }
    } while (crl_scan_next_line(&scan));
    return false;
}
