// How probable each spelling of each word is, over all the paths of a search that kept its arcs.
#pragma once

#include "search.hpp"

namespace lattices {

struct Alternative {
  std::vector<Unit> units;
  double probability;
};

// For each word, its spellings in no order. A path's probability grows as exp(sharpness * score).
// Every path must have `words` separators, one after each word.
std::vector<std::vector<Alternative>> word_posteriors(const Lattice& lattice, const Search& search, size_t words,
                                                      double sharpness);

}  // namespace lattices
