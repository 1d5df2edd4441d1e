// Histograms of any dimension, and the way back from them to an image.
#include "imgproc/histogram/bins.h"
#include "imgproc/histogram/counts.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

constexpr size_t kBatch = Binning::kBatch;

Scratch<u32> countBins(const Input& image, const Input& mask, const Binning& binning) {
  const size_t slots = binning.total() + 1;
  if (image.depth == Depth::U8 && binning.dimensions() == 1 && mask.empty()) {
    const Scratch<u32> values = countValues<u8>(image, binning.firstChannel());
    Scratch<u32> counts(slots, 0);
    for (int value = 0; value < 256; value++) counts[binning.binOfByte(value)] += values[value];
    return counts;
  }
  const f64 work = 20.0 + 20 * binning.dimensions();
  return countInParallel(image.total(), slots, work, [&](size_t first, size_t total, u32* counts) {
    forEachPiece(image, first, total, [&](const u8* pixels, size_t done, size_t length) {
      for (size_t at = 0; at < length; at += kBatch) {
        const size_t count = std::min(kBatch, length - at);
        u32 bins[kBatch];
        u8 chosen[kBatch];
        binning.locate(pixels + at * image.pixelBytes(), count, bins);
        if (mask.empty()) std::fill_n(chosen, count, 1);
        else gatherPixels(mask, first + done + at, count, chosen);
        // Taking the batch's quarters in turn keeps equal neighbours from waiting for each other.
        const size_t quarter = count / 4;
        const auto tally = [&](size_t i) CV_INLINE { counts[bins[i]] += chosen[i] != 0; };
        for (size_t i = 0; i < quarter; i++)
          unrolled<4>([&](size_t k) CV_INLINE { tally(k * quarter + i); });
        for (size_t i = 4 * quarter; i < count; i++) tally(i);
      }
    });
  });
}

// Adds the counts to `hist`.
void addHistogram(Input image, Input mask, Numbers axes, Input edges, InOut hist) {
  const Binning binning(image, axes, edges);
  require(masks(mask, image), "the mask must match the image");
  require(hist.channels == 1 && hist.total() == binning.total(), "hist must match the axes");
  const Scratch<u32> counts = countBins(image, mask, binning);
  withDepth<i32, f32>(hist.depth, [&]<class T>() {
    const u32* count = counts.data();
    for (int y = 0; y < hist.rows; y++) {
      for (T& bin : std::span(hist.row<T>(y), hist.cols))
        bin = saturate<T>(static_cast<f64>(bin) + *count++);
    }
  });
}

// Gives each pixel the entry of `values` for its bin, or 0.
void backProject(Input image, Numbers axes, Input edges, Input values, Output dst) {
  const Binning binning(image, axes, edges);
  require(values.channels == 1 && values.total() == binning.total(), "values must match the axes");
  require(sameType(values, dst) && sameSize(image, dst), "dst must match");
  const Scratch<u8> table((binning.total() + u64{1}) * dst.pixelBytes(), 0);
  gatherPixels(values, 0, values.total(), table.data());
  void (*lookUp)(const u8*, const u32*, size_t, u8*) = nullptr;
  withConstant<1, 2, 4, 8>(dst.pixelBytes(), [&]<int kBytes>() {
    lookUp = [](const u8* entries, const u32* bins, size_t count, u8* to) {
      const volatile u32* const indices = bins;  // or GCC would use gather instructions
#pragma GCC unroll 4
      for (size_t i = 0; i < count; i++)
        std::memcpy(to + i * kBytes, entries + size_t{indices[i]} * kBytes, kBytes);
    };
  });
  const auto projectRun = [&](Run run) {
    for (size_t at = 0; at < run.pixels; at += kBatch) {
      const size_t count = std::min(kBatch, run.pixels - at);
      u32 bins[kBatch];
      binning.locate(run.in<u8>(image) + at * image.pixelBytes(), count, bins);
      lookUp(table.data(), bins, count, run.in<u8>(dst) + at * dst.pixelBytes());
    }
  };
  parallelRuns(20.0 + 20 * binning.dimensions(), projectRun, dst, image);
}

// The look-up table that spreads the values of `src` evenly from 0 to 255.
void equalizingTable(Input src, Output table) {
  require(src.is<u8>(1) && !src.empty(), "src must be grey");
  require(table.is<u8>(1) && table.rows == 1 && table.cols == 256, "the table needs 256 bytes");
  const Scratch<u32> counts = countValues<u8>(src);
  int darkest = 0;
  while (darkest < 255 && counts[darkest] == 0) darkest++;
  const size_t brighter = src.total() - counts[darkest];
  std::fill_n(table.data, 256, brighter == 0 ? darkest : 0);
  if (brighter == 0) return;
  const f32 scale = 255.0f / brighter;
  u32 sum = 0;
  for (int value = darkest + 1; value < 256; value++) {
    sum += counts[value];
    table.data[value] = saturate<u8>(sum * scale);
  }
}

CV_KERNEL(addHistogram);
CV_KERNEL(backProject);
CV_KERNEL(equalizingTable);

}  // namespace
}  // namespace cv
