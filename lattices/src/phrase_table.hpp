// A trie of source phrases. The translation is one to one, so a target is one choice for each source token:
// a label for a letter, or the rank of a form for a word. smtdiac/phrases/table.py builds it.
#pragma once

#include <cstring>

#include "key_table.hpp"

namespace lattices {

class PhraseTable {
 public:
  struct Option {
    const u8* choices;
    const u8* costs;

    // A natural log.
    float score(size_t index) const {
      u16 cost;
      std::memcpy(&cost, costs + 2 * index, 2);
      return cost * (-1.0f / 2048);
    }
  };

  explicit PhraseTable(const Store& store)
      : store_(store),
        sources_(store.number("sources")),
        scores_(store.number("scores")),
        trie_(store, "trie"),
        phrases_(store.get<u32>("phrases", trie_.size())),
        options_(store, "options") {
    require(all_below(phrases_, options_.rows()) && scores_ <= 16, "a phrase table's options do not fit its phrases");
  }

  size_t score_count() const { return scores_; }

  // The phrase that is `phrase` with `token` added, or kNone. The empty phrase is 0.
  u32 extend(u32 phrase, u32 token) const {
    const u32 slot = token < sources_ ? trie_.find(u64{phrase} * sources_ + token) : kNone;
    return slot == kNone ? kNone : phrases_[slot];
  }

  // Most frequent first. Each option ends with two counts, which only exports read.
  template <class Visit>
  void for_each_option(u32 phrase, size_t length, Visit visit) const {
    const Span<u8> bytes = options_[phrase];
    const size_t size = length + 2 * scores_ + 2 * sizeof(u32);
    for (size_t at = 0; at + size <= bytes.size; at += size) visit(Option{bytes.data + at, bytes.data + at + length});
  }

 private:
  Store store_;
  u32 sources_, scores_;
  KeyTable trie_;
  Span<u32> phrases_;
  Ragged<u8> options_;
};

}  // namespace lattices
