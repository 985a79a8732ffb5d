/* circlet._circlet: the C library for Python, on the stable ABI of Python 3.10.
 *
 * The package's Python code checks what users give and words the errors. This module checks only
 * what keeps memory safe. circlet/_circlet.pyi gives each function's arguments and result.
 *
 * Every function gets a list, `held`, which lasts until it returns and owns all that it makes on
 * the way. The helpers below do nothing once an exception is set, so a function may call several
 * and then ask PyErr_Occurred once. */
#ifndef CIRCLET_PYTHON_MODULE_H
#define CIRCLET_PYTHON_MODULE_H

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030A0000
#include <Python.h>

#include <circlet/read.h>
#include <circlet/simulation.h>

#include <stdbool.h>

/* clang-format off */
#define CRL_EACH_PY_FUNCTION(X)                                                                    \
    /* module.c */   X(check) X(status_message) X(isa_supported) X(dismiss_threads)                \
    /* pairs.c */    X(distance) X(within) X(intersect) X(contacts) X(impact) X(linked)            \
    /* single.c */   X(validate) X(arc_from_points) X(minima) X(curve_distance)                    \
    /* geometry.c */ X(add_shapes) X(add_mesh) X(add_route) X(add_spline) X(add_pieces)            \
                     X(add_geometry) X(place) X(move) X(set_poses) X(pose)                         \
    /* parts.c */    X(scene) X(counts) X(truncate) X(add_part) X(find_part) X(part) X(set_part)   \
                     X(shape) X(bounds) X(mesh_closed)                                             \
    /* search.c */   X(scene_within) X(scene_nearest) X(scene_contacts) X(scene_impacts)           \
    /* read.c */     X(read) X(read_accepted)                                                      \
    /* rules.c */    X(set_traits) X(add_joint) X(add_doubt)                                       \
    /* verdict.c */  X(clearance) X(report)
/* clang-format on */

#define CRL_DECLARE(name) PyObject *crl_py_##name(PyObject *held, PyObject *args);
CRL_EACH_PY_FUNCTION(CRL_DECLARE)
#undef CRL_DECLARE

/* ---- objects.c ------------------------------------------------------------------------------- */

/* Takes over a new reference, or NULL, and returns it. */
PyObject *crl_py_hold(PyObject *held, PyObject *object);
/* Room for as many items as the tuple has, which is not cleared. */
void *crl_py_scratch_for(PyObject *held, PyObject *tuple, size_t size, size_t *count);
/* A tuple of bytes as strings, followed by NULL. */
const char **crl_py_texts(PyObject *held, PyObject *tuple, size_t *count);
/* A new str. Bytes that are not UTF-8 are replaced. */
PyObject *crl_py_string(const char *text);
/* Appends a new reference, or NULL, to a list. */
void crl_py_append(PyObject *list, PyObject *item);

/* Raises "context: cause", as the exception that suits the status, unless one is set already. */
PyObject *crl_py_raise(circlet_status status, const char *context);
PyObject *crl_py_exception_for(circlet_status status);
/* None for CIRCLET_OK; otherwise it raises. */
PyObject *crl_py_done(circlet_status status, const char *context);

/* Converters for "O&". */
int crl_py_to_text(PyObject *bytes_or_none, void *text);
int crl_py_to_options(PyObject *tuple, void *options);
int crl_py_to_scene(PyObject *capsule, void *scene); /* None gives NULL */

/* ---- arrays.c -------------------------------------------------------------------------------- */

typedef enum crl_py_type {
    CRL_PY_DOUBLE,
    CRL_PY_INDEX,
    CRL_PY_CORNER, /* of a face */
    CRL_PY_CODE,
    CRL_PY_SIGN,
    CRL_PY_FLAG,
    CRL_PY_TYPES
} crl_py_type;

bool crl_py_import_numpy(void);

/* As a count of rows: the array decides, and the count is set. */
#define CRL_PY_ANY SIZE_MAX

/* The items of an array of `*rows` times `width`, one after another. None gives NULL. */
const void *crl_py_packed(PyObject *held, PyObject *array, crl_py_type type, size_t width,
                          size_t *rows);
/* Reads a Shapes._flat: the kind, the count and the dict of fields. */
circlet_shapes crl_py_shapes(PyObject *held, PyObject *flat);
circlet_shape crl_py_shape_at(PyObject *held, PyObject *flat, size_t row);
/* Reads a Motion._flatten(): one motion, or `count` of them. */
circlet_motions crl_py_motions(PyObject *held, PyObject *flat, size_t count);

/* A dict of new arrays with the same leading axes. */
typedef struct crl_py_table {
    PyObject *held, *arrays, *shape;
    size_t rows;
} crl_py_table;

crl_py_table crl_py_table_shaped(PyObject *held, PyObject *shape);
crl_py_table crl_py_table_of(PyObject *held, size_t rows);
/* Adds an array, with a last axis unless `width` is 0, and returns its memory. */
void *crl_py_add(const crl_py_table *table, const char *name, crl_py_type type, int width);
void crl_py_add_copy(const crl_py_table *table, const char *name, crl_py_type type, int width,
                     const void *items);
/* Adds an array of points, whose stride is 3. */
void crl_py_add_points(const crl_py_table *table, const char *name, double *xyz[3]);
/* Keeps the first rows of each array. */
void crl_py_shorten(const crl_py_table *table, size_t rows);
/* A new reference to the dict, in which arrays with no axis have become NumPy scalars. */
PyObject *crl_py_finish(const crl_py_table *table);

/* ---- watch.c --------------------------------------------------------------------------------- */

/* A long call that runs without the GIL, and whose callbacks take it back. */
typedef struct crl_py_watch {
    PyObject *progress; /* a callable, None or NULL */
    PyObject *notes;    /* a list, if crl_py_note is used */
    PyThreadState *thread;
    double last_look;
} crl_py_watch;

void crl_py_release(crl_py_watch *watch);
void crl_py_acquire(crl_py_watch *watch);
/* A circlet_progress. It cancels the call if a signal's handler or `progress` raises. The context
 * of these two is the watch. */
int crl_py_progress(void *context, double fraction);
void crl_py_note(void *context, const char *text);

#endif
