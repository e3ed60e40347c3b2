// A stack of bidirectional LSTM layers that reads several sequences side by side, so that one load of a
// weight serves them all.
#pragma once

#include "layers.hpp"

namespace lattices {

// Sequences are packed by step: first the first row of each, then the second of each that has one, and so on.
// They come longest first, so a sequence keeps its place within a step.
class RecurrentLayers {
 public:
  static constexpr float kStateScale = 1.0f / kZeroByte;

  struct Buffers {
    Aligned<u8> states;
    Aligned<float> gates, cells;
    std::vector<float> scales;  // kStateScale for each row
  };

  RecurrentLayers(const Store& store, size_t inputs);

  size_t outputs() const { return 2 * state_; }
  // `steps` has the first row of each step, and then the number of rows. The output's scale is kStateScale.
  void run(const Kernels& kernels, Bytes in, Span<u32> steps, u8* out, Buffers& buffers) const;

 private:
  struct Direction {
    Linear from_input, from_state;
  };

  void run_direction(const Kernels& kernels, size_t index, Bytes in, Span<u32> steps, u8* out, Buffers& buffers) const;

  size_t state_;
  std::vector<Direction> directions_;  // forward and backward, layer by layer
};

}  // namespace lattices
