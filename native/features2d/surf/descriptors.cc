// SURF's orientation and descriptor (Bay et al., 2008, section 4), from an integral image.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/vector_math.h"

namespace cv {
namespace {

constexpr Tag<f32> df;
constexpr Tag<i32> di;
constexpr hn::FixedTag<f32, 4> d4;
constexpr int kLanes = hn::MaxLanes(df);
using Vector = hn::Vec<Tag<f32>>;
using std::numbers::pi;

struct Keypoint {
  f32 x, y;
  f32 scale;  // the σ that its filter stands for

  explicit Keypoint(const f32* row) : x(row[0]), y(row[1]), scale(row[2] * 1.2f / 9) {
    require(std::abs(x) <= 1e9f && std::abs(y) <= 1e9f && scale > 0 && scale <= 1e6f,
            "a keypoint is out of range");
  }
};

void checkArguments(const Input& sums, const auto& keypoints) {
  require(sums.is<i32>(1) && sums.rows > 2 && sums.cols > 2, "an integral image is 32-bit");
  require(sums.extent() / sizeof(i32) <= INT32_MAX, "the image is too large");
  require(keypoints.template is<f32>(1) && keypoints.cols == 4, "a keypoint is four floats");
}

// The direction in which Haar wavelets around a keypoint respond most, over any 60 degrees.
class Compass {
 public:
  explicit Compass(const Input& sums) : sums_(sums) {
    constexpr int kRadius = 6;
    constexpr f64 kSigma = 2.5;
    int count = 0;
    for (int y = -kRadius; y <= kRadius; y++) {
      for (int x = -kRadius; x <= kRadius; x++) {
        if (x * x + y * y > kRadius * kRadius) continue;
        x_[count] = x;
        y_[count] = y;
        weights_[count++] = std::exp(-(x * x + y * y) / (2 * kSigma * kSigma));
      }
    }
  }

  // In degrees, clockwise; or -1 if no wavelet fits into the image.
  f32 direction(const Keypoint& point) const {
    HWY_ALIGN f32 dx[kPadded] = {}, dy[kPadded] = {};
    if (!respond(point, dx, dy)) return -1;

    // A window holds the angles that round to within 29 degrees of a multiple of 5. So an angle at
    // such a multiple is in eleven windows, and the four after it are in the same twelve.
    HWY_ALIGN i32 degrees[kPadded];
    for (int i = 0; i < kPadded; i += kLanes) {
      const auto angle = vectorAngle(hn::Load(df, dx + i), hn::Load(df, dy + i), 360);
      hn::Store(hn::Clamp(roundSmall(angle), hn::Zero(di), hn::Set(di, 360)), di, degrees + i);
    }
    // Each response enters a running sum at its first window, and leaves after its last. Integers
    // keep that sum exact, so that windows with the same members tie.
    constexpr int kWindows = 72, kBefore = 5;
    i64 changes[kWindows + 13][2] = {};
    for (int i = 0; i < kSamples; i++) {
      const int enters = degrees[i] / 5, leaves = enters + 11 + (degrees[i] % 5 != 0);
      const i64 x = dx[i] * 1024, y = dy[i] * 1024;
      changes[enters][0] += x;
      changes[enters][1] += y;
      changes[leaves][0] -= x;
      changes[leaves][1] -= y;
    }
    f64 windows[kWindows][2] = {};
    i64 x = 0, y = 0;
    for (int i = 0; i < kWindows + 13; i++) {
      f64* const window = windows[(i + kWindows - kBefore) % kWindows];
      window[0] += x += changes[i][0];
      window[1] += y += changes[i][1];
    }
    const f64* const best = *std::ranges::max_element(
        windows, {}, [](const f64* sum) { return sum[0] * sum[0] + sum[1] * sum[1]; });
    const f32 angle = 360 - std::atan2(best[1], best[0]) * (180 / pi);
    return angle >= 360 ? angle - 360 : angle;
  }

 private:
  static constexpr int kSamples = 113, kPadded = 128;

  // The weighted responses, with y pointing up. Returns whether there are any.
  bool respond(const Keypoint& point, f32* dx, f32* dy) const {
    const int half = std::max(1, saturate<int>(2 * point.scale));
    HWY_ALIGN i32 lefts[kPadded], tops[kPadded];
    const auto corners = [&](const f32* offsets, f32 centre, i32* to) {
      for (int i = 0; i < kPadded; i += kLanes) {
        const Vector offset = hn::Mul(hn::Load(df, offsets + i), hn::Set(df, point.scale));
        hn::Store(hn::NearestInt(hn::Add(offset, hn::Set(df, centre - half + 0.5f))), di, to + i);
      }
    };
    corners(x_, point.x, lefts);
    corners(y_, point.y, tops);
    bool any = false;
    for (int i = 0; i < kSamples; i++) {
      const int x = lefts[i], y = tops[i];
      if (x < 0 || y < 0 || x >= sums_.cols - 2 * half || y >= sums_.rows - 2 * half) continue;
      const auto at = [&](int column, int row) {
        return sums_.row<u32>(y + row * half)[x + column * half];
      };
      const auto leftOf = [&](int column) { return at(column, 2) - at(column, 0); };
      const auto above = [&](int row) { return at(2, row) - at(0, row); };
      dx[i] = weights_[i] * static_cast<i32>(leftOf(2) - 2 * leftOf(1) + leftOf(0));
      dy[i] = weights_[i] * static_cast<i32>(2 * above(1) - above(0) - above(2));
      any = true;
    }
    return any;
  }

  const Input& sums_;
  HWY_ALIGN f32 x_[kPadded] = {}, y_[kPadded] = {}, weights_[kPadded] = {};
};

// A row of `keypoints` is (x, y, size, angle). This sets the angles.
void surfDirections(Input sums, InOut keypoints) {
  checkArguments(sums, keypoints);
  const Compass compass(sums);
  parallelFor(keypoints.rows, 40000, [&](int begin, int end) {
    for (int i = begin; i < end; i++)
      keypoints.row<f32>(i)[3] = compass.direction(Keypoint(keypoints.row<f32>(i)));
  });
}

// Samples a turned square around a keypoint, and sums its gradients over 4×4 cells.
class Describer {
 public:
  explicit Describer(const Input& sums) : sums_(sums) {
    constexpr f64 kSigma = 3.3;
    f32 bell[kSide] = {};
    for (int i = 0; i + 1 < kSide; i++)
      bell[i] = std::exp(-(i - 9.5) * (i - 9.5) / (2 * kSigma * kSigma));
    for (int i = 0; i < kSide * kSide; i++) {
      u_[i] = i % kSide - kSide / 2;
      v_[i] = i / kSide - kSide / 2;
      weights_[i] = bell[i % kSide] * bell[i / kSide];
    }
  }

  void describe(const Keypoint& point, f32 angle, bool extended, f32* descriptor) const {
    HWY_ALIGN f32 patch[kPadded + 2 * kSide] = {};
    sample(point, angle, patch);
    // For each sample, the four values that it adds to its cell, or two such fours.
    HWY_ALIGN f32 terms[2][4 * kPadded];
    for (int i = 0; i < kPadded; i += kLanes) {
      const auto at = [&](int offset) CV_INLINE { return hn::LoadU(df, patch + i + offset); };
      const Vector falling = hn::Sub(at(kSide + 1), at(0)), rising = hn::Sub(at(1), at(kSide));
      const Vector weight = hn::Load(df, weights_ + i);
      const Vector dx = hn::Mul(hn::Add(falling, rising), weight);
      const Vector dy = hn::Mul(hn::Sub(falling, rising), weight);
      const auto splitBySign = [&](Vector value, Vector other, f32* to) CV_INLINE {
        const Vector negative = hn::IfThenElseZero(hn::Lt(other, hn::Zero(df)), value);
        const Vector positive = hn::Sub(value, negative);
        hn::StoreInterleaved4(positive, hn::Abs(positive), negative, hn::Abs(negative), df, to);
      };
      if (extended) {
        splitBySign(dx, dy, terms[0] + 4 * i);
        splitBySign(dy, dx, terms[1] + 4 * i);
      } else {
        hn::StoreInterleaved4(dx, dy, hn::Abs(dx), hn::Abs(dy), df, terms[0] + 4 * i);
      }
    }
    const int parts = extended ? 2 : 1;
    auto squares = hn::Zero(d4);
    for (int i = 0; i < 16 * parts; i++) {
      const int cell = i / parts;
      const f32* const corner = terms[i % parts] + 4 * kCell * (cell / 4 * kSide + cell % 4);
      auto sum = hn::Zero(d4);
      for (int y = 0; y < kCell; y++) {
        const auto at = [&](int x) CV_INLINE { return hn::Load(d4, corner + 4 * (y * kSide + x)); };
        sum = hn::Add(sum, hn::Add(hn::Add(hn::Add(at(0), at(1)), hn::Add(at(2), at(3))), at(4)));
      }
      hn::StoreU(sum, d4, descriptor + 4 * i);
      squares = hn::MulAdd(sum, sum, squares);
    }
    const f32 length = std::sqrt(hn::ReduceSum(d4, squares));
    const Vector scale = hn::Set(df, length > 0 ? 1 / length : 0);
    for (int i = 0; i < 64 * parts; i += kLanes)
      hn::StoreU(hn::Mul(hn::LoadU(df, descriptor + i), scale), df, descriptor + i);
  }

 private:
  static constexpr int kCell = 5, kSide = 4 * kCell + 1;
  static constexpr int kPadded = roundUp(kSide * kSide, 16);

  // Each sample is the sum of a box as wide as their spacing, interpolated between the four nearest
  // such boxes. Those that would leave the image stop at its edge.
  void sample(const Keypoint& point, f32 angle, f32* patch) const {
    const int box = std::clamp(saturate<int>(point.scale), 1, std::min(sums_.rows, sums_.cols) - 2);
    const i32 stride = sums_.step / sizeof(u32);
    const f32 cos = point.scale * std::cos(angle * (pi / 180));
    const f32 sin = point.scale * std::sin(angle * (pi / 180));
    HWY_ALIGN i32 offsets[kPadded];
    HWY_ALIGN f32 right[kPadded], lower[kPadded];
    for (int i = 0; i < kPadded; i += kLanes) {
      const auto locate = [&](f32 centre, f32 alongU, f32 alongV, int length, f32* part) CV_INLINE {
        const int last = length - 1 - box;
        Vector place = hn::Set(df, centre - (box - 1) / 2.0f);
        place = hn::MulAdd(hn::Load(df, u_ + i), hn::Set(df, alongU), place);
        place = hn::MulAdd(hn::Load(df, v_ + i), hn::Set(df, alongV), place);
        place = hn::Clamp(place, hn::Zero(df), hn::Set(df, last));
        const auto whole = hn::Min(hn::ConvertTo(di, place), hn::Set(di, last - 1));
        hn::Store(hn::Sub(place, hn::ConvertTo(df, whole)), df, part + i);
        return whole;
      };
      const auto x = locate(point.x, cos, -sin, sums_.cols, right);
      const auto y = locate(point.y, sin, cos, sums_.rows, lower);
      hn::Store(hn::Add(hn::Mul(y, hn::Set(di, stride)), x), di, offsets + i);
    }
    HWY_ALIGN i32 boxes[4 * kPadded];
    const hn::FixedTag<i32, 4> four;
    const hn::Half<decltype(four)> two;
    const ptrdiff_t down = ptrdiff_t{box} * stride;
    for (int i = 0; i < kPadded; i++) {
      const i32* const corner = sums_.row<i32>(0) + offsets[i];
      const auto at = [&](ptrdiff_t offset) CV_INLINE {
        const auto square = hn::Combine(four, hn::LoadU(two, corner + offset + stride),
                                        hn::LoadU(two, corner + offset));
        return hn::BitCast(hn::FixedTag<u32, 4>(), square);
      };
      const auto sum = hn::Sub(hn::Add(at(0), at(down + box)), hn::Add(at(box), at(down)));
      hn::Store(hn::BitCast(four, sum), four, boxes + 4 * i);
    }
    for (int i = 0; i < kPadded; i += kLanes) {
      hn::Vec<Tag<i32>> a, b, c, d;
      hn::LoadInterleaved4(di, boxes + 4 * i, a, b, c, d);
      const auto mix = [](Vector from, Vector to, const f32* part) CV_INLINE {
        return hn::MulAdd(hn::Sub(to, from), hn::Load(df, part), from);
      };
      const Vector top = mix(hn::ConvertTo(df, a), hn::ConvertTo(df, b), right + i);
      const Vector bottom = mix(hn::ConvertTo(df, c), hn::ConvertTo(df, d), right + i);
      hn::Store(mix(top, bottom, lower + i), df, patch + i);
    }
  }

  const Input& sums_;
  HWY_ALIGN f32 u_[kPadded] = {}, v_[kPadded] = {}, weights_[kPadded] = {};
};

// A row of `keypoints` is (x, y, size, angle). `descriptors` is 64 or 128 wide.
void surfDescriptors(Input sums, Input keypoints, Output descriptors) {
  checkArguments(sums, keypoints);
  require(descriptors.is<f32>(1) && descriptors.rows == keypoints.rows &&
              (descriptors.cols == 64 || descriptors.cols == 128),
          "each keypoint has a descriptor of 64 or 128 floats");
  const Describer describer(sums);
  parallelFor(keypoints.rows, 60000, [&](int begin, int end) {
    for (int i = begin; i < end; i++) {
      const f32* const row = keypoints.row<f32>(i);
      require(std::isfinite(row[3]), "a keypoint is out of range");
      describer.describe(Keypoint(row), row[3], descriptors.cols == 128, descriptors.row<f32>(i));
    }
  });
}

CV_KERNEL(surfDirections);
CV_KERNEL(surfDescriptors);

}  // namespace
}  // namespace cv
