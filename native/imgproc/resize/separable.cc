// Resizing with any number of taps, in floats: one pass down the columns and one along the rows.
#include <span>

#include "imgproc/resize/axis.h"
#include "imgproc/resize/windows.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

template <class Float>
struct WeightedRow {
  const void* values;
  Float weight;
};

// to = bias + the weighted sum of `rows`. With one row, it converts between depths.
template <class Float, class From, class To>
void sumRows(std::span<const WeightedRow<Float>> rows, Float bias, void* to, size_t length) {
  constexpr size_t kUnroll = 4;
  const Tag<Float> d;
  const auto sumAt = [&]<size_t kVectors>(size_t i, auto lanes) CV_INLINE {
    hn::Vec<decltype(d)> sums[kVectors];
    unrolled<kVectors>([&](size_t v) CV_INLINE { sums[v] = hn::Set(d, bias); });
    for (const auto& row : rows) {
      const From* const from = static_cast<const From*>(row.values) + i;
      unrolled<kVectors>([&](size_t v) CV_INLINE {
        sums[v] =
            hn::MulAdd(lanes.load(d, from + v * hn::Lanes(d)), hn::Set(d, row.weight), sums[v]);
      });
    }
    unrolled<kVectors>([&](size_t v) CV_INLINE {
      lanes.store(sums[v], static_cast<To*>(to) + i + v * hn::Lanes(d));
    });
  };
  size_t done = 0;
  for (; done + kUnroll * hn::Lanes(d) <= length; done += kUnroll * hn::Lanes(d)) {
    sumAt.template operator()<kUnroll>(done, Lanes<true>{hn::Lanes(d)});
  }
  forEachVector(d, length - done, [&](size_t i, auto lanes) CV_INLINE {
    sumAt.template operator()<1>(done + i, lanes);
  });
}

// A NaN or an infinity must not spread through a tap of no weight.
template <bool kFinite, class V>
HWY_INLINE V addTap(V sum, V value, V weight) {
  if constexpr (!kFinite)
    value = hn::IfThenZeroElse(hn::Eq(weight, hn::Zero(hn::DFromV<V>())), value);
  return hn::MulAdd(value, weight, sum);
}

// The pass along a row. Every tap of a vector uses the same shuffles, one pixel further on.
template <class Float>
class RowResampler {
  using Index = hwy::MakeSigned<Float>;
  static constexpr size_t kLanes = Windows<Index>::kLanes;
  // AVX-512 shuffles two vectors as cheaply as one.
  static constexpr size_t kWindow = HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3 ? 2 * kLanes : kLanes;

 public:
  RowResampler(const ResizeAxis& x, int channels, bool finite)
      : taps_(x.taps),
        channels_(channels),
        length_(x.first.size() * channels),
        vectors_(divideUp(length_, kLanes)),
        finite_(finite),
        weights_(u64{vectors_} * taps_ * kLanes, 0),
        plan_(layOut(x).data(), vectors_, kWindow, std::numeric_limits<i32>::max()) {}

  // `from` is a Scratch, whose slack takes the windows that cross its end.
  void operator()(const Float* from, Float* to) const {
    if (!finite_ && taps_ == 2) resample<false, 2>(from, to);
    else if (!finite_) resample<false, 0>(from, to);
    else if (taps_ == 2) resample<true, 2>(from, to);
    else if (taps_ == 3) resample<true, 3>(from, to);
    else if (taps_ == 4) resample<true, 4>(from, to);
    else resample<true, 0>(from, to);
  }

 private:
  // Fills in the weights, and gives the position of each value's first tap.
  Scratch<i32> layOut(const ResizeAxis& x) {
    Scratch<i32> sources(vectors_ * kLanes, -1);
    for (size_t column = 0, i = 0; column < x.first.size(); column++) {
      for (size_t c = 0; c < channels_; c++, i++) {
        sources[i] = x.first[column] * channels_ + c;
        Float* const weights = &weights_[i / kLanes * taps_ * kLanes + i % kLanes];
        for (size_t k = 0; k < taps_; k++) weights[k * kLanes] = x.weight(column, k);
      }
    }
    return sources;
  }

  template <bool kFinite, size_t kTaps>
  void resample(const Float* from, Float* to) const {
    const Tag<Float> d;
    const Tag<Index> di;
    const size_t taps = kTaps ? kTaps : taps_;
    const size_t channels = channels_;
    const size_t windows = plan_.count;
    const i32* start = plan_.starts.data();
    const Index* places = plan_.places.data();
    const Float* weights = weights_.data();
    forEachVector(d, length_, [&](size_t i, auto lanes) CV_INLINE {
      auto result = hn::Zero(d);
      for (size_t w = 0; w < windows; w++, start++, places += kLanes) {
        const auto place = hn::Load(di, places);
        const auto indices = hn::IndicesFromVec(d, hn::And(place, hn::Set(di, kWindow - 1)));
        auto sum = hn::Zero(d);
#pragma GCC unroll 4
        for (size_t k = 0; k < taps; k++) {
          const auto weight = hn::Load(d, weights + k * kLanes);
          const Float* const window = from + *start + k * channels;
          const auto value = kWindow == kLanes
                                 ? hn::TableLookupLanes(hn::LoadU(d, window), indices)
                                 : hn::TwoTablesLookupLanes(d, hn::LoadU(d, window),
                                                            hn::LoadU(d, window + kLanes), indices);
          sum = addTap<kFinite>(sum, value, weight);
        }
        result = hn::IfThenElse(hn::RebindMask(d, hn::IsNegative(place)), result, sum);
      }
      lanes.store(result, to + i);
      weights += taps * kLanes;
    });
  }

  size_t taps_;
  size_t channels_;
  size_t length_;
  size_t vectors_;
  bool finite_;
  Scratch<Float> weights_;
  Windows<Index> plan_;
};

// The pass along a row for colour pixels on narrow vectors: a pixel at a time needs no shuffles.
class PixelResampler {
 public:
  static bool suits(int channels) {
    return hn::MaxLanes(Tag<f32>()) <= 8 && (channels == 3 || channels == 4);
  }

  PixelResampler(const ResizeAxis& x, int channels, bool finite)
      : x_(x), channels_(channels), finite_(finite), weights_(x.weights.size()) {
    std::ranges::copy(x.weights, weights_.data());
  }

  void operator()(const f32* from, f32* to) const {
    if (!finite_) x_.taps == 2 ? resample<false, 2>(from, to) : resample<false, 0>(from, to);
    else if (x_.taps == 3) resample<true, 3>(from, to);
    else if (x_.taps == 4) resample<true, 4>(from, to);
    else resample<true, 0>(from, to);
  }

 private:
  template <bool kFinite, size_t kTaps>
  void resample(const f32* from, f32* to) const {
    const hn::Full128<f32> d;
    const size_t taps = kTaps ? kTaps : x_.taps;
    const size_t channels = channels_;
    const f32* weights = weights_.data();
    const auto next = [&](i32 first) CV_INLINE {
      auto sum = hn::Zero(d);
#pragma GCC unroll 4
      for (size_t k = 0; k < taps; k++) {
        sum = addTap<kFinite>(sum, hn::LoadU(d, from + (first + k) * channels),
                              hn::Set(d, *weights++));
      }
      return sum;
    };
    const i32* const last = x_.first.end() - 1;
    for (const i32* first = x_.first.data(); first < last; first++, to += channels)
      hn::StoreU(next(*first), d, to);
    hn::StoreN(next(*last), d, to, channels);
  }

  const ResizeAxis& x_;
  size_t channels_;
  bool finite_;
  Scratch<f32> weights_;
};

// The pass along rows costs the more, so it runs on whichever image has fewer of them.
template <class Float, class Resampler>
struct Resizer {
  using SumRows = decltype(&sumRows<Float, Float, Float>);
  using Rows = std::span<const WeightedRow<Float>>;

  // The source rows of weight that make output row `row`, found by `valuesOf`.
  Rows rowsOf(int row, WeightedRow<Float>* list, auto&& valuesOf) const {
    size_t count = 0;
    for (int k = 0; k < y.taps; k++) {
      const Float weight = y.weight(row, k);
      if (weight != 0) list[count++] = {valuesOf(y.first[row] + k), weight};
    }
    return {list, count};
  }

  void shrink(int begin, int end) const {
    const Scratch<WeightedRow<Float>> list(y.taps);
    const Scratch<Float> blended(src.rowLength());
    const Scratch<Float> resampled(dst.rowLength());
    const WeightedRow<Float> result{resampled.data(), 1};
    for (int row = begin; row < end; row++) {
      const Rows rows = rowsOf(row, list.data(), [&](int at) { return src.row<u8>(at); });
      read(rows, 0, blended.data(), blended.size());
      const bool isFinal = dst.depth == depthOf<Float>();
      resample(blended.data(), isFinal ? dst.row<Float>(row) : resampled.data());
      if (!isFinal) write({&result, 1}, bias, dst.row<u8>(row), resampled.size());
    }
  }

  void enlarge(int begin, int end) const {
    const Scratch<WeightedRow<Float>> list(y.taps);
    const Scratch<Float> converted(src.rowLength());
    const size_t stride = roundUp(dst.rowLength(), kMaxVectorBytes / sizeof(Float));
    const Scratch<Float> ring(u64{stride} * y.taps);
    const Scratch<int> held(y.taps, -1);
    const auto resampledRow = [&](int at) {
      Float* const values = &ring[at % y.taps * stride];
      if (std::exchange(held[at % y.taps], at) != at) {
        const WeightedRow<Float> source{src.row<u8>(at), 1};
        read({&source, 1}, 0, converted.data(), converted.size());
        resample(converted.data(), values);
      }
      return values;
    };
    for (int row = begin; row < end; row++) {
      write(rowsOf(row, list.data(), resampledRow), bias, dst.row<u8>(row), dst.rowLength());
    }
  }

  void run() const {
    const f64 work = y.taps * (src.rowLength() + 2.0 * dst.rowLength()) * sizeof(Float) / 2;
    parallelFor(dst.rows, work, [&](int begin, int end) {
      if (dst.rows > src.rows) enlarge(begin, end);
      else shrink(begin, end);
    });
  }

  const Input& src;
  const Output& dst;
  const ResizeAxis& y;
  Resampler resample;
  SumRows read;
  SumRows write;
  Float bias;
};

template <class Float, class T>
void resizeAs(const Input& src, const Output& dst, const ResizeAxis& x, const ResizeAxis& y,
              Float bias) {
  const auto with = [&]<class Resampler>() {
    const Resizer<Float, Resampler> resizer{src,
                                            dst,
                                            y,
                                            {x, src.channels, std::is_integral_v<T>},
                                            sumRows<Float, T, Float>,
                                            sumRows<Float, Float, T>,
                                            bias};
    resizer.run();
  };
  if constexpr (std::is_same_v<Float, f32>) {
    if (PixelResampler::suits(src.channels)) return with.template operator()<PixelResampler>();
  }
  with.template operator()<RowResampler<Float>>();
}

}  // namespace

void resizeSeparable(const Input& src, const Output& dst, const ResizeAxis& x, const ResizeAxis& y,
                     bool exact) {
  if (exact) {
    // Exact sums are multiples of 2^-32, so this moves none but the halves to another integer.
    withDepth<i8, u16, i16>(src.depth,
                            [&]<class T>() { resizeAs<f64, T>(src, dst, x, y, 0x1p-34); });
  } else {
    withAnyDepth(src.depth, [&]<class T>() { resizeAs<FloatFor<T>, T>(src, dst, x, y, 0); });
  }
}

}  // namespace cv
