#include "io/text/xml.h"

#include "io/text/encoding.h"
#include "io/text/text.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 1 << 16, MAX_DEPTH = 64, BYTE_VALUES = 256 };

size_t crl_xml_line(const crl_xml *xml) {
    return XML_GetCurrentLineNumber(xml->parser);
}

circlet_status crl_xml_fail(const crl_xml *xml, const char *format, ...) {
    char cause[sizeof xml->source->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return xml->member ? crl_fail(xml->source, 0, 0, "%.80s, line %zu: %s", xml->member,
                                  crl_xml_line(xml), cause)
                       : crl_fail(xml->source, crl_xml_line(xml), 0, "%s", cause);
}

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *crl_xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        if (strcmp(local_name(attributes[0]), name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

static void settle(crl_xml *xml, circlet_status status) {
    xml->status = status;
    if (status != CIRCLET_OK) {
        XML_StopParser(xml->parser, XML_FALSE);
    }
}

/* Expat may call a handler or two after it was stopped, so each looks at the status first. */

static void on_start(void *context, const char *name, const char **attributes) {
    crl_xml *xml = context;
    xml->keeps_text = false;
    xml->text.count = xml->unfinished = 0;
    if (xml->status == CIRCLET_OK) {
        settle(xml, ++xml->depth > MAX_DEPTH
                        ? crl_xml_fail(xml, "elements nest deeper than the limit of %d", MAX_DEPTH)
                        : xml->start(xml, local_name(name), attributes));
    }
}

static void on_end(void *context, const char *name) {
    crl_xml *xml = context;
    if (xml->status == CIRCLET_OK && xml->end) {
        settle(xml, xml->end(xml, local_name(name), xml->text.count ? xml->text.at : ""));
    }
    xml->depth--;
    xml->keeps_text = false;
    xml->text.count = 0;
}

static void on_text(void *context, const char *text, int length) {
    crl_xml *xml = context;
    size_t size = (size_t)length;
    xml->unfinished = 0;
    if (!xml->keeps_text || xml->status != CIRCLET_OK) {
        return;
    }
    if (xml->text.count + size > CRL_MAX_LINE) {
        settle(xml,
               crl_xml_fail(xml, "a text is longer than the limit of %zu bytes", CRL_MAX_LINE));
    } else if (!CRL_RESERVE(xml->text, size + 1)) {
        settle(xml, crl_fail_memory(xml->source));
    } else {
        memcpy(xml->text.at + xml->text.count, text, size);
        xml->text.count += size;
        xml->text.at[xml->text.count] = '\0';
    }
}

/* Entities and default attributes can only be declared in a document type, or in a file that it
 * names. Neither format has one. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name;
    crl_xml *xml = context;
    if (system || public || has_subset) {
        settle(xml, crl_xml_fail(xml, "a DOCTYPE with declarations or an outside file is refused, "
                                      "since it could define entities; delete it"));
    }
}

/* Expat knows Unicode and Latin-1. Any other code page of single bytes comes from iconv. */
static int on_encoding(void *context, const char *name, XML_Encoding *encoding) {
    (void)context;
    iconv_t converter = crl_iconv_open("UTF-16BE", name);
    if (!crl_iconv_is_open(converter)) {
        return XML_STATUS_ERROR;
    }
    for (int value = 0; value < BYTE_VALUES; value++) {
        char byte = (char)value;
        unsigned char unit[2];
        char *in = &byte;
        char *out = (char *)unit;
        size_t in_left = 1;
        size_t out_left = sizeof unit;
        iconv(converter, &in, &in_left, &out, &out_left);
        iconv(converter, NULL, NULL, &out, &out_left);
        encoding->map[value] = out_left == 0 ? unit[0] << 8 | unit[1] : -1;
    }
    iconv_close(converter);
    return XML_STATUS_OK;
}

static circlet_status explain(const crl_xml *xml, bool at_end) {
    enum XML_Error code = XML_GetErrorCode(xml->parser);
    if (xml->status != CIRCLET_OK) {
        return xml->status;
    }
    if (code == XML_ERROR_NO_MEMORY) {
        return crl_fail_memory(xml->source);
    }
    if (at_end && (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)) {
        return crl_xml_fail(xml, "the XML ends too soon; was the file cut short?");
    }
    bool may_be_encoding = code == XML_ERROR_INVALID_TOKEN && !xml->member;
    return crl_xml_fail(xml, "bad XML at character %zu: %s%s",
                        (size_t)XML_GetCurrentColumnNumber(xml->parser) + 1, XML_ErrorString(code),
                        may_be_encoding ? "; if the encoding is wrong, give --encoding" : "");
}

static circlet_status feed(crl_xml *xml) {
    size_t total = 0;
    for (size_t got = CHUNK; got == CHUNK;) {
        void *buffer = XML_GetBuffer(xml->parser, CHUNK);
        circlet_status status =
            buffer ? xml->read(xml->stream, buffer, CHUNK, &got) : crl_fail_memory(xml->source);
        if (status != CIRCLET_OK) {
            return status;
        }
        if (XML_ParseBuffer(xml->parser, (int)got, got < CHUNK) != XML_STATUS_OK) {
            return explain(xml, got < CHUNK);
        }
        total += got;
        if (total > CRL_MAX_XML) {
            return crl_xml_fail(xml, "the XML is larger than the limit of %zu MiB",
                                CRL_MAX_XML >> 20);
        }
        /* Expat goes over an unfinished tag again for each chunk, which takes quadratic time. */
        xml->unfinished += got;
        if (xml->unfinished > CRL_MAX_LINE) {
            return crl_xml_fail(xml, "a tag or comment is longer than the limit of %zu bytes",
                                CRL_MAX_LINE);
        }
    }
    return CIRCLET_OK;
}

circlet_status crl_xml_parse(crl_xml *xml) {
    xml->parser = XML_ParserCreate(xml->encoding);
    if (!xml->parser) {
        return crl_fail_memory(xml->source);
    }
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetStartDoctypeDeclHandler(xml->parser, on_doctype);
    XML_SetUnknownEncodingHandler(xml->parser, on_encoding, NULL);
    circlet_status status = feed(xml);
    XML_ParserFree(xml->parser);
    free(xml->text.at);
    return status;
}
