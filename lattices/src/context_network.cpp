#include "context_network.hpp"

#include <numeric>

namespace lattices {
namespace {

constexpr size_t kDomains = 2;
constexpr size_t kGroup = 12;  // sentences that are read side by side

}  // namespace

struct ContextNetwork::Memory : Scratch {
  // A word waits while the next ones are learnt, until its embeddings have come from memory.
  struct Waiting {
    std::vector<u64> places;
    std::vector<u32> marks;  // rows of given_
  };
  struct Word {
    float scales[kDomains];
    u32 ending;  // the letter at which it starts
  };

  Waiting waiting[3];
  size_t located = 0, embedded = 0;
  std::vector<Word> words;  // for each entry
  Aligned<u8> vectors;      // for each entry and domain

  // Of the batch. `rows` has each token's row of `states`, and `first_tokens` each sentence's start in `rows`.
  std::vector<u32> order, first_tokens, rows, steps;
  size_t used_rows = 0;
  Aligned<u8> states;
  RecurrentLayers::Buffers buffers;

  std::vector<u32> wanted_endings;
  Aligned<u8> inputs, contexts, hidden;
  std::vector<float> scales;
  Aligned<float> sum, with_domain, before_relu, logits;
};

ContextNetwork::ContextNetwork(const Store& store, std::shared_ptr<const Alphabet> alphabet)
    : store_(store),
      kernels_(chosen_kernels()),
      embeddings_(store),
      layers_(store, embeddings_.width()),
      labels_(alphabet->labels),
      first_slots_(store.number("first_slots")),
      slots_(first_slots_ + store.number("last_slots")),
      domains_(store.floats("domains", kDomains * embeddings_.width())),
      given_(store.floats("given", slots_ * (labels_ - 1) * embeddings_.width())),
      hidden_from_context_(store, "hidden_from_context", layers_.outputs(), Linear::kSigned),
      hidden_from_word_(store, "hidden_from_word", embeddings_.width(), Linear::kSigned),
      output_(store, "output", hidden_from_word_.outputs(), Linear::kPositive) {
  require(output_.outputs() >= slots_ * labels_ && hidden_from_context_.outputs() == hidden_from_word_.outputs(),
          "the network's layers do not fit together");
}

std::unique_ptr<Scratch> ContextNetwork::make_scratch() const { return std::make_unique<Memory>(); }

void ContextNetwork::learn_word(const Candidates& candidates, Scratch& scratch) const {
  auto& memory = static_cast<Memory&>(scratch);
  const Token& token = candidates.token;
  Memory::Waiting& word = memory.waiting[memory.words.size() % std::size(memory.waiting)];
  memory.words.push_back({{}, candidates.split.core_end - 1});
  word.places.resize(embeddings_.count()), word.marks.clear();
  embeddings_.write_keys(token.symbols, candidates.split, 0, word.places.data());
  for_each_slot(token.symbols.size, [&](size_t letter, size_t slot) {
    if (candidates.implied[letter]) word.marks.push_back(slot * (labels_ - 1) + candidates.implied[letter] - 1);
  });
  embed_waiting(1, memory);
}

// The last `but` words wait for their keys' slots, and as many before them for their rows.
void ContextNetwork::embed_waiting(size_t but, Memory& memory) const {
  const size_t width = embeddings_.width();
  const auto waiting = [&](size_t entry) -> Memory::Waiting& { return memory.waiting[entry % std::size(memory.waiting)]; };
  for (; memory.located + but < memory.words.size(); ++memory.located) embeddings_.find_rows(waiting(memory.located).places.data());
  for (; memory.embedded + but < memory.located; ++memory.embedded) {
    const size_t entry = memory.embedded;
    memory.sum.assign(width, 0), make_room(memory.with_domain, width), make_room(memory.vectors, (entry + 1) * kDomains * width);
    float *sum = memory.sum.data(), *with_domain = memory.with_domain.data();
    embeddings_.add_rows(kernels_, waiting(entry).places.data(), sum);
    for (size_t mark : waiting(entry).marks)
      for (size_t i = 0; i < width; ++i) sum[i] += given_[mark * width + i];
    for (size_t domain = 0; domain < kDomains; ++domain) {
      for (size_t i = 0; i < width; ++i) with_domain[i] = sum[i] + domains_[domain * width + i];
      memory.words[entry].scales[domain] = kernels_.to_bytes(with_domain, &memory.vectors[(entry * kDomains + domain) * width], width);
    }
  }
}

void ContextNetwork::copy_input(const Sentence& sentence, size_t token, size_t row, Memory& memory) const {
  const size_t width = embeddings_.width(), entry = sentence.tokens[token].entry, domain = std::min(sentence.domain, kDomains - 1);
  std::memcpy(&memory.inputs[row * width], &memory.vectors[(entry * kDomains + domain) * width], width);
  memory.scales[row] = memory.words[entry].scales[domain];
}

void ContextNetwork::read(const Batch& batch, Scratch& scratch) const {
  auto& memory = static_cast<Memory&>(scratch);
  embed_waiting(0, memory);
  memory.first_tokens.assign(1, 0);
  for (const Sentence& sentence : batch.sentences) memory.first_tokens.push_back(memory.first_tokens.back() + sentence.tokens.size());
  const size_t tokens = memory.first_tokens.back();
  make_room(memory.rows, tokens), make_room(memory.states, tokens * layers_.outputs());
  make_room(memory.scales, tokens), make_room(memory.inputs, tokens * embeddings_.width());

  std::vector<u32>& order = memory.order;
  order.resize(batch.sentences.size()), std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](u32 a, u32 b) { return batch.sentences[a].tokens.size() > batch.sentences[b].tokens.size(); });
  memory.used_rows = 0;
  for (size_t first = 0; first < order.size(); first += kGroup)
    read_group(batch, Span<u32>(order).slice(first, std::min(first + kGroup, order.size())), memory);
}

void ContextNetwork::read_group(const Batch& batch, Span<u32> places, Memory& memory) const {
  memory.steps.assign(1, 0);
  for (size_t step = 0, row = 0; step < batch.sentences[places[0]].tokens.size(); ++step) {
    for (u32 place : places) {
      if (step >= batch.sentences[place].tokens.size()) break;
      memory.rows[memory.first_tokens[place] + step] = memory.used_rows + row;
      copy_input(batch.sentences[place], step, row++, memory);
    }
    memory.steps.push_back(row);
  }
  layers_.run(kernels_, {memory.inputs.data(), embeddings_.width(), memory.scales.data()}, memory.steps,
              &memory.states[memory.used_rows * layers_.outputs()], memory.buffers);
  memory.used_rows += memory.steps.back();
}

void ContextNetwork::select(const Sentence& sentence, Span<u32> wanted, Scratch& scratch) const {
  auto& memory = static_cast<Memory&>(scratch);
  const size_t both = layers_.outputs(), size = hidden_from_word_.outputs();
  make_room(memory.contexts, wanted.size * both), make_room(memory.hidden, wanted.size * size);
  memory.wanted_endings.clear();
  for (size_t place = 0; place < wanted.size; ++place) {
    const size_t row = memory.rows[memory.first_tokens[sentence.place] + wanted[place]];
    std::memcpy(&memory.contexts[place * both], &memory.states[row * both], both);
    copy_input(sentence, wanted[place], place, memory);
    memory.wanted_endings.push_back(memory.words[sentence.tokens[wanted[place]].entry].ending);
  }
  float* scales = memory.scales.data();
  hidden_from_context_.apply(kernels_, {memory.contexts.data(), both, memory.buffers.scales.data()}, wanted.size, memory.before_relu);
  hidden_from_word_.add_to(kernels_, {memory.inputs.data(), embeddings_.width(), scales}, wanted.size, memory.before_relu.data());
  for (size_t place = 0; place < wanted.size; ++place)
    scales[place] = kernels_.to_positive_bytes(&memory.before_relu[place * size], &memory.hidden[place * size], size);
  output_.apply(kernels_, {memory.hidden.data(), size, scales}, wanted.size, memory.logits);
}

// A softmax would take the same amount from all the forms of a word, so it is left out.
void ContextNetwork::score(size_t place, Span<u8> labels, size_t length, const Scratch& scratch, float* values) const {
  const auto& memory = static_cast<const Memory&>(scratch);
  const size_t ending = memory.wanted_endings[place], forms = labels.size / length;
  std::fill_n(values, 2 * forms, 0);
  for_each_slot(length, [&](size_t letter, size_t slot) {
    const float* logits = &memory.logits[place * output_.outputs() + slot * labels_];
    float* sums = values + (letter >= ending);
    for (size_t form = 0; form < forms; ++form) sums[2 * form] += logits[labels[form * length + letter]];
  });
}

}  // namespace lattices
