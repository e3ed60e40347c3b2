// The core's whole knowledge of a script. A unit is a symbol with a label; unit 0 separates words.
#pragma once

#include "store.hpp"

namespace lattices {

using Unit = u16;
constexpr Unit kSeparator = 0;

class Alphabet {
 public:
  explicit Alphabet(const Store& store)
      : symbols(store.number("symbols")),
        labels(store.number("labels")),
        first_letter(store.number("first_letter")),
        store_(store),
        casual_(store.get<u8>("casual", 256)),
        stands_for_(store.get<u8>("stands_for", size_t{symbols} * symbols)),
        compatible_(store.get<u8>("compatible", units() * labels)),
        faults_(store.get<u8>("faults", units() * units())) {
    require(symbols && symbols < 256 && labels && labels < 256, "the alphabet has an impossible size");
  }

  const u32 symbols, labels, first_letter;

  size_t units() const { return size_t{symbols} * labels; }
  Unit unit(u8 symbol, u8 label) const { return symbol * labels + label; }
  const u8* casual() const { return casual_.data; }
  bool stands_for(u8 written, u8 meant) const { return stands_for_[written * symbols + meant]; }
  u8 fault(Unit first, Unit second) const { return faults_[first * units() + second]; }
  bool allows(u8 symbol, u8 given, u8 label) const { return compatible_[unit(symbol, given) * labels + label]; }

  bool allows(Span<u8> word, const u8* given, const u8* word_labels) const {
    for (size_t i = 0; i < word.size; ++i)
      if (given[i] && !allows(word[i], given[i], word_labels[i])) return false;
    return true;
  }

 private:
  Store store_;
  Span<u8> casual_, stands_for_, compatible_, faults_;
};

}  // namespace lattices
