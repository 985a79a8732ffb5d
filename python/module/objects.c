/* Plain Python objects to C and back, and statuses as exceptions. */
#include "module.h"

PyObject *crl_py_hold(PyObject *held, PyObject *object) {
    bool kept = object && PyList_Append(held, object) == 0;
    Py_XDECREF(object);
    return kept ? object : NULL;
}

void crl_py_append(PyObject *list, PyObject *item) {
    crl_py_hold(list, item);
}

static void *scratch(PyObject *held, size_t count, size_t size) {
    if (PyErr_Occurred()) {
        return NULL;
    }
    if (count >= PY_SSIZE_T_MAX / size) {
        return PyErr_NoMemory();
    }
    /* One more, since an empty bytearray's memory is not aligned. */
    PyObject *bytes = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)((count + 1) * size));
    return crl_py_hold(held, bytes) ? PyByteArray_AsString(bytes) : NULL;
}

void *crl_py_scratch_for(PyObject *held, PyObject *tuple, size_t size, size_t *count) {
    size_t length = PyErr_Occurred() ? 0 : (size_t)PyTuple_Size(tuple);
    void *room = scratch(held, length + 1, size);
    *count = room ? length : 0;
    return room;
}

const char **crl_py_texts(PyObject *held, PyObject *tuple, size_t *count) {
    const char **texts = crl_py_scratch_for(held, tuple, sizeof *texts, count);
    for (size_t i = 0; texts && i <= *count; i++) {
        texts[i] = i < *count ? PyBytes_AsString(PyTuple_GetItem(tuple, (Py_ssize_t)i)) : NULL;
    }
    return texts;
}

PyObject *crl_py_string(const char *text) {
    return text ? PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace")
                : Py_NewRef(Py_None);
}

PyObject *crl_py_exception_for(circlet_status status) {
    return status == CIRCLET_OUT_OF_MEMORY      ? PyExc_MemoryError
           : status == CIRCLET_UNSUPPORTED_PAIR ? PyExc_TypeError
           : status == CIRCLET_BAD_INDEX        ? PyExc_IndexError
           : status == CIRCLET_IO_ERROR         ? PyExc_OSError
                                                : PyExc_ValueError;
}

PyObject *crl_py_raise(circlet_status status, const char *context) {
    return PyErr_Occurred() ? NULL
                            : PyErr_Format(crl_py_exception_for(status), "%s: %s", context,
                                           circlet_status_message(status));
}

PyObject *crl_py_done(circlet_status status, const char *context) {
    return status == CIRCLET_OK ? Py_NewRef(Py_None) : crl_py_raise(status, context);
}

int crl_py_to_text(PyObject *bytes_or_none, void *text) {
    *(const char **)text = bytes_or_none == Py_None ? NULL : PyBytes_AsString(bytes_or_none);
    return !PyErr_Occurred();
}

int crl_py_to_options(PyObject *tuple, void *options) {
    int isa = 0;
    int method = 0;
    int threads = 0;
    int parsed = PyArg_ParseTuple(tuple, "iii", &isa, &method, &threads);
    *(circlet_options *)options = (circlet_options){sizeof(circlet_options), isa, method, threads};
    return parsed;
}
