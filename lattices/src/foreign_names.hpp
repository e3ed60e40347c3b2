// Modern readers end a foreign name without a case vowel, although most training text gives it one.
// Values, for a form that ends so: how absent the word is from the classical text; the same if it has no
// article or suffix; and the same by how few other words share its core.
#pragma once

#include "candidates.hpp"
#include "lexicon.hpp"

namespace lattices {

class ForeignNames : public WordPart {
 public:
  ForeignNames(std::shared_ptr<const Lexicon> lexicon, std::shared_ptr<const Stemmer> stemmer, u32 pause_label)
      : lexicon_(std::move(lexicon)), stemmer_(std::move(stemmer)), pause_label_(pause_label) {}

  size_t value_count() const override { return 3; }

  void score(Candidates& candidates, Scratch&, float* values, size_t stride) const override {
    const Token& token = candidates.token;
    const Split& split = candidates.split;
    const float absent = 1 / (1 + (token.type == kNone ? 0 : lexicon_->type_count(token.type, 0)) / kFewOccurrences);
    const bool plain = split.core_start < 2 && !split.suffix;
    const float rank = stemmer_->rank(split) / kLowRank;
    for (size_t i = 0; i < candidates.size(); ++i, values += stride) {
      if (candidates.labels(i)[token.symbols.size - 1] != pause_label_ || candidates.is_respelled(i)) continue;
      values[0] = absent, values[1] = absent * plain, values[2] = absent / (1 + rank * rank);
    }
  }

 private:
  static constexpr float kFewOccurrences = 5, kLowRank = 32;

  std::shared_ptr<const Lexicon> lexicon_;
  std::shared_ptr<const Stemmer> stemmer_;
  u32 pause_label_;
};

}  // namespace lattices
