// The word-level context network: summed embeddings, a bidirectional LSTM, and logits for a word's first
// and last letters. smtdiac/tagging/context_network.py is the same network in torch.
// Values: the summed logits of the labels before the core's last letter, and of those from it on.
#pragma once

#include "candidates.hpp"
#include "recurrent_layers.hpp"

namespace lattices {

class ContextNetwork : public ContextPart {
 public:
  ContextNetwork(const Store& store, std::shared_ptr<const Alphabet> alphabet);

  size_t value_count() const override { return 2; }
  std::unique_ptr<Scratch> make_scratch() const override;
  void learn_word(const Candidates& candidates, Scratch& scratch) const override;
  void read(const Batch& batch, Scratch& scratch) const override;
  void select(const Sentence& sentence, Span<u32> wanted, Scratch& scratch) const override;
  void score(size_t place, Span<u8> labels, size_t length, const Scratch& scratch, float* values) const override;

 private:
  struct Memory;

  // Calls visit(letter, slot) for each letter that has logits.
  template <class Visit>
  void for_each_slot(size_t length, Visit visit) const {
    const size_t heads = std::min(length / 2, first_slots_);
    for (size_t letter = 0; letter < heads; ++letter) visit(letter, letter);
    for (size_t letter = length - std::min(length - heads, slots_ - first_slots_); letter < length; ++letter)
      visit(letter, slots_ - (length - letter));
  }

  void embed_waiting(size_t but, Memory& memory) const;
  void copy_input(const Sentence& sentence, size_t token, size_t row, Memory& memory) const;
  void read_group(const Batch& batch, Span<u32> places, Memory& memory) const;

  Store store_;
  const Kernels& kernels_;
  Embeddings embeddings_;
  RecurrentLayers layers_;
  size_t labels_, first_slots_, slots_;
  Span<float> domains_, given_;
  Linear hidden_from_context_, hidden_from_word_, output_;
};

}  // namespace lattices
