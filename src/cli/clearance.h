/* The pieces of `circlet clearance`. */
#ifndef CIRCLET_CLI_CLEARANCE_H
#define CIRCLET_CLI_CLEARANCE_H

#include "cli/reading.h"
#include "io/accept.h"

#include <circlet/read.h>

/* With --strict, when the check was incomplete or had nothing to compare. */
enum { CRL_EXIT_INCOMPLETE = 3 };

/* What the command line asks for. */
typedef struct crl_clearance_request {
    crl_common common;
    circlet_clearance_options check;
    const char *report; /* NULL for none */
    bool excused, strict;
    crl_accepted accepted;
    circlet_file *files;
    size_t file_count;
    circlet_ignore *ignore; /* each rule's `a` is a copy, which holds `b` too */
    crl_reading reading;
} crl_clearance_request;

extern const crl_flag crl_clearance_flags[];

/* Free the request even if this fails. */
bool crl_clearance_parse(int argc, char **argv, crl_clearance_request *request);
void crl_clearance_request_free(crl_clearance_request *request);

/* A finished check. */
typedef struct crl_clearance_result {
    const circlet_scene *scene;
    const circlet_clearance *clearance;
    const char *const *notes;
    size_t note_count;
} crl_clearance_result;

/* Writes the rows, the report and the verdict. If it fails, no file has changed. */
bool crl_clearance_write(const crl_clearance_request *request, const crl_clearance_result *result);

/* Names each doubt on standard error. */
void crl_print_doubts(const crl_clearance_result *result);
void crl_print_verdict(FILE *stream, const crl_clearance_result *result);

const char *crl_name_of_part(const circlet_scene *scene, size_t part);

#endif
