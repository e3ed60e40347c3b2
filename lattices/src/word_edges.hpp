// One edge for each likely form of each word. Its parts propose and score the forms, once for each distinct word.
// Values: words left as they are, words respelled, and words respelled although the sentence shows care
// with that very letter. Then come the parts' values, and the context part's.
#pragma once

#include "candidates.hpp"

namespace lattices {

class WordEdges : public EdgeSource {
 public:
  // Words seen less often than `open_below` stay open to character edges; with 0, none does.
  WordEdges(std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Stemmer> stemmer,
            std::vector<std::shared_ptr<WordPart>> parts, std::shared_ptr<ContextPart> context, float open_below);

  size_t value_count() const override { return kOwnValues + stride_ + (context_ ? context_->value_count() : 0); }
  std::unique_ptr<Scratch> make_scratch() const override;
  void prepare(Batch& batch, Scratch& scratch) const override;
  void add_edges(const Sentence& sentence, Scratch& scratch, Lattice& lattice) const override;

 private:
  enum : size_t { kUnmarked, kRespelled, kRespelledDespiteCare, kOwnValues };
  struct Memory;

  void learn_word(const Token& token, Memory& memory) const;
  void weigh_forms(const Token& token, size_t domain, const float* weights, Memory& memory) const;
  void add_word(const Sentence& sentence, size_t index, size_t place, u64 care, Memory& memory, Lattice& lattice) const;

  std::shared_ptr<const Alphabet> alphabet_;
  std::shared_ptr<const Stemmer> stemmer_;
  std::vector<std::shared_ptr<WordPart>> parts_;
  std::shared_ptr<ContextPart> context_;
  float open_below_;
  size_t stride_ = 0;
  u64 care_bits_[256] = {};  // by symbol; not zero for letters that casual writers replace
};

}  // namespace lattices
