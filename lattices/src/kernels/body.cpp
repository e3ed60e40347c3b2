// Compiled once for each family of instructions, with that family's flags (see CMakeLists.txt).
// It must use no inline function of the standard library: the linker could pick this copy for everyone.
#include <cstring>

#include "../kernels.hpp"

#if defined(__AVX2__)
#include <immintrin.h>
#endif

namespace lattices {
namespace {

using std::int32_t, std::int8_t, std::size_t, std::uint8_t;

int32_t four(const uint8_t* bytes) {
  int32_t packed;
  std::memcpy(&packed, bytes, 4);
  return packed;
}

// Sums: 16 running sums. add() adds 16 inputs times 16 weights to each.
#if defined(__AVX512BW__)
constexpr size_t kRows = 3, kBlocks = 4, kBlocksForOneRow = 8;
struct Sums {
  __m512i lanes = _mm512_setzero_si512();
  void add(const uint8_t* inputs, const int8_t* weights) {
#if defined(__AVX512VNNI__)
    for (size_t i = 0; i < 16; i += 4)
      lanes = _mm512_dpbusd_epi32(lanes, _mm512_set1_epi32(four(inputs + i)), _mm512_loadu_si512(weights + 16 * i));
#else
    const auto pairs = [&](size_t i) {
      return _mm512_maddubs_epi16(_mm512_set1_epi32(four(inputs + i)), _mm512_loadu_si512(weights + 16 * i));
    };
    const __m512i eights = _mm512_add_epi16(_mm512_add_epi16(pairs(0), pairs(4)), _mm512_add_epi16(pairs(8), pairs(12)));
    lanes = _mm512_add_epi32(lanes, _mm512_madd_epi16(eights, _mm512_set1_epi16(1)));
#endif
    asm("" : "+v"(lanes));  // or GCC computes all of a tile's products first, and runs out of registers
  }
  void write(const int32_t* offsets, const float* scales, float scale, const float* base, float* out) const {
    const __m512 sums = _mm512_maskz_cvtepi32_ps(0xFFFF, _mm512_sub_epi32(lanes, _mm512_loadu_si512(offsets)));
    _mm512_storeu_ps(out, _mm512_loadu_ps(base) + sums * (_mm512_loadu_ps(scales) * scale));
  }
};
#elif defined(__AVX2__)
constexpr size_t kRows = 1, kBlocks = 4, kBlocksForOneRow = 4;
struct Sums {
  __m256i low = _mm256_setzero_si256(), high = _mm256_setzero_si256();
  static __m256i load(const void* from) { return _mm256_loadu_si256(static_cast<const __m256i*>(from)); }
  static __m256i products(const uint8_t* inputs, const int8_t* weights) {
    const auto pairs = [&](size_t i) { return _mm256_maddubs_epi16(_mm256_set1_epi32(four(inputs + i)), load(weights + 16 * i)); };
    const __m256i eights = _mm256_add_epi16(_mm256_add_epi16(pairs(0), pairs(4)), _mm256_add_epi16(pairs(8), pairs(12)));
    return _mm256_madd_epi16(eights, _mm256_set1_epi16(1));
  }
  void add(const uint8_t* inputs, const int8_t* weights) {
    low = _mm256_add_epi32(low, products(inputs, weights));
    high = _mm256_add_epi32(high, products(inputs, weights + 32));
    asm("" : "+x"(low), "+x"(high));  // as above
  }
  void write(const int32_t* offsets, const float* scales, float scale, const float* base, float* out) const {
    for (size_t i = 0; i < 16; i += 8) {
      const __m256 sums = _mm256_cvtepi32_ps(_mm256_sub_epi32(i ? high : low, load(offsets + i)));
      _mm256_storeu_ps(out + i, _mm256_loadu_ps(base + i) + sums * (_mm256_loadu_ps(scales + i) * scale));
    }
  }
};
#else
constexpr size_t kRows = 1, kBlocks = 1, kBlocksForOneRow = 1;
struct Sums {
  // A product fits 16 bits, which lets a compiler use SSE2's or NEON's short multiplies.
  int32_t lanes[64] = {};
  void add(const uint8_t* inputs, const int8_t* weights) {
    for (size_t first = 0; first < 16; first += 4) {
      int32_t repeated[16];
      uint8_t bytes[64];
      for (int32_t& each : repeated) each = four(inputs + first);
      std::memcpy(bytes, repeated, sizeof bytes);
      for (size_t i = 0; i < 64; ++i) lanes[i] += static_cast<std::int16_t>(bytes[i] * weights[16 * first + i]);
    }
  }
  void write(const int32_t* offsets, const float* scales, float scale, const float* base, float* out) const {
    for (size_t i = 0; i < 16; ++i) {
      const int32_t sum = lanes[4 * i] + lanes[4 * i + 1] + lanes[4 * i + 2] + lanes[4 * i + 3];
      out[i] = base[i] + static_cast<float>(sum - offsets[i]) * (scales[i] * scale);
    }
  }
};
#endif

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

// As many floats as one instruction takes. A clamp also turns a NaN into a number.
#if defined(__AVX512BW__)
using Floats = __m512;
Floats load(const float* from) { return _mm512_loadu_ps(from); }
Floats clamp(Floats value, float low, float high) {
  return _mm512_maskz_min_ps(0xFFFF, _mm512_maskz_max_ps(0xFFFF, value, _mm512_set1_ps(low)), _mm512_set1_ps(high));
}
void store(Floats value, float* to) { _mm512_storeu_ps(to, value); }
void store(Floats value, uint8_t* to) {
  _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm512_maskz_cvtepi32_epi8(0xFFFF, _mm512_maskz_cvttps_epi32(0xFFFF, value)));
}
#elif defined(__AVX2__)
using Floats = __m256;
Floats load(const float* from) { return _mm256_loadu_ps(from); }
Floats clamp(Floats value, float low, float high) {
  return _mm256_min_ps(_mm256_max_ps(value, _mm256_set1_ps(low)), _mm256_set1_ps(high));
}
void store(Floats value, float* to) { _mm256_storeu_ps(to, value); }
void store(Floats value, uint8_t* to) {
  const __m256i whole = _mm256_cvttps_epi32(value);
  const __m128i shorts = _mm_packs_epi32(_mm256_castsi256_si128(whole), _mm256_extracti128_si256(whole, 1));
  _mm_storel_epi64(reinterpret_cast<__m128i*>(to), _mm_packus_epi16(shorts, shorts));
}
#else
using Floats = float;
Floats load(const float* from) { return *from; }
Floats clamp(Floats value, float low, float high) {
  value = value > low ? value : low;
  return value < high ? value : high;
}
void store(Floats value, float* to) { *to = value; }
void store(Floats value, uint8_t* to) { *to = static_cast<int32_t>(value); }
#endif
constexpr size_t kLanes = sizeof(Floats) / sizeof(float);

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
