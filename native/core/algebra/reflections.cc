// The update that a reflection makes is put off until the next pass over the matrix, which applies
// it and gathers what the next reflection needs at once.
#include "core/algebra/product.h"
#include "core/algebra/reflections.h"
#include "runtime/parallel.h"

namespace cv::algebra {
namespace {

// Reflections that are applied together, as products.
constexpr size_t kGroup = 32;

// Replaces x by the reflection that maps it onto its first axis, and returns where it lands.
template <class T>
T makeReflection(T* x, size_t count) {
  // Below this, squares lose bits to underflow. Beside a largest value near 1, it is nothing.
  constexpr T kNegligible = std::numeric_limits<T>::min() / kEpsilon<T>;
  const f64 head = x[0], tail = dot(x + 1, x + 1, count - 1);
  if (tail < kNegligible) {
    std::fill_n(x, count, 0);
    return head;
  }
  const f64 image = -std::copysign(std::sqrt(head * head + tail), head);
  x[0] = head - image;
  scale<T>(x, 1 / std::sqrt(image * (image - head)), count);
  return image;
}

// The matrix column × rowᵀ, waiting to be subtracted. Both are indexed like the whole matrix.
template <class T>
struct Outer {
  const T* column;
  const T* row;
};

// The rows and columns that a pass covers. The columns are widened to whole vectors: the values
// that this takes in are stale or padding, and meet zeros in every reflection.
struct Area {
  size_t top, bottom, left, right;
};

template <class T>
Area areaOf(View<T> matrix, size_t top, size_t left) {
  return {top, matrix.rows, left / kLanes<T> * kLanes<T>, roundUp(matrix.cols, kLanes<T>)};
}

// Calls `body.operator()<kRows>(y)` on groups of rows that tile the area.
HWY_INLINE void forRowGroups(size_t top, size_t bottom, const auto& body) {
  for (; top + 4 <= bottom; top += 4) body.template operator()<4>(top);
  for (; top < bottom; top++) body.template operator()<1>(top);
}

// Subtracts the updates from the area, then sets dots = area × u.
template <class T, size_t kUpdates>
void updateAndDot(View<T> matrix, Area area, const Outer<T> (&updates)[kUpdates], const T* u,
                  T* dots) {
  const f64 work = (area.right - area.left) * sizeof(T);
  parallelFor(area.bottom - area.top, work, [&](size_t begin, size_t end) {
    forRowGroups(area.top + begin, area.top + end, [&]<size_t kRows>(size_t top) CV_INLINE {
      const Tag<T> d;
      using V = hn::Vec<decltype(d)>;
      V sums[kRows], factors[kUpdates][kRows];
      const T* patterns[kUpdates];
      const View<T> rows = matrix.from(top, 0);
      unrolled<kRows>([&](size_t y) CV_INLINE { sums[y] = hn::Zero(d); });
      unrolled<kUpdates>([&](size_t i) CV_INLINE {
        patterns[i] = updates[i].row;
        unrolled<kRows>([&](size_t y)
                            CV_INLINE { factors[i][y] = hn::Set(d, updates[i].column[top + y]); });
      });
      const T* const direction = u;
      for (size_t x = area.left, right = area.right; x < right; x += kLanes<T>) {
        V pattern[kUpdates];
        unrolled<kUpdates>([&](size_t i) CV_INLINE { pattern[i] = hn::Load(d, patterns[i] + x); });
        const V weight = hn::Load(d, direction + x);
        unrolled<kRows>([&](size_t y) CV_INLINE {
          V value = hn::Load(d, rows[y] + x);
          unrolled<kUpdates>(
              [&](size_t i) CV_INLINE { value = hn::NegMulAdd(factors[i][y], pattern[i], value); });
          hn::Store(value, d, rows[y] + x);
          sums[y] = hn::MulAdd(value, weight, sums[y]);
        });
      }
      unrolled<kRows>([&](size_t y) CV_INLINE { dots[top + y] = hn::ReduceSum(d, sums[y]); });
    });
  });
}

// Subtracts the update from the area, then sets sums = areaᵀ × v.
template <class T>
void updateAndSum(View<T> matrix, Area area, Outer<T> update, const T* v, T* sums) {
  const f64 work = (area.bottom - area.top) * kLanes<T> * sizeof(T);
  parallelFor((area.right - area.left) / kLanes<T>, work, [&](size_t begin, size_t end) {
    const size_t left = area.left + begin * kLanes<T>, right = area.left + end * kLanes<T>;
    const T* const patterns = update.row;
    T* const totals = sums;
    std::fill(totals + left, totals + right, 0);
    forRowGroups(area.top, area.bottom, [&]<size_t kRows>(size_t top) CV_INLINE {
      const Tag<T> d;
      using V = hn::Vec<decltype(d)>;
      V factors[kRows], weights[kRows];
      const View<T> rows = matrix.from(top, 0);
      unrolled<kRows>([&](size_t y) CV_INLINE {
        factors[y] = hn::Set(d, update.column[top + y]);
        weights[y] = hn::Set(d, v[top + y]);
      });
      for (size_t x = left; x < right; x += kLanes<T>) {
        const V pattern = hn::Load(d, patterns + x);
        V sum = hn::Load(d, totals + x);
        unrolled<kRows>([&](size_t y) CV_INLINE {
          const V value = hn::NegMulAdd(factors[y], pattern, hn::Load(d, rows[y] + x));
          hn::Store(value, d, rows[y] + x);
          sum = hn::MulAdd(value, weights[y], sum);
        });
        hn::Store(sum, d, totals + x);
      }
    });
  });
}

// A group of reflections is I − Vᵀ × S⁻¹ × V, where S is the unit upper triangle of V × Vᵀ
// (Joffrain and others, "Accumulating Householder transformations, revisited", 2006).
template <class T>
void reflectTogether(View<T> group, View<T> vectors, bool inverse) {
  const Dense<T> gram(group.rows, group.rows), weighted = copyOf(group);
  multiply<T>(gram, 1, group, group.t(), false);
  solveTriangular<T>({gram, !inverse, true}, weighted);
  const Dense<T> shares(vectors.rows, group.rows);
  multiply<T>(shares, 1, vectors, weighted.t(), false);
  multiply<T>(vectors, -1, shares, group, true);
}

template <class T>
void reflectInTurn(View<T> group, View<T> vectors, bool inverse) {
  for (size_t i = 0; i < group.rows; i++) {
    const T* const u = group[inverse ? i : group.rows - 1 - i];
    for (size_t y = 0; y < vectors.rows; y++) {
      addScaled(vectors[y], -dot(vectors[y], u, group.cols), u, group.cols);
    }
  }
}

}  // namespace

template <class T>
void reflect(View<T> reflections, View<T> vectors, bool inverse) {
  const auto apply = vectors.rows < 12 ? reflectInTurn<T> : reflectTogether<T>;
  const size_t groups = divideUp(reflections.rows, kGroup);
  for (size_t i = 0; i < groups && vectors.rows > 0; i++) {
    const size_t first = (inverse ? i : groups - 1 - i) * kGroup;
    const size_t count = std::min(kGroup, reflections.rows - first);
    apply(reflections.rowRange(first, count).from(0, first), vectors.from(0, first), inverse);
  }
}

template <class T>
Dense<T> triangularise(const Dense<T>& columns) {
  const size_t count = columns.rows, length = columns.cols;
  Dense<T> triangle(count, count);
  const Scratch<T> dots(count, 0);
  for (size_t first = 0; first < count; first += kGroup) {
    const size_t end = std::min(first + kGroup, count);
    for (size_t k = first; k < end; k++) {
      T* const u = columns[k];
      // The first row of a group has no update waiting: its dots are zero.
      const Outer<T> waiting{dots.data(), columns[k == first ? k : k - 1]};
      if (k > first) addScaled(u + first, -dots[k], waiting.row + first, length - first);
      std::copy_n(u, k, triangle[k]);
      std::fill_n(u, k, 0);
      triangle[k][k] = makeReflection(u + k, length - k);
      updateAndDot(columns.rowRange(0, end), areaOf(columns.rowRange(0, end), k + 1, first),
                   {waiting}, u, dots.data());
    }
    if (end == count) break;
    reflect(columns.part(first, first, end - first, length - first), columns.from(end, first),
            true);
  }
  return triangle;
}

template <class T>
Band bidiagonalise(const Dense<T>& columns, const Dense<T>& right) {
  const size_t count = columns.rows, length = columns.cols;
  Band band(count);
  const Dense<T> sums(1, length), dots(1, count);
  const T* v = right[0];  // zeros, for now
  for (size_t k = 0; k < count; k++) {
    T* const u = columns[k];
    addScaled(u + k, -v[k], sums[0] + k, length - k);
    std::fill_n(u, k, 0);
    band.diagonal[k] = makeReflection(u + k, length - k);
    if (k + 1 == count) break;

    const Area area = areaOf(columns, k + 1, k);
    updateAndDot(columns, area, {Outer<T>{v, sums[0]}}, u, dots[0]);
    for (size_t y = k + 1; y < count; y++) right[k][y] = columns[y][k] - dots[0][y] * u[k];
    band.above[k] = makeReflection(right[k] + k + 1, count - k - 1);
    v = right[k];
    updateAndSum(columns, area, {dots[0], u}, v, sums[0]);
  }
  return band;
}

template <class T>
Band tridiagonalise(const Dense<T>& columns) {
  const size_t count = columns.rows;
  Band band(count);
  const Dense<T> vectors(3, count);
  // The waiting update is previous × pᵀ + p × previousᵀ.
  const T* previous = vectors[0];
  T *p = vectors[1], *next = vectors[2];
  for (size_t k = 0; k < count; k++) {
    T* const u = columns[k];
    addScaled(u + k, -previous[k], p + k, count - k);
    addScaled(u + k, -p[k], previous + k, count - k);
    band.diagonal[k] = u[k];
    std::fill_n(u, k + 1, 0);
    const size_t rest = count - k - 1;
    if (rest == 0) break;

    band.above[k] = makeReflection(u + k + 1, rest);
    const Outer<T> waiting[] = {{previous, p}, {p, previous}};
    updateAndDot(columns, areaOf(columns, k + 1, k + 1), waiting, u, next);
    addScaled(next + k + 1, -dot(next + k + 1, u + k + 1, rest) / 2, u + k + 1, rest);
    std::swap(p, next);
    previous = u;
  }
  return band;
}

#define CV_INSTANTIATE(T)                                        \
  template void reflect(View<T>, View<T>, bool);                 \
  template Dense<T> triangularise(const Dense<T>&);              \
  template Band bidiagonalise(const Dense<T>&, const Dense<T>&); \
  template Band tridiagonalise(const Dense<T>&);
CV_INSTANTIATE(f32)
CV_INSTANTIATE(f64)

}  // namespace cv::algebra
