// The one decoder. Edge sources fill a lattice, and the search weighs its paths with the features.
#pragma once

#include <mutex>

#include "edge_source.hpp"
#include "lexicon.hpp"
#include "search.hpp"

namespace lattices {

// Sentences as the segmenter gives them.
class Sentences {
 public:
  Sentences(const Store& store, const Alphabet& alphabet);
  size_t size() const { return sentence_starts.size - 1; }

  Store store;
  Span<u8> symbols, given;
  Span<i64> token_starts, sentence_starts;
};

struct Pruning {
  Beam beam;
  float margin = kInfinity;  // see Sentence
};

class Decoder {
 public:
  // What one thread works in. It outlives a call, so that a stream of short texts keeps its word cache.
  struct Workspace {
    WordCache cache;
    std::vector<std::unique_ptr<Scratch>> scratches;
    Sentence sentence;
    Lattice lattice;
    Search search;
    Path path;
  };

  // Hands a workspace back when it ends, unless an exception may have left that half updated.
  class Lease {
   public:
    explicit Lease(const Decoder& decoder);
    ~Lease();
    Workspace& operator*() const { return *workspace_; }

   private:
    const Decoder& decoder_;
    std::unique_ptr<Workspace> workspace_;
    int exceptions_;
  };

  // `weights` has one row for each domain. The sources' values come first, then the features'.
  // With two domains, a sentence whose words' log odds of being modern exceed `modern_above` takes the second.
  Decoder(std::shared_ptr<const Alphabet> alphabet, std::shared_ptr<const Lexicon> lexicon,
          std::vector<std::shared_ptr<EdgeSource>> sources, Features features, std::vector<float> weights,
          float modern_above);

  const Alphabet& alphabet() const { return *alphabet_; }
  const Lexicon& lexicon() const { return *lexicon_; }
  const Features& features() const { return features_; }
  Span<float> weights(size_t domain) const;

  // Makes a sentence the workspace's own. A negative domain is guessed.
  void read(const Sentences& sentences, size_t index, int domain, Workspace& workspace) const;
  void build_lattice(float margin, bool itemize, Workspace& workspace) const;
  // Builds the lattice and searches it, leaving the best path in the workspace.
  void search(Pruning pruning, bool keep_all, Workspace& workspace) const;

 private:
  float modernity(const Token& token) const;

  std::shared_ptr<const Alphabet> alphabet_;
  std::shared_ptr<const Lexicon> lexicon_;
  std::vector<std::shared_ptr<EdgeSource>> sources_;
  Features features_;
  std::vector<float> weights_;
  size_t value_count_ = 0, domains_ = 0;
  float modern_above_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Workspace>> idle_;
};

// Appends the units of a path, without its separators.
void append_units(const Lattice& lattice, const Path& path, std::vector<Unit>& units);

}  // namespace lattices
