#include "python/native/array.h"

#include <stdarg.h>
#include <stdlib.h>

/* What the capsule `__array_struct__` holds, in version 3 of numpy's array interface. */
typedef struct array_interface {
    int two, axes;
    char kind;
    int element_size, flags;
    Py_intptr_t *lengths, *strides;
    void *data;
} array_interface;

enum {
    FLAG_ALIGNED = 0x100,
    FLAG_NATIVE_ORDER = 0x200,
    FLAG_WRITEABLE = 0x400,
    /* From this size on, where a result lies matters more than a call of Python. */
    PLACED_ARRAY_BYTES = 1 << 20
};

static const struct {
    const char *name;
    char kind;
    int size;
} elements[ELEMENT_TEXT] = {{"float64", 'f', 8},   {"float32", 'f', 4}, {"complex128", 'c', 16},
                            {"complex64", 'c', 8}, {"int32", 'i', 4},   {"uint8", 'u', 1}};

static struct {
    PyObject *helpers, *ndarray, *generic, *asarray, *empty, *interface_name, *astype_name;
    PyObject *scalars[ELEMENT_TEXT], *dtypes[ELEMENT_TEXT];
} numpy;

bool start_arrays(void)
{
    PyObject *module = PyImport_ImportModule("numpy");
    bool found = module != NULL && (numpy.helpers = PyImport_ImportModule("horner._arrays")) &&
                 (numpy.ndarray = PyObject_GetAttrString(module, "ndarray")) &&
                 (numpy.generic = PyObject_GetAttrString(module, "generic")) &&
                 (numpy.asarray = PyObject_GetAttrString(module, "asarray")) &&
                 (numpy.astype_name = PyUnicode_InternFromString("astype")) &&
                 (numpy.empty = PyObject_GetAttrString(module, "empty")) &&
                 (numpy.interface_name = PyUnicode_InternFromString("__array_struct__"));
    for (int type = 0; found && type < ELEMENT_TEXT; type++)
        found =
            (numpy.scalars[type] = PyObject_GetAttrString(module, elements[type].name)) &&
            (numpy.dtypes[type] = PyObject_CallMethod(module, "dtype", "s", elements[type].name));
    Py_XDECREF(module);
    return found;
}

PyObject *call_array_helper(const char *name, const char *format, ...)
{
    va_list list;
    va_start(list, format);
    PyObject *arguments = Py_VaBuildValue(format, list);
    va_end(list);
    PyObject *helper = arguments == NULL ? NULL : PyObject_GetAttrString(numpy.helpers, name);
    PyObject *result = helper == NULL ? NULL : PyObject_CallObject(helper, arguments);
    Py_XDECREF(helper);
    Py_XDECREF(arguments);
    return result;
}

PyObject *element_dtype(element type)
{
    return numpy.dtypes[type];
}

bool is_plain_array(PyObject *given)
{
    return (PyObject *)Py_TYPE(given) == numpy.ndarray;
}

static element element_of(const array_interface *found)
{
    const int usable = FLAG_ALIGNED | FLAG_NATIVE_ORDER;
    if ((found->flags & usable) != usable)
        return ELEMENT_OTHER;
    for (int type = 0; type < ELEMENT_TEXT; type++)
        if (elements[type].kind == found->kind && elements[type].size == found->element_size)
            return (element)type;
    return ELEMENT_OTHER;
}

bool array_view(array *self, PyObject *given)
{
    PyObject *capsule = PyObject_GetAttr(given, numpy.interface_name);
    const array_interface *found = capsule == NULL ? NULL : PyCapsule_GetPointer(capsule, NULL);
    if (found != NULL) {
        array_clear(self);
        self->object = Py_NewRef(given);
        self->data = found->data;
        self->type = element_of(found);
        self->kind = found->kind;
        self->element_size = found->element_size;
        self->is_byte_swapped = (found->flags & FLAG_NATIVE_ORDER) == 0;
        self->is_writeable = (found->flags & FLAG_WRITEABLE) != 0;
        self->shape.axes = found->axes;
        for (int axis = 0; axis < found->axes; axis++) {
            self->shape.lengths[axis] = found->lengths[axis];
            self->strides[axis] = found->lengths[axis] > 1 ? found->strides[axis] : 0;
            if ((self->strides[axis] & (found->element_size - 1)) != 0)
                self->type = ELEMENT_OTHER; /* the library counts strides in elements */
        }
    }
    Py_XDECREF(capsule);
    return found != NULL;
}

bool array_borrow(array *self, PyObject *given)
{
    array_init(self);
    bool is_read = array_view(self, given);
    array_clear(self);
    return is_read;
}

horner_number array_number(const array *self)
{
    static const struct {
        char kind;
        int size;
    } numbers[] = {[HORNER_NUMBER_INT8] = {'i', 1},  [HORNER_NUMBER_UINT8] = {'u', 1},
                   [HORNER_NUMBER_INT16] = {'i', 2}, [HORNER_NUMBER_UINT16] = {'u', 2},
                   [HORNER_NUMBER_INT32] = {'i', 4}, [HORNER_NUMBER_UINT32] = {'u', 4},
                   [HORNER_NUMBER_INT64] = {'i', 8}, [HORNER_NUMBER_UINT64] = {'u', 8},
                   [HORNER_NUMBER_F16] = {'f', 2},   [HORNER_NUMBER_F32] = {'f', 4},
                   [HORNER_NUMBER_F64] = {'f', 8}};
    const bool is_complex = self->kind == 'c';
    int number = HORNER_NUMBER_F64;
    while (number > 0 && (numbers[number].kind != (is_complex ? 'f' : self->kind) ||
                          numbers[number].size * (is_complex ? 2 : 1) != self->element_size))
        number--;
    return (horner_number)number;
}

static void set_type(array *self, element type)
{
    self->type = type;
    self->kind = elements[type].kind;
    self->element_size = elements[type].size;
}

static void set_packed_strides(array *self)
{
    Py_ssize_t stride = self->element_size;
    for (int axis = self->shape.axes - 1; axis >= 0; axis--) {
        Py_ssize_t length = self->shape.lengths[axis];
        self->strides[axis] = length > 1 ? stride : 0;
        stride *= length > 1 ? length : 1;
    }
}

static bool read_float(PyObject *given, double *value)
{
    if (!PyLong_CheckExact(given) && !PyFloat_Check(given))
        return false;
    *value = PyLong_CheckExact(given) ? PyLong_AsDouble(given) : PyFloat_AsDouble(given);
    if (*value != -1 || PyErr_Occurred() == NULL)
        return true;
    PyErr_Clear();
    return false;
}

bool array_from_floats(array *self, PyObject *given)
{
    bool is_list = PyList_CheckExact(given);
    bool is_sequence = is_list || PyTuple_CheckExact(given);
    Py_ssize_t count = is_sequence ? Py_SIZE(given) : 1;
    if (count > SMALL_ARRAY_BYTES / (Py_ssize_t)sizeof(double))
        return false;
    for (Py_ssize_t i = 0; i < count; i++) {
        PyObject *entry = !is_sequence ? given
                          : is_list    ? PyList_GetItem(given, i)
                                       : PyTuple_GetItem(given, i);
        double value;
        if (!read_float(entry, &value))
            return false;
        memcpy(self->room + (size_t)i * sizeof value, &value, sizeof value);
    }
    self->data = self->room;
    self->shape.axes = is_sequence;
    self->shape.lengths[0] = count;
    set_type(self, ELEMENT_F64);
    set_packed_strides(self);
    return true;
}

bool array_from_texts(array *self, PyObject *given)
{
    if (!array_view(self, given))
        return false;
    if (self->kind != 'O' || !array_is_packed(self, false)) {
        PyErr_SetString(PyExc_TypeError, "exact numbers must be a packed array of bytes objects");
        return false;
    }
    Py_ssize_t count = shape_size(&self->shape);
    self->owner = PyByteArray_FromStringAndSize(NULL, (count + 1) * (Py_ssize_t)sizeof(char *));
    if (self->owner == NULL)
        return false;
    PyObject *const *entries = (PyObject *const *)self->data;
    self->data = PyByteArray_AsString(self->owner);
    self->type = ELEMENT_TEXT;
    const char **texts = (const char **)self->data;
    for (Py_ssize_t i = 0; i < count; i++)
        if ((texts[i] = PyBytes_AsString(entries[i])) == NULL)
            return false;
    return true;
}

PyObject *shape_as_tuple(const array_shape *shape)
{
    PyObject *tuple = PyTuple_New(shape->axes);
    for (int axis = 0; tuple != NULL && axis < shape->axes; axis++)
        if (!put_in_tuple(tuple, axis, PyLong_FromSsize_t(shape->lengths[axis])))
            Py_CLEAR(tuple);
    return tuple;
}

/* As array_view, for a new reference or NULL. */
static bool array_take(array *self, PyObject *made)
{
    bool taken = made != NULL && array_view(self, made);
    Py_XDECREF(made);
    return taken;
}

bool is_other_scalar(PyObject *given)
{
    return PyComplex_CheckExact(given) || PyObject_TypeCheck(given, (PyTypeObject *)numpy.generic);
}

bool array_from_scalar(array *self, PyObject *given)
{
    return array_take(self, PyObject_CallFunctionObjArgs(numpy.asarray, given, NULL));
}

static PyObject *numpy_empty(element type, const array_shape *shape)
{
    PyObject *lengths =
        shape->axes == 1 ? PyLong_FromSsize_t(shape->lengths[0]) : shape_as_tuple(shape);
    if (lengths == NULL)
        return NULL;
    PyObject *made = PyObject_CallFunctionObjArgs(numpy.empty, lengths, numpy.dtypes[type], NULL);
    Py_DECREF(lengths);
    return made;
}

/* An array without an object is packed. */
static bool give_object(array *self)
{
    if (self->object != NULL)
        return true;
    const char *from = self->data;
    PyObject *owner = self->owner;
    self->owner = NULL;
    bool made = array_take(self, numpy_empty(self->type, &self->shape));
    if (made)
        memcpy(self->data, from, (size_t)(shape_size(&self->shape) * self->element_size));
    Py_XDECREF(owner);
    return made;
}

bool array_convert(array *self, element type, const array_shape *shape)
{
    if (!give_object(self))
        return false;
    if (self->type == ELEMENT_TEXT) {
        PyObject *copy = call_array_helper("expanded", "(OsN)", self->object, "O",
                                           shape_as_tuple(shape != NULL ? shape : &self->shape));
        bool taken = copy != NULL && array_from_texts(self, copy);
        Py_XDECREF(copy);
        return taken;
    }
    if (shape == NULL)
        return array_take(self, PyObject_CallMethodObjArgs(self->object, numpy.astype_name,
                                                           numpy.dtypes[type], NULL));
    return array_take(self, call_array_helper("expanded", "(OON)", self->object, numpy.dtypes[type],
                                              shape_as_tuple(shape)));
}

bool array_allocate(array *self, element type, const array_shape *shape, bool transposed)
{
    double bytes = elements[type].size;
    for (int axis = 0; axis < shape->axes; axis++)
        bytes *= (double)shape->lengths[axis];
    if (transposed || bytes >= PLACED_ARRAY_BYTES)
        return array_take(self, call_array_helper("allocated", "(NOs)", shape_as_tuple(shape),
                                                  numpy.dtypes[type], transposed ? "F" : "C"));
    if (bytes > SMALL_ARRAY_BYTES || bytes == 0)
        return array_take(self, numpy_empty(type, shape));
    array_clear(self);
    self->data = self->room;
    copy_shape(&self->shape, shape);
    set_type(self, type);
    set_packed_strides(self);
    return true;
}

void array_reinterpret(array *self, element type, Py_ssize_t length)
{
    if (self->object != NULL) { /* no count of references changes, so this needs no GIL */
        self->owner = self->object;
        self->object = NULL;
    }
    self->shape.axes = 1;
    self->shape.lengths[0] = length;
    set_type(self, type);
    set_packed_strides(self);
}

PyObject *array_export(array *self)
{
    if (self->shape.axes == 0 && self->type == ELEMENT_F64) {
        double value;
        memcpy(&value, self->data, sizeof value);
        PyObject *number = PyFloat_FromDouble(value);
        if (number == NULL)
            return NULL;
        PyObject *scalar = PyObject_CallFunctionObjArgs(numpy.scalars[ELEMENT_F64], number, NULL);
        Py_DECREF(number);
        return scalar;
    }
    if (!give_object(self))
        return NULL;
    return self->shape.axes == 0 ? PyObject_CallMethod(self->object, "__getitem__", "(())")
                                 : Py_NewRef(self->object);
}

bool same_shape(const array_shape *a, const array_shape *b)
{
    return a->axes == b->axes &&
           memcmp(a->lengths, b->lengths, (size_t)a->axes * sizeof *a->lengths) == 0;
}

bool array_is_transposed(const array *self)
{
    Py_ssize_t shorter = 0;
    for (int axis = 0; axis < self->shape.axes; axis++) {
        if (self->shape.lengths[axis] <= 1)
            continue;
        if (labs(self->strides[axis]) <= shorter)
            return false;
        shorter = labs(self->strides[axis]);
    }
    return true;
}

bool array_is_packed(const array *self, bool transposed)
{
    Py_ssize_t stride = self->element_size;
    for (int i = 0; i < self->shape.axes; i++) {
        int axis = transposed ? i : self->shape.axes - 1 - i;
        if (self->shape.lengths[axis] > 1 && self->strides[axis] != stride)
            return shape_size(&self->shape) == 0;
        stride *= self->shape.lengths[axis];
    }
    return true;
}

/* The lowest address of an array, or the one after its highest. */
static uintptr_t array_end(const array *self, bool upper)
{
    Py_ssize_t reach = upper ? self->element_size : 0;
    for (int axis = 0; axis < self->shape.axes; axis++)
        if ((self->strides[axis] > 0) == upper)
            reach += self->strides[axis] * (self->shape.lengths[axis] - 1);
    return (uintptr_t)self->data + (uintptr_t)reach;
}

bool arrays_may_overlap(const array *a, const array *b)
{
    return a->data != NULL && b->data != NULL && array_end(a, false) < array_end(b, true) &&
           array_end(b, false) < array_end(a, true);
}
