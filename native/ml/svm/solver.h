// Sequential minimal optimisation of the dual problem, in its signed form:
//
//   maximise Σ targetᵢ βᵢ − ½ ΣΣ βᵢ βⱼ Kᵢⱼ,  with each βᵢ within its bounds and Σ βᵢ fixed.
//
// Pairs are chosen by their second-order gain (Fan, Chen and Lin, 2005).
#pragma once

#include "ml/svm/gram.h"

namespace cv::svm {

// Variables that share their bounds, one for each of `count` columns of the Gram matrix.
struct Side {
  Side(size_t firstColumn, size_t variables, f64 lowest, f64 highest);

  size_t column, count;
  f64 low, high;
  // The gradient starts as the targets. Past `count`, β is NaN, so that it can move neither way.
  Scratch<f64> beta, gradient;
  // The greatest gradient of a variable that can rise, and the least of one that can fall.
  f64 rising = 0, falling = 0;
};

struct Stop {
  int iterations;
  f64 violation;
};

// Subtracts from the gradients what the present values of β account for.
void startFromBeta(Gram& gram, std::span<Side> sides);

// With `sumPerSide`, each side keeps its own sum, as the ν formulations need.
void solve(Gram& gram, std::span<Side> sides, bool sumPerSide, Stop stop);

// The gradient that the unbounded variables of solved `sides` share: the model's constant term.
// NaN if a similarity was not finite.
f64 level(std::span<const Side> sides);

}  // namespace cv::svm
