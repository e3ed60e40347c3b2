// Compiled once for each family of instructions, with that family's flags (see CMakeLists.txt).
// It must use no inline function of the standard library: the linker could pick this copy for everyone.
#include "../kernels.hpp"
#include "instructions.hpp"

namespace lattices {
namespace {

struct Product {
  const Matrix& matrix;
  Bytes in;
  const float* base;
  size_t base_stride;
  float* out;
  size_t out_stride;

  template <size_t Rows, size_t Blocks>
  [[gnu::noinline]] void tile(size_t row, size_t output) const {
    Sums sums[Rows][Blocks];
    const size_t inputs = matrix.inputs, stride = in.stride;
    const int8_t* weights = matrix.weights + output * inputs;
    const uint8_t* bytes = in.data + row * stride;
    for (const uint8_t* end = bytes + inputs; bytes != end; bytes += 16, weights += 256) {
#pragma GCC unroll 8
      for (size_t b = 0; b < Blocks; ++b) {
#pragma GCC unroll 8
        for (size_t r = 0; r < Rows; ++r) sums[r][b].add(bytes + r * stride, weights + 16 * b * inputs);
      }
    }
    // Copies, since the compiler must assume that a vector store changes any member.
    const Product product = *this;
    const Matrix layer = matrix;
#pragma GCC unroll 8
    for (size_t r = 0; r < Rows; ++r) {
      const float scale = product.in.scales[row + r], *from = product.base + (row + r) * product.base_stride;
      float* to = product.out + (row + r) * product.out_stride;
#pragma GCC unroll 8
      for (size_t b = 0; b < Blocks; ++b) {
        const size_t first = output + 16 * b;
        sums[r][b].write(layer.offsets + first, layer.scales + first, scale, from + first, to + first);
      }
    }
  }

  // Rows are the inner loop, so that a strip of weights stays in the first-level cache.
  template <size_t Blocks>
  void strips(size_t& output, size_t rows) const {
    for (; output + 16 * Blocks <= matrix.outputs; output += 16 * Blocks) {
      size_t row = 0;
      if constexpr (Blocks <= kBlocks && kRows > 1) {
        for (; row + kRows <= rows; row += kRows) tile<kRows, Blocks>(row, output);
        for (; row + 2 <= rows; row += 2) tile<2, Blocks>(row, output);
      }
      for (; row < rows; ++row) tile<1, Blocks>(row, output);
    }
  }
};

void multiply(const Matrix& matrix, Bytes in, size_t rows, const float* base, size_t base_stride, float* out,
              size_t out_stride) {
  const Product product{matrix, in, base, base_stride, out, out_stride};
  size_t output = 0;
  if (rows == 1) product.strips<kBlocksForOneRow>(output, rows);
  product.strips<kBlocks>(output, rows);
  product.strips<2>(output, rows);
  product.strips<1>(output, rows);
}

// A Pade approximant of tanh, within 0.0015 of it, kept as a fraction so that products share a division.
struct Fraction {
  Floats above, below;
};
Fraction tanh_of(Floats x) {
  x = clamp(x, -3.64f, 3.64f);
  const Floats square = x * x;
  return {x * (945 + square * (105 + square)), 945 + square * (420 + square * 15)};
}
// Twice the sigmoid: 1 + tanh(x / 2), with the halving worked into the constants.
Fraction two_sigmoids_of(Floats x) {
  x = clamp(x, 2 * -3.64f, 2 * 3.64f);
  const Floats square = x * x, below = 32 * 945 + square * (8 * 420 + square * 30);
  return {x * (16 * 945 + square * (4 * 105 + square)) + below, below};
}

void lstm_step(const float* __restrict gates, float* __restrict cells, size_t rows, size_t size, uint8_t* __restrict out,
               size_t out_stride) {
  for (size_t row = 0; row < rows; ++row) {
    const float* gate = gates + 4 * size * row;
    float* cell = cells + size * row;
    for (size_t i = 0; i < size; i += kLanes) {
      const Fraction in = two_sigmoids_of(load(gate + i)), keep = two_sigmoids_of(load(gate + size + i));
      const Fraction news = tanh_of(load(gate + 2 * size + i));
      const Floats both = in.below * news.below;
      store((keep.above * load(cell + i) * both + in.above * news.above * keep.below) / (2 * keep.below * both), cell + i);
    }
  }
  for (size_t row = 0; row < rows; ++row)
    for (size_t i = 0; i < size; i += kLanes) {
      const Fraction shown = two_sigmoids_of(load(gates + size * (4 * row + 3) + i)), content = tanh_of(load(cells + size * row + i));
      store(kZeroByte / 2.0f * shown.above * content.above / (shown.below * content.below) + (kZeroByte + 0.5f),
            out + out_stride * row + i);
    }
}

// The bits of positive floats are ordered like the floats, and a maximum of integers vectorizes.
float largest(const float* values, size_t size, int32_t mask) {
  int32_t most = 0x30000000;  // about 5e-10
  for (size_t i = 0; i < size; ++i) {
    int32_t bits;
    std::memcpy(&bits, values + i, 4);
    most = (bits & mask) > most ? bits & mask : most;
  }
  float value;
  std::memcpy(&value, &most, 4);
  return value;
}

float quantize(const float* __restrict values, uint8_t* __restrict bytes, size_t size, float scale, float zero) {
  const float inverse = 1 / scale;
  for (size_t i = 0; i < size; i += kLanes) store(clamp(load(values + i) * inverse + (zero + 0.5f), 0, kLargestByte), bytes + i);
  return scale;
}

float to_bytes(const float* values, uint8_t* bytes, size_t size) {
  return quantize(values, bytes, size, largest(values, size, 0x7FFFFFFF) / kZeroByte, kZeroByte);
}

float to_positive_bytes(const float* values, uint8_t* bytes, size_t size) {
  return quantize(values, bytes, size, largest(values, size, -1) / kLargestByte, 0);
}

void add_scaled(const int8_t* __restrict row, float scale, float* __restrict sum, size_t size) {
  for (size_t i = 0; i < size; ++i) sum[i] += scale * row[i];
}

}  // namespace

extern const Kernels KERNELS;
const Kernels KERNELS{KERNELS_NAME, multiply, lstm_step, to_bytes, to_positive_bytes, add_scaled};

}  // namespace lattices
