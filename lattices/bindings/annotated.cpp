// The parts of the CRF and of the post-editor, which read arrays that come with the sentences.
#include "convert.hpp"
#include "label_chain.hpp"
#include "rule_edges.hpp"

namespace lattices {

void bind_annotated(nb::module_& module) {
  nb::class_<LetterEdges, EdgeSource>(module, "LetterEdges").def(nb::init<Shared<Alphabet>>());
  nb::class_<LabelTransitions, Feature>(module, "LabelTransitions").def("__init__", from_arrays<LabelTransitions, Shared<Alphabet>>);
  nb::class_<RulePhrases, EdgeSource>(module, "RulePhrases")
      .def("__init__", from_arrays<RulePhrases, Shared<Alphabet>, Shared<Lexicon>>);
  nb::class_<LetterScores, EdgeSource>(module, "LetterScores").def(nb::init<Shared<Alphabet>, size_t>());
}

}  // namespace lattices
