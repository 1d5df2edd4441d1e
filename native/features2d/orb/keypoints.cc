// ORB's keypoints on one pyramid level: FAST corners, ranked by Harris's measure and oriented by
// their intensity centroid (Rublee et al., "ORB: an efficient alternative to SIFT or SURF", 2011).
#include <numbers>

#include "features2d/fast/corners.h"
#include "features2d/orb/patch.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

using fast::Corner;

// Keeps the `count` strongest corners and any that tie with the last of them, in their order.
void keepStrongest(std::vector<Corner>& corners, size_t count) {
  if (count >= corners.size()) return;
  if (count == 0) return corners.clear();
  std::vector<f32> responses(corners.size());
  std::ranges::transform(corners, responses.begin(), &Corner::response);
  std::nth_element(responses.begin(), responses.end() - count, responses.end());
  const f32 weakest = responses[responses.size() - count];
  size_t kept = 0;
  for (const Corner corner : corners) {
    corners[kept] = corner;
    kept += corner.response >= weakest;
  }
  corners.resize(kept);
}

constexpr int kHarrisBlock = 7;
constexpr int kHarrisReach = 5;  // the block's radius, the gradient's, and the unused eighth lane

// det(M) − 0.04 trace(M)², where M sums the products of Sobel gradients over the block.
f32 harrisResponse(Patch patch) {
  const hn::FixedTag<i16, 8> d;
  const hn::FixedTag<i32, 4> wide;
  constexpr int kRows = kHarrisBlock + 2;
  hn::Vec<decltype(d)> across[kRows], smooth[kRows];
  unrolled<kRows>([&](int v) CV_INLINE {
    const u8* row = patch.centre + (v - kRows / 2) * patch.step - kRows / 2;
    const auto at = [&](int u) CV_INLINE { return Lanes<true>{}.load(d, row + u); };
    across[v] = hn::Sub(at(2), at(0));
    smooth[v] = hn::Add(hn::Add(at(0), at(2)), hn::ShiftLeft<1>(at(1)));
  });
  const auto inBlock = hn::FirstN(d, kHarrisBlock);
  auto xx = hn::Zero(wide), yy = xx, xy = xx;
  unrolled<kHarrisBlock>([&](int v) CV_INLINE {
    const auto sum = hn::Add(hn::Add(across[v], across[v + 2]), hn::ShiftLeft<1>(across[v + 1]));
    const auto dx = hn::IfThenElseZero(inBlock, sum);
    const auto dy = hn::IfThenElseZero(inBlock, hn::Sub(smooth[v + 2], smooth[v]));
    xx = hn::Add(xx, hn::WidenMulPairwiseAdd(wide, dx, dx));
    yy = hn::Add(yy, hn::WidenMulPairwiseAdd(wide, dy, dy));
    xy = hn::Add(xy, hn::WidenMulPairwiseAdd(wide, dx, dy));
  });
  const f32 a = hn::ReduceSum(wide, xx), b = hn::ReduceSum(wide, yy), c = hn::ReduceSum(wide, xy);
  constexpr f32 kUnit = 1.0f / (4 * kHarrisBlock * 255.0f);
  return (a * b - c * c - 0.04f * (a + b) * (a + b)) * (kUnit * kUnit * kUnit * kUnit);
}

// The direction from the centre of a disc to its intensity centroid.
class Compass {
 public:
  explicit Compass(int radius)
      : radius_(radius),
        width_(roundUp<int>(2 * radius + 1, hn::Lanes(d))),
        weights_((radius + 1) * 2 * width_, 0) {
    // The disc is OpenCV's: rounded rows in the wider octants, mirrored about the diagonal.
    const auto chord = [&](int v) {
      return saturate<int>(std::sqrt(1.0 * radius * radius - v * v));
    };
    const int diagonal = static_cast<int>(std::ceil(radius / std::numbers::sqrt2));
    for (int v = 0; v <= radius; v++) {
      for (int u = -radius; u <= radius; u++) {
        const int across = std::abs(u);
        if (v < diagonal ? across > chord(v) : v > chord(across)) continue;
        // Row 0 is read as both the upper and the lower row, so the sums are all doubled.
        weights_[2 * v * width_ + radius + u] = v == 0 ? u : 2 * u;
        weights_[(2 * v + 1) * width_ + radius + u] = 2 * v;
      }
    }
  }

  int reach() const { return width_ - radius_ - 1; }

  f32 degrees(Patch patch) const {
    const hn::Repartition<i32, decltype(d)> wide;
    auto alongX = hn::Zero(wide), alongY = alongX;
    for (int v = 0; v <= radius_; v++) {
      for (int u = 0; u < width_; u += hn::Lanes(d)) {
        const auto lower = Lanes<true>{}.load(d, patch.centre + v * patch.step + u - radius_);
        const auto upper = Lanes<true>{}.load(d, patch.centre - v * patch.step + u - radius_);
        const i16* weight = &weights_[2 * v * width_ + u];
        alongX = hn::Add(alongX,
                         hn::WidenMulPairwiseAdd(wide, hn::Add(lower, upper), hn::Load(d, weight)));
        alongY = hn::Add(alongY, hn::WidenMulPairwiseAdd(wide, hn::Sub(lower, upper),
                                                         hn::Load(d, weight + width_)));
      }
    }
    return angleOf(hn::ReduceSum(wide, alongX), hn::ReduceSum(wide, alongY));
  }

  // The sums of a larger disc could overflow.
  static constexpr int kMaxRadius = 127;

 private:
  // OpenCV's fastAtan2, whose error of 0.01° decides on which pixels some samples fall.
  static f32 angleOf(f32 x, f32 y) {
    constexpr f32 kDegrees = 180 / std::numbers::pi;
    constexpr f32 kTerms[] = {0.9997878412794807f * kDegrees, -0.3258083974640975f * kDegrees,
                              0.1555786518463281f * kDegrees, -0.04432655554792128f * kDegrees};
    const f32 ax = std::abs(x), ay = std::abs(y);
    const f32 t = std::min(ax, ay) / std::max({ax, ay, 1.0f}), tt = t * t;
    f32 angle = (((kTerms[3] * tt + kTerms[2]) * tt + kTerms[1]) * tt + kTerms[0]) * t;
    if (ay > ax) angle = 90 - angle;
    if (x < 0) angle = 180 - angle;
    return y < 0 ? 360 - angle : angle;
  }

  static constexpr hn::CappedTag<i16, 32> d{};
  int radius_;
  int width_;
  Scratch<i16> weights_;
};

// Returns (x, y, response, angle) for about `count` keypoints, row by row.
std::vector<f32> orbKeypoints(Input image, Input mask, int count, int margin, int threshold,
                              int radius, bool byHarris) {
  require(count >= 0 && radius >= 1 && radius <= Compass::kMaxRadius,
          "a count or radius is out of range");
  constexpr f64 kWorkPerCorner = 2000;
  std::vector<Corner> corners = fast::findCorners<16>(image, mask, {threshold, true, margin});
  if (byHarris) {
    keepStrongest(corners, size_t{2} * count);
    parallelFor(corners.size(), kWorkPerCorner, [&](size_t begin, size_t end) {
      PatchReader patches(image, kHarrisReach);
      for (size_t i = begin; i < end; i++)
        corners[i].response = harrisResponse(patches.at(corners[i].x, corners[i].y));
    });
  }
  keepStrongest(corners, count);

  const Compass compass(radius);
  std::vector<f32> list(4 * corners.size());
  parallelFor(corners.size(), kWorkPerCorner, [&](size_t begin, size_t end) {
    PatchReader patches(image, compass.reach());
    for (size_t i = begin; i < end; i++) {
      const auto [x, y, response] = corners[i];
      const f32 fields[] = {1.0f * x, 1.0f * y, response, compass.degrees(patches.at(x, y))};
      std::ranges::copy(fields, &list[4 * i]);
    }
  });
  return list;
}

CV_KERNEL(orbKeypoints);

}  // namespace
}  // namespace cv
