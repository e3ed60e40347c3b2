// The marked forms that one word may take, and the parts that propose and score them without context.
#pragma once

#include "edge_source.hpp"
#include "stemmer.hpp"

namespace lattices {

class Candidates {
 public:
  struct Candidate {
    const u8* symbols;  // the spelling that the writer meant, which may not be the written one
    WordIds ids;
    u32 proposer;
    bool is_respelled;
  };

  explicit Candidates(const Alphabet& alphabet) : alphabet_(alphabet) {}

  void reset(const Token& word) {
    token = word, list.clear(), labels_.clear();
    implied.assign(word.given, word.given + word.symbols.size);
  }

  // Ignores a form that is already there, or that contradicts the writer's marks.
  void add(const u8* symbols, const u8* labels, u32 form = 0) {
    const size_t length = token.symbols.size;
    if (token.has_marks && !alphabet_.allows(token.symbols, token.given, labels)) return;
    for (size_t i = 0; !form && i < list.size(); ++i)
      if (same_bytes(this->labels(i), labels, length) && same_bytes(list[i].symbols, symbols, length)) return;
    list.push_back({symbols, {form, 0}, proposer, !same_bytes(symbols, token.symbols.data, length)});
    labels_.insert(labels_.end(), labels, labels + length);
  }

  size_t size() const { return list.size(); }
  Span<u8> symbols(size_t index) const { return {list[index].symbols, token.symbols.size}; }
  const u8* labels(size_t index) const { return &labels_[index * token.symbols.size]; }
  bool is_respelled(size_t index) const { return list[index].is_respelled; }

  bool is_well_formed(Span<u8> symbols, const u8* labels) const {
    Unit before = kSeparator;
    for (size_t i = 0; i < symbols.size; ++i) {
      const Unit unit = alphabet_.unit(symbols[i], labels[i]);
      if (alphabet_.fault(before, unit)) return false;
      before = unit;
    }
    return !alphabet_.fault(before, kSeparator);
  }

  Token token;
  Split split;
  bool is_word = false;
  float evidence = 0;  // how often training saw the word
  u32 proposer = 0;    // who is adding now
  std::vector<Candidate> list;
  std::vector<u8> implied;  // the writer's labels, and those that they leave hardly any doubt about

 private:
  const Alphabet& alphabet_;
  std::vector<u8> labels_;
};

class WordPart : public Weighted {
 public:
  virtual std::unique_ptr<Scratch> make_scratch() const { return std::make_unique<Scratch>(); }
  // Sees what the parts before it proposed.
  virtual void propose(Candidates&, Scratch&) const {}
  // Runs when all have proposed. Candidate i's values start at values[i * stride], and are zero.
  virtual void score(Candidates&, Scratch&, float* /*values*/, size_t /*stride*/) const {}
};

// Scores a word's forms by the sentence around it.
class ContextPart : public Weighted {
 public:
  virtual std::unique_ptr<Scratch> make_scratch() const = 0;
  virtual void learn_word(const Candidates& candidates, Scratch& scratch) const = 0;  // once for each entry, in order
  virtual void read(const Batch& batch, Scratch& scratch) const = 0;
  // `wanted` lists the tokens of one of the batch's sentences that have a choice; `score` takes a place in that list.
  virtual void select(const Sentence& sentence, Span<u32> wanted, Scratch& scratch) const = 0;
  // The labels of the token's forms stand end to end, and so will their values.
  virtual void score(size_t place, Span<u8> labels, size_t length, const Scratch& scratch, float* values) const = 0;
};

}  // namespace lattices
