// Complex numbers in vectors, and roots of unity.
//
// The transforms work on a batch: several lines at once, one in each lane. A batch is an array of
// slots, each of which is a vector that holds one real value of every line; a complex element is
// two slots. No butterfly then moves a value between lanes, and reordering costs only a table of
// slots.
#pragma once

#include <bit>
#include <numbers>

#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv::spectra {

template <class T>
constexpr size_t kLanes = hn::MaxLanes(Tag<T>());

// A batch of one line, which is an ordinary array.
template <class T>
using SingleTag = hn::CappedTag<T, 1>;

// A constant that is the same for every line.
template <class T>
struct Twiddle {
  T re, im;
};

template <class D>
struct Complex {
  using T = hn::TFromD<D>;
  static constexpr size_t kSlot = hn::MaxLanes(D());  // values in a slot
  static constexpr size_t kSize = 2 * kSlot;          // and in an element

  hn::Vec<D> re, im;

  HWY_INLINE static Complex load(const T* batch, size_t element) {
    return {hn::Load(D(), batch + element * kSize), hn::Load(D(), batch + element * kSize + kSlot)};
  }
  HWY_INLINE static Complex all(Twiddle<T> value) {
    return {hn::Set(D(), value.re), hn::Set(D(), value.im)};
  }

  HWY_INLINE void store(T* batch, size_t element) const {
    hn::Store(re, D(), batch + element * kSize);
    hn::Store(im, D(), batch + element * kSize + kSlot);
  }

  HWY_INLINE Complex operator+(Complex b) const { return {hn::Add(re, b.re), hn::Add(im, b.im)}; }
  HWY_INLINE Complex operator-(Complex b) const { return {hn::Sub(re, b.re), hn::Sub(im, b.im)}; }
  HWY_INLINE Complex operator*(Complex b) const {
    return {hn::NegMulAdd(im, b.im, hn::Mul(re, b.re)), hn::MulAdd(im, b.re, hn::Mul(re, b.im))};
  }
  HWY_INLINE Complex operator*(T b) const {
    return {hn::Mul(re, hn::Set(D(), b)), hn::Mul(im, hn::Set(D(), b))};
  }
  HWY_INLINE Complex conjugate() const { return {re, hn::Neg(im)}; }

  // This ± i × b, and this + factor × b.
  HWY_INLINE Complex plusTurned(Complex b) const { return {hn::Sub(re, b.im), hn::Add(im, b.re)}; }
  HWY_INLINE Complex minusTurned(Complex b) const { return {hn::Add(re, b.im), hn::Sub(im, b.re)}; }
  HWY_INLINE Complex plusScaled(T factor, Complex b) const {
    return {hn::MulAdd(hn::Set(D(), factor), b.re, re), hn::MulAdd(hn::Set(D(), factor), b.im, im)};
  }
};

// exp(−2πi × k / n) for each k below n, as the product of entries from two tables of about √n.
class RootsOfUnity {
 public:
  explicit RootsOfUnity(size_t n)
      : shift_(std::bit_width(n) / 2),
        fine_(size_t{1} << shift_),
        coarse_(((n - 1) >> shift_) + 1) {
    for (size_t k = 0; k < fine_.size(); k++) fine_[k] = exact(k, n);
    for (size_t k = 0; k < coarse_.size(); k++) coarse_[k] = exact(k << shift_, n);
  }

  template <class T>
  Twiddle<T> at(size_t k, f64 scale = 1) const {
    const Twiddle<f64> a = coarse_[k >> shift_], b = fine_[k & (fine_.size() - 1)];
    return {static_cast<T>((a.re * b.re - a.im * b.im) * scale),
            static_cast<T>((a.re * b.im + a.im * b.re) * scale)};
  }

 private:
  // Quarter turns are taken apart, so that they have no rounding error.
  static Twiddle<f64> exact(u64 k, u64 n) {
    const f64 angle = std::numbers::pi / 2 * (4 * k % n) / n;
    Twiddle<f64> root =
        angle == 0 ? Twiddle<f64>{1, 0} : Twiddle<f64>{std::cos(angle), -std::sin(angle)};
    for (u64 quarters = 4 * k / n; quarters > 0; quarters--) root = {root.im, -root.re};
    return root;
  }

  int shift_;
  Scratch<Twiddle<f64>> fine_, coarse_;
};

}  // namespace cv::spectra
