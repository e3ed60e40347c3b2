// Proposes forms for rare and unseen words, one letter after another, from the letters around it, the labels
// before it and the word's relatives. smtdiac/tagging/letter_tagger.py is the same model in torch.
// Values: the log-probability of the labels before the core's last letter and of those from it on,
// and whether a form came from here.
#pragma once

#include "candidates.hpp"
#include "layers.hpp"
#include "relatives.hpp"

namespace lattices {

class LetterTagger : public WordPart {
 public:
  // It runs on words seen less often than `rare_below`, and on those that the writer marked.
  LetterTagger(const Store& store, std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Relatives> relatives,
               float rare_below, size_t beam);

  size_t value_count() const override { return 3; }
  std::unique_ptr<Scratch> make_scratch() const override;
  void propose(Candidates& candidates, Scratch& scratch) const override;
  void score(Candidates& candidates, Scratch& scratch, float* values, size_t stride) const override;

 private:
  struct Memory;

  void read_letters(const Candidates& candidates, Memory& memory) const;
  const float* next_labels(u32 prefix, size_t letter, Memory& memory) const;

  Store store_;
  std::shared_ptr<const Alphabet> alphabet_;
  std::shared_ptr<const Relatives> relatives_;
  const Kernels& kernels_;
  Embeddings embeddings_;
  Linear hidden_, output_;
  size_t history_;
  Span<float> hints_, previous_;
  float rare_below_;
  size_t beam_;
};

}  // namespace lattices
