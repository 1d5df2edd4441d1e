// One call's arguments, as both bindings receive them.
//
// JavaScript writes them in order into a frame of doubles (packages/core/src/registry/frame.ts):
//
//   int, double, bool   the value
//   numbers             a count, then the values
//   a matrix            rows, cols, type, step, region, offset
//
// A region is a block of memory that the binding vouches for: a typed array under Node, the linear
// memory under WebAssembly. Nothing in the frame is trusted.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/matrix.h"
#include "runtime/scratch.h"

namespace cv {

// A short list of numbers, such as a Scalar or a 3×3 matrix.
using Numbers = std::span<const f64>;

using Region = std::span<u8>;

class Call {
 public:
  Call(std::span<const f64> frame, std::span<const Region> regions)
      : frame_(frame), regions_(regions) {}

  f64 number();
  int integer();
  Numbers numbers();
  Output matrix();

  // Gives `input` a private copy if writing to `output` would change it.
  void separate(Input& input, const Output& output, bool pointwise);

  // What the kernel returned: nothing, a number, or the bytes of a list.
  std::optional<f64> result;
  Scratch<u8> list;

 private:
  std::span<const f64> frame_;
  std::span<const Region> regions_;
  std::vector<Scratch<u8>> copies_;
};

}  // namespace cv
