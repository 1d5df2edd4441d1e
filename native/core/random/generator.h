// OpenCV's generator: Marsaglia's multiply-with-carry, with the value in the low half of the state
// and the carry in the high half.
#pragma once

#include "runtime/matrix.h"

namespace cv {

struct Generator {
  static constexpr u64 kMultiplier = 4164903690;

  u64 state;

  u32 next() {
    state = static_cast<u32>(state) * kMultiplier + (state >> 32);
    return static_cast<u32>(state);
  }

  // In [0, 1], from one step and from two.
  f32 nextFloat() { return static_cast<f32>(next()) * 0x1p-32f; }
  f64 nextDouble() {
    const u64 high = next();
    return static_cast<f64>(high << 32 | next()) * 0x1p-64;
  }
};

// Runs `body(generator)` on the state that TypeScript keeps as two 32-bit integers, low half first.
void withGenerator(const InOut& state, const auto& body) {
  require(state.is<i32>(1) && state.rows == 1 && state.cols == 2, "the state must be two integers");
  Generator generator;
  std::memcpy(&generator.state, state.data, sizeof(u64));
  body(generator);
  std::memcpy(state.data, &generator.state, sizeof(u64));
}

}  // namespace cv
