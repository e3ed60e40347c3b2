// Quantized layers. smtdiac/tagging/quantize.py writes their arrays.
#pragma once

#include <new>

#include "kernels.hpp"
#include "templates.hpp"

namespace lattices {

// A vector load or store that straddles two cache lines costs double.
template <class T>
struct LineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kLine{64};

  LineAllocator() = default;
  template <class Other>
  LineAllocator(const LineAllocator<Other>&) {}
  T* allocate(size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kLine)); }
  void deallocate(T* values, size_t) { ::operator delete(values, kLine); }
  bool operator==(const LineAllocator&) const { return true; }
  bool operator!=(const LineAllocator&) const { return false; }
};

template <class T>
using Aligned = std::vector<T, LineAllocator<T>>;

class Linear {
 public:
  enum Input : i32 { kPositive = 0, kSigned = kZeroByte };  // the zero point of the input's bytes

  Linear(const Store& store, const std::string& name, size_t inputs, Input zero) {
    const size_t outputs = store.get<float>(name + "_scales").size;
    const Span<i8> weights = store.get<i8>(name, inputs * outputs);
    require(inputs && inputs % 16 == 0 && inputs < 16384 && outputs && outputs % 16 == 0, "a layer has an impossible shape");
    offsets_.assign(outputs, 0);
    for (size_t block = 0; block < outputs / 16; ++block)
      for (size_t i = 0; i < 4 * inputs; ++i) {
        const i8* four = &weights[16 * block * inputs + 4 * i];
        offsets_[16 * block + i % 16] += zero * (four[0] + four[1] + four[2] + four[3]);
      }
    matrix_ = {weights.data, store.floats(name + "_scales", outputs).data, offsets_.data(), inputs, outputs};
    bias_ = store.floats(name + "_bias", outputs).data;
  }
  Linear(Linear&&) = default;  // a copy would point into this one's offsets

  size_t outputs() const { return matrix_.outputs; }

  void apply(const Kernels& kernels, Bytes in, size_t rows, Aligned<float>& out) const {
    make_room(out, rows * outputs());
    kernels.multiply(matrix_, in, rows, bias_, 0, out.data(), outputs());
  }

  // Without the bias.
  void add_to(const Kernels& kernels, Bytes in, size_t rows, float* out) const {
    kernels.multiply(matrix_, in, rows, out, outputs(), out, outputs());
  }

 private:
  Aligned<i32> offsets_;
  Matrix matrix_;
  const float* bias_;
};

// The sum of one row of bytes for each feature template.
class Embeddings {
 public:
  explicit Embeddings(const Store& store)
      : templates_(store),
        features_(store, "features"),
        width_(store.number("width")),
        table_(store.get<i8>("embeddings", (templates_.size() + features_.size()) * width_)),
        rare_scales_(store.get<u16>("rare_scales", templates_.size())) {}

  size_t width() const { return width_; }

  size_t count() const { return templates_.size(); }

  // Three steps on `count` places, each of which asks for the memory that the next one reads.
  void write_keys(Span<u8> word, const Split& split, u32 letter, u64* places) const {
    for (size_t i = 0; i < count(); ++i) features_.prefetch(places[i] = templates_.key(i, word, split, letter));
  }

  // The first rows serve each template's rare features; the others run beside the key table, which holds their scales.
  void find_rows(u64* places) const {
    for (size_t i = 0; i < count(); ++i) {
      const u32 slot = features_.find(places[i]);
      places[i] = slot == kNone ? i : count() + slot;
      prefetch(row(places[i])), prefetch(row(places[i] + 1) - 1);
    }
  }

  void add_rows(const Kernels& kernels, const u64* places, float* sum) const {
    for (size_t i = 0; i < count(); ++i) {
      const u16 scale = places[i] < count() ? rare_scales_[i] : features_.value(places[i] - count());
      kernels.add_scaled(row(places[i]), scale * kScaleStep, sum, width_);
    }
  }

 private:
  static constexpr float kScaleStep = 1.0f / (1 << 20);

  const i8* row(size_t number) const { return table_.data + number * width_; }

  Templates templates_;
  KeyTable features_;
  size_t width_;
  Span<i8> table_;
  Span<u16> rare_scales_;
};

}  // namespace lattices
