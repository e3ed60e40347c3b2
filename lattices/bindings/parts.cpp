// The edge sources and features that recipes put together.
#include "context_network.hpp"
#include "convert.hpp"
#include "foreign_names.hpp"
#include "language_features.hpp"
#include "letter_tagger.hpp"
#include "lexicon_forms.hpp"
#include "new_endings.hpp"
#include "phrase_edges.hpp"
#include "word_classes.hpp"
#include "word_edges.hpp"

namespace lattices {
namespace {

// The natural log-probability of each word of a sentence, and of its end.
std::vector<float> sentence_scores(const NgramModel& model, const std::vector<u32>& words) {
  std::vector<float> scores;
  u32 state = model.start();
  for (u32 word : words) scores.push_back(model.score(state, word));
  scores.push_back(model.score(state, NgramModel::kEnd));
  return scores;
}

std::vector<std::string> kernel_names() {
  std::vector<std::string> names;
  for (const Kernels* const* each = available_kernels(); *each; ++each) names.emplace_back((*each)->name);
  return names;
}

}  // namespace

void bind_parts(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<NgramModel>(module, "NgramModel").def("__init__", from_arrays<NgramModel>).def("scores", sentence_scores);
  module.def("kernel_names", kernel_names);

  nb::class_<Feature>(module, "Feature");
  nb::class_<CharacterModel, Feature>(module, "CharacterModel").def("__init__", from_arrays<CharacterModel>);
  nb::class_<WordModel, Feature>(module, "WordModel").def("__init__", from_arrays<WordModel, bool>, "arrays"_a, "of_classes"_a);
  nb::class_<SpellingFaults, Feature>(module, "SpellingFaults").def(nb::init<Shared<Alphabet>>());

  nb::class_<WordPart>(module, "WordPart");
  nb::class_<LexiconForms, WordPart>(module, "LexiconForms")
      .def(nb::init<Shared<Alphabet>, Shared<Lexicon>, float, bool>(), "alphabet"_a, "lexicon"_a, "smoothing"_a, "score_stems"_a);
  nb::class_<NewEndings, WordPart>(module, "NewEndings")
      .def("__init__", from_arrays<NewEndings, Shared<Alphabet>, Shared<Stemmer>, float>);
  nb::class_<ForeignNames, WordPart>(module, "ForeignNames").def(nb::init<Shared<Lexicon>, Shared<Stemmer>, u32>());
  nb::class_<WordClasses, WordPart>(module, "WordClasses").def("__init__", from_arrays<WordClasses, Shared<Stemmer>>);
  nb::class_<LetterTagger, WordPart>(module, "LetterTagger")
      .def("__init__", from_arrays<LetterTagger, Shared<Alphabet>, Shared<Relatives>, float, size_t>);
  nb::class_<ContextPart>(module, "ContextPart");
  nb::class_<ContextNetwork, ContextPart>(module, "ContextNetwork").def("__init__", from_arrays<ContextNetwork, Shared<Alphabet>>);

  nb::class_<EdgeSource>(module, "EdgeSource");
  nb::class_<WordEdges, EdgeSource>(module, "WordEdges")
      .def(nb::init<Shared<Alphabet>, Shared<Stemmer>, std::vector<std::shared_ptr<WordPart>>, std::shared_ptr<ContextPart>, float>(),
           "alphabet"_a, "stemmer"_a.none(), "parts"_a, "context"_a.none(), "open_below"_a);
  nb::class_<WordPhrases, EdgeSource>(module, "WordPhrases")
      .def("__init__", from_arrays<WordPhrases, Shared<Alphabet>, Shared<Lexicon>>);
  nb::class_<CharacterPhrases, EdgeSource>(module, "CharacterPhrases").def("__init__", from_arrays<CharacterPhrases, Shared<Alphabet>>);
}

}  // namespace lattices
