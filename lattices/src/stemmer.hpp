// Splits a word into a prefix, a core and a suffix, choosing the core that most other words share.
#pragma once

#include "key_table.hpp"

namespace lattices {

struct Split {
  u32 prefix = 0, suffix = 0;  // their numbers in the lists; 0 is the empty affix
  u32 core_start = 0, core_end = 0;
  u32 core_slot = kNone;
};

class Stemmer {
 public:
  explicit Stemmer(const Store& store)
      : store_(store),
        view_(store.get<u8>("view", 256)),
        prefixes_(store, "prefixes"),
        suffixes_(store, "suffixes"),
        shortest_core_(store.number("shortest_core")),
        cores_(store, "cores") {
    require(prefixes_.rows() && suffixes_.rows() && shortest_core_, "the stemmer has no affixes");
    for (u32 i = 0; i < prefixes_.rows(); ++i)
      if (prefixes_[i].size) by_first_[view_[prefixes_[i][0]]].push_back(i);
    for (u32 i = 0; i < suffixes_.rows(); ++i)
      if (suffixes_[i].size) by_last_[view_[suffixes_[i].back()]].push_back(i);
    for (auto& list : by_first_) list.push_back(0);
    for (auto& list : by_last_) list.push_back(0);
  }

  size_t suffix_count() const { return suffixes_.rows(); }
  // Grows with the number of words that share the core.
  u32 rank(const Split& split) const { return split.core_slot == kNone ? 0 : cores_.value(split.core_slot); }

  // Calls visit(split, key of the core) for each way to split a word that is not empty.
  template <class Visit>
  void for_each_split(Span<u8> word, Visit visit) const {
    for (u32 suffix : by_last_[view_[word.back()]]) {
      if (suffixes_[suffix].size >= word.size) continue;
      const u32 end = word.size - suffixes_[suffix].size;
      if (!matches(suffixes_[suffix], word.data + end)) continue;
      for (u32 prefix : by_first_[view_[word[0]]]) {
        const u32 start = prefixes_[prefix].size;
        const bool whole = start == 0 && end == word.size;
        if ((whole || size_t{start} + shortest_core_ <= end) && matches(prefixes_[prefix], word.data))
          visit(Split{prefix, suffix, start, end}, Hash().add(word.slice(start, end), view_.data).key());
      }
    }
  }

  Split split(Span<u8> word) const {
    Split best{0, 0, 0, static_cast<u32>(word.size)};
    i64 best_score = -1;
    for_each_split(word, [&](Split option, u64 key) {
      option.core_slot = cores_.find(key);
      // Among cores that nothing shares, the shortest.
      const i64 score = (i64{rank(option)} << 32) + (word.size - (option.core_end - option.core_start));
      if (score > best_score) best = option, best_score = score;
    });
    return best;
  }

 private:
  bool matches(Span<u8> affix, const u8* letters) const {
    for (size_t i = 0; i < affix.size; ++i)
      if (view_[affix[i]] != view_[letters[i]]) return false;
    return true;
  }

  Store store_;
  Span<u8> view_;
  Ragged<u8> prefixes_, suffixes_;
  u32 shortest_core_;
  KeyTable cores_;  // the value ranks a core against the others of a word
  std::vector<u32> by_first_[256], by_last_[256];
};

}  // namespace lattices
