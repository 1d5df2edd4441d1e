// The steps of a multi-layer perceptron that lie between its matrix products.
#include "ml/network/activation.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<f64> d;

// Replaces the weighted sums of a layer, a row for each sample, by its outputs.
void activateLayer(InOut sums, Input biases, Output slopes, Numbers activation) {
  require(sums.is<f64>(1) && biases.is<f64>(1) && biases.rows == 1 && biases.cols == sums.cols,
          "a bias for each neuron");
  require(slopes.empty() || sameSizeAndType(slopes, sums), "a slope for each sum");
  const Activation function(activation);
  parallelFor(sums.rows, 50.0 * sums.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      function.apply(sums.row<f64>(y), biases.row<f64>(0),
                     slopes.empty() ? nullptr : slopes.row<f64>(y), sums.cols);
    }
  });
}

// dst = src × scale + shift, where `scales` is one row with such a pair for each column.
void scaleColumns(Input src, Input scales, Output dst) {
  require(sameSize(src, dst) && src.channels == 1 && dst.channels == 1, "src and dst must match");
  require(scales.is<f64>(1) && scales.rows == 1 && scales.rowLength() == 2 * src.rowLength(),
          "a scale and a shift for each column");
  withDepth<f32, f64>(src.depth, [&]<class From>() {
    withDepth<f32, f64>(dst.depth, [&]<class To>() {
      parallelFor(src.rows, 16.0 * src.cols, [&](int begin, int end) {
        for (int y = begin; y < end; y++) {
          forEachVector(d, src.cols, [&](size_t x, auto lanes) CV_INLINE {
            hn::Vec<Tag<f64>> pair[2];
            lanes.loadPixels(scales.row<f64>(0) + 2 * x, pair);
            lanes.store(hn::MulAdd(lanes.load(d, src.row<From>(y) + x), pair[0], pair[1]),
                        dst.row<To>(y) + x);
          });
        }
      });
    });
  });
}

// Multiplies `errors` by `slopes`, and adds each column of the product to `biasGradient`.
void passErrors(InOut errors, Input slopes, InOut biasGradient) {
  require(errors.is<f64>(1) && sameSizeAndType(errors, slopes) && biasGradient.is<f64>(1) &&
              biasGradient.rows == 1 && biasGradient.cols == errors.cols,
          "errors, slopes and biases must match");
  f64* const sums = biasGradient.row<f64>(0);
  for (int y = 0; y < errors.rows; y++) {
    f64* const row = errors.row<f64>(y);
    forEachVector(d, errors.cols, [&](size_t x, auto lanes) CV_INLINE {
      const auto error = hn::Mul(lanes.load(d, row + x), lanes.load(d, slopes.row<f64>(y) + x));
      lanes.store(error, row + x);
      lanes.store(hn::Add(error, lanes.load(d, sums + x)), sums + x);
    });
  }
}

// One step of resilient propagation, in the form iRprop⁻ (Igel and Hüsken, 2000). The rows of
// `state` are each weight's step and its last gradient. `gradient` is left at zero.
void rpropStep(InOut weights, InOut gradient, InOut state, f64 growth, f64 shrinkage, f64 least,
               f64 most) {
  require(weights.is<f64>(1) && weights.rows == 1 && sameSizeAndType(weights, gradient) &&
              state.is<f64>(1) && state.rows == 2 && state.cols == weights.cols,
          "a gradient and a state for each weight");
  f64 *const values = weights.row<f64>(0), *const slopes = gradient.row<f64>(0);
  f64 *const steps = state.row<f64>(0), *const previous = state.row<f64>(1);
  forEachVector(d, weights.cols, [&](size_t i, auto lanes) CV_INLINE {
    const auto zero = hn::Zero(d);
    auto slope = lanes.load(d, slopes + i), step = lanes.load(d, steps + i);
    const auto agreement = hn::Mul(slope, lanes.load(d, previous + i));
    const auto grown = hn::Min(hn::Mul(step, hn::Set(d, growth)), hn::Set(d, most));
    const auto shrunk = hn::Max(hn::Mul(step, hn::Set(d, shrinkage)), hn::Set(d, least));
    step = hn::IfThenElse(hn::Gt(agreement, zero), grown, step);
    step = hn::IfThenElse(hn::Lt(agreement, zero), shrunk, step);
    slope = hn::IfThenZeroElse(hn::Lt(agreement, zero), slope);
    const auto move = hn::IfThenZeroElse(hn::Eq(slope, zero), hn::CopySign(step, slope));
    lanes.store(hn::Sub(lanes.load(d, values + i), move), values + i);
    lanes.store(step, steps + i);
    lanes.store(slope, previous + i);
    lanes.store(zero, slopes + i);
  });
}

CV_KERNEL(activateLayer);
CV_KERNEL(scaleColumns);
CV_KERNEL(passErrors);
CV_KERNEL(rpropStep);

}  // namespace
}  // namespace cv
