// Edges from the phrase tables. Values: the table's scores, then the number of phrases.
#pragma once

#include "edge_source.hpp"
#include "lexicon.hpp"
#include "ngram_model.hpp"
#include "phrase_table.hpp"

namespace lattices {

class PhraseEdges : public EdgeSource {
 public:
  size_t value_count() const override { return table_.score_count() + 1; }

 protected:
  PhraseEdges(const Store& store, std::shared_ptr<const Alphabet> alphabet)
      : table_(store), alphabet_(std::move(alphabet)) {}

  float weigh(const PhraseTable::Option& option, const Lattice& lattice) const {
    float sum = 0;
    for (size_t i = 0; i < table_.score_count(); ++i) sum += lattice.weights()[first_value + i] * option.score(i);
    return sum;
  }

  void add_features(const PhraseTable::Option& option, Lattice& lattice) const {
    for (size_t i = 0; i < table_.score_count(); ++i) lattice.add_feature(first_value + i, option.score(i));
    lattice.add_feature(first_value + table_.score_count(), 1);
  }

  PhraseTable table_;
  std::shared_ptr<const Alphabet> alphabet_;
};

// Phrases of several words. Single words come from WordEdges.
class WordPhrases : public PhraseEdges {
 public:
  WordPhrases(const Store& store, std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Lexicon> lexicon)
      : PhraseEdges(store, std::move(alphabet)), lexicon_(std::move(lexicon)) {}

  void add_edges(const Sentence& sentence, Scratch&, Lattice& lattice) const override {
    const Span<Token> tokens = sentence.tokens;
    for (size_t first = 0; first < tokens.size; ++first) {
      u32 phrase = 0;
      for (size_t last = first; last < tokens.size; ++last) {
        if ((phrase = table_.extend(phrase, tokens[last].type)) == kNone) break;
        const Span<Token> words = tokens.slice(first, last + 1);
        table_.for_each_option(phrase, words.size, [&](const PhraseTable::Option& option) {
          if (fits(words, option)) add_edge(words, option, sentence.word_edge_end(last), lattice);
        });
      }
    }
  }

 private:
  bool fits(Span<Token> words, const PhraseTable::Option& option) const {
    for (size_t i = 0; i < words.size; ++i) {
      const Token& word = words[i];
      if (option.choices[i] >= lexicon_->form_count(word.type)) return false;
      if (word.has_marks && !alphabet_->allows(word.symbols, word.given, lexicon_->labels(word.type, option.choices[i])))
        return false;
    }
    return true;
  }

  void add_edge(Span<Token> words, const PhraseTable::Option& option, u32 end, Lattice& lattice) const {
    lattice.add_edge(words[0].node, end);
    for (size_t i = 0; i < words.size; ++i) {
      const Token& word = words[i];
      const u8* labels = lexicon_->labels(word.type, option.choices[i]);
      for (size_t j = 0; j < word.symbols.size; ++j) lattice.add_unit(alphabet_->unit(word.symbols[j], labels[j]));
      if (word.end_node() <= end) lattice.add_unit(kSeparator);
      lattice.add_word({NgramModel::kFirstWord + lexicon_->form(word.type, option.choices[i])});
    }
    add_features(option, lattice);
  }

  std::shared_ptr<const Lexicon> lexicon_;
};

// Phrases of characters, over each run of open tokens and the separators around them.
class CharacterPhrases : public PhraseEdges {
 public:
  CharacterPhrases(const Store& store, std::shared_ptr<const Alphabet> alphabet) : PhraseEdges(store, std::move(alphabet)) {}

  void add_edges(const Sentence& sentence, Scratch&, Lattice& lattice) const override {
    const std::vector<Token>& tokens = sentence.tokens;
    std::vector<u8> symbols, given;
    for (size_t first = 0, end = 0; first < tokens.size(); first = end + 1) {
      symbols.assign(first > 0, 0), given.assign(first > 0, 0);
      for (end = first; end < tokens.size() && tokens[end].open; ++end) {
        symbols.insert(symbols.end(), tokens[end].symbols.begin(), tokens[end].symbols.end());
        given.insert(given.end(), tokens[end].given, tokens[end].given + tokens[end].symbols.size);
        symbols.push_back(0), given.push_back(0);
      }
      for (size_t at = 0; end > first && at < symbols.size(); ++at)
        add_edges_from(tokens[first].node - (first > 0) + at, Span<u8>(symbols).slice(at, symbols.size()), &given[at],
                       sentence.margin, lattice);
    }
  }

 private:
  void add_edges_from(u32 node, Span<u8> symbols, const u8* given, float margin, Lattice& lattice) const {
    const size_t edges_before = lattice.edges().size();
    u32 phrase = 0;
    for (size_t length = 1; length <= symbols.size; ++length) {
      if ((phrase = table_.extend(phrase, symbols[length - 1])) == kNone) break;
      const Span<u8> source = symbols.slice(0, length);
      float floor = -1e30f;
      table_.for_each_option(phrase, length, [&](const PhraseTable::Option& option) {
        const float score = weigh(option, lattice);
        // Single letters keep all their labels, so that a well-formed word can always be spelled.
        if (length > 1 && score < floor) return;
        if (!all_below(Span<u8>(option.choices, length), alphabet_->labels)) return;
        if (!alphabet_->allows(source, given, option.choices)) return;
        floor = std::max(floor, score - margin);
        lattice.add_edge(node, node + length);
        for (size_t i = 0; i < length; ++i) lattice.add_unit(alphabet_->unit(source[i], option.choices[i]));
        add_features(option, lattice);
      });
      if (lattice.edges().size() == edges_before) break;
    }
    if (lattice.edges().size() == edges_before) {
      lattice.add_edge(node, node + 1);
      lattice.add_unit(alphabet_->unit(symbols[0], given[0]));
    }
  }
};

}  // namespace lattices
