// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "require.h"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace orbgrand::bindings
{

namespace py = pybind11;

void bind_checkers(py::module_& module);
void bind_generators(py::module_& module);
void bind_decoder(py::module_& module);
void bind_measuring(py::module_& module);

//! A contiguous buffer, or nothing for None. pybind11's numpy.h is not safe across NumPy versions.
template <class T>
class array_view
{
public:
    explicit array_view(const py::handle& object)
    {
        const int flags = PyBUF_C_CONTIGUOUS | (std::is_const_v<T> ? 0 : PyBUF_WRITABLE);
        if (!object.is_none() && PyObject_GetBuffer(object.ptr(), &d_buffer, flags) != 0) {
            throw py::error_already_set();
        }
    }
    array_view(const array_view&) = delete;
    array_view& operator=(const array_view&) = delete;
    ~array_view() { PyBuffer_Release(&d_buffer); }

    T* data() const { return static_cast<T*>(d_buffer.buf); }
    std::size_t size() const { return d_buffer.len / sizeof(T); }

    //! Throws unless the buffer is None or has this size.
    void expect(std::size_t count) const
    {
        require(d_buffer.obj == nullptr || size() == count, "a buffer holds ", size(),
                " values, but needs ", count);
    }

private:
    Py_buffer d_buffer{};
};

//! A Python function that C++ may hold, and drop, without the GIL.
class callback
{
public:
    explicit callback(py::function function) : d_function(function.release()) {}
    callback(const callback&) = delete;
    callback& operator=(const callback&) = delete;

    ~callback()
    {
        if (Py_IsInitialized() != 0) {
            const PyGILState_STATE state = PyGILState_Ensure();
            d_function.dec_ref();
            PyGILState_Release(state);
        }
    }

    //! Needs the GIL. The function gets a copy of the values as bytes, which it is free to keep.
    template <class T>
    py::object operator()(const T* values, std::size_t count) const
    {
        return d_function(py::bytes(reinterpret_cast<const char*>(values), count * sizeof(T)));
    }

private:
    py::handle d_function;
};

} // namespace orbgrand::bindings
