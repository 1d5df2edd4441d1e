// Triangular systems, halved until they are small, so that products do most of the work.
#include "core/algebra/product.h"
#include "runtime/parallel.h"

namespace cv::algebra {
namespace {

constexpr size_t kSmallTriangle = 32;

// The right-hand sides that one task takes. It is fixed, so that threads do not change the result.
constexpr size_t kStripWidth = 96;

// Solves for the first kVectors vectors of the columns of b.
template <size_t kVectors, class T>
void substitute(Triangle<T> triangle, View<T> b, auto lanes) {
  const Tag<T> d;
  for (size_t solved = 0; solved < b.rows; solved++) {
    const size_t y = triangle.upper ? b.rows - 1 - solved : solved;
    hn::Vec<decltype(d)> x[kVectors];
    unrolled<kVectors>([&](size_t v) CV_INLINE { x[v] = lanes.load(d, b[y] + v * kLanes<T>); });
    // The row that was solved last comes last, since its division may still be under way.
    for (size_t i = 0; i < solved; i++) {
      const size_t k = triangle.upper ? b.rows - 1 - i : i;
      const auto factor = hn::Set(d, triangle.values(y, k));
      unrolled<kVectors>([&](size_t v) CV_INLINE {
        x[v] = hn::NegMulAdd(factor, lanes.load(d, b[k] + v * kLanes<T>), x[v]);
      });
    }
    if (!triangle.unitDiagonal) {
      const auto pivot = hn::Set(d, triangle.values(y, y));
      unrolled<kVectors>([&](size_t v) CV_INLINE { x[v] = hn::Div(x[v], pivot); });
    }
    unrolled<kVectors>([&](size_t v) CV_INLINE { lanes.store(x[v], b[y] + v * kLanes<T>); });
  }
}

template <class T>
void solveSmall(Triangle<T> triangle, View<T> b) {
  size_t x = 0;
  const auto inGroupsOf = [&]<size_t kVectors>() {
    for (; x + kVectors * kLanes<T> <= b.cols; x += kVectors * kLanes<T>) {
      substitute<kVectors>(triangle, b.from(0, x), Lanes<true>{});
    }
  };
  inGroupsOf.template operator()<6>();
  inGroupsOf.template operator()<2>();
  for (; x < b.cols; x += kLanes<T>) {
    substitute<1>(triangle, b.from(0, x), Lanes<false>{std::min(kLanes<T>, b.cols - x)});
  }
}

template <class T>
void solveStrip(Triangle<T> triangle, View<T> b) {
  if (b.rows <= kSmallTriangle) return solveSmall(triangle, b);
  struct Half {
    size_t first, size;
  };
  const size_t middle = roundUp(b.rows / 2, 8);
  Half early{0, middle}, late{middle, b.rows - middle};
  if (triangle.upper) std::swap(early, late);
  const View<T> known = b.rowRange(early.first, early.size);
  const View<T> unknown = b.rowRange(late.first, late.size);
  solveStrip(triangle.part(early.first, early.size), known);
  const View<T> coupling = triangle.values.part(late.first, early.first, late.size, early.size);
  multiply<T>(unknown, -1, coupling, known, true);
  solveStrip(triangle.part(late.first, late.size), unknown);
}

// Calls `body(x, strip)` for the strip of b that starts at each column x.
template <class T>
void forEachStrip(View<T> b, const auto& body) {
  const f64 work = kWorkPerProduct<T> * b.rows * b.rows * b.cols / 2;
  parallelTasks(divideUp(b.cols, kStripWidth), work, [&](int i) {
    const size_t x = i * kStripWidth;
    body(x, b.colRange(x, std::min(kStripWidth, b.cols - x)));
  });
}

}  // namespace

template <class T>
void solveTriangular(Triangle<T> triangle, View<T> b) {
  forEachStrip(b, [&](size_t, View<T> strip) { solveStrip(triangle, strip); });
}

template <class T>
void invertFactors(Triangle<T> lower, Triangle<T> upper, View<T> inverse) {
  forEachStrip(inverse, [&](size_t x, View<T> strip) {
    clear(strip);
    for (size_t i = 0; i < strip.cols; i++) strip[x + i][i] = 1;
    // The inverse of the lower factor is zero above the diagonal.
    solveStrip(lower.part(x, strip.rows - x), strip.from(x, 0));
    solveStrip(upper, strip);
  });
}

template void solveTriangular(Triangle<f32>, View<f32>);
template void solveTriangular(Triangle<f64>, View<f64>);
template void invertFactors(Triangle<f32>, Triangle<f32>, View<f32>);
template void invertFactors(Triangle<f64>, Triangle<f64>, View<f64>);

}  // namespace cv::algebra
