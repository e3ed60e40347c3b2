// The arithmetic of the networks, once for each family of vector instructions.
// Sums of products are exact integers and everything else is done in one order, so all give equal results.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lattices {

// Without VNNI, widening a sum costs as much as making it, so eight products are first added in 16 bits.
// Inputs stay this small, and smtdiac/tagging/quantize.py bounds the weights, so that this cannot overflow.
constexpr int kLargestByte = 100, kZeroByte = kLargestByte / 2;

// Weights are laid out as [outputs / 16][inputs / 4][16][4]. Inputs are a multiple of 16.
struct Matrix {
  const std::int8_t* weights;
  const float* scales;
  const std::int32_t* offsets;  // what the zero point of the input adds to each sum
  std::size_t inputs, outputs;
};

// Rows of bytes; a value is (byte - zero point) * the row's scale.
struct Bytes {
  const std::uint8_t* data;
  std::size_t stride;
  const float* scales;
};

struct Kernels {
  const char* name;
  // out[row] = base[row] + matrix * in[row]. A base stride of 0 repeats a bias; base may be out.
  void (*multiply)(const Matrix& matrix, Bytes in, std::size_t rows, const float* base, std::size_t base_stride,
                   float* out, std::size_t out_stride);
  // Gates are in torch's order. The output is written as bytes around kZeroByte, on a scale of its inverse.
  void (*lstm_step)(const float* gates, float* cells, std::size_t rows, std::size_t size, std::uint8_t* out,
                    std::size_t out_stride);
  // Both return the scale. The first uses the zero point kZeroByte; the second 0, and so drops what is negative.
  float (*to_bytes)(const float* values, std::uint8_t* bytes, std::size_t size);
  float (*to_positive_bytes)(const float* values, std::uint8_t* bytes, std::size_t size);
  void (*add_scaled)(const std::int8_t* row, float scale, float* sum, std::size_t size);
};

// Those that this processor can run, fastest first, then null. The last is plain C++.
const Kernels* const* available_kernels();
// The fastest, or those that SMTDIAC_KERNELS names.
const Kernels& chosen_kernels();

}  // namespace lattices
