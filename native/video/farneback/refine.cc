// One iteration of Farnebäck's displacement estimate. Each pixel gives a 2×2 system for its flow;
// the systems are averaged over a window, and solved.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "video/farneback/expansion.h"
#include "video/farneback/windows.h"

namespace cv {
namespace {

using Vector = hn::Vec<Tag<f32>>;
constexpr size_t kLanes = hn::MaxLanes(Tag<f32>());
constexpr int kRowsAhead = 8;

// The symmetric matrix of a system, and its right-hand side.
enum Term { kGxx, kGxy, kGyy, kHx, kHy, kTerms };

// How far the polynomials near the edges are trusted. The figures are OpenCV's.
f32 certainty(i64 position, int length) {
  const auto at = [](i64 distance) { return distance < 2 ? 0.14f : distance < 5 ? 0.4472f : 1; };
  return at(position) * at(length - 1 - position);
}

struct Frames {
  Input first;
  Input second;
  Input flow;
  f32 gain;
  size_t pitch;
  Scratch<f32> certainties;

  // Samples the second expansion at (x, y) for the lanes that are `inside`. Flow is smooth, so most
  // lanes share their whole-pixel shift, and each different shift takes one round of plain loads.
  HWY_INLINE void sample(Vector x, Vector y, hn::Mask<Tag<f32>> inside,
                         Vector (&samples)[kCoefficients]) const {
    const Tag<f32> d;
    const Tag<i32> di;
    const Vector left = hn::Floor(x), top = hn::Floor(y);
    const Vector a = hn::Sub(x, left), b = hn::Sub(y, top);
    const Vector both = hn::Mul(a, b);
    const Vector weights[] = {hn::Sub(hn::Sub(hn::Set(d, 1), a), hn::Sub(b, both)),
                              hn::Sub(a, both), hn::Sub(b, both), both};
    const auto whole = [&](Vector v)
                           CV_INLINE { return roundSmall(hn::IfThenElseZero(inside, v)); };
    const ptrdiff_t stride = second.cols;
    const auto starts =
        hn::Sub(hn::MulAdd(whole(top), hn::Set(di, second.cols), whole(left)), hn::Iota(di, 0));
    HWY_ALIGN i32 startOf[kLanes];
    hn::Store(starts, di, startOf);
    unrolled<kCoefficients>([&](size_t k) CV_INLINE { samples[k] = hn::Zero(d); });
    for (u64 pending = hn::BitsFromMask(d, inside); pending != 0;) {
      const i32 start = startOf[std::countr_zero(pending)];
      const auto shares = hn::And(inside, hn::RebindMask(d, hn::Eq(starts, hn::Set(di, start))));
      pending &= ~hn::BitsFromMask(d, shares);
      const f32* const corner = second.row<f32>(0) + ExpansionLayout::kGuard + start;
      unrolled<kCoefficients>([&](size_t k) CV_INLINE {
        const f32* const from = corner + k * pitch;
        __builtin_prefetch(from + 2 * stride, 0, 2);
        const Vector upper =
            hn::MulAdd(hn::LoadU(d, from + 1), weights[1], hn::Mul(hn::LoadU(d, from), weights[0]));
        const Vector value = hn::MulAdd(hn::LoadU(d, from + stride + 1), weights[3],
                                        hn::MulAdd(hn::LoadU(d, from + stride), weights[2], upper));
        samples[k] = hn::IfThenElse(shares, value, samples[k]);
      });
    }
  }

  // WebAssembly cannot prefetch, so there a row is read through once, in order, to the same effect.
  static void touch(const Input& expansion, int row) {
    if (!HWY_ARCH_WASM || row >= expansion.rows) return;
    const volatile u8* const bytes = expansion.row<u8>(row);
    for (size_t i = 0, end = expansion.rowBytes(); i < end; i += kMaxVectorBytes) (void)bytes[i];
  }

  // Writes the systems of one row, a plane for each term.
  void writeSystems(int row, f32* terms, size_t termPitch) const {
    const Tag<f32> d;
    const f32* const polynomials = first.row<f32>(row) + ExpansionLayout::kGuard;
    touch(first, row);
    touch(second, row + kRowsAhead);
    const Vector half = hn::Set(d, 0.5f);
    const Vector rowCertainty = hn::Set(d, certainty(row, flow.rows));
    forEachVector(d, flow.cols, [&](size_t i, auto lanes) CV_INLINE {
      Vector shift[2];
      lanes.loadPixels(flow.row<f32>(row) + 2 * i, shift);
      const Vector dx = hn::Mul(shift[0], hn::Set(d, gain));
      const Vector dy = hn::Mul(shift[1], hn::Set(d, gain));
      const Vector x = hn::Add(hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<i32>(i))), dx);
      const Vector y = hn::Add(hn::Set(d, row), dy);
      const auto within = [&](Vector v, int length) CV_INLINE {
        return hn::And(hn::Ge(v, hn::Zero(d)), hn::Lt(v, hn::Set(d, length - 1)));
      };
      const auto inside = hn::And(within(x, flow.cols), within(y, flow.rows));
      // The processor does not follow so many short streams by itself.
      unrolled<kCoefficients>([&](size_t k) CV_INLINE {
        __builtin_prefetch(polynomials + first.cols + k * pitch + i, 0, 2);
      });
      Vector after[kCoefficients];
      sample(x, y, inside, after);

      const Vector trust = hn::Mul(hn::Load(d, &certainties[i]), rowCertainty);
      const Vector scale = hn::Mul(trust, half);
      const auto before = [&](Coefficient k)
                              CV_INLINE { return hn::LoadU(d, polynomials + k * pitch + i); };
      const auto mean = [&](Coefficient k) CV_INLINE {
        return hn::Mul(hn::Add(before(k), hn::IfThenElse(inside, after[k], before(k))), scale);
      };
      const auto change = [&](Coefficient k)
                              CV_INLINE { return hn::Mul(hn::Sub(before(k), after[k]), scale); };
      const Vector xx = mean(kXX), yy = mean(kYY), xy = hn::Mul(mean(kXY), half);
      const Vector bx = hn::MulAdd(xx, dx, hn::MulAdd(xy, dy, change(kX)));
      const Vector by = hn::MulAdd(xy, dx, hn::MulAdd(yy, dy, change(kY)));
      const auto put = [&](Term k, Vector v)
                           CV_INLINE { hn::Store(v, d, terms + k * termPitch + i); };
      put(kGxx, hn::MulAdd(xx, xx, hn::Mul(xy, xy)));
      put(kGxy, hn::Mul(hn::Add(xx, yy), xy));
      put(kGyy, hn::MulAdd(yy, yy, hn::Mul(xy, xy)));
      put(kHx, hn::MulAdd(xx, bx, hn::Mul(xy, by)));
      put(kHy, hn::MulAdd(xy, bx, hn::Mul(yy, by)));
    });
  }
};

// `area` is what the window's weights count as in all.
template <class Window>
void refineRows(const Frames& frames, const Output& refined, int radius, f64 area, int begin,
                int end) {
  const Tag<f32> d;
  const size_t cols = refined.cols;
  const size_t margin = roundUp<size_t>(radius, kLanes);
  const size_t pitch = roundUp(cols + 2 * margin, kLanes);
  const size_t length = roundUp(kTerms * pitch, 4 * kLanes);
  Window window(2 * radius + 1, length);
  const Scratch<f32> sums(u64{length} + 2 * radius, 0);
  const Vector regulariser = hn::Set(d, static_cast<f32>(1e-3 * area * area));

  for (int t = begin; t < end + 2 * radius; t++) {
    frames.writeSystems(std::clamp(t - radius, 0, refined.rows - 1), window.row(t) + margin, pitch);
    for (size_t k = 0; k < kTerms; k++) {
      f32* const plane = window.row(t) + margin + k * pitch;
      std::fill_n(plane - radius, radius, plane[0]);
      std::fill_n(plane + cols, radius, plane[cols - 1]);
    }
    const int y = t - 2 * radius;
    if (y >= begin || Window::kNeedsEveryRow) window.sumColumns(t, sums.data());
    if (y < begin) continue;
    window.beginRow(sums.data());
    forEachVector(d, cols, [&](size_t i, auto lanes) CV_INLINE {
      Vector m[kTerms];
      window.sumRow(sums.data(), margin - radius + i, pitch, m);
      // The matrix is positive semi-definite, whatever rounding makes of its determinant.
      const Vector determinant = hn::Abs(hn::MulSub(m[kGxx], m[kGyy], hn::Mul(m[kGxy], m[kGxy])));
      const Vector scale = hn::Div(hn::Set(d, 1), hn::Add(determinant, regulariser));
      const Vector shift[] = {
          hn::Mul(hn::MulSub(m[kGyy], m[kHx], hn::Mul(m[kGxy], m[kHy])), scale),
          hn::Mul(hn::MulSub(m[kGxx], m[kHy], hn::Mul(m[kGxy], m[kHx])), scale)};
      lanes.storePixels(shift, refined.row<f32>(y) + 2 * i);
    });
  }
}

// `flow` × `gain` is the estimate so far, between two polynomial expansions.
void refineFlow(Input first, Input second, Input flow, f64 gain, Output refined, int window,
                bool gaussian) {
  const ExpansionLayout layout(flow.cols);
  require(flow.is<f32>(2) && !flow.empty() && sameSizeAndType(flow, refined), "no such flow");
  require(layout.fits(first, flow.rows) && layout.fits(second, flow.rows),
          "the expansions must fit the flow");
  require(std::max(flow.rows, flow.cols) < 1 << 22 && second.total() < 1u << 31, "too large");
  require(window >= 1 && window < 1024, "no such window");
  Frames frames{
      first, second, flow, static_cast<f32>(gain), layout.pitch, Scratch<f32>(layout.pitch)};
  for (size_t x = 0; x < layout.pitch; x++) frames.certainties[x] = certainty(x, flow.cols);

  // Each band also needs the systems of a window's rows around it, so there are few of them.
  const int bands = std::clamp(flow.rows / window, 1, threadCount());
  parallelTasks(bands, 100.0 * flow.total(), [&](int band) {
    const auto edge = [&](i64 i) { return static_cast<int>(i * flow.rows / bands); };
    const auto refine = gaussian ? refineRows<GaussianWindow> : refineRows<BoxWindow>;
    refine(frames, refined, window / 2, gaussian ? 1 : window * window, edge(band), edge(band + 1));
  });
}

CV_KERNEL(refineFlow);

}  // namespace
}  // namespace cv
