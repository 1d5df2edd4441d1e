#include "imgproc/matching/scores.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {

TemplateStatistics::TemplateStatistics(const Input& templ)
    : rows(templ.rows), cols(templ.cols), area(templ.total()) {
  withDepth<u8, f32>(templ.depth, [&]<class T>() {
    for (int c = 0; c < templ.channels; c++) {
      const auto sumOf = [&](auto&& term) {
        f64 sum = 0;
        for (int y = 0; y < rows; y++) {
          for (size_t i = c; i < templ.rowLength(); i += templ.channels)
            sum += term(templ.row<T>(y)[i]);
        }
        return sum;
      };
      mean[c] = sumOf([](f64 value) { return value; }) / area;
      squares += sumOf([](f64 value) { return value * value; });
      spread += sumOf([&](f64 value) { return (value - mean[c]) * (value - mean[c]); });
    }
  });
}

// OpenCV numbers the methods SQDIFF, CCORR and CCOEFF, each followed by its normed form.
Scorer::Scorer(const Input& image, const TemplateStatistics& templ, const PerChannel& offset,
               int method, int firstRow)
    : image_(image),
      templ_(templ),
      isDifference_(method / 2 == 0),
      isCentred_(method / 2 == 2),
      isNormed_(method % 2 == 1),
      fitsIntegers_(image.depth == Depth::U8 && templ.area * 255 * 255 < 0x1p31),
      row_(firstRow),
      firstRow_(firstRow) {
  for (int c = 0; c < kMostChannels; c++)
    restored_[c] = offset[c] - (isCentred_ ? templ.mean[c] : 0);
  for (int power = 0; power < 2; power++) {
    columns_[power] = Scratch<f64>(image.rowLength(), 0);
    prefixes_[power] = Scratch<f64>(image.rowLength() + image.channels + kMostChannels * 16, 0);
  }
}

// Moves the columns' sums down to this row's windows.
template <class From, class Sum>
void Scorer::slide() {
  const size_t length = image_.rowLength();
  const int bottom = row_ + templ_.rows - 1;
  unrolled<2>([&](auto power) {
    if (power == 1 && !isDifference_ && !isNormed_) return;
    Sum* const columns = reinterpret_cast<Sum*>(columns_[power].data());
    if (row_ > firstRow_)
      addToColumns<From, Sum, power == 1, -1>(image_.row<u8>(row_ - 1), columns, length);
    for (int y = row_ > firstRow_ ? bottom : row_; y <= bottom; y++) {
      addToColumns<From, Sum, power == 1>(image_.row<u8>(y), columns, length);
    }
    prefixSums(columns, reinterpret_cast<Sum*>(prefixes_[power].data()), length, image_.channels);
  });
}

template <class Sum, int kChannels, class Product>
void Scorer::score(const Product* products, f32* scores) const {
  const Tag<f64> d;
  const hn::Rebind<f32, Tag<f64>> d32;
  const hn::Rebind<Sum, Tag<f64>> dSum;
  const size_t across = size_t{1} * templ_.cols * kChannels;
  const Sum* const prefixes[] = {reinterpret_cast<const Sum*>(prefixes_[0].data()),
                                 reinterpret_cast<const Sum*>(prefixes_[1].data())};
  const PerChannel restored = restored_;
  const bool isDifference = isDifference_;
  const bool isNormed = isNormed_;
  const auto centring = hn::Set(d, isCentred_ ? 1 / templ_.area : 0);
  const auto ownSquares = hn::Set(d, templ_.squares);
  const auto ownNorm = hn::Set(d32, std::sqrt(isCentred_ ? templ_.spread : templ_.squares));
  const auto one = hn::Set(d32, 1);
  const auto undefined = hn::Set(d32, isDifference ? 1 : 0);
  forEachVector(d, image_.cols - templ_.cols + 1, [&](size_t x, auto lanes) CV_INLINE {
    hn::Vec<Tag<f64>> windows[2][kChannels];
    unrolled<2>([&](size_t power) CV_INLINE {
      hn::Vec<decltype(dSum)> left[kChannels];
      hn::Vec<decltype(dSum)> right[kChannels];
      Lanes<true>{}.loadPixels(prefixes[power] + x * kChannels, left);
      Lanes<true>{}.loadPixels(prefixes[power] + x * kChannels + across, right);
      unrolled<kChannels>(
          [&](size_t c) CV_INLINE { windows[power][c] = convert(d, hn::Sub(right[c], left[c])); });
    });
    auto value = lanes.load(d, products + x);
    auto squares = hn::Zero(d);
    auto squaredSums = hn::Zero(d);
    unrolled<kChannels>([&](size_t c) CV_INLINE {
      value = hn::MulAdd(windows[0][c], hn::Set(d, restored[c]), value);
      squaredSums = hn::MulAdd(windows[0][c], windows[0][c], squaredSums);
      squares = hn::Add(squares, windows[1][c]);
    });
    if (isDifference)
      value = hn::ZeroIfNegative(hn::Sub(hn::Add(squares, ownSquares), hn::Add(value, value)));
    if (!isNormed) return lanes.store(value, scores + x);

    // A window that is flat to within rounding has no score; nor has one far outside [-1, 1].
    const auto energy = convert(d32, hn::NegMulAdd(squaredSums, centring, squares));
    const auto noise =
        hn::Min(hn::Mul(convert(d32, squares), hn::Set(d32, 10 * 0x1p-23f)), hn::Set(d32, 0.5f));
    const auto ratio = hn::Div(convert(d32, value), hn::Mul(hn::Sqrt(energy), ownNorm));
    const auto sound = hn::And(hn::Gt(energy, noise), hn::Lt(hn::Abs(ratio), hn::Set(d32, 1.125f)));
    lanes.store(hn::IfThenElse(sound, hn::Clamp(ratio, hn::Neg(one), one), undefined), scores + x);
  });
}

template <class Product>
void Scorer::scoreNextRow(const Product* products, f32* scores) {
  if (isCentred_ && isNormed_ && templ_.spread <= 1e-24 * templ_.squares) {
    std::fill_n(scores, image_.cols - templ_.cols + 1, 1);  // OpenCV's answer for a flat template
    return;
  }
  if (fitsIntegers_) slide<u8, i32>();
  else if (image_.depth == Depth::U8) slide<u8, f64>();
  else slide<f32, f64>();
  withConstant<1, 2, 3, 4>(image_.channels, [&]<int kChannels>() {
    if (fitsIntegers_) score<i32, kChannels>(products, scores);
    else score<f64, kChannels>(products, scores);
  });
  row_++;
}

template void Scorer::scoreNextRow(const i32*, f32*);
template void Scorer::scoreNextRow(const f32*, f32*);

namespace {

// Turns the products in `dst`, with the template less `offset`, into scores.
void scoreProducts(Input image, Input templ, InOut dst, Numbers offset, int method) {
  requireMatchable(image, templ, dst);
  require(offset.size() == static_cast<size_t>(image.channels), "each channel needs an offset");
  PerChannel offsets = {};
  std::ranges::copy(offset, offsets.begin());
  const TemplateStatistics statistics(templ);
  // Running sums of floats depend on where they start, so the bands are the same for any threads.
  const int band = std::min<i64>(std::max<i64>(64, i64{2} * templ.rows), dst.rows);
  parallelTasks(divideUp(dst.rows, band), 64.0 * image.total(), [&](int task) {
    const int top = task * band;
    Scorer scorer(image, statistics, offsets, method, top);
    for (int y = 0; y < std::min(band, dst.rows - top); y++) {
      scorer.scoreNextRow(dst.row<f32>(top + y), dst.row<f32>(top + y));
    }
  });
}

CV_KERNEL(scoreProducts);

}  // namespace
}  // namespace cv
