// From the products of a template with each window of an image to the scores of matchTemplate.
#pragma once

#include <array>

#include "imgproc/integral/sums.h"
#include "runtime/scratch.h"

namespace cv {

constexpr int kMostChannels = 4;
using PerChannel = std::array<f64, kMostChannels>;

// What the scores need to know of a template.
struct TemplateStatistics {
  explicit TemplateStatistics(const Input& templ);

  int rows;
  int cols;
  f64 area;
  PerChannel mean = {};
  f64 squares = 0;
  f64 spread = 0;  // the sum of squares about the means
};

// Scores consecutive rows of the result, keeping the sums of the image's windows as it goes.
class Scorer {
 public:
  // The products are with the template less `offset`, which keeps them small.
  Scorer(const Input& image, const TemplateStatistics& templ, const PerChannel& offset, int method,
         int firstRow);

  // `products` may be `scores` itself.
  template <class Product>
  void scoreNextRow(const Product* products, f32* scores);

 private:
  template <class From, class Sum>
  void slide();
  template <class Sum, int kChannels, class Product>
  void score(const Product* products, f32* scores) const;

  Input image_;
  TemplateStatistics templ_;
  bool isDifference_;
  bool isCentred_;
  bool isNormed_;
  bool fitsIntegers_;    // whether a window's sum of squares fits 32 bits
  PerChannel restored_;  // what the products lack, for each unit of a window's sum
  int row_;
  int firstRow_;
  // Of the values and of their squares. They hold doubles or, if that fits, integers.
  Scratch<f64> columns_[2];
  Scratch<f64> prefixes_[2];
};

// Requires one product or score for each place of the template in the image.
inline void requireMatchable(const Input& image, const Input& templ, const Output& dst) {
  require(sameType(image, templ) && image.channels <= kMostChannels, "the types must match");
  require(image.depth == Depth::U8 || image.depth == Depth::F32, "the depth is not supported");
  require(!templ.empty() && !dst.empty() && dst.is<f32>(1) &&
              dst.rows == image.rows - templ.rows + 1 && dst.cols == image.cols - templ.cols + 1,
          "dst must have a float for each place");
}

}  // namespace cv
