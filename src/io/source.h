/* An input file with its name, its options and the place for its error. Every reader takes one. */
#ifndef CIRCLET_IO_SOURCE_H
#define CIRCLET_IO_SOURCE_H

#include <circlet/io.h>

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

#define CRL_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* How much of a file's start can be looked at, to tell its format, before it is read. */
#define CRL_SOURCE_HEAD 1024

typedef struct crl_source {
    const char *name; /* for messages */
    circlet_read_options options;
    circlet_error *error; /* may be NULL */
    unsigned char head[CRL_SOURCE_HEAD];
    size_t head_size; /* less than CRL_SOURCE_HEAD only if that is the whole file */
    size_t head_used;
    FILE *stream;
    bool owns_stream;
    bool is_guessed; /* it is taken for a table only because it is nothing else */
} crl_source;

/* Copies the caller's options over the defaults. False if they are invalid. */
bool crl_take_read_options(const circlet_read_options *given, circlet_read_options *options);

/* Opens a path, or standard input for "-". On failure there is nothing to close. */
circlet_status crl_source_open(crl_source *source, const char *path,
                               const circlet_read_options *options, circlet_error *error);
/* The same on the caller's stream, such as one from fmemopen, which it leaves open. */
circlet_status crl_source_attach(crl_source *source, FILE *stream, const char *name,
                                 const circlet_read_options *options, circlet_error *error);
void crl_source_close(crl_source *source);

/* Whether the file starts with these bytes. */
bool crl_source_starts(const crl_source *source, const char *bytes, size_t size);

/* Reads on from the file's first byte, `head` included. *got is short only at the end. */
circlet_status crl_source_read(crl_source *source, void *bytes, size_t size, size_t *got);

/* Each fills in the error and returns its status. A line or column of 0 stands for none. */
circlet_status crl_fail(const crl_source *source, size_t line, size_t column, const char *format,
                        ...) CRL_PRINTF(4, 5); /* CIRCLET_BAD_FILE */
circlet_status crl_vfail(const crl_source *source, size_t line, size_t column, const char *format,
                         va_list arguments) CRL_PRINTF(4, 0);
circlet_status crl_fail_memory(const crl_source *source); /* CIRCLET_OUT_OF_MEMORY */
circlet_status crl_fail_errno(const crl_source *source, const char *action); /* CIRCLET_IO_ERROR */

/* Tells the caller's note callback, after "file: " or "file:line: ". */
void crl_note(const crl_source *source, size_t line, const char *format, ...) CRL_PRINTF(3, 4);

#endif
