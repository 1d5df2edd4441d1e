// What the QR iterations for eigenvalues and for singular values have in common.
#pragma once

#include <vector>

#include "core/algebra/reflections.h"
#include "runtime/parallel.h"

namespace cv::algebra {

// The plane rotation that maps (x, y) to (length, 0).
struct Givens {
  Givens(f64 x, f64 y) {
    const f64 square = x * x + y * y;
    length = square > 1e-290 ? std::sqrt(square) : std::hypot(x, y);
    cos = length == 0 ? 1 : x / length;
    sin = length == 0 ? 0 : y / length;
  }

  f64 cos, sin, length;
};

// The eigenvalue of the symmetric matrix [[first, between], [between, last]] that is nearer `last`.
inline f64 wilkinsonShift(f64 first, f64 between, f64 last) {
  const f64 half = (first - last) / 2;
  const f64 divisor = half + std::copysign(Givens(half, between).length, half);
  return divisor == 0 ? last : last - between * (between / divisor);
}

// Calls `sweep(first, last, negligible)` on unreduced blocks of the band until it is diagonal.
// False if that takes implausibly long.
bool diagonalise(const Band& band, f64 epsilon, const auto& sweep) {
  size_t sweepsLeft = 60 * band.diagonal.size();
  for (size_t last = band.diagonal.size() - 1; last > 0;) {
    size_t first = last;
    f64 largest = std::abs(band.diagonal[last]);
    for (; first > 0 && band.above[first - 1] != 0; first--) {
      largest = std::max(
          largest, std::max(std::abs(band.diagonal[first - 1]), std::abs(band.above[first - 1])));
    }
    const f64 negligible = std::max(epsilon * largest, 1e-100);
    for (size_t k = first; k < last; k++) {
      if (std::abs(band.above[k]) > negligible) continue;
      band.above[k] = 0;
      first = k + 1;
    }
    if (first == last) last--;
    else if (sweepsLeft-- == 0) return false;
    else sweep(first, last, negligible);
  }
  return true;
}

// The places of the values, from that of the greatest down.
inline Scratch<u32> descendingOrder(const Scratch<f64>& values) {
  Scratch<u32> order(values.size());
  for (size_t i = 0; i < order.size(); i++) {
    size_t place = i;
    for (; place > 0 && values[order[place - 1]] < values[i]; place--)
      order[place] = order[place - 1];
    order[place] = i;
  }
  return order;
}

// Whether a vector must be negated for its largest value to be positive. Near ties go to the first,
// so that rounding does not decide.
template <class T>
bool pointsBackwards(const T* vector, size_t count) {
  return vector[findLarge<T>(vector, count, 0.999)] < 0;
}

// An identity matrix whose neighbouring rows are rotated in sweeps. Rotations are collected and
// then applied to one narrow strip of columns at a time, which stays in the cache for all of them.
template <class T>
class RotatedBasis {
 public:
  // With a size of 0 it ignores its rotations.
  explicit RotatedBasis(size_t size)
      : size_(size), strips_(static_cast<u64>(size) * roundUp(size, kWidth), 0) {
    for (size_t i = 0; i < size; i++) strip(i / kWidth)[i * kWidth + i % kWidth] = 1;
    turns_.reserve(std::min(size * 2 * std::min(size, kMostTurns), kMostTurns + size));
    sweeps_.reserve(4 * size);
  }

  // The next rotation is of rows `first` and `first` + 1, and each later one is a row further down.
  void startSweep(size_t first, size_t last) {
    if (size_ == 0) return;
    if (turns_.size() >= kMostTurns) flush();
    sweeps_.push_back({first, last});
  }

  void rotate(const Givens& by) {
    if (size_ > 0) turns_.push_back({static_cast<T>(by.cos), static_cast<T>(by.sin)});
  }

  // Copies row order[y] to the start of row y of `rows`.
  void write(const Scratch<u32>& order, View<T> rows) {
    flush();
    for (size_t y = 0; y < size_; y++) {
      for (size_t x = 0; x < size_; x += kWidth) {
        std::copy_n(strip(x / kWidth) + order[y] * kWidth, std::min(kWidth, size_ - x),
                    rows[y] + x);
      }
    }
  }

 private:
  static constexpr size_t kVectors = HWY_MAX_BYTES >= 64 ? 2 : 4;
  static constexpr size_t kWidth = kVectors * kLanes<T>;
  static constexpr size_t kMostTurns = 16384;

  struct Turn {
    T cos, sin;
  };
  struct Sweep {
    size_t first, last;
  };

  T* strip(size_t index) const { return strips_.data() + index * size_ * kWidth; }

  void flush() {
    const f64 work = 4 * kWorkPerProduct<T> * kWidth * turns_.size();
    parallelFor(divideUp(size_, kWidth), work, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; i++) rotateStrip(strip(i));
    });
    turns_.clear();
    sweeps_.clear();
  }

  void rotateStrip(T* values) const {
    const Tag<T> d;
    const Turn* turn = turns_.data();
    for (const Sweep sweep : sweeps_) {
      T* row = values + sweep.first * kWidth;
      hn::Vec<decltype(d)> upper[kVectors];
      unrolled<kVectors>([&](size_t v) CV_INLINE { upper[v] = hn::Load(d, row + v * kLanes<T>); });
      for (size_t y = sweep.first; y < sweep.last; y++, turn++, row += kWidth) {
        const auto cos = hn::Set(d, turn->cos), sin = hn::Set(d, turn->sin);
        unrolled<kVectors>([&](size_t v) CV_INLINE {
          const auto lower = hn::Load(d, row + kWidth + v * kLanes<T>);
          hn::Store(hn::MulAdd(cos, upper[v], hn::Mul(sin, lower)), d, row + v * kLanes<T>);
          upper[v] = hn::NegMulAdd(sin, upper[v], hn::Mul(cos, lower));
        });
      }
      unrolled<kVectors>([&](size_t v) CV_INLINE { hn::Store(upper[v], d, row + v * kLanes<T>); });
    }
  }

  size_t size_;
  Scratch<T> strips_;
  std::vector<Turn> turns_;
  std::vector<Sweep> sweeps_;
};

}  // namespace cv::algebra
