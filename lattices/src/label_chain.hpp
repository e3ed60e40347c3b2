// A linear-chain model of labels, such as a CRF, as edges and a feature.
#pragma once

#include <limits>

#include "annotations.hpp"
#include "edge_source.hpp"

namespace lattices {

// One edge for each likely label of each letter. The value: its entry in "letter_scores", [symbol, label].
class LetterEdges : public EdgeSource {
 public:
  explicit LetterEdges(std::shared_ptr<const Alphabet> alphabet) : alphabet_(std::move(alphabet)) {}
  size_t value_count() const override { return 1; }

  void add_edges(const Sentence& sentence, Scratch&, Lattice& lattice) const override {
    const Annotation<float> scores(sentence, "letter_scores", alphabet_->labels);
    for (const Token& token : sentence.tokens)
      for (size_t i = 0; i < token.symbols.size; ++i) add_letter(token, i, scores.at(token, i), sentence.margin, lattice);
  }

 private:
  void add_letter(const Token& token, size_t letter, const float* scores, float margin, Lattice& lattice) const {
    const u8 symbol = token.symbols[letter], given = token.given[letter];
    const auto allowed = [&](u32 label) {
      return label == given || (symbol >= alphabet_->first_letter && alphabet_->allows(symbol, given, label));
    };
    float best = -std::numeric_limits<float>::infinity();
    for (u32 label = 0; label < alphabet_->labels; ++label)
      if (allowed(label)) best = std::max(best, scores[label]);
    const bool is_last = letter + 1 == token.symbols.size;
    for (u32 label = 0; label < alphabet_->labels; ++label) {
      if (!allowed(label) || scores[label] < best - margin) continue;
      lattice.add_edge(token.node + letter, token.node + letter + 1 + is_last);
      lattice.add_unit(alphabet_->unit(symbol, label));
      if (is_last) lattice.add_unit(kSeparator);
      lattice.add_feature(first_value, scores[label]);
    }
  }

  std::shared_ptr<const Alphabet> alphabet_;
};

// The value: the entry of "transitions", [label, next label], for each two symbols in a row.
class LabelTransitions : public Feature {
 public:
  LabelTransitions(const Store& store, std::shared_ptr<const Alphabet> alphabet)
      : store_(store), labels_(alphabet->labels), scores_(store.floats("transitions", size_t{labels_} * labels_)) {}
  size_t value_count() const override { return 1; }
  u64 start() const override { return kNone; }
  void finish(u64, const Lattice&, float*) const override {}

  void advance(u64& state, const Lattice& lattice, const Edge& edge, float* values) const override {
    for (Unit unit : lattice.units(edge)) {
      if (unit == kSeparator) continue;
      if (state != kNone) values[0] += scores_[state * labels_ + unit % labels_];
      state = unit % labels_;
    }
  }

 private:
  Store store_;
  u32 labels_;
  Span<float> scores_;
};

}  // namespace lattices
