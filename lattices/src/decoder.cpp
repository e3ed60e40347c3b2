#include "decoder.hpp"

#include <cmath>
#include <exception>

namespace lattices {
namespace {

constexpr i64 kBatchTokens = 3000;
constexpr char kNoPath[] = "no path leads through a lattice";

}  // namespace

Sentences::Sentences(const Store& arrays, const Alphabet& alphabet)
    : store(arrays),
      symbols(store.get<u8>("symbols")),
      given(store.get<u8>("given", symbols.size)),
      token_starts(store.get<i64>("token_starts")),
      sentence_starts(store.get<i64>("sentence_starts")),
      has_marks(!all_below(given, 1)) {
  require(are_row_starts(token_starts, symbols.size, 1) && are_row_starts(sentence_starts, token_starts.size - 1, 1) &&
              all_below(symbols, alphabet.symbols) && all_below(given, alphabet.labels) &&
              std::find(symbols.begin(), symbols.end(), 0) == symbols.end(),
          "the sentences' arrays do not fit together");
}

void Sentences::tokens(size_t sentence, std::vector<Token>& found) const {
  found.clear();
  u32 node = 0;
  for (i64 i = sentence_starts[sentence]; i < sentence_starts[sentence + 1]; ++i) {
    Token& token = found.emplace_back();
    token.symbols = symbols.slice(token_starts[i], token_starts[i + 1]);
    token.given = given.data + token_starts[i];
    token.has_marks = has_marks && !all_below(Span<u8>(token.given, token.symbols.size), 1);
    token.node = node, node = token.end_node();
  }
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

void Decoder::read(const Sentences& sentences, size_t first, int domain, Workspace& workspace) const {
  if (workspace.scratches.empty() || workspace.cache.size() >= WordCache::kCapacity) {
    workspace.cache.clear(), workspace.scratches.clear();
    for (const auto& source : sources_) workspace.scratches.push_back(source->make_scratch());
  }
  const i64* starts = &sentences.sentence_starts[first];
  std::vector<Sentence>& batch = workspace.batch.sentences;
  batch.resize(std::lower_bound(starts, &sentences.sentence_starts.back(), starts[0] + kBatchTokens) - starts);
  for (size_t place = 0; place < batch.size(); ++place) {
    batch[place].arrays = &sentences.store, batch[place].place = place;
    sentences.tokens(first + place, batch[place].tokens);
  }
  number_words(workspace);
  for (Sentence& sentence : batch) {
    float modern = 0;
    for (Token& token : sentence.tokens)
      token.type = workspace.cache[token.entry].type, modern += workspace.cache[token.entry].modernity;
    sentence.domain = std::min<size_t>(domain < 0 ? modern > modern_above_ : domain, domains_ - 1);
  }
}

// Each loop asks for the memory that the next one reads.
void Decoder::number_words(Workspace& workspace) const {
  auto& [sentences, new_words] = workspace.batch;
  std::vector<u32>& hashes = workspace.hashes;
  new_words.clear();
  for (Sentence& sentence : sentences) {
    hashes.clear();
    for (const Token& token : sentence.tokens) hashes.push_back(workspace.cache.hash(token));
    for (size_t i = 0; i < hashes.size(); ++i)
      if (workspace.cache.find_or_add(sentence.tokens[i], hashes[i])) new_words.push_back(&sentence.tokens[i]);
  }
  if (!lexicon_) return;
  hashes.clear();
  for (const Token* token : new_words) hashes.push_back(lexicon_->bucket_of(token->symbols));
  lexicon_->prefetch(hashes);
  for (Token* token : new_words) {
    workspace.cache[token->entry].type = token->type = lexicon_->find(token->symbols);
    workspace.cache[token->entry].modernity = modernity(*token);
  }
}

void Decoder::prepare(Workspace& workspace) const {
  for (size_t i = 0; i < sources_.size(); ++i) sources_[i]->prepare(workspace.batch, *workspace.scratches[i]);
}

void Decoder::fill(Lane& lane, Sentence& sentence, float margin, bool itemize, Workspace& workspace) const {
  lane.sentence = &sentence, sentence.margin = margin;
  lane.lattice.reset(sentence.tokens.back().end_node(), weights(sentence.domain), itemize);
  for (size_t i = 0; i < sources_.size(); ++i) sources_[i]->add_edges(sentence, *workspace.scratches[i], lane.lattice);
}

const Decoder::Lane& Decoder::build_lattice(Sentence& sentence, float margin, Workspace& workspace) const {
  fill(workspace.lanes[0], sentence, margin, false, workspace);
  return workspace.lanes[0];
}

const Decoder::Lane& Decoder::search(Sentence& sentence, Pruning pruning, bool keep_all, Workspace& workspace) const {
  Lane& lane = workspace.lanes[0];
  fill(lane, sentence, pruning.margin, keep_all, workspace);
  require(lane.search.run(lane.lattice, features_, pruning.beam, keep_all), kNoPath);
  lane.search.best_path(lane.path);
  return lane;
}

// The lanes take turns, a node each, so that one's look-ups arrive while the others work.
void Decoder::decode(const Sentences& sentences, Pruning pruning, Workspace& workspace, Unit* units) const {
  std::vector<Sentence>& batch = workspace.batch.sentences;
  std::vector<Unit> best;
  for (Lane& lane : workspace.lanes) lane.sentence = nullptr;
  for (size_t begun = 0, ended = 0; ended < batch.size();) {
    for (Lane& lane : workspace.lanes) {
      if (!lane.sentence && begun < batch.size()) {
        fill(lane, batch[begun++], pruning.margin, false, workspace);
        lane.search.start(lane.lattice, features_, false);
      }
      if (lane.sentence && lane.search.goes_on()) lane.search.prefetch(lane.lattice);
    }
    for (Lane& lane : workspace.lanes) {
      if (!lane.sentence) continue;
      if (lane.search.goes_on()) {
        lane.search.step(lane.lattice, pruning.beam);
        continue;
      }
      require(lane.search.finish(lane.lattice), kNoPath);
      lane.search.best_path(lane.path);
      best.clear(), append_units(lane.lattice, lane.path, best);
      const u8* symbols = lane.sentence->tokens[0].symbols.data;
      require(symbols + best.size() == lane.sentence->tokens.back().symbols.end(), "a path does not spell its sentence");
      std::copy(best.begin(), best.end(), units + (symbols - sentences.symbols.data));
      lane.sentence = nullptr, ++ended;
    }
  }
}

void append_units(const Lattice& lattice, const Path& path, std::vector<Unit>& units) {
  for (u32 edge : path)
    for (Unit unit : lattice.units(lattice.edges()[edge]))
      if (unit != kSeparator) units.push_back(unit);
}

}  // namespace lattices
