/* What the clearance check should know of a scene beside its geometry. */
#include "module.h"

PyObject *crl_py_set_traits(PyObject *held, PyObject *args) {
    (void)held;
    circlet_scene *scene = NULL;
    size_t part = 0;
    circlet_traits traits = CIRCLET_TRAITS_INIT;
    return PyArg_ParseTuple(args, "O&npppdnd", crl_py_to_scene, &scene, &part, &traits.pipe,
                            &traits.declared_joints, &traits.fitting, &traits.gasket,
                            &traits.mesh_group, &traits.relative_precision)
               ? crl_py_done(circlet_scene_set_traits(scene, part, &traits), "traits")
               : NULL;
}

PyObject *crl_py_add_joint(PyObject *held, PyObject *args) {
    (void)held;
    circlet_scene *scene = NULL;
    circlet_joint joint = {0};
    return PyArg_ParseTuple(args, "O&nn(ddd)dd", crl_py_to_scene, &scene, &joint.part_a,
                            &joint.part_b, &joint.point[0], &joint.point[1], &joint.point[2],
                            &joint.radius, &joint.reach)
               ? crl_py_done(circlet_scene_add_joint(scene, &joint), "joint")
               : NULL;
}

PyObject *crl_py_add_doubt(PyObject *held, PyObject *args) {
    circlet_scene *scene = NULL;
    circlet_doubt doubt = {.other = CIRCLET_NO_INDEX};
    int kind = 0;
    PyObject *flat = NULL;
    if (!PyArg_ParseTuple(args, "O&inyyyO", crl_py_to_scene, &scene, &kind, &doubt.part,
                          &doubt.source, &doubt.text, &doubt.remedy, &flat)) {
        return NULL;
    }
    doubt.kind = kind;
    circlet_shape envelope = flat == Py_None ? (circlet_shape){0} : crl_py_shape_at(held, flat, 0);
    return PyErr_Occurred() ? NULL
                            : crl_py_done(circlet_scene_add_doubt(
                                              scene, &doubt, flat == Py_None ? NULL : &envelope),
                                          "doubt");
}
