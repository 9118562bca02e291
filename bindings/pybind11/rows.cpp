// From a list of dictionaries to columns, which in Python would take a pass over the rows for each key.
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

}  // namespace

void bind_rows(py::module_& module) { module.def("columns", &columns_of); }

}  // namespace sidesway::python
