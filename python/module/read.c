/* Reading files into a scene. */
#include "module.h"

#include "io/accept.h"
#include "io/read.h"

static PyObject *item(PyObject *tuple, size_t index) {
    return PyTuple_GetItem(tuple, (Py_ssize_t)index);
}

/* Reads a tuple from _options.for_reading. */
static circlet_read_options read_options(PyObject *held, PyObject *tuple, crl_py_watch *watch) {
    circlet_read_options options = CIRCLET_READ_OPTIONS_INIT;
    PyObject *sizes = NULL;
    PyObject *columns = NULL;
    PyObject *converter = NULL;
    if (!PyArg_ParseTuple(tuple, "iO&OOO&dddipO", &options.decimal_mark, crl_py_to_text,
                          &options.encoding, &sizes, &columns, crl_py_to_text, &options.sheet,
                          &options.unit, &options.insulation, &options.mesh_tolerance,
                          &options.flange_class, &options.bodies, &converter)) {
        return options;
    }
    options.note = crl_py_note;
    options.context = watch;
    options.pipe_size_count = CRL_PY_ANY;
    options.pipe_sizes = crl_py_packed(held, sizes, CRL_PY_DOUBLE, 2, &options.pipe_size_count);
    circlet_column_alias *aliases =
        crl_py_scratch_for(held, columns, sizeof *aliases, &options.column_count);
    for (size_t i = 0; i < options.column_count && !PyErr_Occurred(); i++) {
        PyArg_ParseTuple(item(columns, i), "yy", &aliases[i].header, &aliases[i].name);
    }
    options.columns = aliases;
    size_t words = 0;
    options.converter = crl_py_texts(held, converter, &words);
    return options;
}

static PyObject *raise_error(circlet_status status, const circlet_error *error) {
    char text[2 * sizeof *error];
    circlet_error_format(error, text, sizeof text);
    return PyErr_Occurred() ? NULL : PyErr_Format(crl_py_exception_for(status), "%s", text);
}

PyObject *crl_py_read(PyObject *held, PyObject *args) {
    circlet_scene *scene = NULL;
    PyObject *given = NULL;
    PyObject *settings = NULL;
    int for_check = 0;
    if (!PyArg_ParseTuple(args, "O&OOp", crl_py_to_scene, &scene, &given, &settings, &for_check)) {
        return NULL;
    }
    crl_py_watch watch = {0};
    circlet_read_options options = read_options(held, settings, &watch);
    size_t count = 0;
    circlet_file *files = crl_py_scratch_for(held, given, sizeof *files, &count);
    for (size_t i = 0; i < count && !PyErr_Occurred(); i++) {
        PyArg_ParseTuple(item(given, i), "ydpO&", &files[i].path, &files[i].scale,
                         &files[i].against, crl_py_to_text, &files[i].stem);
    }
    watch.notes = crl_py_hold(held, PyList_New(0));
    if (PyErr_Occurred()) {
        return NULL;
    }
    circlet_error error;
    crl_py_release(&watch);
    circlet_status status = (for_check ? crl_scene_read_for_check
                                       : circlet_scene_read)(scene, files, count, &options, &error);
    crl_py_acquire(&watch);
    return status == CIRCLET_OK ? Py_NewRef(watch.notes) : raise_error(status, &error);
}

PyObject *crl_py_read_accepted(PyObject *held, PyObject *args) {
    const char *path = NULL;
    circlet_read_options options = CIRCLET_READ_OPTIONS_INIT;
    if (!PyArg_ParseTuple(args, "yO&", &path, crl_py_to_text, &options.encoding)) {
        return NULL;
    }
    crl_accepted accepted = {0};
    circlet_error error;
    circlet_status status = crl_accepted_read(&accepted, path, &options, &error);
    PyObject *rows =
        status == CIRCLET_OK ? crl_py_hold(held, PyList_New(0)) : raise_error(status, &error);
    for (size_t i = 0; i < accepted.rows.count && !PyErr_Occurred(); i++) {
        const circlet_acceptance *row = &accepted.rows.at[i];
        crl_py_append(rows, Py_BuildValue("yy(ddd)ddyy", row->a, row->b, row->point[0],
                                          row->point[1], row->point[2], row->gap, row->depth,
                                          row->comment, row->status ? row->status : ""));
    }
    crl_accepted_free(&accepted);
    return Py_XNewRef(rows);
}
