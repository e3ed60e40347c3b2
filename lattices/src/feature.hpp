// Features whose score for an edge depends on the path that leads to it.
#pragma once

#include "lattice.hpp"

namespace lattices {

// Anything that has weights. The decoder tells it where they stand among all weights.
class Weighted {
 public:
  virtual ~Weighted() = default;
  virtual size_t value_count() const = 0;
  size_t first_value = 0;
};

// A state is opaque to the search. Paths whose states are all equal are recombined.
class Feature : public Weighted {
 public:
  virtual u64 start() const = 0;
  // Both add to values[0 .. value_count).
  virtual void advance(u64& state, const Lattice& lattice, const Edge& edge, float* values) const = 0;
  virtual void finish(u64 state, const Lattice& lattice, float* values) const = 0;
  // A hint that advance will follow.
  virtual void prefetch(u64, const Lattice&, const Edge&) const {}
};

using Features = std::vector<std::shared_ptr<Feature>>;

}  // namespace lattices
