// Roots of unity, from which every table of twiddles is made.
#pragma once

#include <bit>

#include "core/spectra/complex.h"
#include "runtime/vector_math.h"

namespace cv::spectra {

// exp(−2πi × k / n) for each k below n, as the product of entries from two tables of about √n.
class RootsOfUnity {
  using Wide = Neighbours<f64>;

 public:
  explicit RootsOfUnity(size_t n)
      : shift_(std::max<int>(std::bit_width(n) / 2, std::countr_zero(kLanes<f64>))),
        fineCount_(size_t{1} << shift_),
        tables_(fineCount_ + (n >> shift_) + 1) {
    tabulate(tables_.data(), fineCount_, 1, n);
    tabulate(tables_.data() + fineCount_, tables_.size() - fineCount_, fineCount_, n);
  }

  template <class T>
  Twiddle<T> at(size_t k) const {
    const Twiddle<f64> a = coarse(k), b = tables_[k & (fineCount_ - 1)];
    return {static_cast<T>(a.re * b.re - a.im * b.im), static_cast<T>(a.re * b.im + a.im * b.re)};
  }

  // The first `count` roots, times `factor`.
  template <class T>
  Scratch<Twiddle<T>> first(size_t count, Twiddle<f64> factor) const {
    Scratch<Twiddle<T>> roots(count);
    for (size_t k = 0; k < count; k += kLanes<f64>) {
      const Wide::Value base = Wide::Value::all(coarse(k)) * Wide::Value::all(factor);
      const Wide::Value root = base * Wide::twiddle(tables_.data(), k & (fineCount_ - 1));
      const hn::Vec<Tag<f64>> parts[] = {root.re, root.im};
      Lanes<true>{}.storePixels(parts, &roots[k].re);
    }
    return roots;
  }

 private:
  Twiddle<f64> coarse(size_t k) const { return tables_[fineCount_ + (k >> shift_)]; }

  // In degrees, quarter turns have no rounding error.
  static void tabulate(Twiddle<f64>* table, size_t count, size_t step, size_t n) {
    const Tag<f64> d;
    const auto whole = hn::Set(d, n);
    for (size_t i = 0; i < count; i += kLanes<f64>) {
      const auto k = hn::Mul(hn::Iota(d, i), hn::Set(d, step));
      const auto nearest = hn::NegMulAdd(hn::Round(hn::Div(k, whole)), whole, k);
      Wide::Value root;
      vectorSinCos(hn::Div(hn::Mul(nearest, hn::Set(d, -360)), whole), true, root.im, root.re);
      Wide::store(root, &table->re, i);
    }
  }

  int shift_;
  size_t fineCount_;
  Scratch<Twiddle<f64>> tables_;  // the fine one, then the coarse one
};

}  // namespace cv::spectra
