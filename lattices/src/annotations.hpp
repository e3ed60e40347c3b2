// Arrays that come with the sentences and hold something for each symbol. Python computes them.
#pragma once

#include "sentence.hpp"

namespace lattices {

template <class T>
class Annotation {
 public:
  Annotation(const Sentence& sentence, const std::string& name, size_t width = 1)
      : symbols_(sentence.arrays->get<u8>("symbols")),
        values_(sentence.arrays->get<T>(name, symbols_.size * width)),
        width_(width) {}

  const T* at(const Token& token, size_t letter = 0) const {
    return values_.data + (token.symbols.data - symbols_.data + letter) * width_;
  }

 private:
  Span<u8> symbols_;
  Span<T> values_;
  size_t width_;
};

}  // namespace lattices
