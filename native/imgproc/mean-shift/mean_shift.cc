// Mean shift in position and colour: Comaniciu and Meer, "Mean shift: a robust approach toward
// feature space analysis", 2002.
#include <array>

#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Up to these radii, squared distances and the sums down a column of the window fit 16 bits.
constexpr int kMaxSpatialRadius = 127;
constexpr int kMaxColourRadius = 255;

// x, y and the three colours.
using Feature = std::array<int, 5>;

// Each row of the image as three rows of one colour. Vectors may be read past their ends.
class Planes {
 public:
  explicit Planes(const Input& image)
      : rows(image.rows), cols(image.cols), values_(3 * u64{image.total()}) {
    std::fill_n(values_.end(), kMaxVectorBytes, 0);
    withConstant<3, 4>(image.channels, [&]<int kChannels>() {
      const Tag<u8> d;
      for (int y = 0; y < rows; y++) {
        forEachVector(d, cols, [&](size_t x, auto lanes) CV_INLINE {
          hn::VFromD<Tag<u8>> colours[kChannels];
          lanes.loadPixels(image.row<u8>(y) + x * kChannels, colours);
          unrolled<3>([&](size_t c) CV_INLINE { lanes.store(colours[c], at(x, y) + c * cols); });
        });
      }
    });
  }

  u8* at(size_t x, size_t y) const { return &values_[3 * y * cols + x]; }

  const int rows;
  const int cols;

 private:
  Scratch<u8> values_;
};

// The mean of the pixels that are near `centre` in position and colour; `centre` if none is.
template <class D>
Feature meanNear(const Planes& image, const Feature& centre, int radius, int colourRadius) {
  const D d;
  const hn::Rebind<u8, D> d8;
  using V = hn::VFromD<D>;
  const int left = std::max(centre[0] - radius, 0);
  const int width = std::min(image.cols - 1 - centre[0], radius) + centre[0] - left + 1;
  const int top = std::max(centre[1] - radius, 0);
  const int height = std::min(image.rows - 1 - centre[1], radius) + centre[1] - top + 1;
  const size_t cols = image.cols;
  const V limit = hn::Set(d, colourRadius * colourRadius);
  const V wanted[3] = {hn::Set(d, centre[2]), hn::Set(d, centre[3]), hn::Set(d, centre[4])};

  const hn::Repartition<u32, D> d32;
  hn::VFromD<decltype(d32)> totals[6];
  unrolled<6>([&](size_t i) CV_INLINE { totals[i] = hn::Zero(d32); });
  for (int x = 0; x < width; x += hn::Lanes(d)) {
    V count = hn::Zero(d);
    V countsSoFar = count;  // a pixel is in it once for each row from its own to the last
    V sums[3] = {count, count, count};
    const u8* row = image.at(left + x, top);
    for (int y = 0; y < height; y++, row += 3 * cols) {
      V colours[3], squares[3];
      unrolled<3>([&](size_t c) CV_INLINE {
        colours[c] = hn::PromoteTo(d, hn::LoadU(d8, row + c * cols));
        const V difference = hn::Sub(colours[c], wanted[c]);
        squares[c] = hn::Mul(difference, difference);
      });
      const V distance = hn::SaturatedAdd(hn::SaturatedAdd(squares[0], squares[1]), squares[2]);
      const auto isNear = hn::Le(distance, limit);
      const auto addNear = [&](V sum, V value) CV_INLINE {
        return hn::Add(sum, hn::IfThenElseZero(isNear, value));
      };
      unrolled<3>([&](size_t c) CV_INLINE { sums[c] = addNear(sums[c], colours[c]); });
      count = addNear(count, hn::Set(d, 1));
      countsSoFar = hn::Add(countsSoFar, count);
    }
    const auto inWindow = hn::FirstN(d, width - x);
    const V columns[6] = {hn::Mul(count, hn::Iota(d, x)),
                          hn::Sub(hn::Mul(count, hn::Set(d, height)), countsSoFar),
                          sums[0],
                          sums[1],
                          sums[2],
                          count};
    unrolled<6>([&](size_t i) CV_INLINE {
      totals[i] = hn::Add(totals[i], hn::SumsOf2(hn::IfThenElseZero(inWindow, columns[i])));
    });
  }

  const f64 count = hn::ReduceSum(d32, totals[5]);
  if (count == 0) return centre;
  const f64 scale = 1 / count;
  const f64 origin[5] = {f64(left), f64(top), 0, 0, 0};
  Feature mean;
  unrolled<5>([&](size_t i) CV_INLINE {
    mean[i] = std::nearbyint((hn::ReduceSum(d32, totals[i]) + origin[i] * count) * scale);
  });
  return mean;
}

int distanceMoved(const Feature& from, const Feature& to) {
  int distance = std::abs(to[0] - from[0]) + std::abs(to[1] - from[1]);
  for (int c = 2; c < 5; c++) distance += (to[c] - from[c]) * (to[c] - from[c]);
  return distance;
}

// Writes the colour of the mode that each pixel climbs to and, if wanted, its position.
void meanShiftModes(Input src, Output colours, Output positions, int radius, int colourRadius,
                    int maxSteps, f64 epsilon) {
  require(src.depth == Depth::U8 && sameSizeAndType(src, colours), "src and dst must match");
  require(positions.empty() ||
              ((positions.is<i16>(2) || positions.is<i32>(2)) && sameSize(src, positions)),
          "positions must be CV_16SC2 or CV_32SC2");
  require(radius >= 0 && radius <= kMaxSpatialRadius && colourRadius >= 0 &&
              colourRadius <= kMaxColourRadius,
          "a radius is out of range");
  const Planes image(src);
  using Narrow = hn::CappedTag<u16, 16>;
  const auto step = 2 * radius < 16 ? meanNear<Narrow> : meanNear<Tag<u16>>;
  parallelFor(src.rows, 1000.0 * (radius + 1) * src.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      for (int x = 0; x < src.cols; x++) {
        const size_t offset = static_cast<size_t>(x) * src.channels;
        const u8* const from = src.row<u8>(y) + offset;
        Feature mode{x, y, from[0], from[1], from[2]};
        for (int i = 0; i < maxSteps; i++) {
          const Feature last = std::exchange(mode, step(image, mode, radius, colourRadius));
          const bool stays = mode[0] == last[0] && mode[1] == last[1];
          if (stays || distanceMoved(last, mode) <= epsilon) break;
        }
        u8* const to = colours.row<u8>(y) + offset;
        std::copy_n(&mode[2], 3, to);
        if (src.channels == 4) to[3] = from[3];
        if (positions.empty()) continue;
        withDepth<i16, i32>(positions.depth, [&]<class T>() {
          std::copy_n(&mode[0], 2, positions.row<T>(y) + 2 * size_t(x));
        });
      }
    }
  });
}

CV_KERNEL(meanShiftModes);

}  // namespace
}  // namespace cv
