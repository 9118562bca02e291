// From a file's Python values to columns. On a small model, NumPy's calls cost more than the work they do.
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "bindings.hpp"

namespace sidesway::python {
namespace {

struct Gathered {
  py::handle key;
  std::vector<PyObject*> values;  // borrowed
};

// Rows mostly repeat the same key objects in the same order, so the guess is mostly right.
Gathered& column_of(std::vector<Gathered>& columns, py::dict& numbers, PyObject* key, std::size_t guess) {
  if (guess < columns.size() && columns[guess].key.ptr() == key) return columns[guess];
  if (PyObject* known = PyDict_GetItem(numbers.ptr(), key)) return columns[PyLong_AsSize_t(known)];
  numbers[key] = columns.size();
  return columns.emplace_back(Gathered{key, {}});
}

py::object columns_of(const py::list& rows, std::size_t most_keys) {
  std::vector<Gathered> columns;
  py::dict numbers;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    PyObject* fields = PyList_GET_ITEM(rows.ptr(), row);
    if (!PyDict_CheckExact(fields)) return py::none();
    PyObject *key = nullptr, *value = nullptr;
    std::size_t place = 0;
    for (Py_ssize_t at = 0; PyDict_Next(fields, &at, &key, &value) != 0; ++place) {
      if (!PyUnicode_CheckExact(key)) return py::none();
      Gathered& column = column_of(columns, numbers, key, place);
      if (columns.size() > most_keys) return py::none();
      column.values.resize(rows.size(), Py_None);
      column.values[row] = value;
    }
  }

  py::dict out;
  for (const Gathered& column : columns) {
    py::list values(rows.size());
    py::set types;
    PyTypeObject* last = nullptr;
    for (std::size_t row = 0; row < column.values.size(); ++row) {
      PyObject* value = column.values[row];
      PyList_SET_ITEM(values.ptr(), row, Py_NewRef(value));
      if (Py_TYPE(value) != last) types.add(py::type::handle_of(value));
      last = Py_TYPE(value);
    }
    out[column.key] = py::make_tuple(values, types);
  }
  return std::move(out);
}

py::object numbers_of(const py::list& items, double least, double greatest) {
  py::array_t<double> column(static_cast<py::ssize_t>(items.size()));
  double* out = column.mutable_data();
  for (std::size_t row = 0; row < items.size(); ++row) {
    PyObject* item = PyList_GET_ITEM(items.ptr(), row);
    if (item == Py_None) {
      out[row] = std::nan("");
      continue;
    }
    if (!PyFloat_CheckExact(item) && !PyLong_CheckExact(item)) return py::none();
    out[row] = PyFloat_CheckExact(item) ? PyFloat_AS_DOUBLE(item) : PyLong_AsDouble(item);
    if (out[row] == -1 && PyErr_Occurred() != nullptr) {
      PyErr_Clear();
      return py::none();
    }
    if (!(out[row] >= least && out[row] <= greatest)) return py::none();
  }
  return std::move(column);
}

bool all_words(const py::list& items) {
  for (std::size_t row = 0; row < items.size(); ++row) {
    PyObject* item = PyList_GET_ITEM(items.ptr(), row);
    if (item == Py_None) continue;
    if (!PyUnicode_CheckExact(item) || !PyUnicode_IS_COMPACT_ASCII(item)) return false;
    const Py_UCS1* text = PyUnicode_1BYTE_DATA(item);
    const Py_UCS1* end = text + PyUnicode_GET_LENGTH(item);
    if (text == end || text[0] == ' ' || end[-1] == ' ') return false;
    if (std::any_of(text, end, [](Py_UCS1 letter) { return letter < ' ' || letter > '~'; })) return false;
  }
  return true;
}

py::array_t<std::int64_t> look_up(const py::tuple& keys, const py::dict& numbering) {
  py::array_t<std::int64_t> found(static_cast<py::ssize_t>(keys.size()));
  std::int64_t* out = found.mutable_data();
  for (const py::handle key : keys) {
    PyObject* number = PyDict_GetItemWithError(numbering.ptr(), key.ptr());
    if (number == nullptr) {
      if (PyErr_Occurred() == nullptr) py::set_error(PyExc_KeyError, py::make_tuple(key));
      throw py::error_already_set();
    }
    *out++ = py::handle(number).cast<std::int64_t>();
  }
  return found;
}

py::array_t<double> side_by_side(const py::list& columns, py::ssize_t length, double missing) {
  const auto width = static_cast<py::ssize_t>(columns.size());
  py::array_t<double> matrix({length, width});
  double* out = matrix.mutable_data();
  std::fill_n(out, length * width, missing);
  for (py::ssize_t place = 0; place < width; ++place) {
    if (columns[place].is_none()) continue;
    const auto column = columns[place].cast<Array<double>>();
    const double* given = values(column, "a column", {length});
    for (py::ssize_t row = 0; row < length; ++row) {
      if (!std::isnan(given[row])) out[row * width + place] = given[row];
    }
  }
  return matrix;
}

}  // namespace

void bind_rows(py::module_& module) {
  module.def("columns", &columns_of);
  module.def("numbers", &numbers_of);
  module.def("all_words", &all_words);
  module.def("look_up", &look_up);
  module.def("side_by_side", &side_by_side);
}

}  // namespace sidesway::python
