/* Finds a workbook's parts, and reads its list of sheets and its shared strings. */
#include "io/workbook/workbook.h"

#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 512, MAX_SHEETS = 1000 };

typedef struct {
    crl_workbook *book;
    char folder[PATH_SIZE]; /* of the part whose relationships are being read */
    /* Among the workbook's texts, or NULL. */
    const char *main_part, *strings_part, *styles_part;
    crl_names links; /* the id of each relationship to a worksheet, with its target as the value */
    bool in_phonetics;
} opener;

bool crl_may_be_workbook(const crl_source *source) {
    return crl_source_starts(source, "PK\3\4", 4);
}

/* The character that an escape such as _x000D_ stands for, or 0. Only controls and "_" need one. */
static char unescape(const char *text) {
    if (strncmp(text, "_x00", 4) != 0 || !text[4] || !text[5] || text[6] != '_') {
        return 0;
    }
    return (char)(text[4] == '0' || text[4] == '1'  ? ' '
                  : strncmp(text + 4, "5F", 2) == 0 ? '_'
                                                    : 0);
}

bool crl_pool_append(crl_text_pool *pool, const char *text) {
    if (!CRL_RESERVE(*pool, strlen(text) + 1) || !pool->at) {
        return false;
    }
    while (*text) {
        char escaped = unescape(text);
        pool->at[pool->count++] = (char)(escaped                      ? escaped
                                         : (unsigned char)*text < ' ' ? ' '
                                                                      : *text);
        text += escaped ? strlen("_x000D_") : 1;
    }
    pool->at[pool->count] = '\0';
    return true;
}

static bool is_true(const char *text) {
    return strcmp(text, "1") == 0 || strcmp(text, "true") == 0;
}

static circlet_status on_relationship(crl_xml *xml, const char *name, const char **attributes) {
    opener *o = xml->context;
    const char *type = strrchr(crl_xml_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || !type) {
        return CIRCLET_OK;
    }
    const char *target = crl_xml_attribute(attributes, "Target");
    char path[2 * PATH_SIZE];
    snprintf(path, sizeof path, "%s%s", *target == '/' ? "" : o->folder, target + (*target == '/'));
    uint32_t text = crl_names_add(&o->book->texts, path);
    if (text == CRL_NONE) {
        return crl_fail_memory(xml->source);
    }
    const char *kept = crl_names_text(&o->book->texts, text);
    o->main_part = strcmp(type, "/officeDocument") == 0 ? kept : o->main_part;
    o->strings_part = strcmp(type, "/sharedStrings") == 0 ? kept : o->strings_part;
    o->styles_part = strcmp(type, "/styles") == 0 ? kept : o->styles_part;
    if (strcmp(type, "/chartsheet") == 0 || strcmp(type, "/worksheet") == 0) {
        uint32_t link = crl_names_add(&o->links, crl_xml_attribute(attributes, "Id"));
        if (link == CRL_NONE) {
            return crl_fail_memory(xml->source);
        }
        o->links.list.at[link].value = text;
    }
    return CIRCLET_OK;
}

static circlet_status on_workbook(crl_xml *xml, const char *name, const char **attributes) {
    opener *o = xml->context;
    crl_workbook *book = o->book;
    if (strcmp(name, "calcPr") == 0) {
        book->is_uncalculated = is_true(crl_xml_attribute(attributes, "fullCalcOnLoad"));
    }
    if (strcmp(name, "sheet") != 0) {
        return CIRCLET_OK;
    }
    if (book->sheets.count == MAX_SHEETS) {
        return crl_xml_fail(xml, "there are more than the limit of %d sheets", MAX_SHEETS);
    }
    const char *title = crl_xml_attribute(attributes, "name");
    uint32_t link = crl_names_find(&o->links, crl_xml_attribute(attributes, "id"));
    if (link == CRL_NONE) {
        crl_note(xml->source, 0, "skipped the sheet \"%.60s\", which is no worksheet", title);
        return CIRCLET_OK;
    }
    const char *state = crl_xml_attribute(attributes, "state");
    uint32_t text = crl_names_add(&book->texts, title);
    if (text == CRL_NONE || !CRL_RESERVE(book->sheets, 1)) {
        return crl_fail_memory(xml->source);
    }
    book->sheets.at[book->sheets.count++] =
        (crl_sheet){crl_names_text(&book->texts, text),
                    crl_names_text(&book->texts, o->links.list.at[link].value),
                    *state && strcmp(state, "visible") != 0};
    return CIRCLET_OK;
}

/* A string is the texts of its runs. A reading aid for Japanese (rPh) is no part of it. */
static circlet_status start_string(crl_xml *xml, const char *name, const char **attributes) {
    (void)attributes;
    opener *o = xml->context;
    o->in_phonetics |= strcmp(name, "rPh") == 0;
    xml->keeps_text = !o->in_phonetics && strcmp(name, "t") == 0;
    bool good =
        strcmp(name, "si") != 0 || CRL_APPEND(o->book->strings, (uint32_t)o->book->pool.count);
    return good ? CIRCLET_OK : crl_fail_memory(xml->source);
}

static circlet_status end_string(crl_xml *xml, const char *name, const char *text) {
    opener *o = xml->context;
    o->in_phonetics &= strcmp(name, "rPh") != 0;
    if (!crl_pool_append(&o->book->pool, text)) {
        return crl_fail_memory(xml->source);
    }
    o->book->pool.count += strcmp(name, "si") == 0;
    return CIRCLET_OK;
}

static circlet_status find_parts(opener *o) {
    crl_archive *archive = &o->book->archive;
    crl_xml relationships = {.context = o, .start = on_relationship};
    circlet_status status = crl_archive_has(archive, "_rels/.rels")
                                ? crl_archive_parse(archive, "_rels/.rels", relationships)
                                : CIRCLET_OK;
    const char *main_part = o->main_part;
    if (status != CIRCLET_OK) {
        return status;
    }
    if (!main_part || !strstr(main_part, ".xml")) {
        return crl_fail(archive->source, 0, 0,
                        "this zip file is not an .xlsx workbook; save the sheet as one or as CSV, "
                        "or unpack the archive");
    }
    const char *slash = strrchr(main_part, '/');
    const char *name = slash ? slash + 1 : main_part;
    char path[2 * PATH_SIZE];
    snprintf(o->folder, sizeof o->folder, "%.*s", (int)(name - main_part), main_part);
    snprintf(path, sizeof path, "%s_rels/%.256s.rels", o->folder, name);
    status = crl_archive_parse(archive, path, relationships);
    return status == CIRCLET_OK ? crl_archive_parse(archive, main_part,
                                                    (crl_xml){.context = o, .start = on_workbook})
                                : status;
}

circlet_status crl_workbook_open(crl_workbook *book, crl_source *source) {
    *book = (crl_workbook){0};
    opener o = {.book = book};
    circlet_status status = crl_archive_open(&book->archive, source);
    status = status == CIRCLET_OK ? find_parts(&o) : status;
    if (status == CIRCLET_OK && book->sheets.count == 0) {
        status = crl_fail(source, 0, 0, "this document has no worksheet");
    }
    /* Some writers name parts that they have no use for and leave out. */
    if (status == CIRCLET_OK && o.strings_part && crl_archive_has(&book->archive, o.strings_part)) {
        crl_xml xml = {.context = &o, .start = start_string, .end = end_string};
        status = crl_archive_parse(&book->archive, o.strings_part, xml);
    }
    if (status == CIRCLET_OK && o.styles_part && crl_archive_has(&book->archive, o.styles_part)) {
        status = crl_workbook_read_styles(book, o.styles_part);
    }
    crl_names_free(&o.links);
    return status;
}

void crl_workbook_close(crl_workbook *book) {
    crl_archive_close(&book->archive);
    crl_names_free(&book->texts);
    free(book->sheets.at);
    free(book->styles.at);
    free(book->pool.at);
    free(book->strings.at);
}
