#include "letter_tagger.hpp"

#include <cmath>

namespace lattices {
namespace {

constexpr float kThreshold = 7;   // how far a prefix may fall behind the best
constexpr float kFaultCost = 40;  // an ill-formed word is the last resort, for given marks that allow no other

}  // namespace

struct LetterTagger::Memory : Scratch {
  struct Item {
    float score;
    u32 prefix;
    u8 label;
  };

  bool ran = false;
  u32 proposer = 0;
  UnitTrie prefixes;  // of labels; a value is 1 + the place of the next label's log-probabilities
  std::vector<float> log_probabilities, scales;
  Aligned<float> from_letters, sum, logits;
  std::vector<u8> bytes, labels;
  std::vector<u16> hints;
  std::vector<u64> places;
  std::vector<Item> beam, next;
};

LetterTagger::LetterTagger(const Store& store, std::shared_ptr<const Alphabet> alphabet,
                           std::shared_ptr<const Relatives> relatives, float rare_below, size_t beam)
    : store_(store),
      alphabet_(std::move(alphabet)),
      relatives_(std::move(relatives)),
      kernels_(chosen_kernels()),
      embeddings_(store),
      hidden_(store, "hidden", embeddings_.width(), Linear::kPositive),
      output_(store, "output", hidden_.outputs(), Linear::kPositive),
      history_(store.number("history")),
      hints_(store.floats("hints", Relatives::kLent * relatives_->hint_count() * embeddings_.width())),
      previous_(store.floats("previous", history_ * (alphabet_->labels + 1) * hidden_.outputs())),
      rare_below_(rare_below),
      beam_(std::max<size_t>(beam, 1)) {
  require(output_.outputs() >= alphabet_->labels, "the tagger does not fit the alphabet");
}

std::unique_ptr<Scratch> LetterTagger::make_scratch() const { return std::make_unique<Memory>(); }

void LetterTagger::read_letters(const Candidates& candidates, Memory& memory) const {
  const Span<u8> word = candidates.token.symbols;
  const size_t width = embeddings_.width();
  make_room(memory.places, word.size * embeddings_.count());
  const auto places = [&](size_t letter) { return memory.places.data() + letter * embeddings_.count(); };
  for (size_t letter = 0; letter < word.size; ++letter) embeddings_.write_keys(word, candidates.split, letter, places(letter));
  for (size_t letter = 0; letter < word.size; ++letter) embeddings_.find_rows(places(letter));
  relatives_->lend(word, candidates.split, memory.hints);
  memory.bytes.resize(std::max(word.size * width, hidden_.outputs())), memory.scales.resize(word.size);
  for (size_t letter = 0; letter < word.size; ++letter) {
    memory.sum.assign(width, 0);
    embeddings_.add_rows(kernels_, places(letter), memory.sum.data());
    for (size_t k = 0; k < Relatives::kLent; ++k) {
      const float* hint = &hints_[(k * relatives_->hint_count() + memory.hints[letter * Relatives::kLent + k]) * width];
      for (size_t i = 0; i < width; ++i) memory.sum[i] += hint[i];
    }
    memory.scales[letter] = kernels_.to_positive_bytes(memory.sum.data(), &memory.bytes[letter * width], width);
  }
  hidden_.apply(kernels_, {memory.bytes.data(), width, memory.scales.data()}, word.size, memory.from_letters);
  memory.prefixes.clear(), memory.log_probabilities.clear();
}

// Valid until the next call.
const float* LetterTagger::next_labels(u32 prefix, size_t letter, Memory& memory) const {
  const size_t size = hidden_.outputs(), labels = alphabet_->labels;
  if (!memory.prefixes[prefix].value) {
    memory.prefixes[prefix].value = 1 + memory.log_probabilities.size();
    memory.sum.assign(&memory.from_letters[letter * size], &memory.from_letters[letter * size] + size);
    float* sum = memory.sum.data();
    for (size_t back = 0, node = prefix; back < history_; ++back) {
      const float* row = &previous_[(back * (labels + 1) + (node ? memory.prefixes[node].unit : labels)) * size];
      for (size_t i = 0; i < size; ++i) sum[i] += row[i];
      if (node) node = memory.prefixes[node].parent;
    }
    const float scale = kernels_.to_positive_bytes(sum, memory.bytes.data(), size);
    output_.apply(kernels_, {memory.bytes.data(), 0, &scale}, 1, memory.logits);
    const float* logits = memory.logits.data();
    const float most = *std::max_element(logits, logits + labels);
    float total = 0;
    for (size_t label = 0; label < labels; ++label)
      if (logits[label] > most - kThreshold) total += std::exp(logits[label] - most);
    const float normalizer = most + std::log(total);
    // The floor also turns a damaged model's NaN into a number that can be sorted.
    for (size_t label = 0; label < labels; ++label)
      memory.log_probabilities.push_back(std::min(0.0f, std::max(-30.0f, logits[label] - normalizer)));
  }
  return &memory.log_probabilities[memory.prefixes[prefix].value - 1];
}

void LetterTagger::propose(Candidates& candidates, Scratch& scratch) const {
  auto& memory = static_cast<Memory&>(scratch);
  memory.proposer = candidates.proposer;
  memory.ran = candidates.is_word && (!candidates.size() || candidates.evidence < rare_below_ || candidates.token.has_marks);
  if (!memory.ran) return;
  read_letters(candidates, memory);

  const Token& token = candidates.token;
  memory.beam.assign(1, {0, 0, 0});
  for (size_t letter = 0; letter < token.symbols.size; ++letter) {
    const u8 symbol = token.symbols[letter];
    memory.next.clear();
    float floor = -1e30f;
    for (const Memory::Item& item : memory.beam) {
      const Unit before = letter ? alphabet_->unit(token.symbols[letter - 1], item.label) : kSeparator;
      const float* log_probabilities = next_labels(item.prefix, letter, memory);
      for (u32 label = 0; label < alphabet_->labels; ++label) {
        float score = item.score + log_probabilities[label];
        if (score < floor || !alphabet_->allows(symbol, token.given[letter], label)) continue;
        const Unit unit = alphabet_->unit(symbol, label);
        score -= kFaultCost * alphabet_->fault(before, unit);
        if (letter + 1 == token.symbols.size) score -= kFaultCost * alphabet_->fault(unit, kSeparator);
        floor = std::max(floor, score - kThreshold);
        memory.next.push_back({score, item.prefix, static_cast<u8>(label)});
      }
    }
    std::stable_sort(memory.next.begin(), memory.next.end(), [](const auto& a, const auto& b) { return a.score > b.score; });
    memory.beam.clear();
    for (size_t i = 0; i < std::min(memory.next.size(), beam_) && memory.next[i].score >= floor; ++i) {
      const Memory::Item& item = memory.next[i];
      memory.beam.push_back({item.score, memory.prefixes.insert(item.prefix, item.label), item.label});
    }
  }

  memory.labels.resize(token.symbols.size);
  for (const Memory::Item& item : memory.beam) {
    for (size_t letter = token.symbols.size, node = item.prefix; letter-- > 0; node = memory.prefixes[node].parent)
      memory.labels[letter] = memory.prefixes[node].unit;
    candidates.add(token.symbols.data, memory.labels.data());
  }
}

void LetterTagger::score(Candidates& candidates, Scratch& scratch, float* values, size_t stride) const {
  auto& memory = static_cast<Memory&>(scratch);
  for (size_t i = 0; memory.ran && i < candidates.size(); ++i, values += stride) {
    values[2] = candidates.list[i].proposer == memory.proposer;
    const Span<u8> meant = candidates.symbols(i);
    for (size_t letter = 0, prefix = 0; letter < meant.size; ++letter) {
      const u8 label = candidates.labels(i)[letter];
      // It has never seen the meant letter's label on the written one.
      if (meant[letter] == candidates.token.symbols[letter])
        values[letter + 1 >= candidates.split.core_end] += next_labels(prefix, letter, memory)[label];
      prefix = memory.prefixes.insert(prefix, label);
    }
  }
}

}  // namespace lattices
