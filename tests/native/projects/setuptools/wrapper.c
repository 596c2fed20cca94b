/* An extension module around NPSOL: minimise(function) of one variable, with no derivatives. */

#include <Python.h>

void npoptn_(), npsol_();

static _Thread_local PyObject *function;

static void funobj(int *mode, int *n, double *x, double *f, double *g, int *nstate) {
    PyObject *value = PyObject_CallFunction(function, "d", *x);
    if (!value) {
        *mode = -1;
        return;
    }
    *f = PyFloat_AsDouble(value);
    Py_DECREF(value);
}

static PyObject *minimise(PyObject *module, PyObject *given) {
    int zero = 0, one = 1, leniw = 3, lenw = 20, inform, iter, istate, iw[3];
    double bl = -9, bu = 9, x = 0, clamda, f, g, r, w[20];
    PyObject *outer = function;
    function = given;
    npoptn_("Print File = 0", 14L);
    npoptn_("Derivative Level = 0", 20L);
    npsol_(&one, &zero, &zero, &one, &one, &one, NULL, &bl, &bu, NULL, funobj, &inform, &iter,
           &istate, NULL, NULL, &clamda, &f, &g, &r, &x, iw, &leniw, w, &lenw);
    function = outer;
    return PyErr_Occurred() ? NULL : Py_BuildValue("id", inform, x);
}

static PyMethodDef methods[] = {{"minimise", minimise, METH_O}, {NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "wrapper", NULL, -1, methods};

PyMODINIT_FUNC PyInit_wrapper(void) { return PyModule_Create(&definition); }
