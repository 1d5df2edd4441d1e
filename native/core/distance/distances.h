// Distances from each row of one matrix to each row of another.
//
// The train rows are taken a chunk at a time and transposed, so that each lane of a vector follows
// one of them. No sum then crosses lanes, and its order is the same at every vector width.
#pragma once

#include "runtime/matrix.h"
#include "runtime/scratch.h"

namespace cv {

// OpenCV's NORM_* values.
enum Norm { kL1 = 2, kL2 = 4, kL2Squared = 5, kHamming = 6, kHamming2 = 7 };

// Receives the distances from one query row to `count` train rows, starting at `firstTrain`.
// Whole vectors may be read from `distances`.
struct DistanceSink {
  virtual void take(int query, int firstTrain, const f32* distances, int count) = 0;

 protected:
  ~DistanceSink() = default;
};

// Requires rows of one length and type that `norm` can measure, and returns the work for each
// query.
f64 checkRows(const Input& query, const Input& train, int norm);

// Measures the query rows in [begin, end). Each meets the train rows in ascending order.
void measureRows(const Input& query, int begin, int end, const Input& train, int norm,
                 DistanceSink& sink);

}  // namespace cv
