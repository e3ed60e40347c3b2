// Quantized layers. smtdiac/tagging/quantize.py writes their arrays.
#pragma once

#include "kernels.hpp"
#include "templates.hpp"

namespace lattices {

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

  void apply(const Kernels& kernels, Bytes in, size_t rows, std::vector<float>& out) const {
    if (out.size() < rows * outputs()) out.resize(rows * outputs());
    kernels.multiply(matrix_, in, rows, bias_, 0, out.data(), outputs());
  }

  // Without the bias.
  void add_to(const Kernels& kernels, Bytes in, size_t rows, float* out) const {
    kernels.multiply(matrix_, in, rows, out, outputs(), out, outputs());
  }

 private:
  std::vector<i32> offsets_;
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

  // The first rows serve each template's rare features; the others run beside the key table, which holds their scales.
  void add(const Kernels& kernels, Span<u8> word, const Split& split, u32 letter, float* sum,
           std::vector<u64>& found) const {
    const size_t count = templates_.size();
    found.resize(count);
    for (size_t i = 0; i < count; ++i) features_.prefetch(found[i] = templates_.key(i, word, split, letter));
    for (size_t i = 0; i < count; ++i) {
      found[i] = features_.find(found[i]);
      if (found[i] != kNone) prefetch(table_.data + (count + found[i]) * width_);
    }
    for (size_t i = 0; i < count; ++i) {
      const bool rare = found[i] == kNone;
      const u16 scale = rare ? rare_scales_[i] : features_.value(found[i]);
      kernels.add_scaled(table_.data + (rare ? i : count + found[i]) * width_, scale * kScaleStep, sum, width_);
    }
  }

 private:
  static constexpr float kScaleStep = 1.0f / (1 << 20);

  Templates templates_;
  KeyTable features_;
  size_t width_;
  Span<i8> table_;
  Span<u16> rare_scales_;
};

}  // namespace lattices
