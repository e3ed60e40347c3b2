// A lattice: a graph from node 0 to its last node, in which every edge leads to a higher node.
#pragma once

#include "alphabet.hpp"

namespace lattices {

// What the language models know of a whole word: its numbers in their vocabularies. 0 is unknown.
struct WordIds {
  u32 form = 0, word_class = 0;
};

// An edge spells units. A word edge also lists its whole words; a character edge lists none.
struct Edge {
  u32 from, to;
  u32 first_unit, end_unit;
  u32 first_word, end_word;
  float score;  // the weighted sum of the features that need no context
};

// Strings of units, numbered so that a string's number leads to those of its extensions. 0 is the empty one.
class UnitTrie {
 public:
  struct Node {
    Unit unit;
    u32 parent, first_child, next_sibling;
    u32 value;
  };

  UnitTrie() { clear(); }
  void clear() { nodes_.assign(1, Node{0, kNone, kNone, kNone, 0}); }
  Node& operator[](u32 node) { return nodes_[node]; }
  const Node& operator[](u32 node) const { return nodes_[node]; }

  u32 find(u32 node, Unit unit) const {
    u32 child = nodes_[node].first_child;
    while (child != kNone && nodes_[child].unit != unit) child = nodes_[child].next_sibling;
    return child;
  }

  u32 insert(u32 node, Unit unit) {
    if (const u32 child = find(node, unit); child != kNone) return child;
    nodes_.push_back({unit, node, kNone, nodes_[node].first_child, 0});
    return nodes_[node].first_child = nodes_.size() - 1;
  }

  std::vector<Unit> spell(u32 node) const {
    std::vector<Unit> units;
    for (; node; node = nodes_[node].parent) units.push_back(nodes_[node].unit);
    return {units.rbegin(), units.rend()};
  }

 private:
  std::vector<Node> nodes_;
};

class Lattice {
 public:
  // With `itemize`, each edge also keeps the value of every feature.
  void reset(u32 last_node, Span<float> weights, bool itemize) {
    last_node_ = last_node, weights_ = weights, itemize_ = itemize;
    edges_.clear(), units_.clear(), words_.clear(), values_.clear(), known_forms.clear();
  }

  // The calls that follow describe this edge.
  void add_edge(u32 from, u32 to) {
    const u32 unit = units_.size(), word = words_.size();
    edges_.push_back({from, to, unit, unit, word, word, 0});
    if (itemize_) values_.resize(values_.size() + weights_.size);
  }
  void add_unit(Unit unit) { units_.push_back(unit), ++edges_.back().end_unit; }
  void add_units(Span<Unit> units) {
    units_.insert(units_.end(), units.begin(), units.end());
    edges_.back().end_unit += units.size;
  }
  void add_word(WordIds word) { words_.push_back(word), ++edges_.back().end_word; }
  void add_score(float score) { edges_.back().score += score; }
  void add_feature(size_t feature, float value) { add_score(weights_[feature] * value), note_feature(feature, value); }
  // For a feature whose weighted value has gone through add_score.
  void note_feature(size_t feature, float value) {
    if (itemize_) values_[values_.size() - weights_.size + feature] += value;
  }

  // Lets the word model recognise a form when character edges spell it.
  void add_known_form(Span<Unit> units, u32 form) {
    u32 node = 0;
    for (Unit unit : units) node = known_forms.insert(node, unit);
    known_forms[node].value = form;
  }

  u32 last_node() const { return last_node_; }
  bool itemized() const { return itemize_; }
  Span<float> weights() const { return weights_; }
  const std::vector<Edge>& edges() const { return edges_; }
  Span<Unit> units(const Edge& edge) const { return Span<Unit>(units_).slice(edge.first_unit, edge.end_unit); }
  Span<WordIds> words(const Edge& edge) const { return Span<WordIds>(words_).slice(edge.first_word, edge.end_word); }
  const float* values(size_t edge) const { return values_.data() + edge * weights_.size; }

  UnitTrie known_forms;

 private:
  u32 last_node_ = 0;
  Span<float> weights_;
  bool itemize_ = false;
  std::vector<Edge> edges_;
  std::vector<Unit> units_;
  std::vector<WordIds> words_;
  std::vector<float> values_;
};

}  // namespace lattices
