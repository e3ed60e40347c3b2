// The decoder's jobs. Each takes many sentences at once, and releases the GIL while it works.
#include "decoder.hpp"

#include "convert.hpp"
#include "k_best.hpp"
#include "posteriors.hpp"

namespace lattices {
namespace {

template <class Work>
void for_each_batch(const Decoder& decoder, const Sentences& sentences, int domain, Work work) {
  const nb::gil_scoped_release unlocked;
  const Decoder::Lease lease(decoder);
  for (size_t first = 0; first < sentences.size(); first += (*lease).batch.sentences.size())
    decoder.read(sentences, first, domain, *lease), decoder.prepare(*lease), work(*lease);
}

template <class Work>
void for_each_sentence(const Decoder& decoder, const nb::dict& arrays, int domain, Work work) {
  for_each_batch(decoder, Sentences(to_store(arrays), decoder.alphabet()), domain, [&](Decoder::Workspace& workspace) {
    for (Sentence& sentence : workspace.batch.sentences) work(sentence, workspace);
  });
}

// Lists of paths, end to end.
struct Lists {
  std::vector<i64> list_starts{0}, unit_starts{0};
  std::vector<Unit> units;
  std::vector<float> values;
  std::vector<double> scores;

  void add(const Lattice& lattice, const Search& search, const Features& features, size_t k, bool with_separators) {
    for (const ScoredPath& path : k_best(lattice, search, k)) {
      for (u32 edge : path.edges)
        for (Unit unit : lattice.units(lattice.edges()[edge]))
          if (with_separators || unit != kSeparator) units.push_back(unit);
      unit_starts.push_back(units.size());
      for (float value : feature_values(lattice, features, path.edges)) values.push_back(value);
      scores.push_back(path.score);
    }
    list_starts.push_back(scores.size());
  }

  nb::tuple to_python() {
    return nb::make_tuple(to_numpy(std::move(list_starts)), to_numpy(std::move(unit_starts)), to_numpy(std::move(units)),
                          to_numpy(std::move(values)), to_numpy(std::move(scores)));
  }
};

nb::object decode(const Decoder& decoder, const nb::dict& arrays, int domain, Pruning pruning) {
  const Sentences sentences(to_store(arrays), decoder.alphabet());
  std::vector<Unit> units(sentences.symbols.size);
  for_each_batch(decoder, sentences, domain,
                 [&](Decoder::Workspace& workspace) { decoder.decode(sentences, pruning, workspace, units.data()); });
  return to_numpy(std::move(units));
}

nb::object domains(const Decoder& decoder, const nb::dict& arrays) {
  const Sentences sentences(to_store(arrays), decoder.alphabet());
  std::vector<u8> found;
  Decoder::Workspace unprepared;
  while (found.size() < sentences.size()) {
    decoder.read(sentences, found.size(), -1, unprepared);
    for (const Sentence& sentence : unprepared.batch.sentences) found.push_back(sentence.domain);
  }
  return to_numpy(std::move(found));
}

// A list comes from the wide search, unless that would put another output first than decoding gives.
nb::tuple lists(const Decoder& decoder, const nb::dict& sentences, int domain, Pruning usual, const Pruning* wide, size_t k) {
  Lists found;
  for_each_sentence(decoder, sentences, domain, [&](Sentence& sentence, Decoder::Workspace& workspace) {
    const Decoder::Lane* lane = nullptr;
    const auto output = [&](Pruning pruning, bool keep_all) {
      std::vector<Unit> units;
      lane = &decoder.search(sentence, pruning, keep_all, workspace);
      append_units(lane->lattice, lane->path, units);
      return units;
    };
    const std::vector<Unit> decoded = output(usual, !wide);
    if (wide && output(*wide, true) != decoded) output(usual, true);
    found.add(lane->lattice, lane->search, decoder.features(), k, false);
  });
  return found.to_python();
}

nb::tuple alternatives(const Decoder& decoder, const nb::dict& sentences, int domain, Pruning pruning, double sharpness) {
  std::vector<i64> token_starts{0};
  std::vector<Unit> units;
  std::vector<double> probabilities;
  for_each_sentence(decoder, sentences, domain, [&](Sentence& sentence, Decoder::Workspace& workspace) {
    const Decoder::Lane& lane = decoder.search(sentence, pruning, true, workspace);
    for (const auto& word : word_posteriors(lane.lattice, lane.search, sentence.tokens.size(), sharpness)) {
      for (const Alternative& alternative : word) {
        units.insert(units.end(), alternative.units.begin(), alternative.units.end());
        probabilities.push_back(alternative.probability);
      }
      token_starts.push_back(probabilities.size());
    }
  });
  return nb::make_tuple(to_numpy(std::move(token_starts)), to_numpy(std::move(units)), to_numpy(std::move(probabilities)));
}

// The edges before the search. An edge has one unit for each node that it passes.
nb::tuple edges(const Decoder& decoder, const nb::dict& sentences, int domain, float margin) {
  std::vector<i64> sentence_starts{0};
  std::vector<u32> nodes;
  std::vector<Unit> units;
  std::vector<float> scores;
  for_each_sentence(decoder, sentences, domain, [&](Sentence& sentence, Decoder::Workspace& workspace) {
    const Lattice& lattice = decoder.build_lattice(sentence, margin, workspace).lattice;
    for (const Edge& edge : lattice.edges()) {
      nodes.insert(nodes.end(), {edge.from, edge.to});
      for (Unit unit : lattice.units(edge)) units.push_back(unit);
      scores.push_back(edge.score);
    }
    sentence_starts.push_back(scores.size());
  });
  return nb::make_tuple(to_numpy(std::move(sentence_starts)), to_numpy(std::move(nodes)), to_numpy(std::move(units)),
                        to_numpy(std::move(scores)));
}

// Searches a lattice that the caller made, with the decoder's features.
// An edge's words are (form, class) pairs; `known` spells the forms in `known_forms`.
nb::tuple search_lattice(const Decoder& decoder, const nb::dict& arrays, size_t domain, Pruning pruning, size_t k) {
  const Store store = to_store(arrays);
  const Ragged<Unit> units(store, "units", 1), known(store, "known", 1);
  const Ragged<u32> words(store, "words");
  const Span<u32> nodes = store.get<u32>("nodes", 2 * units.rows()), forms = store.get<u32>("known_forms", known.rows());
  const Span<float> scores = store.floats("scores", units.rows());
  const u32 last_node = store.number("last_node");
  require(words.rows() == units.rows() && all_below(units.values(), decoder.alphabet().units()), "a lattice is malformed");

  Lattice lattice;
  lattice.reset(last_node, decoder.weights(domain), true);
  for (size_t i = 0; i < known.rows(); ++i) lattice.add_known_form(known[i], forms[i]);
  for (size_t i = 0; i < units.rows(); ++i) {
    require(nodes[2 * i] < nodes[2 * i + 1] && nodes[2 * i + 1] <= last_node, "an edge does not lead forward");
    lattice.add_edge(nodes[2 * i], nodes[2 * i + 1]), lattice.add_units(units[i]), lattice.add_score(scores[i]);
    for (size_t j = 0; j + 1 < words[i].size; j += 2) lattice.add_word({words[i][j], words[i][j + 1]});
  }
  Lists found;
  {
    const nb::gil_scoped_release unlocked;
    Search search;
    search.run(lattice, decoder.features(), pruning.beam, true);
    found.add(lattice, search, decoder.features(), k, true);
  }
  return found.to_python();
}

}  // namespace

void bind_decoder(nb::module_& module) {
  using namespace nb::literals;
  nb::class_<Pruning>(module, "Pruning").def("__init__", [](Pruning* self, size_t size, float threshold, float margin) {
    require(size > 0 && threshold >= 0 && margin >= 0, "a beam must be positive");
    new (self) Pruning{{size, threshold}, margin};
  });
  nb::class_<Decoder>(module, "Decoder")
      .def(nb::init<Shared<Alphabet>, Shared<Lexicon>, std::vector<std::shared_ptr<EdgeSource>>, Features, std::vector<float>, float>(),
           "alphabet"_a, "lexicon"_a.none(), "sources"_a, "features"_a, "weights"_a, "modern_above"_a)
      .def("decode", decode)
      .def("domains", domains)
      .def("lists", lists, "sentences"_a, "domain"_a, "usual"_a, "wide"_a.none(), "k"_a)
      .def("alternatives", alternatives)
      .def("edges", edges)
      .def("search_lattice", search_lattice);
}

}  // namespace lattices
