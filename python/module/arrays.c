/* NumPy arrays. The buffer protocol is not in the stable ABI of Python 3.10, and NumPy's array
 * interface protocol costs as much for each array as solving a pair does. So this reads the head of
 * the array object, as every extension built on NumPy's headers does, and needs none to build. */
#include "module.h"

#include "common/kinds.h"

/* The start of PyArrayObject, which is part of NumPy's ABI. The import checks it. */
typedef struct array_head {
    PyObject object;
    void *data;
    int dimensions;
    const Py_intptr_t *shape, *strides;
    PyObject *base, *dtype;
    int flags;
} array_head;

enum { CONTIGUOUS = 0x1, ALIGNED = 0x100 };

static const struct {
    char kind;
    int size;
} TYPES[CRL_PY_TYPES] = {
    [CRL_PY_DOUBLE] = {'f', sizeof(double)},
    [CRL_PY_INDEX] = {'i', sizeof(size_t)},
    [CRL_PY_CORNER] = {'u', sizeof(uint32_t)},
    [CRL_PY_CODE] = {'u', 1},
    [CRL_PY_SIGN] = {'i', 1},
    [CRL_PY_FLAG] = {'b', 1},
};

static struct {
    PyObject *ndarray;
    PyObject *empty;
    PyObject *dtype[CRL_PY_TYPES];
} numpy;

static bool check_layout(void) {
    PyObject *array = PyObject_CallFunction(numpy.empty, "(ii)O", 2, 3, numpy.dtype[CRL_PY_DOUBLE]);
    const array_head *head = (const array_head *)array;
    bool known = head && head->dimensions == 2 && head->dtype == numpy.dtype[CRL_PY_DOUBLE] &&
                 head->shape[1] == 3 && head->strides[1] == sizeof(double) &&
                 (head->flags & CONTIGUOUS) && (head->flags & ALIGNED);
    if (head && !known) {
        PyErr_SetString(PyExc_ImportError, "this NumPy lays its arrays out in an unknown way");
    }
    Py_XDECREF(array);
    return known;
}

bool crl_py_import_numpy(void) {
    PyObject *module = PyImport_ImportModule("numpy");
    numpy.ndarray = module ? PyObject_GetAttrString(module, "ndarray") : NULL;
    numpy.empty = numpy.ndarray ? PyObject_GetAttrString(module, "empty") : NULL;
    for (int type = 0; type < CRL_PY_TYPES && !PyErr_Occurred(); type++) {
        PyObject *code = PyUnicode_FromFormat("%c%d", TYPES[type].kind, TYPES[type].size);
        numpy.dtype[type] = PyObject_CallMethod(module, "dtype", "N", code);
    }
    Py_XDECREF(module);
    return !PyErr_Occurred() && check_layout();
}

static const array_head *head_of(PyObject *array) {
    if (array && PyObject_TypeCheck(array, (PyTypeObject *)numpy.ndarray)) {
        return (const array_head *)array;
    }
    if (array) {
        PyErr_SetString(PyExc_TypeError, "a NumPy array is needed");
    }
    return NULL;
}

/* The array itself if it has this type and these flags, or else a copy that does. */
static const array_head *read_as(PyObject *held, PyObject *array, crl_py_type type, int flags) {
    /* Held, since another thread may take it out of its dict while the GIL is released. */
    const array_head *head = PyErr_Occurred() ? NULL : head_of(crl_py_hold(held, Py_NewRef(array)));
    flags |= ALIGNED;
    if (!head || ((head->flags & flags) == flags &&
                  PyObject_RichCompareBool(head->dtype, numpy.dtype[type], Py_EQ) == 1)) {
        return head;
    }
    return head_of(
        crl_py_hold(held, PyObject_CallMethod(array, "astype", "Os", numpy.dtype[type], "C")));
}

static size_t size_of(const array_head *array) {
    size_t size = 1;
    for (int axis = 0; axis < array->dimensions; axis++) {
        size *= (size_t)array->shape[axis];
    }
    return size;
}

static void refuse_size(void) {
    PyErr_SetString(PyExc_ValueError, "an array does not have the shape that it should");
}

const void *crl_py_packed(PyObject *held, PyObject *array, crl_py_type type, size_t width,
                          size_t *rows) {
    const array_head *found = array == Py_None ? NULL : read_as(held, array, type, CONTIGUOUS);
    if (*rows == CRL_PY_ANY) {
        *rows = found ? size_of(found) / width : 0;
    }
    if (found && size_of(found) != *rows * width) {
        refuse_size();
    }
    return found ? found->data : NULL;
}

/* Points `width` columns into an array with one row or `rows`, and returns their stride. Doubles
 * are read in place. */
static ptrdiff_t point_columns(PyObject *held, PyObject *array, int width, size_t rows,
                               const double **columns) {
    const array_head *found = read_as(held, array, CRL_PY_DOUBLE, 0);
    if (!found) {
        return 0;
    }
    int leading = found->dimensions - (width > 1);
    size_t length = leading == 1 ? (size_t)found->shape[0] : 1;
    if (leading < 0 || leading > 1 || (width > 1 && found->shape[leading] != width) ||
        (length != 1 && length != rows)) {
        refuse_size();
        return 0;
    }
    ptrdiff_t across = width > 1 ? found->strides[leading] / (ptrdiff_t)sizeof(double) : 0;
    for (int k = 0; k < width; k++) {
        columns[k] = (const double *)found->data + k * across;
    }
    ptrdiff_t stride = length > 1 ? found->strides[0] / (ptrdiff_t)sizeof(double) : 0;
    return stride ? stride : CIRCLET_STRIDE_SHARED;
}

circlet_shapes crl_py_shapes(PyObject *held, PyObject *flat) {
    int kind = 0;
    Py_ssize_t count = 0;
    PyObject *fields = NULL;
    if (PyErr_Occurred() || !PyArg_ParseTuple(flat, "inO!", &kind, &count, &PyDict_Type, &fields)) {
        return (circlet_shapes){0};
    }
    circlet_shapes shapes = {.kind = kind, .count = (size_t)count};
    int columns = circlet_column_count(kind);
    Py_ssize_t position = 0;
    PyObject *field = NULL;
    int k = 0;
    while (k < columns && PyDict_Next(fields, &position, NULL, &field)) {
        int role = CRL_KINDS[kind].column[k].role;
        int width = role == CRL_COORDINATE || role == CRL_DIRECTION ? 3 : 1;
        ptrdiff_t stride = point_columns(held, field, width, shapes.count, &shapes.column[k]);
        while (width-- > 0) {
            shapes.stride[k++] = stride;
        }
    }
    if (k < columns) {
        refuse_size();
    } else if (PyDict_Next(fields, &position, NULL, &field)) {
        shapes.tube_stride = point_columns(held, field, 1, shapes.count, &shapes.tube);
    }
    return shapes;
}

static double value_at(const double *column, ptrdiff_t stride, size_t row) {
    return column ? column[stride == CIRCLET_STRIDE_SHARED ? 0 : (ptrdiff_t)row * stride] : 0;
}

circlet_shape crl_py_shape_at(PyObject *held, PyObject *flat, size_t row) {
    circlet_shapes shapes = crl_py_shapes(held, flat);
    circlet_shape shape = {.kind = shapes.kind};
    if (row >= shapes.count) {
        crl_py_raise(CIRCLET_BAD_INDEX, "shapes");
    }
    if (!PyErr_Occurred()) {
        for (int k = 0; k < CIRCLET_MAX_COLUMNS; k++) {
            shape.value[k] = value_at(shapes.column[k], shapes.stride[k], row);
        }
        shape.tube = value_at(shapes.tube, shapes.tube_stride, row);
    }
    return shape;
}

circlet_motions crl_py_motions(PyObject *held, PyObject *flat, size_t count) {
    circlet_motions motions = {0};
    PyObject *given[3] = {Py_None, Py_None, Py_None};
    if (!PyErr_Occurred() &&
        PyArg_ParseTuple(flat, "nOOO", &motions.count, &given[0], &given[1], &given[2]) &&
        motions.count != 1 && motions.count != count) {
        crl_py_raise(CIRCLET_COUNT_MISMATCH, "the motions");
    }
    const double **columns[3] = {motions.velocity, motions.spin, motions.pivot};
    ptrdiff_t *strides[3] = {&motions.velocity_stride, &motions.spin_stride, &motions.pivot_stride};
    for (int k = 0; k < 3; k++) {
        if (given[k] != Py_None) {
            *strides[k] = point_columns(held, given[k], 3, motions.count, columns[k]);
        }
    }
    return motions;
}

crl_py_table crl_py_table_shaped(PyObject *held, PyObject *shape) {
    crl_py_table table = {held, PyErr_Occurred() ? NULL : crl_py_hold(held, PyDict_New()), shape,
                          1};
    for (Py_ssize_t axis = 0; table.arrays && axis < PyTuple_Size(shape); axis++) {
        table.rows *= PyLong_AsSize_t(PyTuple_GetItem(shape, axis));
    }
    return table;
}

crl_py_table crl_py_table_of(PyObject *held, size_t rows) {
    return crl_py_table_shaped(held, crl_py_hold(held, Py_BuildValue("(n)", (Py_ssize_t)rows)));
}

static PyObject *with_axis(PyObject *held, PyObject *shape, int width) {
    Py_ssize_t axes = PyTuple_Size(shape);
    PyObject *longer = PyTuple_New(axes + 1);
    for (Py_ssize_t k = 0; longer && k <= axes; k++) {
        PyTuple_SetItem(longer, k,
                        k < axes ? Py_NewRef(PyTuple_GetItem(shape, k)) : PyLong_FromLong(width));
    }
    return crl_py_hold(held, longer);
}

void *crl_py_add(const crl_py_table *table, const char *name, crl_py_type type, int width) {
    if (PyErr_Occurred()) {
        return NULL;
    }
    PyObject *shape = width ? with_axis(table->held, table->shape, width) : table->shape;
    PyObject *array =
        shape ? PyObject_CallFunctionObjArgs(numpy.empty, shape, numpy.dtype[type], NULL) : NULL;
    bool added = array && crl_py_hold(table->held, array) &&
                 PyDict_SetItemString(table->arrays, name, array) == 0;
    return added ? ((const array_head *)array)->data : NULL;
}

void crl_py_add_copy(const crl_py_table *table, const char *name, crl_py_type type, int width,
                     const void *items) {
    void *memory = crl_py_add(table, name, type, width);
    if (memory && table->rows > 0) {
        memcpy(memory, items, table->rows * (size_t)(TYPES[type].size * (width ? width : 1)));
    }
}

void crl_py_add_points(const crl_py_table *table, const char *name, double *xyz[3]) {
    double *memory = crl_py_add(table, name, CRL_PY_DOUBLE, 3);
    for (int k = 0; memory && k < 3; k++) {
        xyz[k] = memory + k;
    }
}

/* Replaces each array, or each that has no axis, with array[key]. */
static void index_each(const crl_py_table *table, PyObject *key, bool only_without_axes) {
    Py_ssize_t position = 0;
    PyObject *name = NULL;
    PyObject *array = NULL;
    while (!PyErr_Occurred() && PyDict_Next(table->arrays, &position, &name, &array)) {
        if (!only_without_axes || ((const array_head *)array)->dimensions == 0) {
            PyObject *part = crl_py_hold(table->held, PyObject_GetItem(array, key));
            if (part) {
                PyDict_SetItem(table->arrays, name, part);
            }
        }
    }
}

void crl_py_shorten(const crl_py_table *table, size_t rows) {
    PyObject *end = crl_py_hold(table->held, PyLong_FromSize_t(rows));
    index_each(table, crl_py_hold(table->held, PySlice_New(NULL, end, NULL)), false);
}

PyObject *crl_py_finish(const crl_py_table *table) {
    if (!PyErr_Occurred() && PyTuple_Size(table->shape) == 0) {
        index_each(table, table->shape, true);
    }
    return PyErr_Occurred() ? NULL : Py_NewRef(table->arrays);
}
