// Gives the stems of a word's candidates the other endings that its suffix takes.
// An ending is the labels from the core's last letter on. smtdiac/morphology/endings.py learns them.
#pragma once

#include "candidates.hpp"

namespace lattices {

// Value: whether a form came from here.
class NewEndings : public WordPart {
 public:
  NewEndings(const Store& store, std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Stemmer> stemmer,
             float complete_above)
      : store_(store),
        stemmer_(std::move(stemmer)),
        endings_(store, "endings"),
        labels_(alphabet->labels),
        inflected_(store.get<u8>("inflected", size_t{labels_} * labels_)),
        complete_above_(complete_above) {
    require(endings_.rows() == stemmer_->suffix_count() && all_below(endings_.values(), labels_) &&
                all_below(inflected_, labels_),
            "the endings do not fit the stemmer");
  }

  size_t value_count() const override { return 1; }
  std::unique_ptr<Scratch> make_scratch() const override { return std::make_unique<Memory>(); }

  void propose(Candidates& candidates, Scratch& scratch) const override {
    auto& memory = static_cast<Memory&>(scratch);
    memory.proposer = candidates.proposer;
    if (!candidates.is_word || (candidates.evidence > complete_above_ && !candidates.token.has_marks)) return;
    memory.stems.clear();
    for (size_t i = 0, known = candidates.size(); i < known && memory.stems.size() < kMostStems; ++i) {
      const Split split = candidates.is_respelled(i) ? stemmer_->split(candidates.symbols(i)) : candidates.split;
      const size_t last = split.core_end - 1;
      const auto same_stem = [&](size_t j) {
        return same_bytes(candidates.labels(i), candidates.labels(j), last) &&
               inflect(candidates.labels(i)[last], 0) == inflect(candidates.labels(j)[last], 0);
      };
      if (std::any_of(memory.stems.begin(), memory.stems.end(), same_stem)) continue;
      memory.stems.push_back(i);
      add_endings(i, last, endings_[split.suffix], candidates, memory.labels);
      // What looks like a suffix may be the end of a name or of the stem.
      if (split.suffix && memory.stems.size() == 1)
        add_endings(i, candidates.token.symbols.size - 1, endings_[0], candidates, memory.labels);
    }
  }

  void score(Candidates& candidates, Scratch& scratch, float* values, size_t stride) const override {
    for (size_t i = 0; i < candidates.size(); ++i)
      values[i * stride] = candidates.list[i].proposer == static_cast<Memory&>(scratch).proposer;
  }

 private:
  static constexpr size_t kMostStems = 4;

  struct Memory : Scratch {
    u32 proposer = 0;
    std::vector<size_t> stems;
    std::vector<u8> labels;
  };

  // The ending's label, with what belongs to the stem (a shadda) kept from the stem's.
  u8 inflect(u8 stem_label, u8 ending_label) const { return inflected_[stem_label * labels_ + ending_label]; }

  void add_endings(size_t index, size_t last, Span<u8> endings, Candidates& candidates, std::vector<u8>& labels) const {
    const Span<u8> symbols = candidates.symbols(index);
    const size_t size = symbols.size - last;
    labels.assign(candidates.labels(index), candidates.labels(index) + symbols.size);
    const u8 stem_label = labels[last];
    for (size_t at = 0; at + size <= endings.size; at += size) {
      std::memcpy(&labels[last], endings.data + at, size);
      labels[last] = inflect(stem_label, labels[last]);
      if (candidates.is_well_formed(symbols, labels.data())) candidates.add(symbols.data, labels.data());
    }
  }

  Store store_;
  std::shared_ptr<const Stemmer> stemmer_;
  Ragged<u8> endings_;
  u32 labels_;
  Span<u8> inflected_;
  float complete_above_;
};

}  // namespace lattices
