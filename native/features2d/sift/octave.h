// One octave of SIFT's scale space, and the weighted gradients around a point of it.
#pragma once

#include "runtime/matrix.h"
#include "runtime/scratch.h"
#include "runtime/vector_math.h"

namespace cv {

constexpr Tag<f32> df;
constexpr Tag<i32> di;
constexpr int kLanes = hn::MaxLanes(df);
using Vector = hn::Vec<Tag<f32>>;

// Ever smoother copies of an image, one below the other in a matrix. Its last kSpareColumns hold
// rubbish, and let a whole vector be read from any pixel.
struct Octave {
  static constexpr int kSpareColumns = kMaxVectorBytes / sizeof(f32);

  Octave(const Input& stack, int layerCount) : layers(layerCount), stack_(stack) {
    require(stack.is<f32>(1) && layers > 0 && stack.rows >= layers && stack.cols > kSpareColumns,
            "an octave is a stack of float layers with spare columns");
    width = stack.cols - kSpareColumns;
    height = stack.rows / layers;
    stride = stack.step / sizeof(f32);
  }

  const f32* row(int layer, int y) const { return stack_.row<f32>(layer * height + y); }

  int layers, width, height;
  ptrdiff_t stride;

 private:
  Input stack_;
};

struct Gradients {
  Vector magnitude;
  Vector degrees;  // from 0 to 360, with y pointing up
};

// The angle is fastAtan2's, so that gradients fall into the same bins as OpenCV's.
HWY_INLINE Gradients gradientsAt(const f32* pixels, ptrdiff_t stride) {
  const auto all = [](f64 value) CV_INLINE { return Floats<Vector>::all(value); };
  const Vector x = hn::Sub(hn::LoadU(df, pixels + 1), hn::LoadU(df, pixels - 1));
  const Vector y = hn::Sub(hn::LoadU(df, pixels - stride), hn::LoadU(df, pixels + stride));
  const auto steep = hn::Gt(hn::Abs(y), hn::Abs(x));
  const Vector small = hn::Abs(hn::IfThenElse(steep, x, y));
  const Vector large = hn::Abs(hn::IfThenElse(steep, y, x));
  const Vector t = hn::Div(small, hn::Add(large, all(0x1p-52)));
  const Vector square = hn::Mul(t, t);
  constexpr f64 kDegrees = 180 / std::numbers::pi;
  Vector angle = all(-0.04432655554792128 * kDegrees);
  angle = hn::MulAdd(angle, square, all(0.1555786518463281 * kDegrees));
  angle = hn::MulAdd(angle, square, all(-0.3258083974640975 * kDegrees));
  angle = hn::Mul(hn::MulAdd(angle, square, all(0.9997878412794807 * kDegrees)), t);
  angle = hn::IfThenElse(steep, hn::Sub(all(90), angle), angle);
  angle = hn::IfThenElse(hn::Lt(x, all(0)), hn::Sub(all(180), angle), angle);
  angle = hn::IfThenElse(hn::Lt(y, all(0)), hn::Sub(all(360), angle), angle);
  return {hn::Sqrt(hn::MulAdd(x, x, hn::Mul(y, y))), angle};
}

// One axis of a Gaussian window: the pixels within its radius that have a gradient, and their
// weights.
class WindowAxis {
 public:
  explicit WindowAxis(int length) : length_(length), weights_(length) {}

  void place(int centre, f64 radius, f32 sigma) {
    first = saturate<int>(std::clamp<f64>(centre - radius, 1, length_));
    last = saturate<int>(std::clamp<f64>(centre + radius, -1, length_ - 2));
    const Vector scale = hn::Set(df, -0.5f / (sigma * sigma));
    for (int i = first; i <= last; i += kLanes) {
      const Vector offset = hn::Iota(df, static_cast<f32>(i64{i} - centre));
      // Lanes past the radius would send the whole vector down the slow path.
      const Vector exponent = hn::Max(hn::Mul(hn::Mul(offset, offset), scale), hn::Set(df, -80));
      hn::StoreU(vectorExp(exponent), df, &weights_[i]);
    }
  }

  const f32* weightsFrom(int position) const { return &weights_[position]; }

  int first = 0, last = -1;

 private:
  int length_;
  Scratch<f32> weights_;
};

}  // namespace cv
