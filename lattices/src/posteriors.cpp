// Forward-backward, in which the forward mass of a hypothesis is kept apart by the unfinished word it ends in.
#include "posteriors.hpp"

#include <cmath>
#include <map>

namespace lattices {
namespace {

constexpr double kNegligible = 1e-6;  // bounds the unfinished words that one hypothesis holds

double log_add(double a, double b) {
  if (a < b) std::swap(a, b);
  return b == -kInfinity ? a : a + std::log1p(std::exp(b - a));
}

}  // namespace

std::vector<std::vector<Alternative>> word_posteriors(const Lattice& lattice, const Search& search, size_t words,
                                                      double sharpness) {
  const std::vector<Search::Arc>& arcs = search.arcs();
  std::vector<double> rest(search.hypotheses().size(), -kInfinity);
  rest.back() = 0;
  for (auto arc = arcs.rbegin(); arc != arcs.rend(); ++arc)
    rest[arc->from] = log_add(rest[arc->from], sharpness * arc->score + rest[arc->to]);

  UnitTrie spellings;
  std::vector<std::map<u32, double>> unfinished(rest.size()), finished(words);
  std::vector<u32> words_before(rest.size());
  unfinished[0][0] = 1;
  for (const Search::Arc& arc : arcs) {
    if (arc.edge == kNone || rest[arc.to] == -kInfinity) continue;
    const double share = std::exp(sharpness * arc.score + rest[arc.to] - rest[arc.from]);
    for (auto [spelled, mass] : unfinished[arc.from]) {
      if (mass * share < kNegligible) continue;
      u32 node = spelled, word = words_before[arc.from];
      for (Unit unit : lattice.units(lattice.edges()[arc.edge])) {
        if (unit != kSeparator) node = spellings.insert(node, unit);
        else finished.at(word++)[node] += mass * share, node = 0;
      }
      unfinished[arc.to][node] += mass * share;
      words_before[arc.to] = word;
    }
  }

  std::vector<std::vector<Alternative>> alternatives(words);
  for (size_t word = 0; word < words; ++word)
    for (auto [node, mass] : finished[word]) alternatives[word].push_back({spellings.spell(node), mass});
  return alternatives;
}

}  // namespace lattices
