// Holds each kernel that the processor has to the textbook formulas, and prints a digest of its results.
// It needs no Python, so .ci/kernels can run it for other processors under emulation.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "kernels.hpp"

using namespace lattices;
using std::size_t;

namespace {

class Check {
 public:
  explicit Check(const Kernels& kernels) : kernels_(kernels) {}

  unsigned long long run() {
    for (size_t rows = 1; rows < 9; ++rows)
      for (size_t outputs : {16, 48, 160, 384}) multiply(rows, 16 * (1 + 3 * rows % 13), outputs), lstm_step(rows, outputs);
    for (size_t size : {16, 48, 256}) quantize(size, kZeroByte), quantize(size, 0), add_scaled(size);
    return digest_;
  }

 private:
  template <class T>
  std::vector<T> draw(size_t size, int low, int high, float step = 1) {
    std::vector<T> values(size);
    for (T& value : values) value = static_cast<T>((low + static_cast<int>(random_() % (high - low + 1))) * step);
    return values;
  }

  template <class T>
  void expect(const char* what, T found, double wanted, double tolerance) {
    if (!(std::abs(found - wanted) <= tolerance))
      std::fprintf(stderr, "%s, %s: %g instead of %g\n", kernels_.name, what, double(found), wanted), std::exit(1);
    for (size_t i = 0; i < sizeof found; ++i) digest_ = (digest_ ^ reinterpret_cast<unsigned char*>(&found)[i]) * 0x100000001B3;
  }

  void multiply(size_t rows, size_t inputs, size_t outputs) {
    const auto weights = draw<std::int8_t>(inputs * outputs, -40, 40);  // any eight stay within the bound on their sum
    const auto bytes = draw<std::uint8_t>(rows * inputs, 0, kLargestByte);
    const auto offsets = draw<std::int32_t>(outputs, -9999, 9999);
    const auto scales = draw<float>(outputs, 1, 99, 1e-4f), row_scales = draw<float>(rows, 1, 99, 1e-3f);
    const auto bias = draw<float>(outputs, -99, 99, 0.01f);
    std::vector<float> out(rows * outputs);
    kernels_.multiply({weights.data(), scales.data(), offsets.data(), inputs, outputs},
                      {bytes.data(), inputs, row_scales.data()}, rows, bias.data(), 0, out.data(), outputs);
    for (size_t row = 0; row < rows; ++row)
      for (size_t j = 0; j < outputs; ++j) {
        double sum = -offsets[j];
        for (size_t i = 0; i < inputs; ++i)
          sum += bytes[row * inputs + i] * weights[j / 16 * 16 * inputs + i / 4 * 64 + j % 16 * 4 + i % 4];
        expect("a product", out[row * outputs + j], bias[j] + sum * scales[j] * row_scales[row], 1e-4);
      }
  }

  void lstm_step(size_t rows, size_t size) {
    const auto sigmoid = [](double x) { return 1 / (1 + std::exp(-x)); };
    const auto gates = draw<float>(rows * 4 * size, -900, 900, 0.01f), before = draw<float>(rows * size, -300, 300, 0.01f);
    std::vector<float> cells = before;
    std::vector<std::uint8_t> out(rows * 2 * size);
    kernels_.lstm_step(gates.data(), cells.data(), rows, size, out.data(), 2 * size);
    for (size_t row = 0; row < rows; ++row)
      for (size_t i = 0; i < size; ++i) {
        const float* gate = &gates[row * 4 * size + i];
        const double cell = sigmoid(gate[size]) * before[row * size + i] + sigmoid(gate[0]) * std::tanh(gate[2 * size]);
        expect("a cell", cells[row * size + i], cell, 0.005);
        expect("a state", out[row * 2 * size + i], kZeroByte * (1 + sigmoid(gate[3 * size]) * std::tanh(cell)), 0.8);
      }
  }

  void quantize(size_t size, int zero) {
    const auto values = draw<float>(size, -999, 999, 0.01f);
    std::vector<std::uint8_t> bytes(size);
    const float scale = (zero ? kernels_.to_bytes : kernels_.to_positive_bytes)(values.data(), bytes.data(), size);
    float largest = 0;
    for (float value : values) largest = std::max(largest, zero ? std::abs(value) : value);
    expect("a scale", scale, largest / (kLargestByte - zero), 1e-6);
    for (size_t i = 0; i < size; ++i) expect("a byte", bytes[i], std::max(0.0f, zero + values[i] / scale), 0.501);
  }

  void add_scaled(size_t size) {
    const auto row = draw<std::int8_t>(size, -127, 127);
    const auto before = draw<float>(size, -99, 99, 0.01f);
    std::vector<float> sum = before;
    kernels_.add_scaled(row.data(), 0.013f, sum.data(), size);
    for (size_t i = 0; i < size; ++i) expect("a sum", sum[i], before[i] + 0.013 * row[i], 1e-6);
  }

  const Kernels& kernels_;
  std::mt19937 random_{0};
  unsigned long long digest_ = 0;
};

}  // namespace

int main() {
  for (const Kernels* const* each = available_kernels(); *each; ++each)
    std::printf("%016llx %s\n", Check(**each).run(), (*each)->name);
}
