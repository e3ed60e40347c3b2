// The forms that training saw for a word, and for the words that a casual spelling may stand for.
#pragma once

#include <cmath>

#include "candidates.hpp"
#include "lexicon.hpp"
#include "ngram_model.hpp"

namespace lattices {

// Values, for each column of counts: the log relative frequency of the form and, with `score_stems`, of its stem.
// It must be the first part.
class LexiconForms final : public WordPart {
 public:
  LexiconForms(std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Lexicon> lexicon, float smoothing,
               bool score_stems)
      : alphabet_(std::move(alphabet)), lexicon_(std::move(lexicon)), smoothing_(smoothing), score_stems_(score_stems) {}

  size_t value_count() const override { return lexicon_->columns() * (score_stems_ ? 2 : 1); }

  void propose(Candidates& candidates, Scratch&) const override {
    const Token& token = candidates.token;
    const float as_written = token.type == kNone ? 0 : add_forms(token.type, candidates);
    candidates.evidence = as_written;
    if (token.has_marks && candidates.size()) imply_labels(candidates);
    lexicon_->for_each_spelling(token.symbols, [&](u32 type) {
      const Span<u8> meant = lexicon_->letters(type);
      const auto stands_for = [this](u8 written, u8 letter) { return alphabet_->stands_for(written, letter); };
      if (type != token.type && std::equal(token.symbols.begin(), token.symbols.end(), meant.begin(), stands_for) &&
          lexicon_->type_count(type) >= kLeastShareOfRespelling * as_written)
        candidates.evidence += add_forms(type, candidates) * (as_written > 0 || lexicon_->type_count(type) >= kSureRespelling);
    });
  }

  void score(Candidates& candidates, Scratch&, float* values, size_t stride) const override {
    const size_t count = candidates.size(), stem_end = candidates.split.core_end - 1, step = score_stems_ ? 2 : 1;
    size_t known = 0;
    while (known < count && candidates.list[known].ids.form) ++known;
    for (size_t i = 0; i < known; ++i)
      for (size_t column = 0; column < lexicon_->columns(); ++column)
        values[i * stride + column * step] = lexicon_->count(candidates.list[i].ids.form - NgramModel::kFirstWord, column);
    for (size_t i = 0; score_stems_ && i < count; ++i)
      for (size_t j = 0; j < known; ++j)
        if (same_bytes(candidates.labels(i), candidates.labels(j), stem_end))
          for (size_t at = 0; at < value_count(); at += step) values[i * stride + at + 1] += values[j * stride + at];
    for (size_t at = 0; at < value_count(); at += step) {
      float total = smoothing_ * kUnseenForms;
      for (size_t i = 0; i < known; ++i) total += values[i * stride + at];
      const auto log_share = [&](float seen) { return seen + smoothing_ > 0 ? std::log((seen + smoothing_) / total) : 0; };
      const float of_unseen = log_share(0);
      for (size_t i = 0; i < count; ++i)
        for (float *value = values + i * stride + at, *end = value + step; value < end; ++value)
          *value = *value ? log_share(*value) : of_unseen;
    }
  }

 private:
  static constexpr float kLeastShareOfRespelling = 0.05f, kSureRespelling = 10, kUnseenForms = 4;
  static constexpr float kImpliedShare = 0.93f, kBenefitOfDoubt = 1;

  // The most frequent of the forms that fit lends each label on which nearly all of them agree.
  void imply_labels(Candidates& candidates) const {
    for (size_t letter = 0; letter < candidates.implied.size(); ++letter) {
      float agreeing = 0, all = kBenefitOfDoubt;
      for (size_t i = 0; i < candidates.size(); ++i)
        for (size_t column = 0; column < lexicon_->columns(); ++column) {
          const float count = lexicon_->count(candidates.list[i].ids.form - NgramModel::kFirstWord, column);
          all += count, agreeing += count * (candidates.labels(i)[letter] == candidates.labels(0)[letter]);
        }
      if (agreeing >= kImpliedShare * all) candidates.implied[letter] = candidates.labels(0)[letter];
    }
  }

  float add_forms(u32 type, Candidates& candidates) const {
    for (u32 rank = 0; rank < lexicon_->form_count(type); ++rank)
      candidates.add(lexicon_->letters(type).data, lexicon_->labels(type, rank),
                     NgramModel::kFirstWord + lexicon_->form(type, rank));
    return lexicon_->type_count(type);
  }

  std::shared_ptr<const Alphabet> alphabet_;
  std::shared_ptr<const Lexicon> lexicon_;
  float smoothing_;
  bool score_stems_;
};

}  // namespace lattices
