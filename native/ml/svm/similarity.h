// The kernel function of a support vector machine, here called its similarity.
//
// One side of each comparison is a tile: as many samples as a vector has lanes, stored feature by
// feature. No sum then crosses lanes, and its order is the same at every vector width.
#pragma once

#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv::svm {

constexpr size_t kTileWidth = hn::MaxLanes(Tag<f32>());

// Writes `count` rows of `samples`, from `first` on, as tiles. The last is filled up with zeros.
void packTiles(const Input& samples, size_t first, size_t count, f32* tiles);

class Similarity {
 public:
  // `settings` is OpenCV's kernel type, gamma, coef0 and degree.
  Similarity(Numbers settings, size_t features);

  // Both write `count` vectors to `out`.
  void tilesToRow(const f32* tiles, size_t count, const f32* row, f32* out) const;
  void tileToRows(const f32* tile, const Input& rows, f32* out) const;
  // Each sample of `count` tiles to itself.
  void tilesToThemselves(const f32* tiles, size_t count, f32* out) const;

  // The work of one vector of results.
  f64 work() const { return 10.0 * features_ + 150; }

 private:
  enum Type { kLinear, kPolynomial, kRadial, kSigmoid, kChiSquared, kIntersection };

  void withTerm(auto&& body) const;
  void finish(f32* sums, size_t count) const;

  int type_;
  f32 gamma_, coef0_, degree_;
  size_t features_;
};

}  // namespace cv::svm
