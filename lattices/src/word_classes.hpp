// Puts each form in the finest class that training found frequent. smtdiac/morphology/classes.py chooses them.
#pragma once

#include "candidates.hpp"

namespace lattices {

// Value: the class's log-probability. With a negative weight, it leaves the class model only what context adds.
class WordClasses : public WordPart {
 public:
  enum Level : u32 { kWholeForm, kAffixesAndPattern, kAffixesAndEnding, kEnding, kLevels };

  WordClasses(const Store& store, std::shared_ptr<const Stemmer> stemmer)
      : store_(store), stemmer_(std::move(stemmer)), classes_(store, "classes"), priors_(store.get<float>("priors")) {
    require(all_finite(priors_), "a class has no usable prior");
  }

  static u64 key(u32 level, Span<u8> symbols, const u8* labels, const Split& split) {
    Hash hash(level);
    if (level == kEnding) return hash.add(labels[symbols.size - 1]).key();
    for (size_t i = 0; i < symbols.size; ++i) {
      const bool in_core = i >= split.core_start && i < split.core_end;
      if (!in_core || level == kWholeForm) hash.add(symbols[i] << 8 | labels[i]);
      else if (level == kAffixesAndPattern || i + 1 == split.core_end) hash.add(labels[i]);
    }
    return hash.key();
  }

  size_t value_count() const override { return 1; }

  void score(Candidates& candidates, Scratch&, float* values, size_t stride) const override {
    for (size_t i = 0; i < candidates.size(); ++i) {
      const Split split = candidates.is_respelled(i) ? stemmer_->split(candidates.symbols(i)) : candidates.split;
      u32 slot = kNone;
      for (u32 level = !candidates.list[i].ids.form; level < kLevels && slot == kNone; ++level)
        slot = classes_.find(key(level, candidates.symbols(i), candidates.labels(i), split));
      const u32 found = candidates.list[i].ids.word_class = slot == kNone ? 0 : classes_.value(slot);
      values[i * stride] = found < priors_.size ? priors_[found] : 0;
    }
  }

 private:
  Store store_;
  std::shared_ptr<const Stemmer> stemmer_;
  KeyTable classes_;
  Span<float> priors_;
};

}  // namespace lattices
