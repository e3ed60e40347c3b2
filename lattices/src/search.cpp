#include "search.hpp"

namespace lattices {

bool Search::run(const Lattice& lattice, const Features& features, Beam beam, bool keep_arcs) {
  for (start(lattice, features, keep_arcs); goes_on(); step(lattice, beam)) prefetch(lattice);
  return finish(lattice);
}

void Search::start(const Lattice& lattice, const Features& features, bool keep_arcs) {
  keep_arcs_ = keep_arcs;
  active_.clear(), states_.clear(), arcs_.clear();
  values_.assign(lattice.weights().size, 0);
  for (const auto& feature : features) {
    // A feature without weight would only keep paths from recombining.
    const float* weights = lattice.weights().data + feature->first_value;
    if (std::all_of(weights, weights + feature->value_count(), [](float weight) { return weight == 0; })) continue;
    active_.push_back(feature.get());
    states_.push_back(feature->start());
  }
  next_states_.resize(active_.size());
  hypotheses_.assign(1, {0, kNone, kNone});
  alive_.assign(1, 0);
  alive_at_.assign(size_t{lattice.last_node()} + 1, {0, 0});
  alive_at_[0] = {0, 1};

  group_edges(lattice);
  next_edge_ = 0;
}

Span<u32> Search::next_edges(const Lattice& lattice) const {
  return Span<u32>(edge_order_).slice(next_edge_, edge_starts_[lattice.edges()[edge_order_[next_edge_]].to + 1]);
}

void Search::prefetch(const Lattice& lattice) const {
  const size_t width = active_.size();
  for (u32 number : next_edges(lattice)) {
    const Edge& edge = lattice.edges()[number];
    const auto [first, end] = alive_at_[edge.from];
    for (u32 i = first; i < end && edge.first_word != edge.end_word; ++i)
      for (size_t f = 0; f < width; ++f) active_[f]->prefetch(states_[alive_[i] * width + f], lattice, edge);
  }
}

void Search::step(const Lattice& lattice, Beam beam) {
  const Span<u32> edges = next_edges(lattice);
  const u32 first_alive = alive_.size();
  enter(lattice, edges, beam);
  alive_at_[lattice.edges()[edges[0]].to] = {first_alive, alive_.size()};
  next_edge_ += edges.size;
}

// A stable counting sort by the node that an edge enters.
void Search::group_edges(const Lattice& lattice) {
  const std::vector<Edge>& edges = lattice.edges();
  edge_starts_.assign(size_t{lattice.last_node()} + 3, 0);
  for (const Edge& edge : edges) ++edge_starts_[edge.to + 2];
  for (size_t node = 1; node < edge_starts_.size(); ++node) edge_starts_[node] += edge_starts_[node - 1];
  edge_order_.resize(edges.size());
  for (u32 i = 0; i < edges.size(); ++i) edge_order_[edge_starts_[edges[i].to + 1]++] = i;
}

void Search::enter(const Lattice& lattice, Span<u32> edges, Beam beam) {
  const size_t width = active_.size();
  const u32 first_of_node = hypotheses_.size();
  signatures_.clear();
  double floor = -kInfinity;
  for (u32 number : edges) {
    const Edge& edge = lattice.edges()[number];
    const auto [first, end] = alive_at_[edge.from];
    for (u32 i = first; i < end; ++i) {
      const u32 previous = alive_[i];
      const double before = hypotheses_[previous].score;
      // Log-probabilities only lower a score, so a path that is already out of the beam needs no more look-ups.
      float score = edge.score;
      if (before + score < floor) break;
      for (size_t f = 0; f < width && before + score >= floor; ++f) {
        next_states_[f] = states_[previous * width + f];
        active_[f]->advance(next_states_[f], lattice, edge, &values_[active_[f]->first_value]);
        score += weigh(*active_[f], lattice);
      }
      if (!(before + score >= floor)) continue;
      floor = std::max(floor, before + score - beam.threshold);
      offer(first_of_node, previous, number, score);
    }
  }
  keep_best(first_of_node, beam);
}

// Also clears the values for the next call.
float Search::weigh(const Feature& feature, const Lattice& lattice) {
  float sum = 0;
  for (size_t i = feature.first_value, end = i + feature.value_count(); i < end; ++i)
    sum += lattice.weights()[i] * values_[i], values_[i] = 0;
  return sum;
}

void Search::offer(u32 first_of_node, u32 previous, u32 edge, float score) {
  u64 signature = 0;
  for (u64 state : next_states_) signature = (signature ^ state) * 0x9E3779B97F4A7C15ull + 1;
  u32 twin = first_of_node;
  for (; twin < hypotheses_.size(); ++twin)
    if (signatures_[twin - first_of_node] == signature &&
        std::equal(next_states_.begin(), next_states_.end(), states_.begin() + twin * next_states_.size()))
      break;

  const Hypothesis offered{hypotheses_[previous].score + score, previous, edge};
  if (twin == hypotheses_.size()) {
    hypotheses_.push_back(offered);
    signatures_.push_back(signature);
    for (u64 state : next_states_) states_.push_back(state);
  } else if (offered.score > hypotheses_[twin].score) {
    hypotheses_[twin] = offered;
  }
  if (keep_arcs_) arcs_.push_back({previous, twin, edge, score});
}

// Appends the node's surviving hypotheses to alive_, best first.
void Search::keep_best(u32 first_of_node, Beam beam) {
  const size_t first = alive_.size();
  for (u32 i = first_of_node; i < hypotheses_.size(); ++i) alive_.push_back(i);
  if (alive_.size() <= first + 1) return;
  std::sort(alive_.begin() + first, alive_.end(), [this](u32 a, u32 b) {
    return hypotheses_[a].score != hypotheses_[b].score ? hypotheses_[a].score > hypotheses_[b].score : a < b;
  });
  const double floor = hypotheses_[alive_[first]].score - beam.threshold;
  while (alive_.size() > first + 1 && (alive_.size() - first > beam.size || hypotheses_[alive_.back()].score < floor))
    alive_.pop_back();
}

bool Search::finish(const Lattice& lattice) {
  const u32 goal = hypotheses_.size();
  Hypothesis best{-kInfinity, kNone, kNone};
  const auto [first, end] = alive_at_[lattice.last_node()];
  for (u32 i = first; i < end; ++i) {
    float score = 0;
    for (size_t f = 0; f < active_.size(); ++f) {
      active_[f]->finish(states_[alive_[i] * active_.size() + f], lattice, &values_[active_[f]->first_value]);
      score += weigh(*active_[f], lattice);
    }
    const double total = hypotheses_[alive_[i]].score + score;
    if (best.previous == kNone || total > best.score) best = {total, alive_[i], kNone};
    if (keep_arcs_) arcs_.push_back({alive_[i], goal, kNone, score});
  }
  hypotheses_.push_back(best);
  return first != end;
}

void Search::best_path(Path& path) const {
  path.clear();
  for (u32 at = hypotheses_.back().previous; at && at != kNone; at = hypotheses_[at].previous)
    path.push_back(hypotheses_[at].edge);
  std::reverse(path.begin(), path.end());
}

std::vector<float> feature_values(const Lattice& lattice, const Features& features, const Path& path) {
  std::vector<float> values(lattice.weights().size);
  for (u32 edge : path)
    for (size_t i = 0; i < values.size(); ++i) values[i] += lattice.values(edge)[i];
  for (const auto& feature : features) {
    u64 state = feature->start();
    for (u32 edge : path) feature->advance(state, lattice, lattice.edges()[edge], &values[feature->first_value]);
    feature->finish(state, lattice, &values[feature->first_value]);
  }
  return values;
}

}  // namespace lattices
