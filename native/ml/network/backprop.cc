// Back-propagation with momentum, which corrects the weights after every sample.
#include "ml/network/activation.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
constexpr size_t kLanes = hn::MaxLanes(d);

// A layer's weights and their last changes, in rows that are padded to whole vectors with zeros.
struct Layer {
  Layer(size_t inputCount, size_t neuronCount)
      : inputs(inputCount),
        neurons(neuronCount),
        width(roundUp(neurons, kLanes)),
        weights(u64{inputs + 1} * width, 0),
        changes(weights.size(), 0),
        outputs(width, 0),
        slopes(width, 0),
        errors(width, 0) {}

  void forward(const f64* input, const Activation& activation) {
    for (size_t x = 0; x < width; x += kLanes) {
      auto even = hn::Zero(d), odd = hn::Zero(d);
      const auto add = [&](size_t i, auto sum) CV_INLINE {
        return hn::MulAdd(hn::Set(d, input[i]), hn::Load(d, &weights[i * width + x]), sum);
      };
      for (size_t i = 0; i + 1 < inputs; i += 2) even = add(i, even), odd = add(i + 1, odd);
      if (inputs % 2) even = add(inputs - 1, even);
      hn::Store(hn::Add(even, odd), d, &outputs[x]);
    }
    activation.apply(outputs.data(), &weights[inputs * width], slopes.data(), neurons);
  }

  // Corrects the weights by `errors`, and writes the errors of the inputs unless that is null.
  void backward(const f64* input, f64 rate, f64 momentum, f64* inputErrors) {
    for (size_t x = 0; x < width; x += kLanes) {
      hn::Store(hn::Mul(hn::Load(d, &errors[x]), hn::Load(d, &slopes[x])), d, &errors[x]);
    }
    for (size_t i = 0; i <= inputs; i++) {
      const auto step = hn::Set(d, rate * (i < inputs ? input[i] : 1));
      f64 *const row = &weights[i * width], *const last = &changes[i * width];
      auto blame = hn::Zero(d);
      for (size_t x = 0; x < width; x += kLanes) {
        const auto error = hn::Load(d, &errors[x]), weight = hn::Load(d, row + x);
        const auto carried = hn::Mul(hn::Load(d, last + x), hn::Set(d, momentum));
        const auto change = hn::MulAdd(step, error, carried);
        blame = hn::MulAdd(error, weight, blame);
        // A change that dies away must not linger as a subnormal number.
        hn::Store(hn::IfThenZeroElse(hn::Lt(hn::Abs(change), hn::Set(d, 1e-200)), change), d,
                  last + x);
        hn::Store(hn::Add(weight, change), d, row + x);
      }
      if (inputErrors && i < inputs) inputErrors[i] = hn::ReduceSum(d, blame);
    }
  }

  size_t inputs, neurons, width;
  Scratch<f64> weights, changes, outputs, slopes, errors;
};

// Shows the network the samples that `order` lists, and returns the sum of their weighted squared
// errors. `weights` is one row with each layer's matrix in turn, and `changes` has the same form.
f64 backpropEpoch(Input inputs, Input targets, Input sampleWeights, Input order, Input sizes,
                  InOut weights, InOut changes, Numbers activation, f64 rate, f64 momentum) {
  require(sizes.is<i32>(1) && sizes.rows == 1 && sizes.cols >= 2, "there are two layers or more");
  const std::span<const i32> counts(sizes.row<i32>(0), sizes.cols);
  f64 total = 0;
  for (size_t i = 1; i < counts.size(); i++) {
    require(counts[i - 1] > 0 && counts[i] > 0, "no layer is empty");
    total += (counts[i - 1] + 1.0) * counts[i];
  }
  require(weights.is<f64>(1) && weights.rows == 1 && weights.cols == total &&
              sameSizeAndType(weights, changes),
          "the weights must suit the layers");
  require(inputs.is<f64>(1) && inputs.cols == counts.front() && targets.is<f64>(1) &&
              targets.cols == counts.back() && targets.rows == inputs.rows,
          "the samples must suit the layers");
  require(sampleWeights.empty() || (sampleWeights.is<f64>(1) && sampleWeights.rows == inputs.rows),
          "a weight for each sample");
  require(order.is<i32>(1) && order.rows == 1, "the order is a row of indices");
  const Activation function(activation);

  std::vector<Layer> layers;
  for (size_t i = 1; i < counts.size(); i++) layers.emplace_back(counts[i - 1], counts[i]);
  const auto eachRow = [&](auto copy) {
    size_t at = 0;
    for (Layer& layer : layers) {
      for (size_t i = 0; i <= layer.inputs; i++, at += layer.neurons) {
        copy(weights.row<f64>(0) + at, &layer.weights[i * layer.width], layer.neurons);
        copy(changes.row<f64>(0) + at, &layer.changes[i * layer.width], layer.neurons);
      }
    }
  };
  eachRow([](f64* packed, f64* padded, size_t count) { std::copy_n(packed, count, padded); });

  f64 loss = 0;
  for (const i32 y : std::span(order.row<i32>(0), order.cols)) {
    require(y >= 0 && y < inputs.rows, "no such sample");
    const auto inputOf = [&](size_t i) -> const f64* {
      return i ? layers[i - 1].outputs.data() : inputs.row<f64>(y);
    };
    for (size_t i = 0; i < layers.size(); i++) layers[i].forward(inputOf(i), function);
    const f64 weight = sampleWeights.empty() ? 1 : *sampleWeights.row<f64>(y);
    Layer& last = layers.back();
    for (size_t x = 0; x < last.neurons; x++) {
      const f64 error = targets.row<f64>(y)[x] - last.outputs[x];
      last.errors[x] = weight * error;
      loss += weight * error * error;
    }
    for (size_t i = layers.size(); i-- > 0;) {
      layers[i].backward(inputOf(i), rate, momentum, i ? layers[i - 1].errors.data() : nullptr);
    }
  }
  eachRow([](f64* packed, f64* padded, size_t count) { std::copy_n(padded, count, packed); });
  return loss;
}

CV_KERNEL(backpropEpoch);

}  // namespace
}  // namespace cv
