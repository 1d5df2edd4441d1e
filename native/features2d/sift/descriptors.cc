// SIFT's descriptor (Lowe, 2004, section 6): 4×4 histograms of eight gradient directions.
#include "features2d/sift/octave.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr int kCells = 4;
constexpr int kBins = 8;
constexpr int kLength = kCells * kCells * kBins;
// A gradient counts up to one cell beyond the centres of the outer cells.
constexpr f32 kReach = (kCells + 1) / 2.0f;

// Shares each gradient among the four cells and two directions that it lies between.
//
// The shares of the four cells are kept together, under the gap between their centres, so that a
// gradient costs two short vector additions. They go to their cells only at the end.
class Histograms {
 public:
  void clear() { std::memset(gaps_, 0, sizeof gaps_); }

  // `u` and `v` run from 0 to 5 across the window, and `bin` counts directions from the keypoint's.
  // Only the first `lanes` are used.
  HWY_INLINE void add(Vector u, Vector v, Vector bin, Vector weight, int lanes) {
    const auto gapOf = [](Vector place) CV_INLINE {
      return hn::Clamp(roundSmall(hn::Sub(place, hn::Set(df, 0.5f))), hn::Zero(di),
                       hn::Set(di, kCells));
    };
    const auto column = gapOf(u), row = gapOf(v);
    const auto direction = roundSmall(hn::Sub(bin, hn::Set(df, 0.5f)));
    const Vector right = hn::Sub(u, hn::ConvertTo(df, column));
    const Vector lower = hn::Mul(weight, hn::Sub(v, hn::ConvertTo(df, row)));
    const Vector upper = hn::Sub(weight, lower);
    const Vector upperRight = hn::Mul(upper, right), lowerRight = hn::Mul(lower, right);
    hn::StoreInterleaved4(hn::Sub(upper, upperRight), upperRight, hn::Sub(lower, lowerRight),
                          lowerRight, df, shares_ + 4 * count_);
    hn::StoreU(hn::Sub(bin, hn::ConvertTo(df, direction)), df, turns_ + count_);
    const auto gap = hn::Add(hn::Add(hn::ShiftLeft<2>(row), row), column);
    const auto slot =
        hn::Add(hn::Add(hn::ShiftLeft<3>(gap), gap), hn::And(direction, hn::Set(di, kBins - 1)));
    hn::StoreU(hn::ShiftLeft<2>(slot), di, slots_ + count_);
    count_ += lanes;
    if (count_ >= kBatch) flush();
  }

  void total(f32* descriptor) {
    flush();
    for (auto& row : gaps_) {
      for (auto& gap : row)
        hn::Store(hn::Add(hn::Load(d4, gap[0]), hn::Load(d4, gap[kBins])), d4, gap[0]);
    }
    for (int y = 0; y < kCells; y++) {
      for (int x = 0; x < kCells; x++) {
        for (int bin = 0; bin < kBins; bin++) {
          *descriptor++ = gaps_[y][x][bin][3] + gaps_[y][x + 1][bin][2] + gaps_[y + 1][x][bin][1] +
                          gaps_[y + 1][x + 1][bin][0];
        }
      }
    }
  }

 private:
  static constexpr hn::FixedTag<f32, 4> d4{};
  static constexpr int kBatch = 512;

  void flush() {
    f32* const sums = gaps_[0][0][0];
    const auto deposit = [&](size_t i) CV_INLINE {
      f32* const to = sums + slots_[i];
      const auto share = hn::Load(d4, shares_ + 4 * i), turn = hn::Set(d4, turns_[i]);
      hn::Store(hn::Add(hn::NegMulAdd(share, turn, share), hn::Load(d4, to)), d4, to);
      hn::Store(hn::MulAdd(share, turn, hn::Load(d4, to + 4)), d4, to + 4);
    };
    // Neighbouring pixels tend to share a slot, and would wait for each other's sums.
    const size_t count = std::exchange(count_, 0), part = count / 4;
    for (size_t i = 0; i < part; i++)
      unrolled<4>([&](size_t k) CV_INLINE { deposit(k * part + i); });
    for (size_t i = 4 * part; i < count; i++) deposit(i);
  }

  HWY_ALIGN f32 gaps_[kCells + 1][kCells + 1][kBins + 1][4];
  HWY_ALIGN f32 shares_[4 * (kBatch + kLanes)];
  HWY_ALIGN f32 turns_[kBatch + kLanes];
  HWY_ALIGN i32 slots_[kBatch + kLanes];
  size_t count_ = 0;
};

// The strip in which |a·x + b·y| < kReach, as the middle and half the width of each of its rows.
struct Strip {
  Strip(f64 a, f64 b) {
    if (std::abs(a) < 1e-12) a = 1e-12;
    slope = -b / a;
    half = kReach / std::abs(a);
  }
  f64 slope, half;
};

class Describer {
 public:
  explicit Describer(const Octave& octave)
      : octave_(octave), columns_(octave.width), rows_(octave.height) {}

  // Starts to fetch a little of another keypoint's window with each row of the next description.
  void expect(const f32* keypoint) {
    const f32 radius = 4.5f * keypoint[2];
    const auto pixel = [](f32 place, int length) {
      return std::clamp(saturate<int>(place), 0, length - 1);
    };
    const int layer = pixel(keypoint[4], octave_.layers);
    const int left = pixel(keypoint[0] - radius, octave_.width);
    const int top = pixel(keypoint[1] - radius, octave_.height);
    coming_ = {octave_.row(layer, top) + left, pixel(keypoint[0] + radius, octave_.width) - left,
               pixel(keypoint[1] + radius, octave_.height) - top};
  }

  void describe(int layer, int centreX, int centreY, f32 size, f32 angle, f32* descriptor) {
    const f32 cell = 1.5f * size, direction = 360 - angle;
    const f64 radians = direction * (std::numbers::pi / 180);
    const f32 cos = std::cos(radians) / cell, sin = std::sin(radians) / cell;
    const f64 radius = std::ceil(kReach * (std::abs(cos) + std::abs(sin)) * cell * cell);
    columns_.place(centreX, radius, kCells / 2 * cell);
    rows_.place(centreY, radius, kCells / 2 * cell);
    const Strip across(cos, -sin), down(sin, cos);
    const Vector binOfZero = hn::Set(df, -direction * kBins / 360);

    histograms_.clear();
    for (int y = rows_.first; y <= rows_.last; y++) {
      fetchRow();
      const f64 dy = 1.0 * y - centreY;
      const f64 left = std::max(across.slope * dy - across.half, down.slope * dy - down.half);
      const f64 right = std::min(across.slope * dy + across.half, down.slope * dy + down.half);
      const f64 from = std::max<f64>(columns_.first, std::ceil(centreX + left));
      const f64 to = std::min<f64>(columns_.last, centreX + right);
      if (!(from <= to)) continue;
      const f32* const row = octave_.row(layer, y);
      const Vector rowWeight = hn::Set(df, *rows_.weightsFrom(y));
      const Vector u = hn::Set(df, kReach - dy * sin), v = hn::Set(df, kReach + dy * cos);
      Vector dx = hn::Iota(df, static_cast<f32>(from - centreX));
      for (int x = from, end = static_cast<int>(to) + 1; x < end; x += kLanes) {
        const auto [magnitude, degrees] = gradientsAt(row + x, octave_.stride);
        const Vector weight = hn::Mul(rowWeight, hn::LoadU(df, columns_.weightsFrom(x)));
        histograms_.add(hn::MulAdd(dx, hn::Set(df, cos), u), hn::MulAdd(dx, hn::Set(df, sin), v),
                        hn::MulAdd(degrees, hn::Set(df, kBins / 360.0f), binOfZero),
                        hn::Mul(magnitude, weight), std::min(kLanes, end - x));
        dx = hn::Add(dx, hn::Set(df, kLanes));
      }
    }
    histograms_.total(descriptor);
  }

 private:
  void fetchRow() {
    constexpr int kLine = kMaxVectorBytes / sizeof(f32);
    if (coming_.rows <= 0) return;
    for (int x = 0; x < coming_.columns + kLine; x += kLine)
      __builtin_prefetch(coming_.pixels + x, 0, 2);
    coming_.pixels += octave_.stride;
    coming_.rows--;
  }

  struct {
    const f32* pixels;
    int columns, rows;
  } coming_{};
  const Octave& octave_;
  WindowAxis columns_, rows_;
  Histograms histograms_;
};

// Caps the values at a fifth of their length, which tames glare, and scales them to bytes.
void quantise(const f32* values, u8* bytes) {
  const auto lengthUnder = [&](f32 cap) {
    Vector sum = hn::Zero(df);
    for (int i = 0; i < kLength; i += kLanes) {
      const Vector value = hn::Min(hn::Load(df, values + i), hn::Set(df, cap));
      sum = hn::MulAdd(value, value, sum);
    }
    return std::sqrt(hn::ReduceSum(df, sum));
  };
  const f32 cap = 0.2f * lengthUnder(std::numeric_limits<f32>::max());
  const f32 scale = 512 / std::max(lengthUnder(cap), std::numeric_limits<f32>::epsilon());
  const hn::Rebind<u8, Tag<f32>> narrow;
  for (int i = 0; i < kLength; i += kLanes) {
    const Vector value = hn::Min(hn::Load(df, values + i), hn::Set(df, cap));
    hn::StoreU(convert(narrow, hn::Mul(value, hn::Set(df, scale))), narrow, bytes + i);
  }
}

// A row of `keypoints` is (x, y, size, angle, layer), in the octave's own pixels.
void siftDescriptors(Input stack, int layers, Input keypoints, Output descriptors) {
  const Octave octave(stack, layers);
  require(keypoints.is<f32>(1) && keypoints.cols == 5, "a keypoint is five floats");
  require(
      descriptors.is<u8>(1) && descriptors.cols == kLength && descriptors.rows == keypoints.rows,
      "each keypoint has a descriptor of 128 bytes");
  constexpr f64 kWorkPerKeypoint = 100000;
  parallelFor(keypoints.rows, kWorkPerKeypoint, [&](int begin, int end) {
    Describer describer(octave);
    HWY_ALIGN f32 values[kLength];
    for (int i = begin; i < end; i++) {
      const f32* const keypoint = keypoints.row<f32>(i);
      const int layer = saturate<int>(keypoint[4]);
      const f32 size = keypoint[2], angle = keypoint[3];
      require(layer >= 0 && layer < layers && size >= 1e-9f && size <= 1e9f && std::isfinite(angle),
              "a keypoint is out of range");
      if (i + 1 < end) describer.expect(keypoints.row<f32>(i + 1));
      describer.describe(layer, saturate<int>(keypoint[0]), saturate<int>(keypoint[1]), size, angle,
                         values);
      quantise(values, descriptors.row<u8>(i));
    }
  });
}

CV_KERNEL(siftDescriptors);

}  // namespace
}  // namespace cv
