// The features that read the output: n-gram models of its characters, words and word classes.
#pragma once

#include "feature.hpp"
#include "ngram_model.hpp"

namespace lattices {

class CharacterModel : public Feature {
 public:
  explicit CharacterModel(const Store& store) : model_(store) {}
  size_t value_count() const override { return 1; }
  u64 start() const override { return model_.start(); }

  void advance(u64& state, const Lattice& lattice, const Edge& edge, float* values) const override {
    u32 context = state;
    for (Unit unit : lattice.units(edge)) values[0] += model_.score(context, NgramModel::kFirstWord + unit);
    state = context;
  }

  void finish(u64 state, const Lattice&, float* values) const override {
    u32 context = state;
    values[0] += model_.score(context, NgramModel::kEnd);
  }

 private:
  NgramModel model_;
};

// Values: the log-probability, and the number of unknown words.
// Inside a word that character edges spell, the state also says which known forms it may still become.
class WordModel : public Feature {
 public:
  WordModel(const Store& store, bool of_classes)
      : model_(store), id_(of_classes ? &WordIds::word_class : &WordIds::form) {}
  size_t value_count() const override { return 2; }
  u64 start() const override { return model_.start(); }

  void advance(u64& state, const Lattice& lattice, const Edge& edge, float* values) const override {
    u32 context = state, spelled = state >> 32;
    if (edge.first_word != edge.end_word) {
      end_word(context, spelled, lattice, values);
      for (const WordIds& word : lattice.words(edge)) add_word(context, word.*id_, values);
    } else {
      for (Unit unit : lattice.units(edge)) {
        if (unit == kSeparator) end_word(context, spelled, lattice, values);
        else if (spelled != kNone) spelled = lattice.known_forms.find(spelled, unit);
      }
    }
    model_.prefetch_state(context);
    state = u64{spelled} << 32 | context;
  }

  void finish(u64 state, const Lattice& lattice, float* values) const override {
    u32 context = state, spelled = state >> 32;
    end_word(context, spelled, lattice, values);
    values[0] += model_.score(context, NgramModel::kEnd);
  }

  void prefetch(u64 state, const Lattice& lattice, const Edge& edge) const override {
    if (edge.first_word != edge.end_word) model_.prefetch(static_cast<u32>(state), lattice.words(edge)[0].*id_);
  }

 private:
  void add_word(u32& context, u32 word, float* values) const {
    values[0] += model_.score(context, word);
    values[1] += word == NgramModel::kUnknown;
  }

  void end_word(u32& context, u32& spelled, const Lattice& lattice, float* values) const {
    if (!spelled) return;
    const bool known = spelled != kNone && id_ == &WordIds::form;
    add_word(context, known ? lattice.known_forms[spelled].value : NgramModel::kUnknown, values);
    spelled = 0;
  }

  NgramModel model_;
  u32 WordIds::*id_;
};

// Counts the places where character edges put together what the script does not allow.
class SpellingFaults : public Feature {
 public:
  explicit SpellingFaults(std::shared_ptr<const Alphabet> alphabet) : alphabet_(std::move(alphabet)) {}
  size_t value_count() const override { return 1; }
  u64 start() const override { return kSeparator; }
  void finish(u64, const Lattice&, float*) const override {}

  void advance(u64& state, const Lattice& lattice, const Edge& edge, float* values) const override {
    if (edge.first_word != edge.end_word) {
      state = kSeparator;
      return;
    }
    for (Unit unit : lattice.units(edge)) values[0] += alphabet_->fault(state, unit), state = unit;
  }

 private:
  std::shared_ptr<const Alphabet> alphabet_;
};

}  // namespace lattices
