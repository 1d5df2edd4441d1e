// Matching of 8-bit images by exact integer dot products, for templates too small to repay a DFT.
#include "imgproc/matching/scores.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

// Each 32-bit lane multiplies and adds a group of neighbours at once: four bytes where there is an
// instruction for that, and two 16-bit values elsewhere.
constexpr bool kHasQuads = HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL;
using Pixel = std::conditional_t<kHasQuads, u8, i16>;
using Weight = std::conditional_t<kHasQuads, i8, i16>;
constexpr int kGroup = sizeof(i32) / sizeof(Pixel);
// Result rows that share each load of the image.
constexpr int kRows = 4;
constexpr int kOffset = 128;

constexpr Tag<i32> d;
constexpr size_t kBlock = kGroup * hn::MaxLanes(d);

HWY_INLINE auto addProducts(auto pixels, const Weight* group, auto sums) {
  i32 packed;
  std::memcpy(&packed, group, sizeof(packed));
  const auto weights = hn::BitCast(Tag<Weight>(), hn::Set(d, packed));
  if constexpr (sizeof(hn::TFromV<decltype(pixels)>) == 1)
    return hn::SumOfMulQuadAccumulate(d, pixels, weights, sums);
  else return hn::Add(sums, hn::WidenMulPairwiseAdd(d, pixels, weights));
}

// The template less kOffset, in the order of its use: for each image row under kRows results, each
// channel and each group of columns, the weights that each of those results gives that group.
Scratch<Weight> arrange(const Input& templ, size_t groups) {
  Scratch<Weight> weights(u64{groups} * (templ.rows + kRows - 1) * templ.channels * kRows * kGroup,
                          0);
  for (size_t y = 0; y < static_cast<size_t>(templ.rows); y++) {
    for (size_t i = 0; i < templ.rowLength(); i++) {
      const size_t x = i / templ.channels;
      for (size_t r = 0; r < kRows; r++) {
        const size_t line = (y + r) * templ.channels + i % templ.channels;
        weights[((line * groups + x / kGroup) * kRows + r) * kGroup + x % kGroup] =
            templ.row<u8>(y)[i] - kOffset;
      }
    }
  }
  return weights;
}

// Splits a row into a line for each channel, `stride` values apart.
void unpack(const Input& image, int y, Pixel* lines, size_t stride) {
  const Tag<Pixel> dp;
  withConstant<1, 2, 3, 4>(image.channels, [&]<int kChannels>() {
    forEachVector(dp, image.cols, [&](size_t x, auto lanes) CV_INLINE {
      hn::Vec<Tag<Pixel>> channels[kChannels];
      lanes.loadPixels(image.row<u8>(y) + x * kChannels, channels);
      unrolled<kChannels>([&](size_t c)
                              CV_INLINE { hn::Store(channels[c], dp, lines + c * stride + x); });
    });
  });
}

// kRows rows of kBlock products, from column x on. A load that starts `phase` values further on
// serves the results whose column is that much past a multiple of kGroup.
void multiplyBlock(std::span<const Pixel* const> lines, const Weight* weights, size_t groups,
                   size_t x, i32* products, size_t stride) {
  hn::Vec<Tag<i32>> sums[kRows][kGroup];
  unrolled<kRows * kGroup>([&](size_t i) CV_INLINE { sums[i / kGroup][i % kGroup] = hn::Zero(d); });
  for (const Pixel* line : lines) {
    const Pixel* from = line + x;
    for (size_t g = groups; g > 0; g--, from += kGroup, weights += kRows * kGroup) {
      unrolled<kGroup>([&](size_t phase) CV_INLINE {
        const auto pixels = hn::LoadU(Tag<Pixel>(), from + phase);
        unrolled<kRows>([&](size_t r) CV_INLINE {
          sums[r][phase] = addProducts(pixels, weights + r * kGroup, sums[r][phase]);
        });
      });
    }
  }
  unrolled<kRows>([&](size_t r)
                      CV_INLINE { Lanes<true>{}.storePixels(sums[r], products + r * stride + x); });
}

// How many products one instruction makes, by which the caller weighs this kernel against a DFT.
int byteProductsPerStep() { return kBlock; }

void matchBytes(Input image, Input templ, Output dst, int method) {
  requireMatchable(image, templ, dst);
  require(image.depth == Depth::U8, "the image must be of bytes");
  require(255.0 * kOffset * templ.total() * templ.channels < 0x1p31, "the template is too large");
  const TemplateStatistics statistics(templ);
  const size_t channels = image.channels;
  const size_t groups = divideUp(templ.cols, kGroup);
  const Scratch<Weight> weights = arrange(templ, groups);
  const int held = templ.rows + kRows - 1;
  const size_t stride = roundUp<size_t>(image.cols, 2 * kBlock) + 3 * kBlock;
  const f64 work = (64.0 + 16.0 * templ.total() * channels / kBlock) * dst.cols * kRows;
  parallelFor(divideUp(dst.rows, kRows), work, [&](int begin, int end) {
    const Scratch<Pixel> ring(u64{stride} * held * channels, 0);
    const Scratch<const Pixel*> lines(u64{channels} * held);
    const Scratch<i32> products(u64{stride} * kRows);
    Scorer scorer(image, statistics, {kOffset, kOffset, kOffset, kOffset}, method, begin * kRows);
    const auto slot = [&](int y) { return &ring[y % held * channels * stride]; };
    for (int top = begin * kRows, unpacked = top; top < end * kRows; top += kRows) {
      for (; unpacked < std::min(top + held, image.rows); unpacked++)
        unpack(image, unpacked, slot(unpacked), stride);
      for (size_t i = 0; i < lines.size(); i++)
        lines[i] = slot(top + i / channels) + i % channels * stride;
      for (size_t x = 0; x < dst.rowLength(); x += kBlock) {
        multiplyBlock({lines.data(), lines.size()}, weights.data(), groups, x, products.data(),
                      stride);
      }
      for (int r = 0; r < std::min(kRows, dst.rows - top); r++) {
        scorer.scoreNextRow(&products[r * stride], dst.row<f32>(top + r));
      }
    }
  });
}

CV_KERNEL(byteProductsPerStep);
CV_KERNEL(matchBytes);

}  // namespace
}  // namespace cv
