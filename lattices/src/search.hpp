// Beam search over a lattice, with recombination.
#pragma once

#include <limits>

#include "feature.hpp"

namespace lattices {

constexpr float kInfinity = std::numeric_limits<float>::infinity();

struct Beam {
  size_t size = kNone;          // hypotheses that go on from a node
  float threshold = kInfinity;  // how far they may fall behind the node's best
};

using Path = std::vector<u32>;  // edges

// Keeps its buffers from one lattice to the next.
class Search {
 public:
  struct Hypothesis {
    double score;  // of the best path that reaches this node with these states
    u32 previous, edge;
  };
  // A way from one hypothesis to another. The arcs that enter a hypothesis precede those that leave it.
  struct Arc {
    u32 from, to, edge;
    float score;
  };

  // With `keep_arcs`, what recombination merged stays available as a graph. Hypothesis 0 is its start and
  // the last one its end, which arcs with the edge kNone enter. Returns whether any path gets through.
  bool run(const Lattice& lattice, const Features& features, Beam beam, bool keep_arcs);

  // The same, one node at a time, so that several searches can take turns while their look-ups are on the way.
  void start(const Lattice& lattice, const Features& features, bool keep_arcs);
  bool goes_on() const { return next_edge_ < edge_order_.size(); }
  void prefetch(const Lattice& lattice) const;
  void step(const Lattice& lattice, Beam beam);
  bool finish(const Lattice& lattice);

  void best_path(Path& path) const;
  const std::vector<Hypothesis>& hypotheses() const { return hypotheses_; }
  const std::vector<Arc>& arcs() const { return arcs_; }

 private:
  void group_edges(const Lattice& lattice);
  Span<u32> next_edges(const Lattice& lattice) const;
  void enter(const Lattice& lattice, Span<u32> edges, Beam beam);
  void offer(u32 first_of_node, u32 previous, u32 edge, float score);
  void keep_best(u32 first_of_node, Beam beam);
  float weigh(const Feature& feature, const Lattice& lattice);

  bool keep_arcs_ = false;
  std::vector<const Feature*> active_;
  std::vector<Hypothesis> hypotheses_;
  std::vector<u64> states_, next_states_, signatures_;
  std::vector<float> values_;
  std::vector<Arc> arcs_;
  std::vector<u32> edge_order_, edge_starts_;
  size_t next_edge_ = 0;  // in edge_order_
  std::vector<u32> alive_;
  std::vector<std::pair<u32, u32>> alive_at_;  // for each node, a range of alive_
};

// Every feature's value on a path of an itemized lattice.
std::vector<float> feature_values(const Lattice& lattice, const Features& features, const Path& path);

}  // namespace lattices
