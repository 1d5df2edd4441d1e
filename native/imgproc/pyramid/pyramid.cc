// One step down or up a Gaussian pyramid (Burt and Adelson 1983). Integers are exact, with halves
// rounded up.
#include "imgproc/filter/weighted_sum.h"
#include "imgproc/filter/window.h"
#include "imgproc/pyramid/alternate.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

constexpr f64 kBinomial[] = {1, 4, 6, 4, 1};
// Its taps that meet a pixel of the smaller image, for the even and the odd pixels of the larger.
constexpr f64 kPhases[2][3] = {{1, 6, 1}, {0, 4, 4}};

// The two passes for one depth, through a type that holds 256 times its values.
template <class Work>
struct Sums {
  WeightedSum<Work> fromImage;
  WeightedSum<Work> toImage;

  Pass<Work> down(Numbers weights) const { return {fromImage, {weights, 1, 0}}; }

  // Also divides by 2^bits.
  Pass<Work> along(Numbers weights, int bits) const {
    if constexpr (std::is_floating_point_v<Work>) {
      return {toImage, {weights, 1.0 / (1 << bits), 0}};
    } else {
      Pass<Work> pass{toImage, {weights, 1, static_cast<Work>(1 << (bits - 1))}};
      pass.taps.shift = bits;
      return pass;
    }
  }
};

void withSums(Depth depth, const auto& body) {
  withDepth<u8, u16, i16, f32, f64>(depth, [&]<class T>() {
    constexpr bool kWhole = std::is_integral_v<T>;
    using Work = std::conditional_t<kWhole, std::conditional_t<sizeof(T) == 1, i16, i32>, T>;
    body(Sums<Work>{weightedSum<T, Work, Work>, weightedSum<Work, Work, T, kWhole>});
  });
}

template <class Work>
void reduce(const Input& src, const Output& dst, Border border, const Sums<Work>& sums) {
  // The last output may be centred one pixel beyond the image.
  const Window window{Reach(6, 2), Reach::centred(5), border};
  requireFilterable(src, window);
  const SourceRows source(src, border);
  const Pass<Work> down = sums.down(kBinomial);
  const Pass<Work> along = sums.along(kBinomial, 8);
  const Alternator alternator(src.pixelBytes());
  const size_t blurredCols = 2 * static_cast<size_t>(dst.cols) - 1;
  parallelFor(dst.rows, 4.0 * sizeof(Work) * src.rowLength(), [&](int top, int bottom) {
    const PaddedLines<Work> line(1, src, window.x, border);
    const Scratch<u8> blurred(u64{blurredCols} * src.pixelBytes());
    const Scratch<u8> halved(dst.rowBytes());
    for (int y = top; y < bottom; y++) {
      const u8* rows[5];
      source.list(2 * y - 2, rows);
      down(rows, line.inside(), line.insideLength);
      line.pad();
      along(line.taps(), blurred.data(), blurredCols * src.channels);
      alternator.keepEven(blurred.data(), halved.data(), dst.cols);
      std::memcpy(dst.row<u8>(y), halved.data(), dst.rowBytes());
    }
  });
}

// The border is reflected in the larger image, which in the smaller one repeats the last pixel but
// not the first.
template <class Work>
void expand(const Input& src, const Output& dst, const Sums<Work>& sums) {
  const Window window{Reach::centred(3), Reach::centred(3), Border::Reflect101};
  requireFilterable(src, window);
  const Pass<Work> down[] = {sums.down(kPhases[0]), sums.down(kPhases[1])};
  const Pass<Work> along[] = {sums.along(kPhases[0], 6), sums.along(kPhases[1], 6)};
  const size_t pixel = src.pixelBytes();
  const Alternator alternator(pixel);
  parallelFor(dst.rows, 4.0 * sizeof(Work) * src.rowLength(), [&](int top, int bottom) {
    const PaddedLines<Work> line(1, src, window.x, window.border);
    Work* const end = line.inside() + line.insideLength;
    const Scratch<u8> even(src.rowBytes()), odd(src.rowBytes());
    const Scratch<u8> doubled(u64{2} * src.rowBytes() + pixel);
    u8* const extra = doubled.end() - pixel;
    for (int y = top; y < bottom; y++) {
      const int centre = std::min(y / 2, src.rows - 1);
      const u8* const rows[] = {src.row<u8>(borderIndex(centre - 1, src.rows, window.border)),
                                src.row<u8>(centre),
                                src.row<u8>(std::min(centre + 1, src.rows - 1))};
      down[y % 2](rows, line.inside(), line.insideLength);
      line.pad();
      std::copy(end - src.channels, end, end);
      along[0](line.taps(), even.data(), src.rowLength());
      along[1](line.taps(), odd.data(), src.rowLength());
      alternator.zip(even.data(), odd.data(), doubled.data(), src.cols);
      std::memcpy(extra, extra - pixel, pixel);
      std::memcpy(dst.row<u8>(y), doubled.data(), dst.rowBytes());
    }
  });
}

bool isAboutTwice(const auto& large, const auto& little, int slack) {
  const auto close = [&](int a, int b) { return std::abs(a - 2 * i64{b}) <= slack; };
  return sameType(large, little) && !large.empty() && !little.empty() &&
         close(large.rows, little.rows) && close(large.cols, little.cols);
}

void pyrDown(Input src, Output dst, int border) {
  require(isAboutTwice(src, dst, 2), "dst must be half the size of src");
  withSums(src.depth, [&](const auto& sums) { reduce(src, dst, toBorder(border), sums); });
}

void pyrUp(Input src, Output dst) {
  require(isAboutTwice(dst, src, 1), "dst must be twice the size of src");
  withSums(src.depth, [&](const auto& sums) { expand(src, dst, sums); });
}

CV_KERNEL(pyrDown);
CV_KERNEL(pyrUp);

}  // namespace
}  // namespace cv
