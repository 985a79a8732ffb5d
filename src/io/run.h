/* What the files of one call share: the unit of the results, and which options found a use. */
#ifndef CIRCLET_IO_RUN_H
#define CIRCLET_IO_RUN_H

#include <circlet/read.h>

#include <stdbool.h>

typedef struct crl_file_run {
    circlet_read_options options;
    const circlet_file *files;
    size_t file_count;
    double unit; /* in millimetres; 0 until the options or a file give it */
    /* A reader sets these for each entry of the options that matches something in its file. */
    bool *pipe_size_matched, *column_matched;
    bool insulation_matched;
    bool rows_share_part;    /* table rows with no part form one, named "", as a summary wants */
    bool is_quiet_on_doubts; /* the caller lists them itself, so they are not noted too */
} crl_file_run;

#endif
