// What differs between the families of vector instructions. Only body.cpp includes this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__ARM_FEATURE_DOTPROD)
#include <arm_neon.h>
#endif

namespace lattices {
namespace {

using std::int16_t, std::int32_t, std::int8_t, std::size_t, std::uint8_t;

[[maybe_unused]] int32_t four(const uint8_t* bytes) {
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
#elif defined(__ARM_FEATURE_DOTPROD)
constexpr size_t kRows = 2, kBlocks = 2, kBlocksForOneRow = 4;
struct Sums {
  int32x4_t lanes[4] = {};
  void add(const uint8_t* inputs, const int8_t* weights) {
    const int8x16_t bytes = vreinterpretq_s8_u8(vld1q_u8(inputs));  // none is above 127
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; ++i) {
      lanes[i] = vdotq_laneq_s32(lanes[i], vld1q_s8(weights + 16 * i), bytes, 0);
      lanes[i] = vdotq_laneq_s32(lanes[i], vld1q_s8(weights + 16 * i + 64), bytes, 1);
      lanes[i] = vdotq_laneq_s32(lanes[i], vld1q_s8(weights + 16 * i + 128), bytes, 2);
      lanes[i] = vdotq_laneq_s32(lanes[i], vld1q_s8(weights + 16 * i + 192), bytes, 3);
    }
  }
  void write(const int32_t* offsets, const float* scales, float scale, const float* base, float* out) const {
#pragma GCC unroll 4
    for (size_t i = 0; i < 16; i += 4) {
      const float32x4_t sums = vcvtq_f32_s32(vsubq_s32(lanes[i / 4], vld1q_s32(offsets + i)));
      vst1q_f32(out + i, vld1q_f32(base + i) + sums * vmulq_n_f32(vld1q_f32(scales + i), scale));
    }
  }
};
#else
constexpr size_t kRows = 1, kBlocks = 1, kBlocksForOneRow = 1;
struct Sums {
  // Two weights are read as one short, and split by shifts. A compiler turns this into SSE2's or NEON's multiplies.
  int32_t lanes[32] = {};
  void add(const uint8_t* inputs, const int8_t* weights) {
    int16_t eights[32] = {};
    for (size_t first = 0; first < 16; first += 4) {
      int32_t repeated[16];
      int16_t bytes[32], pairs[32];
      for (int32_t& each : repeated) each = four(inputs + first);
      std::memcpy(bytes, repeated, sizeof bytes), std::memcpy(pairs, weights + 16 * first, sizeof pairs);
      for (size_t i = 0; i < 32; ++i) {
        const int16_t shifted = static_cast<std::uint16_t>(pairs[i]) << 8;
        eights[i] += (shifted >> 8) * (bytes[i] & 0xFF) + (pairs[i] >> 8) * (bytes[i] >> 8);
      }
    }
    for (size_t i = 0; i < 32; ++i) lanes[i] += eights[i];
  }
  void write(const int32_t* offsets, const float* scales, float scale, const float* base, float* out) const {
    float results[16];
    for (size_t i = 0; i < 16; ++i)
      results[i] = base[i] + static_cast<float>(lanes[2 * i] + lanes[2 * i + 1] - offsets[i]) * (scales[i] * scale);
    std::memcpy(out, results, sizeof results);
  }
};
#endif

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

}  // namespace
}  // namespace lattices
