/* circlet info */
#include "cli/batch.h"
#include "cli/reading.h"
#include "cli/summary.h"
#include "io/read.h"

#include <math.h>
#include <stdlib.h>

enum { ARRAY_BLOCK_ROWS = 4096, BOUND_COLUMNS = 6 };

static const crl_flag FLAGS[] = {CRL_KINDS_FLAG, {NULL, NULL, NULL}};

typedef struct described {
    const char *path; /* once it is open, the name that messages use */
    crl_summary *summary;
    size_t untold_rows; /* of an array whose kind was not given */
} described;

typedef struct info {
    crl_common common;
    crl_batch_arguments kinds;
    crl_reading reading;
    crl_file_run models;
    circlet_file *inputs;
    described *files;
    size_t count;
    size_t arrays; /* seen so far */
} info;

static bool take_argument(void *context, int flag, const char *value) {
    info *run = context;
    if (flag >= CRL_SHARED_FLAG) {
        return crl_reading_take(&run->reading, &run->common.read, flag, value);
    }
    if (flag != CRL_OPERAND) {
        return crl_batch_take_kinds(&run->kinds, "--kinds", value, ',');
    }
    run->inputs[run->count].path = value;
    run->files[run->count++].path = value;
    return true;
}

static int describe_build(const crl_common *common) {
    static const char *const NAMES[] = {"version", "isa", "available", "threads", NULL};
    crl_rows *rows = crl_rows_open(common, NAMES);
    if (rows) {
        char available[CRL_ISA_LIST];
        crl_list_isas(available);
        circlet_isa isa = common->compute.isa;
        crl_rows_text(rows, circlet_version());
        crl_rows_text(rows, circlet_isa_name(isa == CIRCLET_ISA_AUTO ? circlet_isa_best() : isa));
        crl_rows_text(rows, available);
        crl_rows_count(rows, (size_t)circlet_thread_count(&common->compute));
    }
    return crl_rows_finish(rows, rows != NULL);
}

static bool add_array(crl_summary *summary, const crl_input *input) {
    crl_columns columns;
    bool good = crl_columns_allocate(&columns, ARRAY_BLOCK_ROWS);
    for (size_t first = 0; good && first < input->count; first += ARRAY_BLOCK_ROWS) {
        size_t left = input->count - first;
        size_t count = left < ARRAY_BLOCK_ROWS ? left : ARRAY_BLOCK_ROWS;
        good = crl_input_load(input, first, count, &columns) &&
               crl_input_check(input, first, count, &columns);
        for (size_t i = 0; good && i < count; i++) {
            circlet_shape shape = crl_columns_get(&columns, i, input->kind);
            good = crl_summary_add(summary, "", &shape) ||
                   crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
        }
    }
    crl_columns_free(&columns);
    return good;
}

/* Each file has a scene of its own, so that its parts keep their names. */
static bool add_model(info *run, described *file, crl_input *input) {
    circlet_scene *scene = circlet_scene_create();
    size_t index = (size_t)(file - run->files);
    circlet_status status = scene ? crl_run_read(&run->models, index, &input->source, scene)
                                  : crl_fail_memory(&input->source);
    if (status == CIRCLET_OK && !crl_summary_add_scene(file->summary, scene)) {
        status = crl_fail_memory(&input->source);
    }
    circlet_scene_free(scene);
    return status == CIRCLET_OK || crl_complain_of_file(&input->error);
}

static bool read_opened(info *run, described *file, crl_input *input) {
    if (!crl_is_npy(&input->source)) {
        return add_model(run, file, input);
    }
    if (run->kinds.kinds_given) {
        return crl_input_read(input, &run->kinds.kind[run->arrays++ > 0]) &&
               add_array(file->summary, input);
    }
    if (crl_npy_open(&input->source, &input->array) != CIRCLET_OK) {
        return crl_complain_of_file(&input->error);
    }
    file->untold_rows = input->array.rows;
    crl_remark("%s: the array has %zu columns; name its kind with --kinds to check it and get its "
               "bounds",
               input->source.name, input->array.columns);
    return true;
}

static bool read_file(info *run, described *file) {
    file->summary = crl_summary_new();
    if (!file->summary) {
        return crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    }
    crl_input input;
    bool good =
        crl_input_open(&input, file->path, &run->common.read) && read_opened(run, file, &input);
    file->path = input.source.name;
    crl_input_close(&input);
    return good;
}

static void write_file(const described *file, crl_rows *rows) {
    crl_summary_write(file->summary, file->path, rows);
    if (file->untold_rows) {
        crl_rows_text(rows, file->path);
        crl_rows_text(rows, "");
        crl_rows_text(rows, "");
        crl_rows_count(rows, file->untold_rows);
        for (int k = 0; k < BOUND_COLUMNS; k++) {
            crl_rows_number(rows, NAN);
        }
        crl_rows_text(rows, "");
    }
}

static int describe_files(info *run) {
    crl_rows *rows = crl_rows_open(&run->common, crl_summary_names);
    circlet_status status = crl_run_start(&run->models, run->inputs, run->count, &run->common.read);
    bool good = rows && (status == CIRCLET_OK || crl_complain_of_status(status));
    run->models.rows_share_part = true;
    for (size_t i = 0; good && i < run->count; i++) {
        good = read_file(run, &run->files[i]);
    }
    for (size_t i = 0; i < run->count; i++) {
        if (good) {
            write_file(&run->files[i], rows);
        }
        crl_summary_free(run->files[i].summary);
    }
    crl_run_free(&run->models);
    return crl_rows_finish(rows, good);
}

static int run_info(int argc, char **argv) {
    info run = {.inputs = calloc((size_t)argc, sizeof *run.inputs),
                .files = calloc((size_t)argc, sizeof *run.files)};
    int status = CRL_EXIT_ERROR;
    if (!run.inputs || !run.files) {
        crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    } else if (crl_parse_arguments(&crl_info_command, argc, argv, &run.common, take_argument,
                                   &run) &&
               crl_reading_scale(&run.reading, run.inputs, run.count)) {
        status = run.count ? describe_files(&run) : describe_build(&run.common);
    }
    crl_reading_free(&run.reading);
    free(run.inputs);
    free(run.files);
    return status;
}

const crl_command crl_info_command = {
    .name = "info",
    .summary = "the version and instruction sets, or what files hold",
    .usage = "[FILE]... [OPTION]...",
    .description =
        "Without files, gives the version, the instruction set in use and those that run\n"
        "here. With files of any sort that circlet reads, checks them and gives the count\n"
        "and the bounds of each kind of shape in each part, and whether a mesh is closed.\n",
    .examples = "  circlet info\n"
                "  circlet info routes.csv housing.stl\n",
    .flags = FLAGS,
    .shared_flags = crl_reading_flags,
    .run = run_info};
