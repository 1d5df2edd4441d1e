// Rotated BRIEF: 32 bytes of comparisons between pixels of a pattern, turned with the keypoint.
#include <numbers>

#include "features2d/orb/patch.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr int kBytes = 32;
constexpr int kMaxSamples = 512;

// Reads the pixel under each point of the pattern.
void sample(Patch patch, f32 degrees, const Input& pattern, u8* values) {
  const Tag<f32> d;
  const Tag<i32> di;
  const f32 radians = degrees * static_cast<f32>(std::numbers::pi / 180);
  const auto cos = hn::Set(d, static_cast<f32>(std::cos(f64{radians})));
  const auto sin = hn::Set(d, static_cast<f32>(std::sin(f64{radians})));
  const auto step = hn::Set(di, static_cast<i32>(patch.step));
  HWY_ALIGN i32 offsets[kMaxSamples];
  const int count = pattern.cols;
  for (int i = 0; i < count; i += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, pattern.row<f32>(0) + i), y = hn::LoadU(d, pattern.row<f32>(1) + i);
    // Not fused, so that every target rounds to the same pixel.
    const auto column = roundSmall(hn::Sub(hn::Mul(x, cos), hn::Mul(y, sin)));
    const auto row = roundSmall(hn::Add(hn::Mul(x, sin), hn::Mul(y, cos)));
    hn::Store(hn::Add(hn::Mul(row, step), column), di, offsets + i);
  }
  // Plain loads beat the gather instructions, which would also read past single bytes.
  for (int i = 0; i < count; i += 8) {
    unrolled<8>([&](int j) CV_INLINE { values[i + j] = patch.centre[offsets[i + j]]; });
  }
}

// One bit for each pair: whether the second is brighter.
void comparePairs(const u8* values, u8* descriptor) {
  const Tag<u8> d;
  constexpr int kPairs = 8 * kBytes;
  for (int i = 0; i < kPairs; i += hn::Lanes(d)) {
    const u64 bits =
        hn::BitsFromMask(d, hn::Lt(hn::Load(d, values + i), hn::Load(d, values + kPairs + i)));
    std::memcpy(descriptor + i / 8, &bits, hn::Lanes(d) / 8);
  }
}

// Two bits for each group of three or four: which is the brightest, with OpenCV's rule for ties.
void compareGroups(const u8* values, int groupSize, u8* descriptor) {
  const Tag<u8> d;
  const Tag<u32> words;
  constexpr int kGroups = 4 * kBytes;
  for (int i = 0; i < kGroups; i += hn::Lanes(d)) {
    const auto at = [&](int member) { return hn::Load(d, values + member * kGroups + i); };
    const auto pick = [&](auto condition, u8 yes, u8 no) {
      return hn::IfThenElse(condition, hn::Set(d, yes), hn::Set(d, no));
    };
    auto winner = pick(hn::Gt(at(1), at(0)), 1, 0);
    const auto best = hn::Max(at(0), at(1));
    if (groupSize == 3) winner = hn::IfThenElse(hn::Gt(at(2), best), hn::Set(d, 2), winner);
    else
      winner = hn::IfThenElse(hn::Gt(best, hn::Max(at(2), at(3))), winner,
                              pick(hn::Gt(at(3), at(2)), 3, 2));
    auto packed = hn::BitCast(words, winner);
    packed = hn::Or(packed, hn::ShiftRight<6>(packed));
    packed = hn::Or(packed, hn::ShiftRight<12>(packed));
    const hn::Rebind<u8, Tag<u32>> bytes;
    hn::StoreU(hn::TruncateTo(bytes, packed), bytes, descriptor + i / 4);
  }
}

// How far from the centre a turned and rounded point of the pattern can lie.
int reachOf(const Input& pattern) {
  f32 farthest = 0;
  for (int i = 0; i < pattern.cols; i++) {
    const f32 x = pattern.row<f32>(0)[i], y = pattern.row<f32>(1)[i];
    require(x * x + y * y < kMaxPatchRadius * kMaxPatchRadius, "the pattern is too large");
    farthest = std::max(farthest, x * x + y * y);
  }
  return static_cast<int>(std::sqrt(farthest)) + 1;
}

// A row of `keypoints` is (x, y, angle in degrees, the row of `descriptors` to write). `pattern`
// has a row of x and a row of y: the first member of every group, then the second, and so on.
void orbDescriptors(Input image, Input keypoints, Input pattern, int groupSize, InOut descriptors) {
  require(image.is<u8>(1) && !image.empty(), "the image must be grey");
  require(keypoints.is<f64>(1) && keypoints.cols == 4, "a keypoint is four doubles");
  require(descriptors.is<u8>(1) && descriptors.cols == kBytes, "a descriptor is 32 bytes");
  require(groupSize >= 2 && groupSize <= 4 && pattern.is<f32>(1) && pattern.rows == 2 &&
              pattern.cols == (groupSize == 3 ? 384 : kMaxSamples),
          "the pattern does not suit the group size");
  const int reach = reachOf(pattern);
  require(1.0 * image.step * (reach + 1) < std::numeric_limits<i32>::max(),
          "the image is too wide");

  constexpr f64 kWorkPerKeypoint = 12000;
  parallelFor(keypoints.rows, kWorkPerKeypoint, [&](int begin, int end) {
    PatchReader patches(image, reach);
    HWY_ALIGN u8 values[kMaxSamples];
    for (int i = begin; i < end; i++) {
      const f64* keypoint = keypoints.row<f64>(i);
      const int row = saturate<int>(keypoint[3]);
      const f32 angle = static_cast<f32>(keypoint[2]);
      require(row >= 0 && row < descriptors.rows && std::isfinite(angle),
              "a keypoint is out of range");
      sample(patches.at(saturate<int>(keypoint[0]), saturate<int>(keypoint[1])), angle, pattern,
             values);
      if (groupSize == 2) comparePairs(values, descriptors.row<u8>(row));
      else compareGroups(values, groupSize, descriptors.row<u8>(row));
    }
  });
}

CV_KERNEL(orbDescriptors);

}  // namespace
}  // namespace cv
