/* Files of any format into a scene. */
#include "io/read.h"

#include "common/float_mode.h"
#include "io/mixed_units.h"
#include "io/readers.h"
#include "io/unmatched.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool are_valid(const circlet_file *files, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!files || !files[i].path || !(files[i].scale >= 0 && isfinite(files[i].scale))) {
            return false;
        }
    }
    return true;
}

circlet_status crl_run_start(crl_file_run *run, const circlet_file *files, size_t count,
                             const circlet_read_options *options) {
    *run = (crl_file_run){.files = files, .file_count = count};
    if (!are_valid(files, count) || !crl_take_read_options(options, &run->options)) {
        return CIRCLET_BAD_ARGUMENT;
    }
    run->unit = run->options.unit;
    run->pipe_size_matched = calloc(run->options.pipe_size_count + 1, sizeof(bool));
    run->column_matched = calloc(run->options.column_count + 1, sizeof(bool));
    return run->pipe_size_matched && run->column_matched ? CIRCLET_OK : CIRCLET_OUT_OF_MEMORY;
}

void crl_run_free(crl_file_run *run) {
    free(run->pipe_size_matched);
    free(run->column_matched);
}

/* What is known of a file once it has been loaded. */
typedef struct outcome {
    circlet_status status;
    bool lacked_unit; /* it has a length with a unit, and there was none to convert that to */
    bool has_unit;
} outcome;

static outcome load_source(crl_file_run *run, size_t index, crl_source *source,
                           circlet_scene *scene) {
    crl_load load;
    crl_load_start(&load, run, source, scene, &run->files[index]);
    circlet_status status = crl_load_finish(&load, crl_load_any(&load));
    return (outcome){status, load.lacked_unit, load.unit > 0 || load.is_scaled};
}

/* Unlike a pipe, a regular file can be read a second time. */
static bool is_regular(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static outcome load_silently(crl_file_run *run, size_t index, circlet_scene *scene,
                             circlet_error *error) {
    circlet_read_options options = run->options;
    options.note = NULL;
    crl_source source;
    outcome result = {.status = crl_source_open(&source, run->files[index].path, &options, error)};
    if (result.status == CIRCLET_OK) {
        result = load_source(run, index, &source, scene);
        crl_source_close(&source);
    }
    return result;
}

/* Reads the files from `first` on into nothing, until one declares the run's unit. Their faults
 * are reported when their turn comes. False if memory ran out. */
static bool look_ahead_for_unit(crl_file_run *run, size_t first) {
    bool good = true;
    for (size_t i = first; good && i < run->file_count && run->unit == 0; i++) {
        if (run->files[i].scale == 0 && is_regular(run->files[i].path)) {
            circlet_scene *scratch = circlet_scene_create();
            good = scratch && load_silently(run, i, scratch, NULL).status != CIRCLET_OUT_OF_MEMORY;
            circlet_scene_free(scratch);
        }
    }
    return good;
}

/* A file that needed the unit before a later file declared it is read again. */
static outcome read_source(crl_file_run *run, size_t index, crl_source *source,
                           circlet_scene *scene) {
    size_t parts = circlet_scene_part_count(scene);
    size_t shapes = circlet_scene_shape_count(scene);
    outcome result = load_source(run, index, source, scene);
    if (result.lacked_unit && is_regular(run->files[index].path)) {
        if (!look_ahead_for_unit(run, index + 1)) {
            return (outcome){.status = crl_fail_memory(source)};
        }
        if (run->unit > 0) {
            circlet_scene_truncate(scene, parts, shapes);
            result = load_silently(run, index, scene, source->error);
        }
    }
    if (result.lacked_unit && !(run->is_quiet_on_doubts && result.status == CIRCLET_OK)) {
        crl_note(source, 0, CRL_LACKS_UNIT "; give --units");
    }
    return result;
}

circlet_status crl_run_read(crl_file_run *run, size_t index, crl_source *source,
                            circlet_scene *scene) {
    return read_source(run, index, source, scene).status;
}

static circlet_status refuse(circlet_error *error, circlet_status status) {
    if (error) {
        *error = (circlet_error){0};
        snprintf(error->message, sizeof error->message, "%s", circlet_status_message(status));
    }
    return status;
}

static circlet_status read_file(crl_file_run *run, size_t index, circlet_scene *scene,
                                circlet_error *error, crl_extent *extent) {
    crl_source source;
    circlet_status status = crl_source_open(&source, run->files[index].path, &run->options, error);
    if (status != CIRCLET_OK) {
        return status;
    }
    size_t first_part = circlet_scene_part_count(scene);
    outcome result = read_source(run, index, &source, scene);
    if (result.status == CIRCLET_OK && run->file_count > 1) {
        *extent = (crl_extent){source.name, crl_bounds_from(scene, first_part), result.has_unit};
    }
    crl_source_close(&source);
    return result.status;
}

/* That of the parts which earlier calls have read, or 0. */
static double unit_of(const circlet_scene *scene) {
    circlet_properties properties = CIRCLET_PROPERTIES_INIT;
    for (size_t part = circlet_scene_part_count(scene); part-- > 0 && properties.unit == 0;) {
        circlet_scene_properties(scene, part, &properties);
    }
    return properties.unit;
}

static circlet_status read_files(crl_file_run *run, circlet_scene *scene, circlet_error *error) {
    run->unit = run->unit > 0 ? run->unit : unit_of(scene);
    crl_extent *extents = calloc(run->file_count + 1, sizeof *extents);
    circlet_status status = extents ? CIRCLET_OK : refuse(error, CIRCLET_OUT_OF_MEMORY);
    for (size_t i = 0; i < run->file_count && status == CIRCLET_OK; i++) {
        status = read_file(run, i, scene, error, &extents[i]);
    }
    if (status == CIRCLET_OK) {
        crl_note_mixed_units(extents, run->file_count, &run->options);
        status = run->file_count > 0 ? crl_doubt_unmatched(run, scene) : status;
        status = status == CIRCLET_OK ? status : refuse(error, status);
    }
    free(extents);
    return status;
}

static circlet_status read_scene(circlet_scene *scene, const circlet_file *files, size_t count,
                                 const circlet_read_options *options, circlet_error *error,
                                 bool is_quiet_on_doubts) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!scene) {
        return refuse(error, CIRCLET_BAD_ARGUMENT);
    }
    size_t parts = circlet_scene_part_count(scene);
    size_t shapes = circlet_scene_shape_count(scene);
    crl_file_run run;
    circlet_status status = crl_run_start(&run, files, count, options);
    run.is_quiet_on_doubts = is_quiet_on_doubts;
    status = status == CIRCLET_OK ? read_files(&run, scene, error) : refuse(error, status);
    if (status != CIRCLET_OK) {
        circlet_scene_truncate(scene, parts, shapes);
    }
    crl_run_free(&run);
    return status;
}

circlet_status circlet_scene_read(circlet_scene *scene, const circlet_file *files, size_t count,
                                  const circlet_read_options *options, circlet_error *error) {
    CRL_DEFAULT_FLOAT_MODE;
    return read_scene(scene, files, count, options, error, false);
}

circlet_status crl_scene_read_for_check(circlet_scene *scene, const circlet_file *files,
                                        size_t count, const circlet_read_options *options,
                                        circlet_error *error) {
    return read_scene(scene, files, count, options, error, true);
}
