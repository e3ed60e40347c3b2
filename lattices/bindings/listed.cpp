// The parts of the systems that list a word's forms in Python.
#include "convert.hpp"
#include "listed_forms.hpp"

namespace lattices {

void bind_listed(nb::module_& module) {
  nb::class_<ListedForms, EdgeSource>(module, "ListedForms")
      .def(nb::init<Shared<Alphabet>, size_t, bool>(), nb::arg("alphabet"), nb::arg("width"), nb::arg("opens"));
  nb::class_<SpelledWordModel, Feature>(module, "SpelledWordModel").def("__init__", from_arrays<SpelledWordModel>);
}

}  // namespace lattices
