#include "recurrent_layers.hpp"

namespace lattices {
namespace {

constexpr size_t kWindowRows = 12;  // of gates, computed from the input at a time: they stay in the first-level cache

}  // namespace

RecurrentLayers::RecurrentLayers(const Store& store, size_t inputs) : state_(store.number("state")) {
  for (size_t i = 0; store.has("from_input" + std::to_string(i)); ++i) {
    directions_.push_back({{store, "from_input" + std::to_string(i), i < 2 ? inputs : outputs(), Linear::kSigned},
                           {store, "from_state" + std::to_string(i), state_, Linear::kSigned}});
    require(directions_[i].from_input.outputs() == 4 * state_ && directions_[i].from_state.outputs() == 4 * state_,
            "the network's gates do not fit its state");
  }
  require(!directions_.empty() && directions_.size() % 2 == 0, "the network's layers do not fit together");
}

void RecurrentLayers::run(const Kernels& kernels, Bytes in, Span<u32> steps, u8* out, Buffers& buffers) const {
  make_room(buffers.states, steps.back() * outputs());
  if (buffers.scales.size() < steps.back()) buffers.scales.resize(steps.back(), kStateScale);
  for (size_t first = 0; first < directions_.size(); first += 2) {
    // The layers take turns between two buffers, so that the last one writes to `out`.
    u8* states = (directions_.size() - first) / 2 % 2 ? out : buffers.states.data();
    for (size_t index : {first, first + 1}) run_direction(kernels, index, in, steps, states, buffers);
    in = {states, outputs(), buffers.scales.data()};
  }
}

void RecurrentLayers::run_direction(const Kernels& kernels, size_t index, Bytes in, Span<u32> steps, u8* out,
                                    Buffers& buffers) const {
  const Direction& direction = directions_[index];
  const bool backward = index % 2;
  const size_t count = steps.size - 1, gate_count = 4 * state_;
  const auto rows = [&](size_t step) -> size_t { return steps[step + 1] - steps[step]; };
  const auto states = [&](size_t step) { return out + steps[step] * outputs() + backward * state_; };
  buffers.cells.assign(rows(0) * state_, 0);
  size_t first = 0, end = 0;  // the window's steps
  for (size_t done = 0; done < count; ++done) {
    const size_t step = backward ? count - 1 - done : done;
    if (step < first || step >= end) {
      first = step, end = step + 1;
      while (backward && first && steps[end] - steps[first - 1] <= kWindowRows) --first;
      while (!backward && end < count && steps[end + 1] - steps[first] <= kWindowRows) ++end;
      const Bytes window{in.data + steps[first] * in.stride, in.stride, in.scales + steps[first]};
      direction.from_input.apply(kernels, window, steps[end] - steps[first], buffers.gates);
    }
    float* gates = &buffers.gates[(steps[step] - steps[first]) * gate_count];
    if (done) {
      const size_t before = backward ? step + 1 : step - 1;
      direction.from_state.add_to(kernels, {states(before), outputs(), buffers.scales.data()},
                                  std::min(rows(step), rows(before)), gates);
    }
    kernels.lstm_step(gates, buffers.cells.data(), rows(step), state_, states(step), outputs());
  }
}

}  // namespace lattices
