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
  void tokens(size_t sentence, std::vector<Token>& found) const;

  Store store;
  Span<u8> symbols, given;
  Span<i64> token_starts, sentence_starts;
  bool has_marks;
};

struct Pruning {
  Beam beam;
  float margin = kInfinity;  // see Sentence
};

class Decoder {
 public:
  // Where one sentence is searched.
  struct Lane {
    const Sentence* sentence = nullptr;
    Lattice lattice;
    Search search;
    Path path;
  };

  // What one thread works in. It outlives a call, so that a stream of short texts keeps its word cache.
  struct Workspace {
    WordCache cache;
    std::vector<std::unique_ptr<Scratch>> scratches;
    Batch batch;
    std::vector<u32> hashes;
    Lane lanes[4];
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

  // Makes the sentences from `first` on, as many as fit, the workspace's batch. A negative domain is guessed.
  void read(const Sentences& sentences, size_t first, int domain, Workspace& workspace) const;
  // Comes between `read` and the others. A workspace that has once gone without it is of no use for them.
  void prepare(Workspace& workspace) const;
  // Both work in the first lane. The second builds the lattice too, and leaves the best path.
  const Lane& build_lattice(Sentence& sentence, float margin, Workspace& workspace) const;
  const Lane& search(Sentence& sentence, Pruning pruning, bool keep_all, Workspace& workspace) const;
  // Writes the best unit for each symbol of the batch, at that symbol's place in `sentences`.
  void decode(const Sentences& sentences, Pruning pruning, Workspace& workspace, Unit* units) const;

 private:
  void number_words(Workspace& workspace) const;
  float modernity(const Token& token) const;
  void fill(Lane& lane, Sentence& sentence, float margin, bool itemize, Workspace& workspace) const;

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
