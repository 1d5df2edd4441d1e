// BRIEF (Calonder et al., 2010): comparisons between smoothed pixels around a keypoint.
#include <numbers>

#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr int kReach = 24;
constexpr int kMaxSamples = 1024;

// Where the points of the pattern lie when it is turned, cut towards zero as OpenCV does.
void turnPattern(const Input& pattern, f32 degrees, i32 stride, i32* offsets) {
  const Tag<f32> d;
  const Tag<i32> di;
  const f32 radians = degrees * static_cast<f32>(std::numbers::pi / 180);
  const auto cos = hn::Set(d, static_cast<f32>(std::cos(f64{radians})));
  const auto sin = hn::Set(d, static_cast<f32>(std::sin(f64{radians})));
  const auto pixel = [&](auto place) CV_INLINE {
    return hn::Clamp(hn::ConvertTo(di, place), hn::Set(di, -kReach), hn::Set(di, kReach));
  };
  for (int i = 0; i < pattern.cols; i += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, pattern.row<f32>(0) + i), y = hn::LoadU(d, pattern.row<f32>(1) + i);
    const auto column = pixel(hn::Sub(hn::Mul(x, cos), hn::Mul(y, sin)));
    const auto row = pixel(hn::Add(hn::Mul(x, sin), hn::Mul(y, cos)));
    hn::Store(hn::Add(hn::Mul(row, hn::Set(di, stride)), column), di, offsets + i);
  }
}

// A row of `keypoints` is (column, row, angle in degrees). `pattern` has a row of x and a row of y:
// the first point of every pair, then the second. Bits are filled from the lowest.
void briefDescriptors(Input smooth, Input keypoints, Input pattern, Output descriptors) {
  require(smooth.is<u16>(1) && smooth.step < INT32_MAX / kReach, "the image must be 16-bit");
  require(keypoints.is<f64>(1) && keypoints.cols == 3, "a keypoint is three doubles");
  require(descriptors.is<u8>(1) && descriptors.rows == keypoints.rows && pattern.is<f32>(1) &&
              pattern.rows == 2 && pattern.cols == i64{16} * descriptors.cols &&
              pattern.cols <= kMaxSamples && descriptors.cols % 8 == 0,
          "each bit of a descriptor needs a pair of points");
  const Tag<u16> d;
  const int pairs = pattern.cols / 2;
  parallelFor(keypoints.rows, 25.0 * pattern.cols, [&](int begin, int end) {
    HWY_ALIGN i32 offsets[kMaxSamples];
    HWY_ALIGN u16 values[kMaxSamples];
    for (int i = begin; i < end; i++) {
      const f64* const keypoint = keypoints.row<f64>(i);
      const int x = saturate<int>(keypoint[0]), y = saturate<int>(keypoint[1]);
      require(x >= kReach && y >= kReach && x < smooth.cols - kReach && y < smooth.rows - kReach,
              "a keypoint is too near the edge");
      if (i == begin || keypoint[2] != keypoints.row<f64>(i - 1)[2])
        turnPattern(pattern, static_cast<f32>(keypoint[2]), smooth.step / sizeof(u16), offsets);
      const u16* const centre = smooth.row<u16>(y) + x;
      for (int k = 0; k < 2 * pairs; k += 8)
        unrolled<8>([&](int j) CV_INLINE { values[k + j] = centre[offsets[k + j]]; });
      for (int k = 0; k < pairs; k += hn::Lanes(d)) {
        const auto darker = hn::Lt(hn::Load(d, values + k), hn::Load(d, values + pairs + k));
        const u64 bits = hn::BitsFromMask(d, darker);
        std::memcpy(descriptors.row<u8>(i) + k / 8, &bits, hn::Lanes(d) / 8);
      }
    }
  });
}

CV_KERNEL(briefDescriptors);

}  // namespace
}  // namespace cv
