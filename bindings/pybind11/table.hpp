#pragma once

#include <array>

#include "bindings.hpp"

namespace sidesway::python {

// Turns a vector of structs into a dictionary of arrays, one for each field.
template <class Row>
class Table {
 public:
  explicit Table(const std::vector<Row>& rows) : rows_(rows) {}

  template <class T, class Field>
  Table& add_as(const char* key, Field Row::* field) {
    py::array_t<T> array(size());
    T* out = array.mutable_data();
    for (const Row& row : rows_) *out++ = static_cast<T>(row.*field);
    fields_[key] = array;
    return *this;
  }

  template <class T>
  Table& add(const char* key, T Row::* field) {
    return add_as<T>(key, field);
  }

  // A pair becomes two rows, so that each is contiguous; and likewise a vector three.
  template <class T, std::size_t n>
  Table& add(const char* key, std::array<T, n> Row::* field) {
    py::array_t<T> array({static_cast<py::ssize_t>(n), size()});
    T* out = array.mutable_data();
    for (std::size_t side = 0; side < n; ++side) {
      for (const Row& row : rows_) *out++ = (row.*field)[side];
    }
    fields_[key] = array;
    return *this;
  }

  py::dict fields() const { return fields_; }

 private:
  py::ssize_t size() const { return static_cast<py::ssize_t>(rows_.size()); }

  const std::vector<Row>& rows_;
  py::dict fields_;
};

}  // namespace sidesway::python
