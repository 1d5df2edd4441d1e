// SIFT's keypoints (Lowe, 2004, sections 3 to 5): the extrema of differences of Gaussians, which
// are never stored whole, and the directions of the gradients around each.
#include "features2d/sift/octave.h"
#include "features2d/sift/quadratic.h"
#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr int kBorder = 5;
constexpr f32 kWhite = 255;

struct Limits {
  f32 contrast, edge;
};

struct Extremum {
  int x, y, layer;
  std::array<f32, 3> offset;
  f32 response;
};

// The last three rows of each difference of neighbouring layers.
class Differences {
 public:
  explicit Differences(const Octave& octave)
      : octave_(octave),
        stride_(roundUp(octave.width, kLanes) + kLanes),
        rows_(u64{3} * (octave.layers - 1) * stride_, 0) {}

  f32* row(int layer, int y) const { return &rows_[(3 * layer + y % 3) * stride_]; }

  void fill(int y) const {
    for (int layer = 0; layer + 1 < octave_.layers; layer++) {
      const f32 *sharp = octave_.row(layer, y), *smooth = octave_.row(layer + 1, y);
      f32* const to = row(layer, y);
      for (int x = 0, width = octave_.width; x < width; x += kLanes)
        hn::Store(hn::Sub(hn::LoadU(df, smooth + x), hn::LoadU(df, sharp + x)), df, to + x);
    }
  }

  // Calls `visit(x)` where a value passes ±`threshold`, and none of its 26 neighbours goes further.
  void forEachExtremum(int layer, int y, f32 threshold, const auto& visit) const {
    const f32* rows[9];
    for (int i = 0; i < 9; i++) rows[i] = row(layer + i / 3 - 1, y + i % 3 - 1);
    const int end = octave_.width - kBorder;
    const Vector floor = hn::Set(df, threshold);
    // Between them, the searches of a row's layers fetch what the next `fill` reads.
    const f32 *sharp = octave_.row(layer - 1, y + 2), *smooth = octave_.row(layer + 2, y + 2);
    for (int x = kBorder; x < end; x += kLanes) {
      __builtin_prefetch(sharp + x, 0, 2);
      __builtin_prefetch(smooth + x, 0, 2);
      const Vector value = hn::LoadU(df, rows[4] + x);
      Vector high = floor, low = hn::Neg(floor);
      const auto unbeatenIn = [&](int plane) CV_INLINE {
        unrolled<9>([&](int i) CV_INLINE {
          const Vector neighbour = hn::LoadU(df, rows[3 * plane + i / 3] + x + i % 3 - 1);
          high = hn::Max(high, neighbour);
          low = hn::Min(low, neighbour);
        });
        return hn::Or(hn::Ge(value, high), hn::Le(value, low));
      };
      if (hn::AllFalse(df, unbeatenIn(1))) [[likely]]
        continue;
      unbeatenIn(0);
      forEachTrue(df, hn::And(unbeatenIn(2), hn::Gt(hn::Abs(value), floor)), [&](int lane) {
        if (x + lane < end) visit(x + lane);
      });
    }
  }

 private:
  const Octave& octave_;
  size_t stride_;
  Scratch<f32> rows_;
};

// Moves to the sample nearest the true extremum, and rejects that if it is faint or on an edge.
std::optional<Extremum> refine(const Octave& octave, int x, int y, int layer, Limits limits) {
  constexpr int kMaxMoves = 5;
  const int intervals = octave.layers - 3;
  for (int move = 0; move < kMaxMoves; move++) {
    const auto fit = Quadratic::through([&](int dx, int dy, int ds) {
      return octave.row(layer + ds + 1, y + dy)[x + dx] - octave.row(layer + ds, y + dy)[x + dx];
    });
    const auto offset = fit.peak().value_or(std::array<f32, 3>{});
    if (isWithin(offset, std::nextafter(0.5f, 0.0f))) {
      const f32 rise = fit.x * offset[0] + fit.y * offset[1] + fit.s * offset[2];
      const f32 response = std::abs(fit.value + 0.5f * rise) / kWhite;
      const f32 trace = fit.xx + fit.yy, determinant = fit.xx * fit.yy - fit.xy * fit.xy;
      const f32 edge = limits.edge;
      const bool isCorner = trace * trace * edge < (edge + 1) * (edge + 1) * determinant;
      if (!isCorner || !(response * intervals >= limits.contrast)) break;
      return Extremum{x, y, layer, offset, response};
    }
    if (!isWithin(offset, 1e6f)) break;
    x += saturate<int>(offset[0]);
    y += saturate<int>(offset[1]);
    layer += saturate<int>(offset[2]);
    if (layer < 1 || layer > intervals || x < kBorder || x >= octave.width - kBorder ||
        y < kBorder || y >= octave.height - kBorder)
      break;
  }
  return std::nullopt;
}

// Finds the directions in which the gradients around a point are strongest.
class Compass {
 public:
  explicit Compass(const Octave& octave)
      : octave_(octave), columns_(octave.width), rows_(octave.height) {}

  // Calls `visit(degrees)`, clockwise, for each peak that nears the highest.
  void forEachDirection(const Extremum& point, f32 scale, const auto& visit) {
    constexpr f32 kPeakRatio = 0.8f;
    const auto bins = histogram(point, scale);
    const f32 least = kPeakRatio * std::ranges::max(bins);
    for (int i = 0; i < kBins; i++) {
      const f32 left = bins[(i + kBins - 1) % kBins], peak = bins[i], right = bins[(i + 1) % kBins];
      if (!(peak >= least && peak > left && peak > right)) continue;
      const f32 place = i + 0.5f * (left - right) / (left - 2 * peak + right);
      const f32 degrees = 360 - 360.0f / kBins * (place < 0 ? place + kBins : place);
      visit(degrees == 360 ? 0 : degrees);
    }
  }

 private:
  static constexpr int kBins = 36;
  // Neighbouring pixels tend to share a bin, so each adds to its own copy of the histogram.
  static constexpr int kCopies = 4;

  std::array<f32, kBins> histogram(const Extremum& point, f32 scale) {
    const f32 sigma = 1.5f * scale, radius = std::nearbyint(4.5f * scale);
    columns_.place(point.x, radius, sigma);
    rows_.place(point.y, radius, sigma);
    f32 copies[kBins + 1][kCopies] = {};
    const auto copy = hn::And(hn::Iota(di, 0), hn::Set(di, kCopies - 1));
    constexpr int kBatch = 256;
    HWY_ALIGN f32 weights[kBatch + kLanes];
    HWY_ALIGN i32 slots[kBatch + kLanes];
    int count = 0;
    const auto flush = [&] {
      f32* const sums = copies[0];
      for (int i = 0; i < count; i++) sums[slots[i]] += weights[i];
      count = 0;
    };
    for (int y = rows_.first; y <= rows_.last; y++) {
      const f32* const row = octave_.row(point.layer, y);
      const Vector rowWeight = hn::Set(df, *rows_.weightsFrom(y));
      for (int x = columns_.first; x <= columns_.last; x += kLanes) {
        __builtin_prefetch(row + x + 8 * octave_.stride);
        const auto [magnitude, degrees] = gradientsAt(row + x, octave_.stride);
        const Vector weight = hn::Mul(rowWeight, hn::LoadU(df, columns_.weightsFrom(x)));
        const auto bin = hn::Clamp(roundSmall(hn::Mul(degrees, hn::Set(df, kBins / 360.0f))),
                                   hn::Zero(di), hn::Set(di, kBins));
        hn::StoreU(hn::Mul(magnitude, weight), df, weights + count);
        hn::StoreU(hn::Add(hn::ShiftLeft<2>(bin), copy), di, slots + count);
        count += std::min(kLanes, columns_.last + 1 - x);
        if (count >= kBatch) flush();
      }
    }
    flush();

    f32 ring[kBins + 4];
    f32* const raw = ring + 2;
    for (int i = 0; i <= kBins; i++)
      raw[i] = copies[i][0] + copies[i][1] + copies[i][2] + copies[i][3];
    raw[0] += raw[kBins];
    std::copy_n(raw, 2, raw + kBins);
    std::copy_n(raw + kBins - 2, 2, ring);
    std::array<f32, kBins> smooth;
    for (int i = 0; i < kBins; i++)
      smooth[i] = (raw[i - 2] + raw[i + 2] + 4 * (raw[i - 1] + raw[i + 1]) + 6 * raw[i]) / 16;
    return smooth;
  }

  const Octave& octave_;
  WindowAxis columns_, rows_;
};

// Gives (x, y, size, angle, response, place) for each keypoint, in the octave's own pixels. `place`
// packs the layer and the offset from it as KeyPoint.octave does. Two extrema may settle on the
// same keypoint, which is then listed twice.
std::vector<f32> siftKeypoints(Input stack, int layers, f64 sigma, f64 contrast, f64 edge) {
  const Octave octave(stack, layers);
  require(layers > 3, "an octave has at least four layers");
  const int intervals = layers - 3, rows = octave.height - 2 * kBorder;
  if (rows <= 0 || octave.width <= 2 * kBorder) return {};
  const Limits limits{static_cast<f32>(contrast), static_cast<f32>(edge)};
  const f32 threshold = static_cast<f32>(std::floor(0.5 * contrast / intervals * kWhite));

  constexpr int kBandRows = 64;
  std::vector<std::vector<f32>> bands(divideUp(rows, kBandRows));
  parallelTasks(bands.size(), 16.0 * stack.total(), [&](int band) {
    const int top = kBorder + band * kBandRows, bottom = std::min(top + kBandRows, kBorder + rows);
    const Differences differences(octave);
    Compass compass(octave);
    const auto keep = [&](const Extremum& point) {
      const auto [dx, dy, ds] = point.offset;
      const f32 scale = static_cast<f32>(sigma * std::exp2(f64{point.layer + ds} / intervals));
      const f32 place = point.layer * 0x1p8f + std::nearbyint((ds + 0.5f) * 255) * 0x1p16f;
      compass.forEachDirection(point, scale, [&](f32 angle) {
        bands[band].insert(bands[band].end(),
                           {point.x + dx, point.y + dy, 2 * scale, angle, point.response, place});
      });
    };
    differences.fill(top - 1);
    differences.fill(top);
    for (int y = top; y < bottom; y++) {
      differences.fill(y + 1);
      for (int layer = 1; layer <= intervals; layer++) {
        differences.forEachExtremum(layer, y, threshold, [&](int x) {
          if (const auto point = refine(octave, x, y, layer, limits)) keep(*point);
        });
      }
    }
  });
  std::vector<f32> all;
  for (const auto& band : bands) all.insert(all.end(), band.begin(), band.end());
  return all;
}

CV_KERNEL(siftKeypoints);

}  // namespace
}  // namespace cv
