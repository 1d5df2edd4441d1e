// The regions of a component tree nest, so one list of an image's pixels can hold each as a range.
#pragma once

#include <span>
#include <vector>

#include "runtime/matrix.h"

namespace cv::mser {

// Lists of regions are in post-order: each comes after those inside it and those before it.
struct Region {
  u32 start;
  u32 end;

  u32 size() const { return end - start; }
};

// The start and end of each region, as a kernel returns them.
inline std::vector<i32> flatten(std::span<const Region> regions) {
  const auto* values = reinterpret_cast<const i32*>(regions.data());
  return {values, values + 2 * regions.size()};
}

}  // namespace cv::mser
