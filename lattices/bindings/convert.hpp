// Between numpy and the core's arrays.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "store.hpp"

namespace nb = nanobind;

namespace lattices {

inline Store to_store(const nb::dict& arrays) {
  using Any = nb::ndarray<nb::ro, nb::c_contig, nb::device::cpu>;
  Store store;
  for (auto [name, value] : arrays) {
    const auto array = std::make_shared<Any>(nb::cast<Any>(value));
    const auto code = static_cast<nb::dlpack::dtype_code>(array->dtype().code);
    const char kind = code == nb::dlpack::dtype_code::Float ? 'f' : code == nb::dlpack::dtype_code::Int ? 'i' : 'u';
    store.put(nb::cast<std::string>(name), {array->data(), array->size(), kind, array->itemsize(), array});
  }
  return store;
}

template <class T>
nb::object to_numpy(std::vector<T> values) {
  values.reserve(1);  // numpy wants an address even for no values
  auto* owned = new std::vector<T>(std::move(values));
  nb::capsule owner(owned, [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(owned->data(), {owned->size()}, owner));
}

template <class T>
using Shared = std::shared_ptr<const T>;

// The __init__ of a class that is made from a dictionary of arrays, and from the other things that it uses.
template <class Component, class... Others>
void from_arrays(Component* self, const nb::dict& arrays, Others... others) {
  new (self) Component(to_store(arrays), others...);
}

}  // namespace lattices
