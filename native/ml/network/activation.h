// What a neuron makes of its weighted sum.
#pragma once

#include "runtime/call.h"
#include "runtime/vector_math.h"

namespace cv {

class Activation {
 public:
  // `settings` is OpenCV's number for the function, and its parameters α and β.
  explicit Activation(Numbers settings) {
    require(settings.size() == 3 && settings[0] >= 0 && settings[0] <= +kLeakyRelu,
            "an activation has a type and two parameters");
    type_ = static_cast<int>(settings[0]);
    alpha_ = settings[1];
    beta_ = settings[2];
  }

  // Replaces each of `values` by f(value + bias), and writes f′ there to `slopes` unless it is
  // null.
  void apply(f64* values, const f64* biases, f64* slopes, size_t count) const {
    constexpr Tag<f64> d;
    using V = hn::Vec<Tag<f64>>;
    const auto each = [&](auto function) CV_INLINE {
      forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
        V slope;
        const V sum = hn::Add(lanes.load(d, values + i), lanes.load(d, biases + i));
        lanes.store(function(sum, slope), values + i);
        if (slopes) lanes.store(slope, slopes + i);
      });
    };
    // The floor keeps subnormal numbers, which are slow, out of the gradients.
    const auto decay = [&](V x) CV_INLINE { return vectorExp(hn::Max(x, hn::Set(d, -200))); };
    const V one = hn::Set(d, 1), alpha = hn::Set(d, alpha_), beta = hn::Set(d, beta_);
    if (type_ == kSigmoid) {
      each([&](V x, V& slope) CV_INLINE {
        const V scaled = hn::Mul(x, alpha), e = decay(hn::Neg(hn::Abs(scaled)));
        const V share = hn::Div(one, hn::Add(one, e));
        slope = hn::Mul(hn::Mul(hn::Set(d, 2 * alpha_ * beta_), e), hn::Mul(share, share));
        return hn::Mul(beta, hn::CopySign(hn::Mul(hn::Sub(one, e), share), scaled));
      });
    } else if (type_ == kGaussian) {
      each([&](V x, V& slope) CV_INLINE {
        const V half = hn::Mul(x, hn::Set(d, -alpha_ * alpha_));
        const V y = hn::Mul(beta, decay(hn::Mul(half, x)));
        slope = hn::Mul(hn::Add(half, half), y);
        return y;
      });
    } else {
      const V leak = hn::Set(d, type_ == kIdentity ? 1 : type_ == kRelu ? 0 : alpha_);
      each([&](V x, V& slope) CV_INLINE {
        slope = hn::IfThenElse(hn::Lt(x, hn::Zero(d)), leak, one);
        return hn::Mul(x, slope);
      });
    }
  }

 private:
  enum Type { kIdentity, kSigmoid, kGaussian, kRelu, kLeakyRelu };

  int type_;
  f64 alpha_, beta_;
};

}  // namespace cv
