// A* over the prefixes of outputs, determinizing the search graph as it goes (Mohri and Riley 2002).
// The estimate of the rest is exact, so each output costs one descent, however many paths spell it.
#include "k_best.hpp"

#include <map>
#include <tuple>

namespace lattices {
namespace {

constexpr u32 kEndOfOutput = 0x10000;

// A path that has spelled the prefix, and stands `offset` units into an arc.
struct Position {
  u32 next_unit, arc, offset;
  u32 trail;     // the edges before the arc
  double score;  // with the arc
};

struct Trail {
  u32 edge, before;
};

using Prefix = std::vector<Position>;  // all have the same next unit

class Enumerator {
 public:
  Enumerator(const Lattice& lattice, const Search& search)
      : lattice_(lattice), arcs_(search.arcs()), rest_(search.hypotheses().size(), -kInfinity), leaving_(rest_.size()) {
    rest_.back() = 0;
    for (u32 i = arcs_.size(); i-- > 0;) {
      if (rest_[arcs_[i].to] == -kInfinity) continue;
      rest_[arcs_[i].from] = std::max(rest_[arcs_[i].from], arcs_[i].score + rest_[arcs_[i].to]);
      leaving_[arcs_[i].from].push_back(i);
    }
  }

  std::vector<ScoredPath> run(size_t k) {
    std::vector<ScoredPath> found;
    leave(0, kNone, 0);
    Prefix prefix = branch(k);
    while (!prefix.empty()) {
      while (prefix[0].next_unit != kEndOfOutput) step(prefix), prefix = branch(k - found.size());
      found.push_back(trace(prefix));
      if (found.size() >= k || waiting_.empty()) break;
      prefix = std::move(waiting_.begin()->second);
      waiting_.erase(waiting_.begin());
    }
    return found;
  }

 private:
  Span<Unit> units(u32 arc) const { return lattice_.units(lattice_.edges()[arcs_[arc].edge]); }

  void leave(u32 hypothesis, u32 trail, double score) {
    for (u32 arc : leaving_[hypothesis])
      next_.push_back({arcs_[arc].edge == kNone ? kEndOfOutput : units(arc)[0], arc, 0, trail, score + arcs_[arc].score});
  }

  // Moves every position past its next unit, into next_. Of those that reach one hypothesis, the best goes on.
  void step(const Prefix& prefix) {
    arrived_.clear();
    for (Position at : prefix) {
      if (++at.offset == units(at.arc).size) arrived_.push_back(at);
      else at.next_unit = units(at.arc)[at.offset], next_.push_back(at);
    }
    std::sort(arrived_.begin(), arrived_.end(), [this](const Position& a, const Position& b) {
      return std::tie(arcs_[a.arc].to, b.score, a.arc) < std::tie(arcs_[b.arc].to, a.score, b.arc);
    });
    for (size_t i = 0; i < arrived_.size(); ++i) {
      const Search::Arc& arc = arcs_[arrived_[i].arc];
      if (i && arcs_[arrived_[i - 1].arc].to == arc.to) continue;
      trails_.push_back({arc.edge, arrived_[i].trail});
      leave(arc.to, trails_.size() - 1, arrived_[i].score);
    }
  }

  // Splits next_ by the next unit. Returns the best part; the others wait, as far as they can still be wanted.
  Prefix branch(size_t wanted) {
    std::sort(next_.begin(), next_.end(), [](const Position& a, const Position& b) {
      return std::tie(a.next_unit, a.arc, a.offset) < std::tie(b.next_unit, b.arc, b.offset);
    });
    Prefix best;
    double best_total = -kInfinity;
    for (size_t first = 0, end = 0; first < next_.size(); first = end) {
      double total = -kInfinity;
      for (; end < next_.size() && next_[end].next_unit == next_[first].next_unit; ++end)
        total = std::max(total, next_[end].score + rest_[arcs_[next_[end].arc].to]);
      if (!best.empty() && total <= best_total && !has_room(total, wanted)) continue;
      Prefix part(next_.begin() + first, next_.begin() + end);
      if (best.empty() || total > best_total) std::swap(part, best), std::swap(total, best_total);
      if (part.empty()) continue;
      waiting_.emplace(total, std::move(part));
      if (waiting_.size() > wanted) waiting_.erase(std::prev(waiting_.end()));
    }
    next_.clear();
    return best;
  }

  bool has_room(double total, size_t wanted) const {
    return waiting_.size() < wanted || total > waiting_.rbegin()->first;
  }

  ScoredPath trace(const Prefix& ends) const {
    const Position& best =
        *std::max_element(ends.begin(), ends.end(), [](const Position& a, const Position& b) { return a.score < b.score; });
    ScoredPath path{best.score, {}};
    for (u32 at = best.trail; at != kNone; at = trails_[at].before) path.edges.push_back(trails_[at].edge);
    std::reverse(path.edges.begin(), path.edges.end());
    return path;
  }

  const Lattice& lattice_;
  const std::vector<Search::Arc>& arcs_;
  std::vector<double> rest_;  // the best score from each hypothesis to the end
  std::vector<std::vector<u32>> leaving_;
  std::vector<Trail> trails_;
  std::vector<Position> next_, arrived_;
  std::multimap<double, Prefix, std::greater<>> waiting_;
};

std::vector<Unit> spell(const Lattice& lattice, const Path& path) {
  std::vector<Unit> units;
  for (u32 edge : path)
    for (Unit unit : lattice.units(lattice.edges()[edge])) units.push_back(unit);
  return units;
}

}  // namespace

std::vector<ScoredPath> k_best(const Lattice& lattice, const Search& search, size_t k) {
  std::vector<ScoredPath> found = Enumerator(lattice, search).run(std::max<size_t>(k, 1));
  if (found.empty()) return found;
  std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.score > b.score; });

  // Among equal scores, the search's choice must come first.
  ScoredPath best{search.hypotheses().back().score, {}};
  search.best_path(best.edges);
  const std::vector<Unit> output = spell(lattice, best.edges);
  auto same = found.begin();
  while (same + 1 != found.end() && spell(lattice, same->edges) != output) ++same;
  *same = std::move(best);
  std::rotate(found.begin(), same, same + 1);
  return found;
}

}  // namespace lattices
