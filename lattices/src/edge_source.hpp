// What puts edges into a sentence's lattice.
#pragma once

#include "feature.hpp"
#include "sentence.hpp"

namespace lattices {

// A source is shared between threads, so whatever it changes lives in a scratch, one for each thread.
// Scratches are dropped together with the word cache, so they may hold what belongs to a token's entry.
struct Scratch {
  virtual ~Scratch() = default;
};

class EdgeSource : public Weighted {
 public:
  virtual std::unique_ptr<Scratch> make_scratch() const { return std::make_unique<Scratch>(); }
  // Runs for all sources before any adds edges to a batch's sentences. It may close tokens.
  virtual void prepare(Batch&, Scratch&) const {}
  virtual void add_edges(const Sentence& sentence, Scratch& scratch, Lattice& lattice) const = 0;
};

}  // namespace lattices
