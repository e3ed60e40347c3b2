// For systems that list each word's forms in Python, and leave the other words to a model of letters.
#pragma once

#include <limits>

#include "annotations.hpp"
#include "edge_source.hpp"
#include "ngram_model.hpp"

namespace lattices {

// One edge for each option of each token. smtdiac/decoding/listed_forms.py makes the arrays.
// Values: words left as they are, then the options' own.
class ListedForms : public EdgeSource {
 public:
  // With `opens`, character edges spell the words that have no option.
  ListedForms(std::shared_ptr<const Alphabet> alphabet, size_t width, bool opens)
      : alphabet_(std::move(alphabet)), width_(width), opens_(opens) {}
  size_t value_count() const override { return 1 + width_; }

  void prepare(Batch& batch, Scratch&) const override {
    const Listing listing(batch.sentences[0], width_);
    for (Sentence& sentence : batch.sentences)
      for (Token& token : sentence.tokens) {
        token.open = opens_ && token.symbols[0] >= alphabet_->first_letter;
        for_each_option(listing, token, [&](u32) { token.open = false; });
      }
  }

  void add_edges(const Sentence& sentence, Scratch&, Lattice& lattice) const override {
    const Listing listing(sentence, width_);
    for (size_t index = 0; index < sentence.tokens.size(); ++index)
      if (!sentence.tokens[index].open) add_word(listing, sentence, index, lattice);
  }

 private:
  struct Listing {
    Listing(const Sentence& sentence, size_t width)
        : options(sentence, "option_ranges", 2),
          forms(sentence.arrays->get<u32>("option_forms")),
          values(sentence.arrays->get<float>("option_values", forms.size * width)),
          units(sentence.arrays->get<u16>("form_units")),
          unit_starts(sentence.arrays->get<u32>("form_units_starts")),
          words(sentence.arrays->get<u32>("form_words")),
          word_starts(sentence.arrays->get<u32>("form_words_starts", unit_starts.size)),
          classes(sentence.arrays->get<u32>("form_classes", words.size)) {}

    Annotation<u32> options;
    Span<u32> forms;
    Span<float> values;
    Span<u16> units;
    Span<u32> unit_starts, words, word_starts, classes;
  };

  // Skips those that contradict the writer's marks.
  template <class Visit>
  void for_each_option(const Listing& listing, const Token& token, Visit visit) const {
    const u32* range = listing.options.at(token);
    for (u32 option = range[0]; option < range[1]; ++option) {
      require(option < listing.forms.size && size_t{listing.forms[option]} + 1 < listing.unit_starts.size,
              "a listed form does not exist");
      const u32 form = listing.forms[option], first = listing.unit_starts[form];
      bool sound = first + token.symbols.size <= listing.units.size && listing.word_starts[form] < listing.word_starts[form + 1] &&
                   listing.word_starts[form + 1] <= listing.words.size;
      bool allowed = true;
      for (size_t i = 0; sound && i < token.symbols.size; ++i) {
        const Unit unit = listing.units[first + i];
        sound = unit >= alphabet_->labels && unit < alphabet_->units();
        allowed &= !token.given[i] || alphabet_->allows(token.symbols[i], token.given[i], unit % alphabet_->labels);
      }
      require(sound, "a listed form does not fit its word");
      if (allowed) visit(option);
    }
  }

  void add_word(const Listing& listing, const Sentence& sentence, size_t index, Lattice& lattice) const {
    const Token& token = sentence.tokens[index];
    const u32 end = sentence.word_edge_end(index);
    const auto weigh = [&](u32 option) {
      float score = 0;
      for (size_t i = 0; i < width_; ++i) score += lattice.weights()[first_value + 1 + i] * listing.values[option * width_ + i];
      return score;
    };
    float best = -std::numeric_limits<float>::infinity();
    for_each_option(listing, token, [&](u32 option) { best = std::max(best, weigh(option)); });

    const size_t edges_before = lattice.edges().size();
    for_each_option(listing, token, [&](u32 option) {
      if (weigh(option) < best - sentence.margin) return;
      const u32 form = listing.forms[option];
      lattice.add_edge(token.node, end);
      lattice.add_units({listing.units.data + listing.unit_starts[form], token.symbols.size});
      if (end == token.end_node()) lattice.add_unit(kSeparator);
      for (u32 i = listing.word_starts[form]; i < listing.word_starts[form + 1]; ++i)
        lattice.add_word({listing.words[i], listing.classes[i]});
      for (size_t i = 0; i < width_; ++i) lattice.add_feature(first_value + 1 + i, listing.values[option * width_ + i]);
    });
    if (lattice.edges().size() > edges_before) return;

    lattice.add_edge(token.node, end);
    for (size_t i = 0; i < token.symbols.size; ++i) lattice.add_unit(alphabet_->unit(token.symbols[i], token.given[i]));
    if (end == token.end_node()) lattice.add_unit(kSeparator);
    lattice.add_word({});
    lattice.add_feature(first_value, 1);
  }

  std::shared_ptr<const Alphabet> alphabet_;
  size_t width_;
  bool opens_;
};

// An n-gram model of the letters of single words. It scores only the words that character edges spell,
// so it has no say in the choice among known forms.
class SpelledWordModel : public Feature {
 public:
  explicit SpelledWordModel(const Store& store) : model_(store) {}
  size_t value_count() const override { return 1; }
  u64 start() const override { return kBetweenWords; }
  void finish(u64, const Lattice&, float*) const override {}

  void advance(u64& state, const Lattice& lattice, const Edge& edge, float* values) const override {
    if (edge.first_word != edge.end_word) return;
    for (Unit unit : lattice.units(edge)) {
      if (unit == kSeparator && state == kBetweenWords) continue;
      u32 context = state == kBetweenWords ? model_.start() : static_cast<u32>(state);
      values[0] += model_.score(context, unit == kSeparator ? NgramModel::kEnd : NgramModel::kFirstWord + unit);
      state = unit == kSeparator ? kBetweenWords : context;
    }
  }

 private:
  static constexpr u64 kBetweenWords = u64{1} << 32;

  NgramModel model_;
};

}  // namespace lattices
