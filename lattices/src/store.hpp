// Named arrays that the core reads in place, and the checks that make reading them safe.
// Every component checks its arrays once, when it is made, so that inner loops need no bounds checks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace lattices {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i8 = std::int8_t;
using i16 = std::int16_t;
using i32 = std::int32_t;
using i64 = std::int64_t;

constexpr u32 kNone = 0xFFFFFFFF;

template <class T>
struct Span {
  const T* data = nullptr;
  size_t size = 0;

  Span() = default;
  Span(const T* first, size_t count) : data(first), size(count) {}
  Span(const std::vector<T>& values) : data(values.data()), size(values.size()) {}
  const T& operator[](size_t index) const { return data[index]; }
  const T* begin() const { return data; }
  const T* end() const { return data + size; }
  const T& back() const { return data[size - 1]; }
  Span slice(size_t first, size_t last) const { return {data + first, last - first}; }
};

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  asm volatile("");  // or GCC deletes a function that does nothing else
#endif
}

inline void require(bool holds, const char* fault) {
  if (!holds) throw std::invalid_argument(fault);
}

// Words are too short to repay a call of memcmp, and their forms differ most often at the end.
inline bool same_bytes(const u8* first, const u8* second, size_t size) {
  while (size && first[size - 1] == second[size - 1]) --size;
  return !size;
}

// For a buffer that is written before it is read.
template <class Vector>
void make_room(Vector& buffer, size_t size) {
  if (buffer.size() < size) buffer.resize(size);
}

template <class T>
bool all_below(Span<T> values, size_t limit) {
  static_assert(std::is_unsigned_v<T>);
  if (limit > std::numeric_limits<T>::max()) return true;
  T beyond = 0;  // SSE2 can compare many at once, but has no maximum of 16 or 32 unsigned bits
  for (T value : values) beyond |= T(0) - (value >= static_cast<T>(limit));
  return !beyond;
}

// Also false for values so large that sums of them could overflow.
inline bool all_finite(Span<float> values) {
  bool finite = true;
  for (float value : values) finite &= (value > -1e6f) & (value < 1e6f);
  return finite;
}

// Whether `starts` cuts `total` values into rows of at least `shortest`.
template <class T>
bool are_row_starts(Span<T> starts, size_t total, size_t shortest = 0) {
  if (starts.size == 0 || starts[0] != 0 || static_cast<size_t>(starts.back()) != total) return false;
  bool ordered = true;
  for (size_t i = 1; i < starts.size; ++i)
    ordered &= (starts[i] >= starts[i - 1]) & (size_t(starts[i]) - size_t(starts[i - 1]) >= shortest);
  return ordered;
}

class Store {
 public:
  struct Entry {
    const void* data;
    size_t size;
    char kind;  // as in numpy: u, i or f
    size_t item_size;
    std::shared_ptr<void> owner;
  };

  void put(const std::string& name, Entry entry) { entries_[name] = std::move(entry); }
  bool has(const std::string& name) const { return entries_.count(name) != 0; }

  template <class T>
  Span<T> get(const std::string& name) const {
    const auto found = entries_.find(name);
    if (found == entries_.end()) throw std::invalid_argument("the array '" + name + "' is missing");
    const Entry& entry = found->second;
    const char kind = std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u';
    if (entry.kind != kind || entry.item_size != sizeof(T) || reinterpret_cast<uintptr_t>(entry.data) % alignof(T))
      throw std::invalid_argument("the array '" + name + "' has the wrong type");
    return {static_cast<const T*>(entry.data), entry.size};
  }

  template <class T>
  Span<T> get(const std::string& name, size_t size) const {
    const Span<T> values = get<T>(name);
    if (values.size != size) throw std::invalid_argument("the array '" + name + "' has the wrong size");
    return values;
  }

  Span<float> floats(const std::string& name, size_t size) const {
    const Span<float> values = get<float>(name, size);
    if (!all_finite(values)) throw std::invalid_argument("the array '" + name + "' holds what is no usable number");
    return values;
  }

  u32 number(const std::string& name) const { return get<u32>(name, 1)[0]; }

 private:
  std::map<std::string, Entry> entries_;
};

// Rows of different lengths: the arrays `name` and `name`_starts.
template <class T>
class Ragged {
 public:
  Ragged() = default;
  Ragged(const Store& store, const std::string& name, size_t shortest = 0)
      : values_(store.get<T>(name)), starts_(store.get<u32>(name + "_starts")) {
    if (!are_row_starts(starts_, values_.size, shortest))
      throw std::invalid_argument("the rows of '" + name + "' do not fit it");
  }

  size_t rows() const { return starts_.size - 1; }
  size_t start(size_t row) const { return starts_[row]; }
  Span<T> operator[](size_t row) const { return values_.slice(starts_[row], starts_[row + 1]); }
  Span<T> values() const { return values_; }
  void prefetch_start(size_t row) const { prefetch(&starts_[row]); }

 private:
  Span<T> values_;
  Span<u32> starts_;
};

}  // namespace lattices
