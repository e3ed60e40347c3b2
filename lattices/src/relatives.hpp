// Finds known words that differ from a word only in their affixes, and lends it their labels.
#pragma once

#include "lexicon.hpp"
#include "stemmer.hpp"

namespace lattices {

class Relatives {
 public:
  static constexpr size_t kLent = 3;

  Relatives(const Store& store, std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Lexicon> lexicon,
            std::shared_ptr<const Stemmer> stemmer)
      : store_(store),
        labels_(alphabet->labels),
        lexicon_(std::move(lexicon)),
        stemmer_(std::move(stemmer)),
        prefixes_(store, "added_prefixes"),
        suffixes_(store, "added_suffixes") {
    require(prefixes_.rows() == suffixes_.rows(), "the affixes of relatives are not in pairs");
  }

  // What a relative says of a letter: 0 for nothing, else its label, whether that is its own ending, and
  // whether the relative is frequent.
  size_t hint_count() const { return 1 + 4 * labels_; }

  // hints[letter * kLent + k] comes from the k-th best relative. A word is never its own relative,
  // so known words can be training examples.
  void lend(Span<u8> word, const Split& chosen, std::vector<u16>& hints) const {
    Found best[kLent + 1];
    std::vector<u8> spelled;
    stemmer_->for_each_split(word, [&](const Split& split, u64) {
      const Span<u8> core = word.slice(split.core_start, split.core_end);
      const bool is_chosen = split.core_start == chosen.core_start && split.core_end == chosen.core_end;
      if (core.size < chosen.core_end - chosen.core_start) return;
      for (size_t i = 0; i < prefixes_.rows(); ++i) {
        if (!is_chosen && i >= kPlainAdditions) break;
        spelled.assign(prefixes_[i].begin(), prefixes_[i].end());
        spelled.insert(spelled.end(), core.begin(), core.end());
        spelled.insert(spelled.end(), suffixes_[i].begin(), suffixes_[i].end());
        if (std::equal(word.begin(), word.end(), spelled.begin(), spelled.end())) continue;
        const u32 type = lexicon_->find(spelled);
        if (type == kNone || std::any_of(best, best + kLent, [type](const Found& found) { return found.type == type; })) continue;
        best[kLent] = {type, split, prefixes_[i].size, lexicon_->type_count(type), kinship(word, split, i)};
        for (size_t k = kLent; k > 0 && best[k].is_better_than(best[k - 1]); --k) std::swap(best[k], best[k - 1]);
      }
    });

    hints.assign(word.size * kLent, 0);
    for (size_t k = 0; k < kLent && best[k].type != kNone; ++k) {
      const u8* labels = lexicon_->labels(best[k].type, 0) + best[k].offset;
      for (size_t letter = best[k].split.core_start; letter < best[k].split.core_end; ++letter) {
        const size_t kind = 2 * (letter + 1 == best[k].split.core_end) + (best[k].count >= kFrequent);
        hints[letter * kLent + k] = 1 + kind * labels_ + labels[letter - best[k].split.core_start];
      }
    }
  }

 private:
  static constexpr size_t kPlainAdditions = 2;  // the first two are also tried with cores longer than the chosen one
  static constexpr float kFrequent = 5;

  struct Found {
    u32 type = kNone;
    Split split;
    size_t offset = 0;
    float count = 0;
    int kinship = -1;

    bool is_better_than(const Found& other) const {
      return kinship != other.kinship ? kinship > other.kinship : count > other.count;
    }
  };

  // The letters in common, counting the affixes that both have.
  int kinship(Span<u8> word, const Split& split, size_t addition) const {
    const Span<u8> prefix = prefixes_[addition], suffix = suffixes_[addition];
    const bool same_prefix = prefix.size && prefix.size <= split.core_start && word[split.core_start - 1] == prefix.back();
    const bool same_suffix = suffix.size && split.core_end < word.size && word[split.core_end] == suffix[0];
    return split.core_end - split.core_start + same_prefix + same_suffix;
  }

  Store store_;
  size_t labels_;
  std::shared_ptr<const Lexicon> lexicon_;
  std::shared_ptr<const Stemmer> stemmer_;
  Ragged<u8> prefixes_, suffixes_;
};

}  // namespace lattices
