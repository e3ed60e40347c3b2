// The analysis of single words, so that training sees the very features that decoding computes.
#include "convert.hpp"
#include "relatives.hpp"
#include "templates.hpp"
#include "word_classes.hpp"

namespace lattices {
namespace {

// Collects what `describe(word, labels, found)` appends for each word.
template <class T, class Describe>
nb::object for_each_word(const nb::dict& arrays, Describe describe) {
  const Store store = to_store(arrays);
  const Ragged<u8> words(store, "symbols", 1);
  const Span<u8> labels = store.get<u8>("labels", words.values().size);
  std::vector<T> found;
  for (size_t i = 0; i < words.rows(); ++i) describe(words[i], labels.data + words.start(i), found);
  return to_numpy(std::move(found));
}

nb::object possible_cores(const Stemmer& stemmer, const nb::dict& words) {
  return for_each_word<u64>(words, [&](Span<u8> word, const u8*, auto& found) {
    stemmer.for_each_split(word, [&](const Split& split, u64 key) {
      found.insert(found.end(), {key, split.core_end - split.core_start});
    });
  });
}

nb::object splits(const Stemmer& stemmer, const nb::dict& words) {
  return for_each_word<u32>(words, [&](Span<u8> word, const u8*, auto& found) {
    const Split split = stemmer.split(word);
    found.insert(found.end(), {split.prefix, split.suffix, split.core_start, split.core_end, split.core_slot});
  });
}

nb::object class_keys(const Stemmer& stemmer, const nb::dict& words) {
  return for_each_word<u64>(words, [&](Span<u8> word, const u8* labels, auto& found) {
    const Split split = stemmer.split(word);
    for (u32 level = 0; level < WordClasses::kLevels; ++level) found.push_back(WordClasses::key(level, word, labels, split));
  });
}

nb::object feature_keys(const Templates& templates, const Stemmer& stemmer, const nb::dict& words, bool per_letter) {
  return for_each_word<u64>(words, [&](Span<u8> word, const u8*, auto& found) {
    const Split split = stemmer.split(word);
    for (u32 letter = 0; letter < (per_letter ? word.size : 1); ++letter)
      for (size_t i = 0; i < templates.size(); ++i) found.push_back(templates.key(i, word, split, letter));
  });
}

nb::object hints(const Relatives& relatives, const Stemmer& stemmer, const nb::dict& words) {
  std::vector<u16> lent;
  return for_each_word<u16>(words, [&](Span<u8> word, const u8*, auto& found) {
    relatives.lend(word, stemmer.split(word), lent);
    found.insert(found.end(), lent.begin(), lent.end());
  });
}

nb::object lexicon_keys(const Alphabet& alphabet, const nb::dict& words) {
  return for_each_word<u64>(words, [&](Span<u8> word, const u8*, auto& found) { found.push_back(Lexicon::key(word, alphabet)); });
}

nb::object type_counts(const Lexicon& lexicon, const nb::dict& words) {
  return for_each_word<float>(words, [&](Span<u8> word, const u8*, auto& found) {
    const u32 type = lexicon.find(word);
    found.push_back(type == kNone ? 0 : lexicon.type_count(type));
  });
}

nb::object find_types(const Lexicon& lexicon, const nb::dict& words) {
  return for_each_word<i32>(words, [&](Span<u8> word, const u8*, auto& found) { found.push_back(lexicon.find(word)); });
}

}  // namespace

void bind_words(nb::module_& module) {
  nb::class_<Alphabet>(module, "Alphabet").def("__init__", from_arrays<Alphabet>).def("lexicon_keys", lexicon_keys);
  nb::class_<Lexicon>(module, "Lexicon")
      .def("__init__", from_arrays<Lexicon, Shared<Alphabet>>)
      .def("find", find_types)
      .def("counts", type_counts);
  nb::class_<Stemmer>(module, "Stemmer")
      .def("__init__", from_arrays<Stemmer>)
      .def("possible_cores", possible_cores)
      .def("splits", splits)
      .def("class_keys", class_keys);
  nb::class_<Templates>(module, "Templates").def("__init__", from_arrays<Templates>).def("keys", feature_keys);
  nb::class_<Relatives>(module, "Relatives")
      .def("__init__", from_arrays<Relatives, Shared<Alphabet>, Shared<Lexicon>, Shared<Stemmer>>)
      .def("hint_count", &Relatives::hint_count)
      .def("hints", hints);
}

}  // namespace lattices
