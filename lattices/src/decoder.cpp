#include "decoder.hpp"

#include <cmath>
#include <exception>

namespace lattices {

Sentences::Sentences(const Store& arrays, const Alphabet& alphabet)
    : store(arrays),
      symbols(store.get<u8>("symbols")),
      given(store.get<u8>("given", symbols.size)),
      token_starts(store.get<i64>("token_starts")),
      sentence_starts(store.get<i64>("sentence_starts")) {
  require(are_row_starts(token_starts, symbols.size, 1) && are_row_starts(sentence_starts, token_starts.size - 1, 1) &&
              all_below(symbols, alphabet.symbols) && all_below(given, alphabet.labels) &&
              std::find(symbols.begin(), symbols.end(), 0) == symbols.end(),
          "the sentences' arrays do not fit together");
}

Decoder::Lease::Lease(const Decoder& decoder) : decoder_(decoder), exceptions_(std::uncaught_exceptions()) {
  // Never waits: a fork may have copied the mutex while another thread held it.
  const std::unique_lock lock(decoder.mutex_, std::try_to_lock);
  if (lock && !decoder.idle_.empty()) workspace_ = std::move(decoder.idle_.back()), decoder.idle_.pop_back();
  else workspace_ = std::make_unique<Workspace>();
}

Decoder::Lease::~Lease() {
  const std::unique_lock lock(decoder_.mutex_, std::try_to_lock);
  if (lock && std::uncaught_exceptions() == exceptions_) decoder_.idle_.push_back(std::move(workspace_));
}

Decoder::Decoder(std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Lexicon> lexicon,
                 std::vector<std::shared_ptr<EdgeSource>> sources, Features features, std::vector<float> weights,
                 float modern_above)
    : alphabet_(std::move(alphabet)),
      lexicon_(std::move(lexicon)),
      sources_(std::move(sources)),
      features_(std::move(features)),
      weights_(std::move(weights)),
      modern_above_(modern_above) {
  for (const auto& source : sources_) source->first_value = value_count_, value_count_ += source->value_count();
  for (const auto& feature : features_) feature->first_value = value_count_, value_count_ += feature->value_count();
  domains_ = value_count_ ? weights_.size() / value_count_ : 1;
  require(domains_ && weights_.size() == domains_ * value_count_ && all_finite(weights_),
          "the weights do not fit the features");
}

Span<float> Decoder::weights(size_t domain) const {
  return {weights_.data() + std::min(domain, domains_ - 1) * value_count_, value_count_};
}

// The log odds that a word comes from the modern text. The first column of counts is the classical text's.
float Decoder::modernity(const Token& token) const {
  constexpr float kOfUnknown = 0.7f, kMost = 3, kPriorFrequency = 2e-7f;
  if (domains_ < 2 || !lexicon_ || token.symbols[0] < alphabet_->first_letter) return 0;
  if (token.type == kNone) return kOfUnknown;
  float modern = 0, modern_total = 1;
  for (size_t column = 1; column < lexicon_->columns(); ++column)
    modern += lexicon_->type_count(token.type, column), modern_total += lexicon_->total(column);
  const float classical = lexicon_->type_count(token.type, 0) / (lexicon_->total(0) + 1);
  return std::clamp(std::log((modern / modern_total + kPriorFrequency) / (classical + kPriorFrequency)), -kMost, kMost);
}

void Decoder::read(const Sentences& sentences, size_t index, int domain, Workspace& workspace) const {
  if (workspace.scratches.empty() || workspace.cache.size() >= WordCache::kCapacity) {
    workspace.cache.clear(), workspace.scratches.clear();
    for (const auto& source : sources_) workspace.scratches.push_back(source->make_scratch());
  }
  Sentence& sentence = workspace.sentence;
  sentence.tokens.clear(), sentence.arrays = &sentences.store;
  float modern = 0;
  for (i64 i = sentences.sentence_starts[index]; i < sentences.sentence_starts[index + 1]; ++i) {
    Token token;
    token.symbols = sentences.symbols.slice(sentences.token_starts[i], sentences.token_starts[i + 1]);
    token.given = sentences.given.data + sentences.token_starts[i];
    token.has_marks = !all_below(Span<u8>(token.given, token.symbols.size), 1);
    token.node = sentence.tokens.empty() ? 0 : sentence.tokens.back().end_node();
    if (workspace.cache.find_or_add(token)) {
      workspace.cache[token.entry].type = token.type = lexicon_ ? lexicon_->find(token.symbols) : kNone;
      workspace.cache[token.entry].modernity = modernity(token);
    }
    token.type = workspace.cache[token.entry].type;
    modern += workspace.cache[token.entry].modernity;
    sentence.tokens.push_back(token);
  }
  sentence.domain = std::min<size_t>(domain < 0 ? modern > modern_above_ : domain, domains_ - 1);
  for (size_t i = 0; i < sources_.size(); ++i) sources_[i]->prepare(sentence, *workspace.scratches[i]);
}

void Decoder::build_lattice(float margin, bool itemize, Workspace& workspace) const {
  Sentence& sentence = workspace.sentence;
  sentence.margin = margin;
  workspace.lattice.reset(sentence.tokens.back().end_node(), weights(sentence.domain), itemize);
  for (size_t i = 0; i < sources_.size(); ++i) sources_[i]->add_edges(sentence, *workspace.scratches[i], workspace.lattice);
}

void Decoder::search(Pruning pruning, bool keep_all, Workspace& workspace) const {
  build_lattice(pruning.margin, keep_all, workspace);
  require(workspace.search.run(workspace.lattice, features_, pruning.beam, keep_all), "no path leads through a lattice");
  workspace.search.best_path(workspace.path);
}

void append_units(const Lattice& lattice, const Path& path, std::vector<Unit>& units) {
  for (u32 edge : path)
    for (Unit unit : lattice.units(lattice.edges()[edge]))
      if (unit != kSeparator) units.push_back(unit);
}

}  // namespace lattices
