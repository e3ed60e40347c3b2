// A read-only table from 48-bit keys to 16-bit values, found with about one cache miss.
// Keys are scrambled reversibly and sorted, each at or just after the slot that its value predicts.
// Empty slots repeat the entry before them. smtdiac/_key_table.py builds it.
#pragma once

#include "store.hpp"

namespace lattices {

class KeyTable {
 public:
  KeyTable() = default;
  KeyTable(const Store& store, const std::string& name) : slots_(store.get<u64>(name)) {
    // The slot before the last holds the size of the range of homes; the last ends every scan.
    require(slots_.size >= 3 && slots_.back() == ~u64{0}, "a key table lacks its end");
    homes_ = static_cast<u32>(slots_[slots_.size - 2]);
    --slots_.size;
    require(homes_ < slots_.size, "a key table has the wrong size");
  }

  size_t size() const { return slots_.size - 1; }

  u32 find(u64 key) const {
    const u64 wanted = scramble(key);
    const u64* slot = home(wanted);
    // A scan's length is a matter of chance, and so the end of a loop would nearly always be mispredicted.
    while (slots_.end() - slot >= kWindow && slot[kWindow - 1] < wanted) slot += kWindow;
    if (slots_.end() - slot >= kWindow)
      for (int step = kWindow / 2; step; step /= 2) slot += step * (slot[step - 1] < wanted);
    while (*slot < wanted) ++slot;
    const size_t index = slot - slots_.data;
    return (*slot ^ wanted) >> 16 == 0 && index < size() ? static_cast<u32>(index) : kNone;
  }

  u16 value(u32 slot) const { return static_cast<u16>(slots_[slot]); }

  // Where the search for a key starts; it nearly always ends within a few slots.
  size_t home_slot(u64 key) const { return home(scramble(key)) - slots_.data; }
  void prefetch(u64 key) const {
    const u64* slot = home(scramble(key));
    lattices::prefetch(slot), lattices::prefetch(slot + std::min(kWindow - 1, slots_.end() - slot));
  }

 private:
  static constexpr std::ptrdiff_t kWindow = 8;

  static u64 scramble(u64 key) { return ((key + 1) * 0x9E3779B97F4Bull) << 16; }
  const u64* home(u64 scrambled) const { return slots_.data + (((scrambled >> 32) * homes_) >> 32); }

  Span<u64> slots_;
  u64 homes_ = 0;
};

// Turns a sequence of small integers into a key.
class Hash {
 public:
  explicit Hash(u64 seed = 0) : state_((seed + 1) * 0xD6E8FEB86659FD93ull) {}

  Hash& add(u64 value) {
    state_ = (state_ ^ value) * 0x9FB21C651E98DF25ull;
    state_ ^= state_ >> 29;
    return *this;
  }

  // Each symbol is first replaced by its entry in `view`.
  Hash& add(Span<u8> symbols, const u8* view) {
    for (u8 symbol : symbols) add(view[symbol]);
    return *this;
  }

  u64 key() const { return (state_ * 0xD6E8FEB86659FD93ull) >> 17; }

 private:
  u64 state_;
};

}  // namespace lattices
