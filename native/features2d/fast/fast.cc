#include "features2d/fast/corners.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// Returns (x, y, response) for each corner. `circle` is the number of its pixels: 8, 12 or 16.
std::vector<i32> fastCorners(Input image, Input mask, int threshold, bool suppress, int circle) {
  std::vector<fast::Corner> corners;
  withConstant<8, 12, 16>(circle, [&]<int N>() {
    corners = fast::findCorners<N>(image, mask, {threshold, suppress, 0});
  });
  std::vector<i32> list;
  list.reserve(3 * corners.size());
  for (const auto [x, y, response] : corners)
    list.insert(list.end(), {x, y, static_cast<i32>(response)});
  return list;
}

CV_KERNEL(fastCorners);

}  // namespace
}  // namespace cv
