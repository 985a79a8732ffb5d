#include "io/source.h"

#include "common/options.h"
#include "io/text/text.h"

#include <errno.h>
#include <string.h>

enum { NOTE_SIZE = 2048, REASON_SIZE = 128 };

static circlet_status set_error(const crl_source *source, circlet_status status, size_t line,
                                size_t column, const char *message) {
    circlet_error *error = source->error;
    if (error) {
        error->line = line;
        error->column = column;
        snprintf(error->file, sizeof error->file, "%s", source->name);
        snprintf(error->message, sizeof error->message, "%s", message);
        crl_utf8_repair(error->file);
        crl_utf8_repair(error->message);
    }
    return status;
}

circlet_status crl_vfail(const crl_source *source, size_t line, size_t column, const char *format,
                         va_list arguments) {
    char message[sizeof source->error->message];
    vsnprintf(message, sizeof message, format, arguments);
    return set_error(source, CIRCLET_BAD_FILE, line, column, message);
}

circlet_status crl_fail(const crl_source *source, size_t line, size_t column, const char *format,
                        ...) {
    va_list arguments;
    va_start(arguments, format);
    circlet_status status = crl_vfail(source, line, column, format, arguments);
    va_end(arguments);
    return status;
}

circlet_status crl_fail_memory(const crl_source *source) {
    return set_error(source, CIRCLET_OUT_OF_MEMORY, 0, 0, "out of memory");
}

circlet_status crl_fail_errno(const crl_source *source, const char *action) {
    int code = errno;
    if (code == ENOMEM) {
        return crl_fail_memory(source);
    }
    char reason[REASON_SIZE] = "unknown error";
    strerror_r(code, reason, sizeof reason);
    crl_fail(source, 0, 0, "cannot %s: %s", action, reason);
    return CIRCLET_IO_ERROR;
}

size_t circlet_error_format(const circlet_error *error, char *text, size_t capacity) {
    char line[32] = "";
    char column[32] = "";
    if (error->line) {
        snprintf(line, sizeof line, ":%zu", error->line);
    }
    if (error->column) {
        snprintf(column, sizeof column, " column %zu:", error->column);
    }
    if (!*error->file) {
        return (size_t)snprintf(text, capacity, "%s", error->message);
    }
    return (size_t)snprintf(text, capacity, "%s%s:%s %s", error->file, line, column,
                            error->message);
}

void crl_note(const crl_source *source, size_t line, const char *format, ...) {
    if (!source->options.note) {
        return;
    }
    circlet_error place;
    crl_source noting = {.name = source->name, .error = &place};
    va_list arguments;
    va_start(arguments, format);
    crl_vfail(&noting, line, 0, format, arguments);
    va_end(arguments);
    char text[NOTE_SIZE];
    circlet_error_format(&place, text, sizeof text);
    source->options.note(source->options.context, text);
}

static bool is_length(double value) {
    return value >= 0 && value <= CIRCLET_MAX_MAGNITUDE;
}

static bool has_valid_lists(const circlet_read_options *options) {
    for (size_t i = 0; i < options->column_count; i++) {
        if (!options->columns || !options->columns[i].header || !options->columns[i].name) {
            return false;
        }
    }
    return options->pipe_sizes || options->pipe_size_count == 0;
}

bool crl_take_read_options(const circlet_read_options *given, circlet_read_options *options) {
    enum { HIGHEST_CLASS = 2500 };
    *options = (circlet_read_options)CIRCLET_READ_OPTIONS_INIT;
    return CRL_COPY_OPTIONS(options, given, pipe_size_count) && has_valid_lists(options) &&
           (options->decimal_mark == 0 || options->decimal_mark == '.' ||
            options->decimal_mark == ',') &&
           is_length(options->unit) && is_length(options->mesh_tolerance) &&
           (is_length(options->insulation) || options->insulation == CIRCLET_NO_INSULATION) &&
           options->flange_class >= 0 && options->flange_class <= HIGHEST_CLASS;
}

circlet_status crl_source_attach(crl_source *source, FILE *stream, const char *name,
                                 const circlet_read_options *options, circlet_error *error) {
    *source = (crl_source){.name = name, .error = error, .stream = stream};
    if (!crl_take_read_options(options, &source->options)) {
        return set_error(source, CIRCLET_BAD_ARGUMENT, 0, 0, "the read options are invalid");
    }
    source->head_size = fread(source->head, 1, sizeof source->head, stream);
    return ferror(stream) ? crl_fail_errno(source, "read") : CIRCLET_OK;
}

circlet_status crl_source_open(crl_source *source, const char *path,
                               const circlet_read_options *options, circlet_error *error) {
    *source = (crl_source){.name = path ? path : "", .error = error};
    if (!path) {
        return set_error(source, CIRCLET_BAD_ARGUMENT, 0, 0, "the path is NULL");
    }
    if (strcmp(path, "-") == 0) {
        return crl_source_attach(source, stdin, "stdin", options, error);
    }
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        return crl_fail_errno(source, "open");
    }
    circlet_status status = crl_source_attach(source, stream, path, options, error);
    source->owns_stream = true;
    if (status != CIRCLET_OK) {
        crl_source_close(source);
    }
    return status;
}

void crl_source_close(crl_source *source) {
    if (source->owns_stream) {
        fclose(source->stream);
    }
    source->stream = NULL;
    source->owns_stream = false;
}

bool crl_source_starts(const crl_source *source, const char *bytes, size_t size) {
    return source->head_size >= size && memcmp(source->head, bytes, size) == 0;
}

circlet_status crl_source_read(crl_source *source, void *bytes, size_t size, size_t *got) {
    size_t left = source->head_size - source->head_used;
    *got = size < left ? size : left;
    memcpy(bytes, source->head + source->head_used, *got);
    source->head_used += *got;
    /* Reading a terminal past its end would wait for a second one. */
    if (*got < size && !feof(source->stream)) {
        *got += fread((char *)bytes + *got, 1, size - *got, source->stream);
    }
    return ferror(source->stream) ? crl_fail_errno(source, "read") : CIRCLET_OK;
}
