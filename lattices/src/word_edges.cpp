#include "word_edges.hpp"

namespace lattices {

struct WordEdges::Memory : Scratch {
  struct Word {
    u32 first_form, forms, first_unit, first_label;
    u32 weighed_for;  // the domain whose weights gave the forms' scores
    u64 care;         // the care bits of its letters
    bool open, unmarked;
  };
  struct Form {
    u64 respelled;  // the care bits of the letters that differ from the written ones
    WordIds ids;
    float score;
  };

  explicit Memory(const Alphabet& alphabet) : candidates(alphabet) {}

  std::vector<Word> words;
  std::vector<Form> forms;
  std::vector<Unit> units;  // a separator follows each form
  std::vector<u8> labels;   // for the context part
  std::vector<float> values;

  Candidates candidates;
  std::vector<std::unique_ptr<Scratch>> of_parts;
  std::unique_ptr<Scratch> of_context;
  std::vector<u32> wanted;
  std::vector<float> scores, context_values;
};

WordEdges::WordEdges(std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Stemmer> stemmer,
                     std::vector<std::shared_ptr<WordPart>> parts, std::shared_ptr<ContextPart> context, float open_below)
    : alphabet_(std::move(alphabet)),
      stemmer_(std::move(stemmer)),
      parts_(std::move(parts)),
      context_(std::move(context)),
      open_below_(open_below) {
  for (const auto& part : parts_) part->first_value = stride_, stride_ += part->value_count();
  // Letters that one casual letter stands for share a bit: who writes one kind of hamza writes them all.
  for (u32 written = 0, bits = 0; written < alphabet_->symbols; ++written) {
    bool is_casual = false;
    for (u32 meant = 0; meant < alphabet_->symbols; ++meant)
      if (meant != written && alphabet_->stands_for(written, meant)) care_bits_[meant] = u64{1} << bits % 64, is_casual = true;
    bits += is_casual;
  }
}

std::unique_ptr<Scratch> WordEdges::make_scratch() const {
  auto memory = std::make_unique<Memory>(*alphabet_);
  for (const auto& part : parts_) memory->of_parts.push_back(part->make_scratch());
  if (context_) memory->of_context = context_->make_scratch();
  return memory;
}

void WordEdges::prepare(Batch& batch, Scratch& scratch) const {
  auto& memory = static_cast<Memory&>(scratch);
  for (const Token* token : batch.new_words) learn_word(*token, memory);
  for (Sentence& sentence : batch.sentences)
    for (Token& token : sentence.tokens) token.open = memory.words[token.entry].open;
  if (context_) context_->read(batch, *memory.of_context);
}

void WordEdges::learn_word(const Token& token, Memory& memory) const {
  Candidates& candidates = memory.candidates;
  const u32 length = token.symbols.size;
  candidates.reset(token);
  candidates.is_word = token.symbols[0] >= alphabet_->first_letter;
  candidates.split = stemmer_ ? stemmer_->split(token.symbols) : Split{0, 0, 0, length};
  candidates.evidence = 0;
  for (candidates.proposer = 0; candidates.proposer < parts_.size(); ++candidates.proposer)
    parts_[candidates.proposer]->propose(candidates, *memory.of_parts[candidates.proposer]);

  Memory::Word word{u32(memory.forms.size()), 0, u32(memory.units.size()), u32(memory.labels.size()), kNone, 0, false, false};
  word.open = candidates.is_word && open_below_ > 0 && (!candidates.size() || candidates.evidence < open_below_);
  word.unmarked = !candidates.size() && !word.open;
  if (word.unmarked) candidates.add(token.symbols.data, token.given);
  word.forms = candidates.size();
  // A letter that is itself the plain one of its family shows care only where writers differ: at the end.
  for (u8 symbol : token.symbols)
    if (alphabet_->casual()[symbol] != symbol) word.care |= care_bits_[symbol];
  word.care |= care_bits_[token.symbols.back()];
  memory.words.push_back(word);

  memory.values.resize(memory.values.size() + word.forms * stride_);
  float* values = memory.values.data() + word.first_form * stride_;
  for (size_t i = 0; i < parts_.size() && word.forms; ++i)
    parts_[i]->score(candidates, *memory.of_parts[i], values + parts_[i]->first_value, stride_);
  memory.units.resize(memory.units.size() + word.forms * (length + 1), kSeparator);
  for (size_t i = 0; i < word.forms; ++i) {
    const u8 *meant = candidates.symbols(i).data, *labels = candidates.labels(i);
    Unit* units = &memory.units[word.first_unit + i * (length + 1)];
    u64 respelled = 0;
    for (size_t j = 0; j < length; ++j) {
      if (meant[j] != token.symbols[j]) respelled |= care_bits_[meant[j]];
      units[j] = alphabet_->unit(meant[j], labels[j]);
    }
    memory.forms.push_back({respelled, candidates.list[i].ids, 0});
  }
  if (!context_) return;
  if (word.forms) memory.labels.insert(memory.labels.end(), candidates.labels(0), candidates.labels(0) + word.forms * length);
  context_->learn_word(candidates, *memory.of_context);
}

void WordEdges::weigh_forms(const Token& token, size_t domain, const float* weights, Memory& memory) const {
  Memory::Word& word = memory.words[token.entry];
  if (word.weighed_for == domain) return;
  word.weighed_for = domain;
  for (size_t form = word.first_form; form < word.first_form + word.forms; ++form) {
    float score = word.unmarked * weights[kUnmarked];
    for (size_t i = 0; i < stride_; ++i) score += weights[kOwnValues + i] * memory.values[form * stride_ + i];
    memory.forms[form].score = score;
  }
}

void WordEdges::add_edges(const Sentence& sentence, Scratch& scratch, Lattice& lattice) const {
  auto& memory = static_cast<Memory&>(scratch);
  u64 care = 0;
  memory.wanted.clear();
  for (u32 i = 0; i < sentence.tokens.size(); ++i) {
    const Memory::Word& word = memory.words[sentence.tokens[i].entry];
    care |= word.care;
    prefetch(memory.forms.data() + word.first_form), prefetch(memory.units.data() + word.first_unit);
    if (context_ && word.forms > 1) memory.wanted.push_back(i), prefetch(&memory.labels[word.first_label]);
  }
  if (!memory.wanted.empty()) context_->select(sentence, memory.wanted, *memory.of_context);
  for (size_t i = 0, place = 0; i < sentence.tokens.size(); ++i) {
    const bool in_context = place < memory.wanted.size() && memory.wanted[place] == i;
    add_word(sentence, i, in_context ? place++ : kNone, care, memory, lattice);
  }
}

void WordEdges::add_word(const Sentence& sentence, size_t index, size_t place, u64 care, Memory& memory,
                         Lattice& lattice) const {
  const Token& token = sentence.tokens[index];
  const float* weights = lattice.weights().data + first_value;
  weigh_forms(token, sentence.domain, weights, memory);
  const Memory::Word& word = memory.words[token.entry];
  const Memory::Form* forms = memory.forms.data() + word.first_form;
  const size_t length = token.symbols.size, from_context = place == kNone ? 0 : context_->value_count();
  const auto respelling = [&](size_t form) { return forms[form].respelled & care ? kRespelledDespiteCare : kRespelled; };

  make_room(memory.scores, word.forms), make_room(memory.context_values, word.forms * from_context);
  if (from_context)
    context_->score(place, {&memory.labels[word.first_label], word.forms * length}, length, *memory.of_context,
                    memory.context_values.data());
  size_t best = 0;
  for (size_t form = 0; form < word.forms; ++form) {
    float score = forms[form].score + (forms[form].respelled ? weights[respelling(form)] : 0);
    const float* values = memory.context_values.data() + form * from_context;
    for (size_t i = 0; i < from_context; ++i) score += weights[kOwnValues + stride_ + i] * values[i];
    memory.scores[form] = score;
    if (score > memory.scores[best]) best = form;
  }

  const u32 end = sentence.word_edge_end(index);
  // The best goes first: it lets the search drop the others sooner.
  for (size_t i = 0; i < word.forms; ++i) {
    const size_t form = i == 0 ? best : i == best ? 0 : i;
    const bool kept = i == 0 || memory.scores[form] >= memory.scores[best] - sentence.margin;
    if (!kept && !token.open) continue;
    const Unit* units = &memory.units[word.first_unit + form * (length + 1)];
    if (token.open) lattice.add_known_form({units, length}, forms[form].ids.form);
    if (!kept) continue;

    lattice.add_edge(token.node, end);
    lattice.add_units({units, end - token.node});
    lattice.add_word(forms[form].ids);
    lattice.add_score(memory.scores[form]);
    if (!lattice.itemized()) continue;
    lattice.note_feature(first_value + kUnmarked, word.unmarked);
    lattice.note_feature(first_value + respelling(form), forms[form].respelled != 0);
    for (size_t j = 0; j < stride_; ++j)
      lattice.note_feature(first_value + kOwnValues + j, memory.values[(word.first_form + form) * stride_ + j]);
    for (size_t j = 0; j < from_context; ++j)
      lattice.note_feature(first_value + kOwnValues + stride_ + j, memory.context_values[form * from_context + j]);
  }
}

}  // namespace lattices
