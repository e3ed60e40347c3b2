#include "context_network.hpp"

namespace lattices {
namespace {

constexpr float kStateScale = 1.0f / kZeroByte;

}  // namespace

struct ContextNetwork::Memory : Scratch {
  std::vector<float> vectors;  // for each entry
  std::vector<u32> endings;    // for each entry, the letter at which its ending starts

  std::vector<u64> keys;
  std::vector<u32> wanted_endings;
  std::vector<u8> words, states, next_states, hidden;
  std::vector<float> word_scales, state_scales, hidden_scales, sum, cell, gates, logits;
};

ContextNetwork::ContextNetwork(const Store& store, std::shared_ptr<const Alphabet> alphabet)
    : store_(store),
      kernels_(chosen_kernels()),
      embeddings_(store),
      labels_(alphabet->labels),
      first_slots_(store.number("first_slots")),
      slots_(first_slots_ + store.number("last_slots")),
      state_(store.number("state")),
      domains_(store.floats("domains", 2 * embeddings_.width())),
      given_(store.floats("given", slots_ * (labels_ - 1) * embeddings_.width())),
      hidden_from_context_(store, "hidden_from_context", 2 * state_, Linear::kSigned),
      hidden_from_word_(store, "hidden_from_word", embeddings_.width(), Linear::kSigned),
      output_(store, "output", hidden_from_word_.outputs(), Linear::kPositive) {
  for (size_t i = 0; store.has("from_input" + std::to_string(i)); ++i) {
    directions_.push_back({{store, "from_input" + std::to_string(i), i < 2 ? embeddings_.width() : 2 * state_, Linear::kSigned},
                           {store, "from_state" + std::to_string(i), state_, Linear::kSigned}});
    require(directions_[i].from_input.outputs() == 4 * state_ && directions_[i].from_state.outputs() == 4 * state_,
            "the network's gates do not fit its state");
  }
  require(!directions_.empty() && directions_.size() % 2 == 0 && output_.outputs() >= slots_ * labels_ &&
              hidden_from_context_.outputs() == hidden_from_word_.outputs(),
          "the network's layers do not fit together");
}

std::unique_ptr<Scratch> ContextNetwork::make_scratch() const { return std::make_unique<Memory>(); }

void ContextNetwork::learn_word(const Candidates& candidates, Scratch& scratch) const {
  auto& memory = static_cast<Memory&>(scratch);
  const Token& token = candidates.token;
  const size_t width = embeddings_.width();
  memory.endings.push_back(candidates.split.core_end - 1);
  memory.vectors.resize(memory.vectors.size() + width);
  float* vector = &memory.vectors[memory.vectors.size() - width];
  embeddings_.add(kernels_, token.symbols, candidates.split, 0, vector, memory.keys);
  for_each_slot(token.symbols.size, [&](size_t letter, size_t slot) {
    if (!candidates.implied[letter]) return;
    const float* mark = &given_[(slot * (labels_ - 1) + candidates.implied[letter] - 1) * width];
    for (size_t i = 0; i < width; ++i) vector[i] += mark[i];
  });
}

void ContextNetwork::run_direction(const Direction& direction, bool backward, Bytes in, size_t tokens, u8* out,
                                   Memory& memory) const {
  direction.from_input.apply(kernels_, in, tokens, memory.gates);
  memory.cell.assign(state_, 0);
  const u8* previous = nullptr;
  for (size_t step = 0; step < tokens; ++step) {
    const size_t token = backward ? tokens - 1 - step : step;
    float* gates = &memory.gates[token * 4 * state_];
    if (previous) direction.from_state.add_to(kernels_, {previous, 0, &kStateScale}, 1, gates);
    u8* state = out + (2 * token + backward) * state_;
    kernels_.lstm_step(gates, memory.cell.data(), state, state_);
    previous = state;
  }
}

void ContextNetwork::read(const Sentence& sentence, Span<u32> wanted, Scratch& scratch) const {
  auto& memory = static_cast<Memory&>(scratch);
  const size_t tokens = sentence.tokens.size(), width = embeddings_.width(), both = 2 * state_;
  const float* domain = &domains_[std::min<size_t>(sentence.domain, 1) * width];
  memory.words.resize(tokens * width), memory.word_scales.resize(tokens), memory.sum.resize(width);
  for (size_t token = 0; token < tokens; ++token) {
    const float* vector = &memory.vectors[sentence.tokens[token].entry * width];
    for (size_t i = 0; i < width; ++i) memory.sum[i] = vector[i] + domain[i];
    memory.word_scales[token] = kernels_.to_bytes(memory.sum.data(), &memory.words[token * width], width);
  }

  memory.states.resize(tokens * both), memory.next_states.resize(tokens * both);
  memory.state_scales.resize(tokens, kStateScale);
  const Bytes words{memory.words.data(), width, memory.word_scales.data()};
  const auto states = [&] { return Bytes{memory.states.data(), both, memory.state_scales.data()}; };
  for (size_t i = 0; i < directions_.size(); ++i) {
    run_direction(directions_[i], i % 2, i < 2 ? words : states(), tokens, memory.next_states.data(), memory);
    if (i % 2) memory.states.swap(memory.next_states);
  }

  // Only the wanted tokens go on, moved to the front.
  memory.wanted_endings.clear();
  for (size_t place = 0; place < wanted.size; ++place) {
    std::memmove(&memory.states[place * both], &memory.states[wanted[place] * both], both);
    std::memmove(&memory.words[place * width], &memory.words[wanted[place] * width], width);
    memory.word_scales[place] = memory.word_scales[wanted[place]];
    memory.wanted_endings.push_back(memory.endings[sentence.tokens[wanted[place]].entry]);
  }
  const size_t size = hidden_from_word_.outputs();
  hidden_from_context_.apply(kernels_, states(), wanted.size, memory.gates);
  hidden_from_word_.add_to(kernels_, words, wanted.size, memory.gates.data());
  memory.hidden.resize(wanted.size * size), memory.hidden_scales.resize(wanted.size);
  for (size_t place = 0; place < wanted.size; ++place)
    memory.hidden_scales[place] = kernels_.to_positive_bytes(&memory.gates[place * size], &memory.hidden[place * size], size);
  output_.apply(kernels_, {memory.hidden.data(), size, memory.hidden_scales.data()}, wanted.size, memory.logits);
}

// A softmax would take the same amount from all the forms of a word, so it is left out.
void ContextNetwork::score(size_t place, Span<u8> labels, const Scratch& scratch, float* values) const {
  const auto& memory = static_cast<const Memory&>(scratch);
  const float* logits = &memory.logits[place * output_.outputs()];
  const size_t ending = memory.wanted_endings[place];
  float of_stem = 0, of_ending = 0;
  for_each_slot(labels.size, [&](size_t letter, size_t slot) {
    const float logit = logits[slot * labels_ + labels[letter]];
    of_stem += letter < ending ? logit : 0, of_ending += letter < ending ? 0 : logit;
  });
  values[0] = of_stem, values[1] = of_ending;
}

}  // namespace lattices
