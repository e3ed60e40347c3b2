// The k best distinct outputs of a search that kept its arcs.
#pragma once

#include "search.hpp"

namespace lattices {

struct ScoredPath {
  double score;
  Path edges;
};

// Best first, each output with its best path. The first is the search's own best path.
std::vector<ScoredPath> k_best(const Lattice& lattice, const Search& search, size_t k);

}  // namespace lattices
