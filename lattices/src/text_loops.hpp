// The loops over every character of a text, on the way into the decoder and out of it. smtdiac/text calls them.
#pragma once

#include "alphabet.hpp"

namespace lattices {

// Letters run from `first_letter` up to `space`. Below them are the classes of other tokens.
struct SymbolKinds {
  u8 number, foreign, first_letter, space, line_end;
};

struct Tokens {
  std::vector<i64> kept;          // the symbols that belong to a token
  std::vector<i64> token_starts;  // into those
  std::vector<i64> line_starts;   // into the tokens, for the lines that have any
};

// A token is a word, a piece of an overlong one, or one symbol for a run of another class.
inline Tokens find_tokens(Span<u8> symbols, SymbolKinds kinds, size_t longest_word) {
  const auto is_letter = [&](size_t i) { return i < symbols.size && symbols[i] >= kinds.first_letter && symbols[i] < kinds.space; };
  const auto is_alphanumeric = [&](size_t i) { return i < symbols.size && (symbols[i] == kinds.number || symbols[i] == kinds.foreign); };
  Tokens found{std::vector<i64>(symbols.size), {0}, {0}};
  const auto end_line = [&] {
    if (const i64 tokens = found.token_starts.size() - 1; tokens != found.line_starts.back()) found.line_starts.push_back(tokens);
  };
  size_t count = 0;
  u8 previous = kinds.line_end;
  for (size_t i = 0; i < symbols.size;) {
    const u8 symbol = symbols[i];
    if (is_letter(i)) {
      const size_t first = i;
      do found.kept[count++] = i++;
      while (is_letter(i) && i - first < longest_word);
      found.token_starts.push_back(count), previous = symbol;
      continue;
    }
    if (symbol == kinds.line_end) {
      end_line(), previous = symbol;
    } else if (symbol != kinds.space && symbol != previous && !(is_alphanumeric(i - 1) && is_alphanumeric(i + 1))) {
      // The last test is for the point in 3.5 or example.org, which is no full stop.
      found.kept[count++] = i, found.token_starts.push_back(count), previous = symbol;
    }
    ++i;
  }
  end_line(), found.kept.resize(count);
  return found;
}

// For each token, the greatest entry of `faults`, [unit, next unit], with a separator at each of its sides.
inline std::vector<u8> worst_faults(Span<Unit> units, Span<i64> token_starts, Span<u8> faults, size_t unit_count) {
  require(are_row_starts(token_starts, units.size) && unit_count && all_below(units, unit_count) &&
              faults.size == unit_count * unit_count,
          "the units do not fit their tokens or their script");
  std::vector<u8> worst(token_starts.size - 1);
  for (size_t token = 0; token < worst.size(); ++token) {
    size_t before = kSeparator;
    u8 fault = 0;
    for (Unit unit : units.slice(token_starts[token], token_starts[token + 1]))
      fault = std::max(fault, faults[before * unit_count + unit]), before = unit;
    worst[token] = std::max(fault, faults[before * unit_count + kSeparator]);
  }
  return worst;
}

// `codes` with row `rows[i]` of `marks` inserted at each `slots[i]`. Rows are padded with 0, and the first is empty.
inline std::vector<u32> insert_marks(Span<u32> codes, Span<i64> slots, Span<u16> rows, Span<u32> marks, size_t width) {
  require(slots.size == rows.size && width && all_below(rows, marks.size / width), "the marks do not fit their letters");
  std::vector<u32> woven(codes.size + rows.size * width + 1);
  u32* out = woven.data();
  size_t copied = 0;
  for (size_t i = 0; i < rows.size; ++i) {
    if (!rows[i]) continue;
    const size_t slot = slots[i];
    require(slot >= copied && slot <= codes.size, "a mark has no place in its text");
    while (copied < slot) *out++ = codes[copied++];
    for (u32 mark : marks.slice(rows[i] * width, (rows[i] + 1) * width)) *out = mark, out += mark != 0;
  }
  woven.resize(std::copy(codes.begin() + copied, codes.end(), out) - woven.data());
  return woven;
}

}  // namespace lattices
