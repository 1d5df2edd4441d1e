// What users get of nested regions: ellipses, or points and boxes. Each pixel is read once, for the
// innermost region that holds it, so the time does not depend on how deep they nest.
#include "features2d/mser/ellipse.h"
#include "features2d/mser/regions.h"
#include "runtime/kernel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

using mser::Moments;
using mser::Region;

class Nest {
 public:
  Nest(const Input& pixels, const Input& ranges, int imageCols)
      : regions(ranges.row<Region>(0), ranges.rows), pixels_(pixels.row<i32>(0)), cols_(imageCols) {
    require(pixels.is<i32>(1) && pixels.packed() && ranges.is<i32>(2) && ranges.cols == 1 &&
                ranges.packed() && imageCols > 0,
            "the pixels or ranges are of the wrong kind");
    for (const auto [start, end] : regions)
      require(start < end && end <= pixels.total(), "a range lies outside the pixels");
  }

  // Calls `body(i, lanes, x, y)` for each vector of the pixels of `range`.
  HWY_INLINE void forPoints(Region range, auto&& body) const {
    const Tag<f64> d;
    const auto cols = hn::Set(d, cols_), inverse = hn::Set(d, 1.0 / cols_);
    forEachVector(d, range.size(), [&](size_t i, auto lanes) CV_INLINE {
      const auto pixel = lanes.load(d, pixels_ + range.start + i);
      const auto y = hn::Floor(hn::Mul(hn::Add(pixel, hn::Set(d, 0.5)), inverse));
      body(i, lanes, hn::Sub(pixel, hn::Mul(y, cols)), y);
    });
  }

  // For each region, `of(x, y)` of its first pixel, with `addPixels(summary, range)` for its own
  // pixels and `summary.add(inner)` for the regions right inside it.
  template <class Summary>
  std::vector<Summary> summarise(auto&& of, auto&& addPixels) const {
    std::vector<Summary> summaries;
    summaries.reserve(regions.size());
    std::vector<u32> outermost;
    for (const auto [start, end] : regions) {
      Summary summary = of(pixels_[start] % cols_, pixels_[start] / cols_);
      u32 rest = end;
      for (; !outermost.empty() && regions[outermost.back()].start >= start; outermost.pop_back()) {
        const Region inner = regions[outermost.back()];
        require(inner.end <= rest, "the ranges do not nest");
        if (inner.end < rest) addPixels(summary, Region{inner.end, rest});
        summary.add(summaries[outermost.back()]);
        rest = inner.start;
      }
      if (start < rest) addPixels(summary, Region{start, rest});
      outermost.push_back(summaries.size());
      summaries.push_back(summary);
    }
    return summaries;
  }

  const std::span<const Region> regions;

 private:
  const i32* pixels_;
  int cols_;
};

struct Box {
  i32 left;
  i32 top;
  i32 right;
  i32 bottom;

  void add(const Box& other) {
    *this = {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
             std::max(bottom, other.bottom)};
  }
};

struct Shape {
  Moments moments;
  Box box;

  void add(const Shape& other) {
    moments.add(other.moments);
    box.add(other.box);
  }
};

// Returns (x, y, diameter) for each region that has an ellipse with its centre in the region's box.
std::vector<f32> regionEllipses(Input pixels, Input ranges, int cols) {
  const Nest nest(pixels, ranges, cols);
  const auto addPixels = [&](Shape& shape, Region range) {
    Moments& moments = shape.moments;
    constexpr size_t kPowers = Moments::kDegree + 1;
    const Tag<f64> d;
    hn::Vec<Tag<f64>> sums[kPowers][kPowers];
    const auto forTerms = [](auto&& body) CV_INLINE {
      unrolled<kPowers>([&](auto i) CV_INLINE {
        unrolled<kPowers - i>([&](size_t j) CV_INLINE { body(i, j); });
      });
    };
    forTerms([&](size_t i, size_t j) CV_INLINE { sums[i][j] = hn::Zero(d); });
    auto left = hn::Set(d, moments.x), right = left, top = hn::Set(d, moments.y), bottom = top;
    nest.forPoints(range, [&](size_t, auto lanes, auto x, auto y) CV_INLINE {
      const auto isPixel = hn::FirstN(d, lanes.count);
      left = hn::MaskedMinOr(left, isPixel, left, x);
      right = hn::MaskedMaxOr(right, isPixel, right, x);
      top = hn::MaskedMinOr(top, isPixel, top, y);
      bottom = hn::MaskedMaxOr(bottom, isPixel, bottom, y);
      const auto u = hn::Sub(x, hn::Set(d, moments.x)), v = hn::Sub(y, hn::Set(d, moments.y));
      auto power = hn::IfThenElseZero(isPixel, hn::Set(d, 1)), term = power;
      forTerms([&](size_t i, size_t j) CV_INLINE {
        if (i > 0 && j == 0) power = hn::Mul(power, u);
        term = j == 0 ? power : hn::Mul(term, v);
        sums[i][j] = hn::Add(sums[i][j], term);
      });
    });
    forTerms([&](size_t i, size_t j)
                 CV_INLINE { moments.sums[i][j] += hn::ReduceSum(d, sums[i][j]); });
    shape.box.add({saturate<i32>(hn::ReduceMin(d, left)), saturate<i32>(hn::ReduceMin(d, top)),
                   saturate<i32>(hn::ReduceMax(d, right)),
                   saturate<i32>(hn::ReduceMax(d, bottom))});
  };
  const auto at = [](int x, int y) { return Shape{{1.0 * x, 1.0 * y}, {x, y, x, y}}; };
  std::vector<f32> list;
  for (const auto& [moments, box] : nest.summarise<Shape>(at, addPixels)) {
    const auto ellipse = mser::fitEllipse(moments);
    if (!ellipse) continue;
    const i32 x = saturate<i32>(ellipse->x), y = saturate<i32>(ellipse->y);
    if (x < box.left || x > box.right || y < box.top || y > box.bottom) continue;
    for (const f64 value : {ellipse->x, ellipse->y, ellipse->diameter}) list.push_back(value);
  }
  return list;
}

// Returns (x, y) for each pixel that is in any region, and then each region's first point among
// those. `boxes` gets the rectangle around each.
std::vector<i32> regionPoints(Input pixels, Input ranges, int cols, Output boxes) {
  const Nest nest(pixels, ranges, cols);
  require(boxes.is<i32>(1) && boxes.rows == ranges.rows && boxes.cols == 4, "a box is four ints");
  // From the back, each region lies either within the last outermost one, or before it.
  std::vector<i32> list, firsts(ranges.rows);
  Region outer{0, 0};
  for (int i = ranges.rows; i-- > 0;) {
    const Region region = nest.regions[i];
    if (region.start < outer.start || region.end > outer.end) {
      outer = region;
      list.resize(list.size() + 2 * size_t{outer.size()});
      i32* const points = list.data() + list.size() - 2 * size_t{outer.size()};
      nest.forPoints(outer, [&](size_t at, auto lanes, auto x, auto y) CV_INLINE {
        const decltype(x) point[] = {x, y};
        lanes.storePixels(point, points + 2 * at);
      });
    }
    firsts[i] = list.size() / 2 - (outer.end - region.start);
  }

  size_t index = 0;
  const i32* origin = nullptr;
  const auto at = [&](int x, int y) {
    origin = &list[2 * static_cast<size_t>(firsts[index++])];
    return Box{x, y, x, y};
  };
  const auto addPixels = [&](Box& box, Region range) {
    const i32* point = origin + 2 * size_t{range.start - nest.regions[index - 1].start};
    for (u32 i = 0; i < range.size(); i++, point += 2)
      box.add({point[0], point[1], point[0], point[1]});
  };
  int row = 0;
  for (const auto [left, top, right, bottom] : nest.summarise<Box>(at, addPixels)) {
    const i64 rect[] = {left, top, i64{right} - left + 1, i64{bottom} - top + 1};
    std::ranges::copy(rect, boxes.row<i32>(row++));
  }
  list.insert(list.end(), firsts.begin(), firsts.end());
  return list;
}

CV_KERNEL(regionEllipses);
CV_KERNEL(regionPoints);

}  // namespace
}  // namespace cv
