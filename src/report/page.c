/* Fills in web/page.html. */
#include "common/float_mode.h"
#include "common/options.h"
#include "io/text/unit_names.h"
#include "report/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The defaults keep a page near the 25 MB that mail services take, and its table quick to sort. */
enum { DEFAULT_ROWS = 5000, DEFAULT_TRIANGLES = 2000000, DEFAULT_SHAPES = 50000 };

static void put_title(crl_report *report) {
    crl_put_text(&report->sink, report->options.title);
}
static void put_version(crl_report *report) {
    crl_put(&report->sink, circlet_version());
}
static void put_style(crl_report *report) {
    crl_put(&report->sink, (const char *)crl_web_style);
}
static void put_three(crl_report *report) {
    crl_put(&report->sink, (const char *)crl_web_three);
}
static void put_script(crl_report *report) {
    crl_put(&report->sink, (const char *)crl_web_script);
}

static const struct {
    const char *name;
    void (*fill)(crl_report *report);
} SLOTS[] = {
    {"{{title}}", put_title},
    {"{{version}}", put_version},
    {"{{style}}", put_style},
    {"{{three}}", put_three},
    {"{{script}}", put_script},
    {"{{verdict}}", crl_report_verdict},
    {"{{facts}}", crl_report_facts},
    {"{{omissions}}", crl_report_omissions},
    {"{{notes}}", crl_report_notes},
    {"{{counts}}", crl_report_counts},
    {"{{tabs}}", crl_report_tabs},
    {"{{unit}}", crl_report_unit},
    {"{{violations}}", crl_report_violations},
    {"{{excused}}", crl_report_excused},
    {"{{doubts}}", crl_report_doubts},
    {"{{model}}", crl_report_model},
};

/* Writes the character or the slot at `at`, and returns its length. */
static size_t put_next(crl_report *report, const char *at) {
    for (size_t i = 0; i < sizeof SLOTS / sizeof *SLOTS; i++) {
        size_t length = strlen(SLOTS[i].name);
        if (strncmp(at, SLOTS[i].name, length) == 0) {
            SLOTS[i].fill(report);
            return length;
        }
    }
    crl_put_bytes(&report->sink, at, 1);
    return 1;
}

static bool has_texts(const char *const *texts, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!texts || !texts[i]) {
            return false;
        }
    }
    return true;
}

static bool has_names(const circlet_clearance_options *check) {
    for (size_t i = 0; i < check->accept_count; i++) {
        if (!check->accept || !check->accept[i].a || !check->accept[i].b) {
            return false;
        }
    }
    for (size_t i = 0; i < check->ignore_count; i++) {
        if (!check->ignore || !check->ignore[i].a || !check->ignore[i].b) {
            return false;
        }
    }
    return true;
}

static bool take_options(crl_report *report, const circlet_report_options *given) {
    circlet_report_options *options = &report->options;
    report->check = (circlet_clearance_options)CIRCLET_CLEARANCE_OPTIONS_INIT;
    *options = (circlet_report_options)CIRCLET_REPORT_OPTIONS_INIT;
    if (!CRL_COPY_OPTIONS(options, given, max_shapes) ||
        !CRL_COPY_OPTIONS(&report->check, options->check, ignore_count)) {
        return false;
    }
    options->title = options->title ? options->title : "Clearance report";
    options->check = &report->check;
    options->max_rows = options->max_rows ? options->max_rows : DEFAULT_ROWS;
    options->max_triangles = options->max_triangles ? options->max_triangles : DEFAULT_TRIANGLES;
    options->max_shapes = options->max_shapes ? options->max_shapes : DEFAULT_SHAPES;
    return has_names(options->check) && has_texts(options->files, options->file_count) &&
           has_texts(options->notes, options->note_count);
}

static bool is_in(const circlet_violation *place, const circlet_scene *scene) {
    size_t parts = circlet_scene_part_count(scene), shapes = circlet_scene_shape_count(scene);
    return circlet_violation_name(place->kind) && place->part_a < parts && place->part_b < parts &&
           place->shape_a < shapes && place->shape_b < shapes;
}

static bool belongs_to(const circlet_clearance *clearance, const circlet_scene *scene) {
    bool good = circlet_scene_shape_count(scene) > 0;
    for (size_t i = 0; i < clearance->count; i++) {
        good &= is_in(&clearance->violations[i], scene);
    }
    for (size_t i = 0; i < clearance->excused_count; i++) {
        good &= is_in(&clearance->excused[i].place, scene);
    }
    return good;
}

/* The scene has been searched as it is now, so a further search does not write to it. */
static circlet_scene *searchable(const crl_report *report) {
    return (circlet_scene *)report->scene;
}

/* A result with one row for each pair hides the other places, so the check is made again. That is
 * kept only if it finds what the first counted, since the options may not be those of the check. */
static circlet_status find_every_place(crl_report *report) {
    size_t places = 0;
    for (size_t i = 0; i < report->clearance->count; i++) {
        places += report->clearance->places[i];
    }
    if (report->check.places || places == report->clearance->count) {
        return CIRCLET_OK;
    }
    circlet_clearance_options again = report->check;
    again.places = 1;
    again.progress = NULL;
    circlet_status status =
        circlet_scene_clearance(searchable(report), &again, &report->by_place, NULL);
    if (status == CIRCLET_OK && report->by_place->count == places) {
        report->clearance = report->by_place;
        report->check.places = 1;
    }
    return status;
}

/* The one unit that the parts declare, if it has a name. */
static const char *unit_of(const circlet_scene *scene) {
    double unit = 0;
    for (size_t part = 0; part < circlet_scene_part_count(scene); part++) {
        circlet_properties properties = CIRCLET_PROPERTIES_INIT;
        circlet_scene_properties(scene, part, &properties);
        if (unit > 0 && properties.unit > 0 && properties.unit != unit) {
            return NULL;
        }
        unit = fmax(unit, properties.unit);
    }
    for (const char *const *name = crl_run_units; *name; name++) {
        if (crl_unit_named(*name, strlen(*name)) == unit) {
            return *name;
        }
    }
    return NULL;
}

static circlet_status gather(crl_report *report) {
    circlet_status status = find_every_place(report);
    report->violation_count = crl_report_listed(report, report->clearance->count);
    report->row_count =
        report->violation_count + crl_report_listed(report, report->clearance->excused_count);
    report->unit = unit_of(report->scene);
    circlet_scene_bounds(report->scene, CIRCLET_NO_INDEX, report->low, report->high);
    for (int axis = 0; axis < 3; axis++) {
        report->size = hypot(report->size, report->high[axis] - report->low[axis]);
    }
    if (status != CIRCLET_OK || !crl_report_has_view()) {
        return status;
    }
    report->flat_ends = malloc(circlet_scene_shape_count(report->scene));
    status = report->flat_ends ? circlet_scene_flat_ends(searchable(report), report->flat_ends)
                               : CIRCLET_OUT_OF_MEMORY;
    return status == CIRCLET_OK ? crl_report_select(report) : status;
}

circlet_status circlet_report_write(const circlet_scene *scene, const circlet_clearance *clearance,
                                    const circlet_report_options *options,
                                    circlet_report_writer write, void *context) {
    CRL_DEFAULT_FLOAT_MODE;
    crl_report report = {
        .scene = scene, .clearance = clearance, .sink = {.write = write, .context = context}};
    if (!scene || !clearance || !write || !take_options(&report, options) ||
        !belongs_to(clearance, scene)) {
        return CIRCLET_BAD_ARGUMENT;
    }
    report.status = gather(&report);
    const char *at = (const char *)crl_web_page;
    while (*at && report.status == CIRCLET_OK && !report.sink.failed) {
        at += put_next(&report, at);
    }
    crl_sink_flush(&report.sink);
    for (int layer = 0; layer < CRL_LAYERS; layer++) {
        free(report.layer[layer].items);
    }
    free(report.flat_ends);
    circlet_clearance_free(report.by_place);
    return report.sink.failed ? CIRCLET_CANCELLED : report.status;
}
