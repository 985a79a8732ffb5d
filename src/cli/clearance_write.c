/* The rows, the report and the verdict of `circlet clearance`. */
#include "cli/clearance.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "report/web.h"

#include <circlet/report.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const FULL_COLUMNS[] = {
    "part_a", "part_b", "status", "gap",      "required", "ax",     "ay",    "az",
    "bx",     "by",     "bz",     "source_a", "source_b", "places", "depth", NULL};
/* A terminal gets one rounded place instead of two points, so that a row fits on a line. */
static const char *const SHORT_COLUMNS[] = {"part_a",   "part_b", "status",   "gap",
                                            "required", "at",     "source_a", "source_b",
                                            "places",   "depth",  NULL};

/* A label, which holds a path, and a number. */
enum { SOURCE_SIZE = 1200 };

/* "wires.csv line 12" */
static void describe_source(const circlet_scene *scene, size_t shape, char text[SOURCE_SIZE]) {
    circlet_shape_info info = {.source_label = ""};
    circlet_scene_shape(scene, shape, &info);
    snprintf(text, SOURCE_SIZE, "%s %zu", info.source_label, info.source_number);
}

/* How a terminal table is shortened. */
typedef struct short_form {
    int decimals;  /* of a place */
    size_t folder; /* the length of the folder that all inputs share */
} short_form;

static size_t shared_folder(const crl_clearance_request *request) {
    const char *first = request->files[0].path;
    size_t length = strlen(first);
    for (size_t i = 1; i < request->file_count; i++) {
        while (strncmp(first, request->files[i].path, length) != 0) {
            length--;
        }
    }
    while (length > 0 && first[length - 1] != '/') {
        length--;
    }
    return length;
}

/* Enough for a hundredth of the scene's size or better, which finds the spot. */
static int place_decimals(const circlet_scene *scene) {
    enum { MOST = 12 };
    double low[3] = {0};
    double high[3] = {0};
    circlet_scene_bounds(scene, CIRCLET_NO_INDEX, low, high);
    double size = hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
    return size > 0 ? (int)fmin(MOST, fmax(0, 2 - floor(log10(size)))) : 3;
}

static void write_place(crl_rows *rows, const circlet_violation *violation, int decimals) {
    char text[400]; /* three numbers up to 1e100 */
    double unit = pow(10, decimals);
    double at[3];
    for (int k = 0; k < 3; k++) {
        /* Adding zero turns -0 into 0. */
        at[k] = round((violation->a[k] + violation->b[k]) / 2 * unit) / unit + 0.0;
    }
    snprintf(text, sizeof text, "%.*f %.*f %.*f", decimals, at[0], decimals, at[1], decimals,
             at[2]);
    crl_rows_text(rows, text);
}

/* `brief` is NULL for the full columns. */
static void write_row(crl_rows *rows, const circlet_scene *scene, const circlet_excused *row,
                      const char *status, const short_form *brief) {
    const circlet_violation *violation = &row->place;
    crl_rows_text(rows, crl_name_of_part(scene, violation->part_a));
    crl_rows_text(rows, crl_name_of_part(scene, violation->part_b));
    crl_rows_text(rows, status);
    crl_rows_number(rows, violation->gap);
    crl_rows_number(rows, violation->required);
    if (brief) {
        write_place(rows, violation, brief->decimals);
    }
    for (int k = 0; !brief && k < 6; k++) {
        crl_rows_number(rows, k < 3 ? violation->a[k] : violation->b[k - 3]);
    }
    for (int side = 0; side < 2; side++) {
        char text[SOURCE_SIZE];
        describe_source(scene, side ? violation->shape_b : violation->shape_a, text);
        crl_rows_text(rows, text + (brief && brief->folder < strlen(text) ? brief->folder : 0));
    }
    crl_rows_count(rows, row->places);
    crl_rows_number(rows, row->depth);
}

static bool write_rows(const crl_clearance_request *request, const crl_clearance_result *result) {
    bool is_table = request->common.format == CRL_FORMAT_TABLE;
    crl_rows *rows = crl_rows_open(&request->common, is_table ? SHORT_COLUMNS : FULL_COLUMNS);
    if (!rows) {
        return false;
    }
    short_form brief = {is_table ? place_decimals(result->scene) : 0, shared_folder(request)};
    const circlet_clearance *clearance = result->clearance;
    for (size_t i = 0; i < clearance->count && !crl_rows_failed(rows); i++) {
        circlet_excused row = {.place = clearance->violations[i],
                               .places = clearance->places[i],
                               .depth = clearance->depths[i]};
        write_row(rows, result->scene, &row, circlet_violation_name(row.place.kind),
                  is_table ? &brief : NULL);
    }
    for (size_t i = 0; request->excused && i < clearance->excused_count && !crl_rows_failed(rows);
         i++) {
        const circlet_excused *row = &clearance->excused[i];
        write_row(rows, result->scene, row, circlet_excuse_name(row->excuse),
                  is_table ? &brief : NULL);
    }
    return crl_rows_commit(rows);
}

static int write_bytes(void *stream, const char *bytes, size_t size) {
    return fwrite(bytes, 1, size, stream) != size;
}

static bool draft_report(const crl_clearance_request *request, const crl_clearance_result *result,
                         crl_output *output) {
    const char **paths = calloc(request->file_count, sizeof *paths);
    if (!paths) {
        return crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    }
    for (size_t i = 0; i < request->file_count; i++) {
        paths[i] = request->files[i].path;
    }
    circlet_report_options options = CIRCLET_REPORT_OPTIONS_INIT;
    options.check = &request->check;
    options.files = paths;
    options.file_count = request->file_count;
    options.notes = result->notes;
    options.note_count = result->note_count;
    if (!crl_report_has_view()) {
        crl_remark("the report has no 3D view, because " CRL_WHY_NO_VIEW);
    }
    bool good = crl_output_open(output, request->report);
    if (good) {
        circlet_status status = circlet_report_write(result->scene, result->clearance, &options,
                                                     write_bytes, output->stream);
        good = crl_output_flush(output) && (status == CIRCLET_OK || crl_complain_of_status(status));
    }
    free(paths);
    return good;
}

/* The verdict ends a table on standard output. Anywhere else it would spoil the data. */
static bool write_verdict(const crl_clearance_request *request,
                          const crl_clearance_result *result) {
    if (request->common.format != CRL_FORMAT_TABLE || request->common.output) {
        crl_print_verdict(stderr, result);
        return true;
    }
    if (result->clearance->count > 0 ||
        (request->excused && result->clearance->excused_count > 0)) {
        putchar('\n');
    }
    crl_print_verdict(stdout, result);
    return crl_standard_output_flush();
}

bool crl_clearance_write(const crl_clearance_request *request, const crl_clearance_result *result) {
    crl_output report = {0};
    bool good = (!request->report || draft_report(request, result, &report)) &&
                write_rows(request, result) && write_verdict(request, result) &&
                (!request->report || crl_output_commit(&report));
    crl_output_discard(&report);
    return good;
}
