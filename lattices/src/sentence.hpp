// The decoder's input, and what it remembers about each distinct word.
#pragma once

#include <cstring>

#include "key_table.hpp"

namespace lattices {

struct Token {
  Span<u8> symbols;
  const u8* given = nullptr;  // the labels that the writer put
  u32 node = 0;               // where it starts. Each symbol takes one node, and so does the separator after it
  u32 entry = 0;              // the same for tokens with equal symbols and given labels, from 0 up
  u32 type = kNone;           // in the lexicon
  bool has_marks = false;
  bool open = true;  // whether character edges spell it

  u32 end_node() const { return node + symbols.size + 1; }
};

struct Sentence {
  std::vector<Token> tokens;
  const Store* arrays = nullptr;  // all that came with the sentences: see annotations.hpp
  size_t place = 0;               // in its batch
  size_t domain = 0;
  float margin = 0;  // how far an edge may fall behind the best of its span before the search

  // Where a word edge that ends with this token leads. Before an open word it stops short of the
  // separator, so that character phrases can begin with one.
  u32 word_edge_end(size_t last) const {
    return tokens[last].end_node() - (!tokens[last].open && last + 1 < tokens.size() && tokens[last + 1].open);
  }
};

// Sentences that are read together, so that they share the network's products and the waiting for memory.
struct Batch {
  std::vector<Sentence> sentences;
  std::vector<Token*> new_words;  // the first token of each entry that the batch adds, in the entries' order
};

// Numbers distinct words, so that work on a word is done once and not at every occurrence.
class WordCache {
 public:
  static constexpr size_t kCapacity = 1 << 16;

  struct Entry {
    u32 first_byte, length;
    u32 type;
    float modernity;
  };

  size_t size() const { return entries_.size(); }
  Entry& operator[](u32 entry) { return entries_[entry]; }
  void clear() { entries_.clear(), bytes_.clear(), slots_.assign(slots_.size(), {0, kNone}); }

  // Also starts to fetch the slot.
  u32 hash(const Token& token) const {
    Hash hash;
    for (size_t i = 0; i < token.symbols.size; ++i) hash.add(token.symbols[i] | token.given[i] << 8);
    const u32 check = hash.key();
    if (!slots_.empty()) prefetch(&slots_[check & (slots_.size() - 1)]);
    return check;
  }

  // Sets token.entry, and returns whether the entry is new.
  bool find_or_add(Token& token, u32 check) {
    if (2 * size() >= slots_.size()) grow();
    const size_t length = token.symbols.size;
    size_t at = check & (slots_.size() - 1);
    for (; slots_[at].entry != kNone; at = (at + 1) & (slots_.size() - 1)) {
      if (slots_[at].check != check || entries_[slots_[at].entry].length != length) continue;
      const u8* bytes = &bytes_[entries_[slots_[at].entry].first_byte];
      if (std::memcmp(bytes, token.symbols.data, length) || std::memcmp(bytes + length, token.given, length)) continue;
      token.entry = slots_[at].entry;
      return false;
    }
    slots_[at] = {check, token.entry = size()};
    entries_.push_back({static_cast<u32>(bytes_.size()), static_cast<u32>(length), kNone, 0});
    bytes_.insert(bytes_.end(), token.symbols.begin(), token.symbols.end());
    bytes_.insert(bytes_.end(), token.given, token.given + length);
    return true;
  }

 private:
  struct Slot {
    u32 check, entry;
  };

  void grow() {
    std::vector<Slot> old(std::max<size_t>(256, 4 * slots_.size()), {0, kNone});
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.entry == kNone) continue;
      size_t at = slot.check & (slots_.size() - 1);
      while (slots_[at].entry != kNone) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = slot;
    }
  }

  std::vector<Slot> slots_;
  std::vector<Entry> entries_;
  std::vector<u8> bytes_;
};

}  // namespace lattices
