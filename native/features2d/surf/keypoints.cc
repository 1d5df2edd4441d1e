// SURF's detector (Bay et al., 2008, section 3): maxima of the Hessian's determinant, whose
// derivatives are box filters on an integral image.
#include "features2d/sift/quadratic.h"
#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<f32> df;
constexpr Tag<u32> du;
constexpr int kLanes = hn::MaxLanes(df);

// The integral image with its columns dealt into `step` piles, so that those which an octave
// samples lie next to each other.
class DealtSums {
 public:
  DealtSums(const Input& sums, int step)
      : step_(step), pile_(divideUp(sums.cols, step)), values_(u64{pile_} * step * sums.rows) {
    parallelFor(sums.rows, 16.0 * sums.cols, [&](int begin, int end) {
      for (int y = begin; y < end; y++) {
        for (int phase = 0; phase < step; phase++) {
          const u32* const from = sums.row<u32>(y) + phase;
          u32* const to = &values_[offset(phase, y)];
          const int count = divideUp(sums.cols - phase, step);
          if (step == 1) std::copy_n(from, count, to);
          else
            for (int i = 0; i < count; i++) to[i] = from[i * step];
        }
      }
    });
  }

  size_t offset(int x, int y) const {
    return (size_t{1} * y * step_ + x % step_) * pile_ + x / step_;
  }
  const u32* row(int y) const { return &values_[offset(0, y)]; }

 private:
  int step_;
  size_t pile_;
  Scratch<u32> values_;
};

// The three second derivatives at one size: the 9×9 filters of the paper's figure 2, enlarged.
class Hessian {
 public:
  struct Response {
    hn::Vec<Tag<f32>> determinant, trace;
  };

  Hessian(const DealtSums& sums, int side) : size(side) {
    const auto edge = [&](int ninths) { return saturate<int>(side * ninths / 9.0); };
    for (int i = 0; i < 4; i++) {
      constexpr int kCrossEdges[] = {1, 4, 5, 8};
      for (int k = 0; k < 2; k++) {
        across_[i][k] = sums.offset(edge(3 * i), edge(2 + 5 * k));
        down_[i][k] = sums.offset(edge(2 + 5 * k), edge(3 * i));
      }
      for (int k = 0; k < 4; k++)
        cross_[i][k] = sums.offset(edge(kCrossEdges[k]), edge(kCrossEdges[i]));
    }
    // Rounding is symmetric, so the lobes of a filter have equal areas.
    lobeWeight_ = 1.0f / edge(3) / (edge(7) - edge(2));
    crossWeight_ = 0.9f / (edge(4) - edge(1)) / (edge(4) - edge(1));
  }

  // For the filters whose top left corners are at `corner` and the samples after it.
  HWY_INLINE Response at(const u32* corner) const {
    const auto between = [&](size_t from, size_t to) CV_INLINE {
      return hn::Sub(hn::LoadU(du, corner + to), hn::LoadU(du, corner + from));
    };
    // The sums may have wrapped, but their differences are exact.
    const auto scaled = [](auto sum, f32 weight) CV_INLINE {
      return hn::Mul(hn::ConvertTo(df, hn::BitCast(Tag<i32>(), sum)), hn::Set(df, weight));
    };
    const auto lobes = [&](const size_t (&edges)[4][2]) CV_INLINE {
      const auto upTo = [&](int i) CV_INLINE { return between(edges[i][0], edges[i][1]); };
      const auto whole = hn::Sub(upTo(3), upTo(0)), middle = hn::Sub(upTo(2), upTo(1));
      return scaled(hn::Sub(hn::Sub(whole, middle), hn::Add(middle, middle)), lobeWeight_);
    };
    const auto leftLessRight = [&](int i) CV_INLINE {
      return hn::Sub(between(cross_[i][0], cross_[i][1]), between(cross_[i][2], cross_[i][3]));
    };
    const auto xx = lobes(across_), yy = lobes(down_);
    const auto xy = scaled(hn::Sub(hn::Sub(leftLessRight(1), leftLessRight(0)),
                                   hn::Sub(leftLessRight(3), leftLessRight(2))),
                           crossWeight_);
    // Not fused, so that every target finds the same maxima.
    return {hn::Sub(hn::Mul(xx, yy), hn::Mul(xy, xy)), hn::Add(xx, yy)};
  }

  int size;

 private:
  size_t across_[4][2], down_[4][2], cross_[4][4];
  f32 lobeWeight_, crossWeight_;
};

struct Octave {
  const DealtSums& sums;
  std::vector<Hessian> layers;
  int width, height, step;

  // Samples from a filter's corner to its centre.
  int margin(int layer) const { return layers[layer].size / 2 / step; }
};

// The last three rows of each layer's determinants.
class Responses {
 public:
  explicit Responses(const Octave& octave)
      : octave_(octave),
        stride_(octave.width / octave.step + 2 * kLanes),
        rows_(u64{3} * octave.layers.size() * stride_, 0) {}

  void fill(int y) const {
    for (size_t layer = 0; layer < octave_.layers.size(); layer++) {
      const Hessian hessian = octave_.layers[layer];
      const int margin = octave_.margin(layer), top = (y - margin) * octave_.step;
      if (top < 0 || top + hessian.size > octave_.height) continue;
      const u32* const corners = octave_.sums.row(top);
      f32* const to = row(layer, y) + margin;
      const int count = (octave_.width - hessian.size) / octave_.step + 1;
      for (int x = 0; x < count; x += kLanes)
        hn::StoreU(hessian.at(corners + x).determinant, df, to + x);
    }
  }

  // Appends the keypoints of one row of a layer.
  void collect(int layer, int y, f32 threshold, std::vector<f32>& found) const {
    const int border = octave_.margin(layer + 1) + 1;
    if (y < border || y >= octave_.height / octave_.step - border) return;
    const f32* rows[9];
    for (int i = 0; i < 9; i++) rows[i] = row(layer + i / 3 - 1, y + i % 3 - 1);
    const int end = octave_.width / octave_.step - border;
    for (int x = border; x < end; x += kLanes) {
      const auto value = hn::LoadU(df, rows[4] + x);
      auto high = hn::Set(df, threshold);
      if (hn::AllFalse(df, hn::Gt(value, high))) continue;
      unrolled<27>([&](int i) CV_INLINE {
        if (i != 13) high = hn::Max(high, hn::LoadU(df, rows[i / 3] + x + i % 3 - 1));
      });
      forEachTrue(df, hn::Gt(value, high), [&](int lane) {
        if (x + lane < end) refine(layer, x + lane, y, found);
      });
    }
  }

 private:
  f32* row(int layer, int y) const { return &rows_[(3 * layer + y % 3) * stride_]; }

  void refine(int layer, int x, int y, std::vector<f32>& found) const {
    const auto fit =
        Quadratic::through([&](int dx, int dy, int ds) { return row(layer + ds, y + dy)[x + dx]; });
    const auto offset = fit.peak();
    if (!offset || !isWithin(*offset, 1)) return;
    const auto [dx, dy, ds] = *offset;
    const Hessian& hessian = octave_.layers[layer];
    const int step = octave_.step, left = x - octave_.margin(layer),
              top = y - octave_.margin(layer);
    const f32 trace = hn::GetLane(hessian.at(octave_.sums.row(top * step) + left).trace);
    const f32 half = (hessian.size - 1) / 2.0f;
    const f32 size = hessian.size + ds * (hessian.size - octave_.layers[layer - 1].size);
    found.insert(found.end(), {(left + dx) * step + half, (top + dy) * step + half,
                               std::nearbyint(size), fit.value, 1.0f * (trace > 0) - (trace < 0)});
  }

  const Octave& octave_;
  size_t stride_;
  Scratch<f32> rows_;
};

// Gives (x, y, size, response, sign of the Laplacian) for each keypoint of one octave.
std::vector<f32> surfKeypoints(Input sums, int index, int intervals, f64 threshold) {
  require(sums.is<i32>(1) && !sums.empty(), "an integral image is 32-bit");
  require(index >= 0 && index < 16 && intervals > 0 && intervals < 256, "too many layers");
  const int width = sums.cols - 1, height = sums.rows - 1, step = 1 << index;
  const auto sizeOfLayer = [&](int layer) { return (9 + 6 * layer) * step; };
  const int shorter = std::min(width, height);
  if (sizeOfLayer(2) > shorter) return {};
  const DealtSums dealt(sums, step);
  Octave octave{dealt, {}, width, height, step};
  for (int layer = 0; layer < intervals + 2 && sizeOfLayer(layer) <= shorter; layer++)
    octave.layers.emplace_back(dealt, sizeOfLayer(layer));

  constexpr int kBandRows = 64;
  const int rows = height / step, layers = octave.layers.size();
  std::vector<std::vector<f32>> bands(divideUp(rows, kBandRows));
  parallelTasks(bands.size(), 32.0 * rows * layers * width / step, [&](int band) {
    const int top = 1 + band * kBandRows;
    const Responses responses(octave);
    responses.fill(top - 1);
    responses.fill(top);
    for (int y = top; y < std::min(top + kBandRows, rows); y++) {
      responses.fill(y + 1);
      for (int layer = 1; layer + 1 < layers; layer++)
        responses.collect(layer, y, static_cast<f32>(threshold), bands[band]);
    }
  });
  std::vector<f32> all;
  for (const auto& band : bands) all.insert(all.end(), band.begin(), band.end());
  return all;
}

CV_KERNEL(surfKeypoints);

}  // namespace
}  // namespace cv
