// What every binding uses. A binding checks the shapes, which the core trusts, and releases the GIL.
#pragma once

#include <pybind11/native_enum.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace hullfatigue {

namespace py = pybind11;
using namespace pybind11::literals;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;
using Doubles = Array<double>;
using Indices = Array<std::int64_t>;
using Shape = std::vector<std::size_t>;

constexpr std::size_t kAnyLength = std::size_t(-1);

inline void require_shape(const py::array& array, std::initializer_list<std::size_t> shape, const char* name) {
    const auto matches = [](std::size_t wanted, py::ssize_t given) {
        return wanted == kAnyLength || wanted == std::size_t(given);
    };
    if (!std::equal(shape.begin(), shape.end(), array.shape(), array.shape() + array.ndim(), matches)) {
        throw py::value_error(std::string(name) + " has the wrong shape " + std::string(py::str(array.attr("shape"))));
    }
}

inline const std::int64_t* checked_indices(const Indices& indices, std::size_t count, std::size_t end,
                                           const char* name) {
    require_shape(indices, {count}, name);
    if (std::any_of(indices.data(), indices.data() + count, [&](std::int64_t i) { return std::size_t(i) >= end; })) {
        throw py::index_error(std::string(name) + " is out of range");
    }
    return indices.data();
}

inline Doubles zeros(const Shape& shape) {
    Doubles array(shape);
    std::fill_n(array.mutable_data(), array.size(), 0.0);
    return array;
}

template <class Work>
auto without_gil(Work work) {
    const py::gil_scoped_release released;
    return work();
}

// The data of an array that the core writes to, which must therefore not be a converted copy.
template <class T>
T* writable(py::handle array, std::initializer_list<std::size_t> shape, const char* name) {
    if (!py::isinstance<Array<T>>(array)) throw py::type_error(std::string(name) + " has the wrong type or layout");
    auto typed = py::reinterpret_borrow<Array<T>>(array);
    require_shape(typed, shape, name);
    return typed.mutable_data();
}

}  // namespace hullfatigue
