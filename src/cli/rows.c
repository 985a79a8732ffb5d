#include "cli/rows.h"

#include "cli/output.h"
#include "cli/terminal.h"
#include "io/table/npy.h"
#include "io/text/number.h"
#include "io/text/text.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BUFFER_SIZE = 1 << 16 };

struct crl_rows {
    crl_output output;
    crl_format format;
    const char *const *names;
    size_t columns;
    size_t column, row; /* of the next cell */
    int error;          /* the errno of the first failure */
    crl_page *page;
    /* Stdio's own buffer would take a lock for every cell. */
    size_t used;
    char buffer[BUFFER_SIZE];
};

static void check_stream(crl_rows *rows) {
    if (!rows->error && ferror(rows->output.stream)) {
        rows->error = errno ? errno : EIO;
    }
}

static void drain(crl_rows *rows) {
    if (!rows->error) {
        fwrite(rows->buffer, 1, rows->used, rows->output.stream);
        check_stream(rows);
    }
    rows->used = 0;
}

/* For short pieces: `size` must be less than the buffer's. */
static void put_bytes(crl_rows *rows, const void *bytes, size_t size) {
    if (rows->used + size > BUFFER_SIZE) {
        drain(rows);
    }
    memcpy(rows->buffer + rows->used, bytes, size);
    rows->used += size;
}

static void put(crl_rows *rows, const char *text) {
    put_bytes(rows, text, strlen(text));
}

/* Writes one character, or U+FFFD for a byte that starts none, and returns the text after it. */
static const char *put_character(crl_rows *rows, const char *text) {
    size_t length = crl_utf8_length(text);
    put_bytes(rows, length ? text : "\xef\xbf\xbd", length ? length : 3);
    return text + (length ? length : 1);
}

static void put_csv_text(crl_rows *rows, const char *text) {
    /* Semicolons and tabs are quoted too, since some spreadsheets split at them. */
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    put(rows, quote);
    if (crl_looks_like_formula(text)) {
        put(rows, "'");
    }
    while (*text) {
        put(rows, *text == '"' ? "\"" : "");
        text = put_character(rows, text);
    }
    put(rows, quote);
}

static void put_json_text(crl_rows *rows, const char *text) {
    put(rows, "\"");
    while (*text) {
        if ((unsigned char)*text < ' ') {
            char escape[sizeof "\\u0000"];
            snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*text++);
            put(rows, escape);
        } else {
            put(rows, *text == '"' || *text == '\\' ? "\\" : "");
            text = put_character(rows, text);
        }
    }
    put(rows, "\"");
}

static void put_header(crl_rows *rows) {
    if (rows->format == CRL_FORMAT_CSV) {
        for (size_t k = 0; k < rows->columns; k++) {
            put(rows, rows->names[k]);
            put(rows, k + 1 < rows->columns ? "," : "\n");
        }
    } else if (rows->format == CRL_FORMAT_JSON) {
        put(rows, "[");
    } else if (rows->format == CRL_FORMAT_NPY) {
        char header[CRL_NPY_HEADER_SIZE];
        crl_npy_header(rows->row, rows->columns, header);
        put_bytes(rows, header, sizeof header);
    }
}

crl_rows *crl_rows_open(const crl_common *common, const char *const *names) {
    crl_rows *rows = calloc(1, sizeof *rows);
    if (!rows) {
        crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
        return NULL;
    }
    rows->format = common->format;
    rows->names = names;
    do {
        rows->columns++;
    } while (names[rows->columns]);
    bool good = crl_output_open(&rows->output, common->output);
    if (good && rows->format == CRL_FORMAT_TABLE) {
        rows->page = crl_page_new(rows->output.stream, names, rows->columns);
        good = rows->page || crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    }
    if (good && rows->format == CRL_FORMAT_NPY && ftello(rows->output.stream) < 0) {
        good =
            crl_complain("cannot write %s: a .npy array needs a file, not a pipe", common->output);
    }
    if (!good) {
        crl_rows_discard(rows);
        return NULL;
    }
    put_header(rows);
    return rows;
}

static void put_json_cell(crl_rows *rows, const char *text, const char *literal) {
    put(rows, rows->column ? ", \"" : rows->row ? ",\n  {\"" : "\n  {\"");
    put(rows, rows->names[rows->column]);
    put(rows, "\": ");
    if (text) {
        put_json_text(rows, text);
    } else {
        put(rows, *literal ? literal : "null");
    }
    put(rows, rows->column + 1 < rows->columns ? "" : "}");
}

static void put_text_cell(crl_rows *rows, const char *text, double number) {
    char literal[CRL_DOUBLE_TEXT] = "";
    bool csv = rows->format == CRL_FORMAT_CSV;
    /* JSON has no infinity, and some of its parsers read -0 as an integer and lose the sign. */
    if (!csv && number == 0 && signbit(number)) {
        snprintf(literal, sizeof literal, "-0.0");
    } else if (!text && (csv ? !isnan(number) : isfinite(number))) {
        crl_format_double(number, literal);
    }
    if (!csv) {
        put_json_cell(rows, text, literal);
        return;
    }
    if (text) {
        put_csv_text(rows, text);
    } else {
        put(rows, literal);
    }
    put_bytes(rows, rows->column + 1 < rows->columns ? "," : "\n", 1);
}

/* The cell is `text`, unless that is NULL or the format holds numbers alone. */
static void put_cell(crl_rows *rows, const char *text, double number) {
    if (rows->format == CRL_FORMAT_NPY) {
        put_bytes(rows, &number, sizeof number);
    } else if (rows->format != CRL_FORMAT_TABLE) {
        put_text_cell(rows, text, number);
    } else if (!rows->error) {
        rows->error = crl_page_add(rows->page, text, number) ? 0 : ENOMEM;
        check_stream(rows);
    }
    if (++rows->column == rows->columns) {
        rows->column = 0;
        rows->row++;
    }
}

void crl_rows_text(crl_rows *rows, const char *text) {
    put_cell(rows, text, NAN);
}

void crl_rows_number(crl_rows *rows, double value) {
    put_cell(rows, NULL, value);
}

void crl_rows_count(crl_rows *rows, size_t count) {
    put_cell(rows, NULL, (double)count);
}

void crl_rows_label(crl_rows *rows, const char *text, int code) {
    put_cell(rows, text, code);
}

bool crl_rows_failed(const crl_rows *rows) {
    return rows->error != 0;
}

bool crl_rows_revocable(const crl_rows *rows) {
    return rows->output.draft != NULL;
}

bool crl_rows_commit(crl_rows *rows) {
    if (rows->format == CRL_FORMAT_TABLE && !rows->error) {
        crl_page_print(rows->page);
    } else if (rows->format == CRL_FORMAT_JSON) {
        put(rows, rows->row ? "\n]\n" : "]\n");
    } else if (rows->format == CRL_FORMAT_NPY) {
        drain(rows);
        if (!rows->error && fseeko(rows->output.stream, 0, SEEK_SET) != 0) {
            rows->error = errno;
        }
        put_header(rows);
    }
    drain(rows);
    bool good = rows->error
                    ? crl_complain("cannot write %s: %s", rows->output.name, strerror(rows->error))
                    : crl_output_commit(&rows->output);
    crl_rows_discard(rows);
    return good;
}

void crl_rows_discard(crl_rows *rows) {
    if (rows) {
        crl_output_discard(&rows->output);
        crl_page_free(rows->page);
        free(rows);
    }
}

int crl_rows_finish(crl_rows *rows, bool went_well) {
    if (!went_well) {
        crl_rows_discard(rows);
    }
    return went_well && crl_rows_commit(rows) ? CRL_EXIT_OK : CRL_EXIT_ERROR;
}
