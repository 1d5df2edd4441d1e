// How much each pixel is a corner. Derivatives and their products are made a row at a time, and
// never reach memory.
#include "imgproc/filter/ring.h"
#include "imgproc/filter/weighted_sum.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

using Floats = hn::VFromD<Tag<f32>>;

// Gives the rows of one derivative of a grey image.
class Derivative {
 public:
  Derivative(const Input& src, Border border, Numbers weightsX, Numbers weightsY, f64 scale)
      : source_(src, border),
        reach_(Reach::centred(static_cast<int>(weightsY.size()))),
        down_{src.depth == Depth::U8 ? weightedSum<u8, f32, f32> : weightedSum<f32, f32, f32>,
              {weightsY, 1, 0}},
        along_{weightedSum<f32, f32, f32>, {weightsX, scale, 0}},
        line_(1, src, Reach::centred(static_cast<int>(weightsX.size())), border),
        rows_(weightsY.size()),
        values_(src.cols) {}

  // The result is good until the next call, and may be read in whole vectors.
  const f32* row(int y) const {
    source_.list(y - reach_.before(), rows_);
    down_(rows_.data(), line_.inside(), line_.insideLength);
    line_.pad();
    along_(line_.taps(), values_.data(), values_.size());
    return values_.data();
  }

 private:
  SourceRows source_;
  Reach reach_;
  Pass<f32> down_;
  Pass<f32> along_;
  PaddedLines<f32> line_;
  Scratch<const u8*> rows_;
  Scratch<f32> values_;
};

void requireGreyToFloats(const Input& src, const Output& dst, int channels, const Window& window) {
  requireFilterable(src, window);
  require(src.is<u8>(1) || src.is<f32>(1), "src must be grey, in bytes or floats");
  require(sameSize(src, dst) && dst.is<f32>(channels), "dst does not fit src");
}

// A row of structure tensors: the sums of dx², dx dy and dy² over a block.
struct Tensors {
  const f32* xx;
  const f32* xy;
  const f32* yy;
};

void writeMeasure(Tensors tensors, f32* to, size_t count, const auto& measure) {
  const Tag<f32> d;
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    const auto at = [&](const f32* line) CV_INLINE { return hn::Load(d, line + i); };
    lanes.store(measure(at(tensors.xx), at(tensors.xy), at(tensors.yy)), to + i);
  });
}

// Shi and Tomasi, "Good features to track", 1994.
void writeLeastEigenvalues(Tensors tensors, f32* to, size_t count, f32) {
  writeMeasure(tensors, to, count, [](Floats xx, Floats xy, Floats yy) CV_INLINE {
    const auto half = hn::Set(Tag<f32>{}, 0.5f);
    const auto gap = hn::Mul(hn::Sub(xx, yy), half);
    const auto spread = hn::Sqrt(hn::Add(hn::Mul(gap, gap), hn::Mul(xy, xy)));
    return hn::Sub(hn::Mul(hn::Add(xx, yy), half), spread);
  });
}

// Harris and Stephens, "A combined corner and edge detector", 1988.
void writeHarris(Tensors tensors, f32* to, size_t count, f32 k) {
  writeMeasure(tensors, to, count, [k](Floats xx, Floats xy, Floats yy) CV_INLINE {
    const auto determinant = hn::Sub(hn::Mul(xx, yy), hn::Mul(xy, xy));
    const auto trace = hn::Add(xx, yy);
    return hn::Sub(determinant, hn::Mul(hn::Mul(hn::Set(Tag<f32>{}, k), trace), trace));
  });
}

// Both eigenvalues, and then a unit vector for each, or zeros where the image is flat.
void writeEigensystems(Tensors tensors, f32* to, size_t count, f32) {
  const Tag<f64> d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  for (size_t i = 0; i < count; i += kLanes) {
    const auto at = [&](const f32* line) CV_INLINE { return Lanes<true>{}.load(d, line + i); };
    const auto xx = at(tensors.xx), xy = at(tensors.xy), yy = at(tensors.yy);
    const auto mean = hn::Mul(hn::Add(xx, yy), hn::Set(d, 0.5));
    const auto gap = hn::Sub(xx, mean);
    const auto spread = hn::Sqrt(hn::MulAdd(gap, gap, hn::Mul(xy, xy)));
    f32 parts[6][kLanes];
    for (int which = 0; which < 2; which++) {
      const auto value = which == 0 ? hn::Add(mean, spread) : hn::Sub(mean, spread);
      // Either row of the tensor less the eigenvalue gives the vector, unless it is almost zero.
      const auto faint = hn::Lt(hn::Add(hn::Abs(xy), hn::AbsDiff(value, xx)), hn::Set(d, 1e-4));
      const auto x = hn::IfThenElse(faint, hn::Sub(value, yy), xy);
      const auto y = hn::IfThenElse(faint, xy, hn::Sub(value, xx));
      const auto squared = hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Set(d, 3e-30)));
      const auto scale = hn::Div(hn::Set(d, 1), hn::Sqrt(squared));
      Lanes<true>{}.store(value, parts[which]);
      Lanes<true>{}.store(hn::Mul(x, scale), parts[2 + 2 * which]);
      Lanes<true>{}.store(hn::Mul(y, scale), parts[3 + 2 * which]);
    }
    for (size_t lane = 0; lane < std::min(kLanes, count - i); lane++)
      for (const auto& part : parts) *to++ = part[lane];
  }
}

enum Measure { kLeastEigenvalue, kHarris, kEigensystem };

// The derivatives are `smooth` across `slope`, times `scale`.
void cornerResponse(Input src, Output dst, int measure, Numbers smooth, Numbers slope, f64 scale,
                    int blockSize, f64 k, int borderMode) {
  require(measure >= kLeastEigenvalue && measure <= kEigensystem, "no such measure");
  constexpr decltype(&writeHarris) kWriters[] = {writeLeastEigenvalues, writeHarris,
                                                 writeEigensystems};
  const Border border = toBorder(borderMode);
  const Reach block = Reach::centred(blockSize);
  requireGreyToFloats(src, dst, measure == kEigensystem ? 6 : 1, {block, block, border});
  require(!smooth.empty() && !slope.empty(), "the derivatives need weights");
  const std::vector<f64> ones(blockSize, 1);
  const Pass<f32> sum{weightedSum<f32, f32, f32>, {ones, 1, 0}};
  const size_t cols = src.cols;
  const size_t stride = lineStride<f32>(cols);

  parallelFor(src.rows, (30.0 + 10 * blockSize) * cols, [&](int top, int bottom) {
    const Derivative alongX(src, border, slope, smooth, scale);
    const Derivative alongY(src, border, smooth, slope, scale);
    const PaddedLines<f32> products(3, src, block, border);
    const Scratch<const u8*> lines(blockSize);
    const Scratch<f32> tensors(u64{3} * stride);

    const auto prepare = [&](int y, f32* slot) {
      const int inside = borderIndex(y, src.rows, border);
      if (inside < 0) return void(std::fill_n(slot, 3 * stride, 0.0f));
      const f32 *xs = alongX.row(inside), *ys = alongY.row(inside);
      f32 *xx = products.inside(0), *xy = products.inside(1), *yy = products.inside(2);
      const Tag<f32> d;
      for (size_t i = 0; i < cols; i += hn::Lanes(d)) {
        const auto dx = hn::Load(d, xs + i), dy = hn::Load(d, ys + i);
        hn::Store(hn::Mul(dx, dx), d, xx + i);
        hn::Store(hn::Mul(dx, dy), d, xy + i);
        hn::Store(hn::Mul(dy, dy), d, yy + i);
      }
      for (int part = 0; part < 3; part++) {
        products.pad(part);
        sum(products.taps(part), slot + part * stride, cols);
      }
    };
    const auto emit = [&](int y, f32* const* slots) {
      for (int part = 0; part < 3; part++) {
        for (int i = 0; i < blockSize; i++)
          lines[i] = reinterpret_cast<const u8*>(slots[i] + part * stride);
        sum(lines.data(), &tensors[part * stride], cols);
      }
      const Tensors row{&tensors[0], &tensors[stride], &tensors[2 * stride]};
      kWriters[measure](row, dst.row<f32>(y), cols, static_cast<f32>(k));
    };
    slideDown<f32>(top, bottom, block, u64{3} * stride, prepare, emit);
  });
}

// dx² dyy + dy² dxx - 2 dx dy dxy, from the weights of the derivatives of order 0, 1 and 2.
void preCornerDetect(Input src, Output dst, Numbers smooth, Numbers slope, Numbers bend, f64 scale,
                     int borderMode) {
  const Border border = toBorder(borderMode);
  requireGreyToFloats(src, dst, 1, {Reach::centred(1), Reach::centred(1), border});
  require(!smooth.empty() && !slope.empty() && !bend.empty(), "the derivatives need weights");
  parallelFor(src.rows, 20.0 * slope.size() * src.cols, [&](int top, int bottom) {
    const auto derivative = [&](Numbers x, Numbers y) {
      return Derivative(src, border, x, y, scale);
    };
    const Derivative all[] = {derivative(slope, smooth), derivative(smooth, slope),
                              derivative(bend, smooth), derivative(smooth, bend),
                              derivative(slope, slope)};
    for (int y = top; y < bottom; y++) {
      const f32* lines[std::size(all)];
      for (size_t i = 0; i < std::size(all); i++) lines[i] = all[i].row(y);
      f32* const to = dst.row<f32>(y);
      const Tag<f32> d;
      forEachVector(d, src.cols, [&](size_t i, auto lanes) CV_INLINE {
        const auto at = [&](size_t which) CV_INLINE { return hn::Load(d, lines[which] + i); };
        const auto dx = at(0), dy = at(1), dxx = at(2), dyy = at(3), dxy = at(4);
        const auto straight = hn::MulAdd(hn::Mul(dx, dx), dyy, hn::Mul(hn::Mul(dy, dy), dxx));
        lanes.store(hn::NegMulAdd(hn::Mul(dx, dy), hn::Add(dxy, dxy), straight), to + i);
      });
    }
  });
}

CV_KERNEL(cornerResponse);
CV_KERNEL(preCornerDetect);

}  // namespace
}  // namespace cv
