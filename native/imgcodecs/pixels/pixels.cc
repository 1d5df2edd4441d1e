// Between the pixels that codecs give and take, and those of a Mat.
#include "imgproc/channels/grey.h"
#include "imgproc/channels/shuffle.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

void decodedToGrey(Input src, Output dst, bool isRgb) { grey::fromColour(src, dst, isRgb); }

void reorderDecoded(Input src, Output dst, Numbers order) { shuffleImage(src, dst, order); }

// CMYK to RGB with no colour profile: each ink, and black, takes its share of the light.
void inksToRgb(Input src, Output dst) {
  require(src.is<u8>(4) && dst.is<u8>(3) && sameSize(src, dst), "CMYK and RGB bytes are needed");
  const auto convertRun = [&](Run run) {
    const Tag<u16> d;
    const auto full = hn::Set(d, 255);
    forEachVector(d, run.pixels, [&](size_t i, auto lanes) CV_INLINE {
      hn::Vec<Tag<u16>> inks[4];
      hn::Vec<Tag<u16>> light[3];
      lanes.loadPixels(run.in<u8>(src) + 4 * i, inks);
      unrolled<3>([&](size_t c) CV_INLINE {
        const auto product = hn::Mul(hn::Sub(full, inks[c]), hn::Sub(full, inks[3]));
        light[c] = hn::MulHigh(hn::Add(product, hn::Set(d, 128)), hn::Set(d, 257));  // ÷ 255
      });
      lanes.storePixels(light, run.in<u8>(dst) + 3 * i);
    });
  };
  parallelRuns(8, convertRun, dst, src);
}

template <class T>
void shrinkRow(const Input& src, const Output& dst, int factor, int y, f32* sums) {
  const Tag<f32> d;
  const int rows = std::min(factor, src.rows - y * factor);
  forEachVector(d, src.rowLength(), [&](size_t i, auto lanes) CV_INLINE {
    auto sum = hn::Zero(d);
    for (int k = 0; k < rows; k++)
      sum = hn::Add(sum, lanes.load(d, src.row<T>(y * factor + k) + i));
    hn::Store(sum, d, sums + i);
  });
  const size_t channels = src.channels;
  for (size_t x = 0; x < static_cast<size_t>(dst.cols); x++) {
    const size_t cols = std::min<size_t>(factor, src.cols - x * factor);
    for (size_t c = 0; c < channels; c++) {
      f32 sum = 0;
      for (size_t k = 0; k < cols; k++) sum += sums[(x * factor + k) * channels + c];
      sums[x * channels + c] = sum / (rows * cols);
    }
  }
  forEachVector(d, dst.rowLength(), [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(hn::Load(d, sums + i), dst.row<T>(y) + i);
  });
}

// The mean of each square of `factor` pixels, or of as much of it as there is.
void shrinkDecoded(Input src, Output dst, int factor) {
  require(factor >= 1 && factor <= 8 && sameType(src, dst), "dst must have the type of src");
  require(
      dst.rows <= divideUp<i64>(src.rows, factor) && dst.cols <= divideUp<i64>(src.cols, factor),
      "dst is too large");
  decltype(&shrinkRow<u8>) apply = nullptr;
  withDepth<u8, u16, f32>(src.depth, [&]<class T>() { apply = shrinkRow<T>; });
  parallelFor(dst.rows, 16.0 * factor * src.rowLength(), [&](int begin, int end) {
    const Scratch<f32> sums(src.rowLength());
    for (int y = begin; y < end; y++) apply(src, dst, factor, y, sums.data());
  });
}

CV_KERNEL(decodedToGrey);
CV_KERNEL(reorderDecoded);
CV_KERNEL(inksToRgb);
CV_KERNEL(shrinkDecoded);

}  // namespace
}  // namespace cv
