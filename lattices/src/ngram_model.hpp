// A back-off n-gram model as an automaton whose states are the contexts that it can extend.
// State 0 is the empty context. smtdiac/lm/automaton.py builds it.
#pragma once

#include "key_table.hpp"

namespace lattices {

class NgramModel {
 public:
  static constexpr u32 kUnknown = 0, kEnd = 2, kFirstWord = 3;

  explicit NgramModel(const Store& store)
      : store_(store),
        unigram_costs_(store.get<u16>("unigram_costs")),
        unigram_states_(store.get<u32>("unigram_states", unigram_costs_.size)),
        arcs_(store, "arcs"),
        arc_states_(store.get<u32>("arc_states", arcs_.size())),
        backoffs_(store.get<float>("backoffs")),
        shorter_(store.get<u32>("shorter", backoffs_.size)) {
    require(vocabulary_size() >= kFirstWord && backoffs_.size, "a language model is empty");
    bool sound = all_below(unigram_states_, backoffs_.size) && all_below(arc_states_, backoffs_.size);
    for (size_t state = 1; state < shorter_.size; ++state) sound &= shorter_[state] < state;
    require(sound && all_finite(backoffs_), "a language model's states do not fit together");
    first_long_state_ = std::find_if(shorter_.begin(), shorter_.end(), [](u32 state) { return state; }) - shorter_.data;
  }

  size_t vocabulary_size() const { return unigram_costs_.size; }
  u32 start() const { return unigram_states_[1]; }

  // The natural log of the word's probability. Moves `state` past the word.
  float score(u32& state, u32 word) const {
    if (word >= vocabulary_size()) word = kUnknown;
    float backoff = 0;
    for (u32 context = state; context; context = shorter(context)) {
      const u32 slot = arcs_.find(key(context, word));
      if (slot != kNone) {
        state = arc_states_[slot];
        return (backoff - arcs_.value(slot) * kCostStep) * kLn10;
      }
      backoff += backoffs_[context];
    }
    state = unigram_states_[word];
    return (backoff - unigram_costs_[word] * kCostStep) * kLn10;
  }

  // Hints that score will follow. The first can come as soon as a state is known, and the second needs it.
  void prefetch_state(u32 state) const {
    lattices::prefetch(&backoffs_[state]);
    if (state >= first_long_state_) lattices::prefetch(&shorter_[state]);
  }

  void prefetch(u32 state, u32 word) const {
    if (word >= vocabulary_size()) return;
    lattices::prefetch(&unigram_costs_[word]), lattices::prefetch(&unigram_states_[word]);
    for (u32 context = state; context; context = shorter(context)) {
      arcs_.prefetch(key(context, word));
      lattices::prefetch(arc_states_.data + arcs_.home_slot(key(context, word)));
    }
  }

 private:
  static constexpr float kCostStep = 1.0f / 4096, kLn10 = 2.30258509f;

  u64 key(u32 state, u32 word) const { return u64{state} * vocabulary_size() + word; }
  u32 shorter(u32 state) const { return state < first_long_state_ ? 0 : shorter_[state]; }

  Store store_;
  Span<u16> unigram_costs_;
  Span<u32> unigram_states_;
  KeyTable arcs_;
  Span<u32> arc_states_;
  Span<float> backoffs_;
  Span<u32> shorter_;
  size_t first_long_state_;  // those before it back off to the empty context
};

}  // namespace lattices
