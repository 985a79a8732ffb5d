/* The clearance check, its rows and its report. */
#include "module.h"

#include <circlet/report.h>

static const char CLEARANCE[] = "circlet_clearance";

typedef struct check {
    circlet_options batch;
    circlet_clearance_options options;
} check;

/* Reads a tuple from _options.for_check. */
static bool read_check(PyObject *held, PyObject *tuple, check *job) {
    circlet_clearance_options *options = &job->options;
    *options = (circlet_clearance_options)CIRCLET_CLEARANCE_OPTIONS_INIT;
    options->batch = &job->batch;
    PyObject *patterns = NULL;
    PyObject *rows = NULL;
    if (!PyArg_ParseTuple(tuple, "pO&dddOppddO", &options->self, crl_py_to_options, &job->batch,
                          &options->minimum, &options->trim_ends, &options->joint_tolerance,
                          &patterns, &options->places, &options->allow_touch, &options->touch,
                          &options->joint_reach, &rows)) {
        return false;
    }
    circlet_ignore *ignore =
        crl_py_scratch_for(held, patterns, sizeof *ignore, &options->ignore_count);
    for (size_t i = 0; i < options->ignore_count && !PyErr_Occurred(); i++) {
        PyArg_ParseTuple(PyTuple_GetItem(patterns, (Py_ssize_t)i), "yy", &ignore[i].a,
                         &ignore[i].b);
    }
    circlet_acceptance *accept =
        crl_py_scratch_for(held, rows, sizeof *accept, &options->accept_count);
    for (size_t i = 0; i < options->accept_count && !PyErr_Occurred(); i++) {
        circlet_acceptance *row = &accept[i];
        PyArg_ParseTuple(PyTuple_GetItem(rows, (Py_ssize_t)i), "yy(ddd)ddyy", &row->a, &row->b,
                         &row->point[0], &row->point[1], &row->point[2], &row->gap, &row->depth,
                         &row->comment, &row->status);
    }
    options->ignore = ignore;
    options->accept = accept;
    return !PyErr_Occurred();
}

static PyObject *name_of(const circlet_scene *scene, size_t part) {
    circlet_part_info info = {.name = NULL};
    if (part != CIRCLET_NO_INDEX) {
        circlet_scene_part(scene, part, &info);
    }
    return info.name && !*info.name ? PyUnicode_FromFormat("part %zu", part)
                                    : crl_py_string(info.name);
}

static PyObject *source_of(const circlet_scene *scene, size_t shape) {
    circlet_shape_info info = {.source_label = ""};
    circlet_scene_shape(scene, shape, &info);
    return PyUnicode_FromFormat("%s %zu", info.source_label, info.source_number);
}

static PyObject *row_of(const circlet_scene *scene, const circlet_violation *place,
                        const char *status, size_t places, double depth) {
    return Py_BuildValue("(NNsdd(ddd)(ddd)NN)nd", name_of(scene, place->part_a),
                         name_of(scene, place->part_b), status, place->gap, place->required,
                         place->a[0], place->a[1], place->a[2], place->b[0], place->b[1],
                         place->b[2], source_of(scene, place->shape_a),
                         source_of(scene, place->shape_b), (Py_ssize_t)places, depth);
}

/* The verdict, and the lists of violations, excused places and doubts. */
static PyObject *findings(PyObject *held, const circlet_scene *scene,
                          const circlet_clearance *found) {
    PyObject *violations = crl_py_hold(held, PyList_New(0));
    PyObject *excused = crl_py_hold(held, PyList_New(0));
    PyObject *doubts = crl_py_hold(held, PyList_New(0));
    for (size_t i = 0; i < found->count && !PyErr_Occurred(); i++) {
        const circlet_violation *place = &found->violations[i];
        crl_py_append(violations, row_of(scene, place, circlet_violation_name(place->kind),
                                         found->places[i], found->depths[i]));
    }
    for (size_t i = 0; i < found->excused_count && !PyErr_Occurred(); i++) {
        const circlet_excused *row = &found->excused[i];
        crl_py_append(excused, row_of(scene, &row->place, circlet_excuse_name(row->excuse),
                                      row->places, row->depth));
    }
    for (size_t i = 0; i < found->doubt_count && !PyErr_Occurred(); i++) {
        const circlet_doubt *doubt = &found->doubts[i];
        crl_py_append(doubts,
                      Py_BuildValue("sNNNNN", circlet_doubt_name(doubt->kind),
                                    name_of(scene, doubt->part), name_of(scene, doubt->other),
                                    crl_py_string(doubt->source), crl_py_string(doubt->text),
                                    crl_py_string(doubt->remedy)));
    }
    return Py_BuildValue("sOOO", circlet_verdict_name(found->verdict), violations, excused, doubts);
}

static void free_clearance(PyObject *capsule) {
    circlet_clearance_free(PyCapsule_GetPointer(capsule, CLEARANCE));
}

PyObject *crl_py_clearance(PyObject *held, PyObject *args) {
    circlet_scene *scene = NULL;
    PyObject *settings = NULL;
    crl_py_watch watch = {.notes = crl_py_hold(held, PyList_New(0))};
    check job;
    if (!PyArg_ParseTuple(args, "O&OO", crl_py_to_scene, &scene, &settings, &watch.progress) ||
        !read_check(held, settings, &job)) {
        return NULL;
    }
    job.options.progress = crl_py_progress;
    job.options.context = &watch;
    circlet_clearance *found = NULL;
    crl_py_release(&watch);
    circlet_status status = circlet_scene_clearance(scene, &job.options, &found, NULL);
    circlet_clearance_notes(scene, &job.options, found, crl_py_note, &watch);
    crl_py_acquire(&watch);
    PyObject *capsule =
        found && !PyErr_Occurred() ? PyCapsule_New(found, CLEARANCE, free_clearance) : NULL;
    if (!capsule) {
        circlet_clearance_free(found);
        return crl_py_raise(status, "clearance");
    }
    return Py_BuildValue("NON", capsule, watch.notes, findings(held, scene, found));
}

typedef struct page {
    crl_py_watch watch;
    PyObject *write;
} page;

static int write_bytes(void *context, const char *bytes, size_t size) {
    page *to = context;
    crl_py_acquire(&to->watch);
    if (!PyErr_Occurred() && PyErr_CheckSignals() == 0) {
        Py_XDECREF(PyObject_CallFunction(to->write, "y#", bytes, (Py_ssize_t)size));
    }
    bool raised = PyErr_Occurred();
    crl_py_release(&to->watch);
    return raised;
}

PyObject *crl_py_report(PyObject *held, PyObject *args) {
    circlet_scene *scene = NULL;
    PyObject *capsule = NULL;
    PyObject *settings = NULL;
    PyObject *files = NULL;
    PyObject *notes = NULL;
    circlet_report_options options = CIRCLET_REPORT_OPTIONS_INIT;
    page to = {0};
    check job;
    if (!PyArg_ParseTuple(args, "O&OOyOOnnnO", crl_py_to_scene, &scene, &capsule, &settings,
                          &options.title, &files, &notes, &options.max_rows, &options.max_triangles,
                          &options.max_shapes, &to.write) ||
        !read_check(held, settings, &job)) {
        return NULL;
    }
    const circlet_clearance *found = PyCapsule_GetPointer(capsule, CLEARANCE);
    options.check = &job.options;
    options.files = crl_py_texts(held, files, &options.file_count);
    options.notes = crl_py_texts(held, notes, &options.note_count);
    if (PyErr_Occurred()) {
        return NULL;
    }
    crl_py_release(&to.watch);
    circlet_status status = circlet_report_write(scene, found, &options, write_bytes, &to);
    crl_py_acquire(&to.watch);
    return crl_py_done(status, "the report");
}
