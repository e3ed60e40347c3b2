#include "convert.hpp"

namespace lattices {
void bind_text(nb::module_& module);
void bind_words(nb::module_& module);
void bind_parts(nb::module_& module);
void bind_annotated(nb::module_& module);
void bind_listed(nb::module_& module);
void bind_decoder(nb::module_& module);
}  // namespace lattices

NB_MODULE(_core, module) {
  module.doc() = "The inner loops of smtdiac. Private: it changes without notice.";
  nb::set_leak_warnings(false);  // a model that lives until exit is no leak
  lattices::bind_text(module);
  lattices::bind_words(module);
  lattices::bind_parts(module);
  lattices::bind_annotated(module);
  lattices::bind_listed(module);
  lattices::bind_decoder(module);
}
