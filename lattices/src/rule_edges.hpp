// What a post-editor draws from another system's output for the same words.
#pragma once

#include "annotations.hpp"
#include "phrase_edges.hpp"

namespace lattices {

// Phrases whose sources are the other system's words. "rule_words" has their numbers at each token's first symbol.
class RulePhrases : public PhraseEdges {
 public:
  RulePhrases(const Store& store, std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Lexicon> lexicon)
      : PhraseEdges(store, std::move(alphabet)), lexicon_(std::move(lexicon)) {}

  void add_edges(const Sentence& sentence, Scratch&, Lattice& lattice) const override {
    const Annotation<u32> sources(sentence, "rule_words");
    const Span<Token> tokens = sentence.tokens;
    std::vector<Unit> units;
    for (size_t first = 0; first < tokens.size; ++first) {
      u32 phrase = 0;
      for (size_t last = first; last < tokens.size && tokens[last].type != kNone; ++last) {
        if ((phrase = table_.extend(phrase, *sources.at(tokens[last]))) == kNone) break;
        const Span<Token> words = tokens.slice(first, last + 1);
        const u32 from = words[0].node, to = sentence.word_edge_end(last);
        table_.for_each_option(phrase, words.size, [&](const PhraseTable::Option& option) {
          if (!spell(words, option.choices, units)) return;
          lattice.add_edge(from, to), lattice.add_units({units.data(), to - from}), add_features(option, lattice);
          for (size_t i = 0; i < words.size; ++i)
            lattice.add_word({NgramModel::kFirstWord + lexicon_->form(words[i].type, option.choices[i])});
        });
      }
    }
  }

 private:
  // False if a form does not exist, or contradicts the writer's marks.
  bool spell(Span<Token> words, const u8* ranks, std::vector<Unit>& units) const {
    units.clear();
    for (const Token& word : words) {
      if (*ranks >= lexicon_->form_count(word.type)) return false;
      const u8* labels = lexicon_->labels(word.type, *ranks++);
      if (!alphabet_->allows(word.symbols, word.given, labels)) return false;
      for (u8 symbol : word.symbols) units.push_back(alphabet_->unit(symbol, *labels++));
      units.push_back(kSeparator);
    }
    return true;
  }

  std::shared_ptr<const Lexicon> lexicon_;
};

// Adds "letter_scores", [symbol, label], to the edges of the sources before it.
// There is one value for each kind of letter, which "letter_kinds" gives.
class LetterScores : public EdgeSource {
 public:
  LetterScores(std::shared_ptr<const Alphabet> alphabet, size_t kinds) : labels_(alphabet->labels), kinds_(kinds) {}
  size_t value_count() const override { return kinds_; }
  std::unique_ptr<Scratch> make_scratch() const override { return std::make_unique<Memory>(); }

  void add_edges(const Sentence& sentence, Scratch& scratch, Lattice& lattice) const override {
    auto& memory = static_cast<Memory&>(scratch);
    const Annotation<float> scores(sentence, "letter_scores", labels_);
    const Annotation<u8> kinds(sentence, "letter_kinds");
    memory.at_node.assign(lattice.last_node(), {nullptr, 0});
    for (const Token& token : sentence.tokens)
      for (size_t i = 0; i < token.symbols.size; ++i) {
        require(*kinds.at(token, i) < kinds_, "a letter is of an unknown kind");
        memory.at_node[token.node + i] = {scores.at(token, i), *kinds.at(token, i)};
      }

    // Only a lattice's newest edge takes features, so the edges are added anew.
    Lattice& plain = memory.plain;
    std::swap(plain, lattice);
    lattice.reset(plain.last_node(), plain.weights(), plain.itemized());
    std::swap(plain.known_forms, lattice.known_forms);
    for (size_t number = 0; number < plain.edges().size(); ++number) {
      const Edge& edge = plain.edges()[number];
      lattice.add_edge(edge.from, edge.to), lattice.add_units(plain.units(edge)), lattice.add_score(edge.score);
      for (const WordIds& word : plain.words(edge)) lattice.add_word(word);
      for (size_t i = 0; plain.itemized() && i < first_value; ++i) lattice.note_feature(i, plain.values(number)[i]);
      const Letter* letter = &memory.at_node[edge.from];
      for (Unit unit : plain.units(edge)) {
        if (letter->scores) lattice.add_feature(first_value + letter->kind, letter->scores[unit % labels_]);
        ++letter;
      }
    }
  }

 private:
  struct Letter {
    const float* scores;  // null at a separator
    u8 kind;
  };
  struct Memory : Scratch {
    std::vector<Letter> at_node;
    Lattice plain;
  };

  size_t labels_, kinds_;
};

}  // namespace lattices
