// The sum, minimum or maximum over a rectangle, at a cost that hardly depends on its size. Nothing
// is ever subtracted, so floats do not drift, and a NaN spoils only the windows that hold it.
#pragma once

#include "imgproc/filter/blocks.h"
#include "imgproc/filter/separable.h"
#include "runtime/streaming.h"

namespace cv {

using Lines = std::span<const u8* const>;

// What turns a sum into a mean. See the `Finish` types of the box filter.
struct Scaling {
  f64 factor = 1;
  u16 half = 0;
  u16 multiplier = 0;
  int shift = 0;
};

struct Unscaled {
  explicit Unscaled(const Scaling&) {}
  HWY_INLINE auto operator()(auto value) const { return value; }
};

// Combines `partial`, unless it is null, and then each of `lines`, of which there is at least one.
using ReduceLines = void (*)(Lines lines, const void* partial, void* dst, size_t count,
                             const Scaling&);

template <class Combine, class In, class Work, class Out = Work, class Finish = Unscaled>
void reduceLines(Lines lines, const void* partial, void* dst, size_t count,
                 const Scaling& scaling) {
  const Tag<Work> d;
  const size_t width = hn::Lanes(d);
  const Finish finish(scaling);
  forEachBlock<4>(d, count, [&]<size_t N>(size_t i, auto lanes) CV_INLINE {
    hn::VFromD<decltype(d)> results[N];
    const auto begin = [&](const auto* from) CV_INLINE {
      unrolled<N>([&](size_t v) CV_INLINE { results[v] = lanes.load(d, from + i + v * width); });
    };
    if (partial) begin(static_cast<const Work*>(partial));
    else begin(reinterpret_cast<const In*>(lines[0]));
    for (const u8* line : lines.subspan(partial ? 0 : 1)) {
      const In* const from = reinterpret_cast<const In*>(line) + i;
      unrolled<N>([&](size_t v) CV_INLINE {
        results[v] = Combine::apply(results[v], lanes.load(d, from + v * width));
      });
    }
    Out* const to = static_cast<Out*>(dst) + i;
    unrolled<N>([&](size_t v) CV_INLINE {
      prefetchAhead(to + v * width);
      lanes.store(finish(results[v]), to + v * width);
    });
  });
}

// Combines each `height` neighbouring rows, at least 3, into kBandRows lines `stride` values apart.
using ReduceBand = void (*)(const u8* const* rows, int height, void* dst, size_t stride,
                            size_t count);

template <class Combine, class In, class Work>
void reduceBand(const u8* const* rows, int height, void* dst, size_t stride, size_t count) {
  static_assert(kBandRows == 4);
  const Tag<Work> d;
  const In* const* const sources = reinterpret_cast<const In* const*>(rows);
  const In *const top0 = sources[0], *const top1 = sources[1], *const top2 = sources[2];
  const In *const end0 = sources[height], *const end1 = sources[height + 1],
                  *const end2 = sources[height + 2];
  forEachBlock<1>(d, count, [&]<size_t>(size_t i, auto lanes) CV_INLINE {
    const auto load = [&](const In* row) CV_INLINE { return lanes.load(d, row + i); };
    // The rows from 2 to height - 1 are in the first three windows, and all but one in the fourth.
    auto upper = load(top2), lower = load(end0);
    const auto next = lower;
    if (height > 3) {
      auto shared = load(sources[3]);
      for (int row = 4; row < height; row++) shared = Combine::apply(shared, load(sources[row]));
      upper = Combine::apply(upper, shared);
      lower = Combine::apply(lower, shared);
    }
    const auto firstTwo = Combine::apply(upper, load(top1));
    const auto lastTwo = Combine::apply(lower, load(end1));
    Work* const to = static_cast<Work*>(dst) + i;
    lanes.store(Combine::apply(firstTwo, load(top0)), to);
    lanes.store(Combine::apply(firstTwo, next), to + stride);
    lanes.store(Combine::apply(lastTwo, load(top2)), to + 2 * stride);
    lanes.store(Combine::apply(lastTwo, load(end2)), to + 3 * stride);
  });
}

// One operation, from the image's type to Work, within Work, and from Work to the result's type.
struct Reduction {
  ReduceBand bandFromSource;
  ReduceLines fromSource;
  ReduceLines within;
  ReduceLines toResult;
  Scaling scaling;
};

// The passes of the separable engine for one tile.
template <class Work>
class ReducingPasses {
 public:
  // Up to these sizes, reading every tap is the fastest way.
  static constexpr int kMostDirectRows = 27;
  static constexpr int kMostDirectColumns = 11;

  ReducingPasses(const Reduction& reduction, const Window& window, int channels, Tile tile,
                 size_t lineLength)
      : reduction_(reduction),
        width_(window.x.size()),
        height_(window.y.size()),
        channels_(channels),
        tile_(tile),
        y_(tile.top),
        stride_(lineStride<Work>(lineLength)) {
    if (height_ > kMostDirectRows)
      partials_ = Scratch<Work>(u64{stride_} * (2 + std::min(height_, tile.height() + kBandRows)));
    int levels = 0;
    while (width_ >> 2 * levels > kMostDirectColumns) levels++;
    if (levels > 0) levels_ = Scratch<Work>(u64{stride_} * levels);
  }

  void down(const u8* const* rows, Work* to, size_t stride, size_t count) {
    if (height_ >= 3 && height_ <= kMostDirectRows)
      return reduction_.bandFromSource(rows, height_, to, stride, count);
    for (int i = 0; i < kBandRows; i++, rows++, to += stride) {
      if (height_ < 3) reduction_.fromSource({rows, rows + height_}, nullptr, to, count, {});
      else downInBlocks(rows, to, count);
    }
  }

  // Each level holds the results over spans four times as long as the level before. The window is
  // put together from them as its width is from its digits in base 4.
  void along(const u8* const* taps, u8* to, size_t count) const {
    const u8* pieces[kMostDirectColumns + 3 * 10];
    size_t pieceCount = 0;
    const u8* level = taps[0];
    Work* next = levels_.data();
    size_t step = channels_ * sizeof(Work);  // the bytes in a span
    int spans = width_;
    for (; spans > kMostDirectColumns; spans /= 4, step *= 4, next += stride_) {
      for (int i = 0; i < spans % 4; i++, level += step) pieces[pieceCount++] = level;
      const u8* const quarters[] = {level, level + step, level + 2 * step, level + 3 * step};
      const size_t reach = (spans / 4 - 1) * 4 * step / sizeof(Work);
      reduction_.within({quarters, 4}, nullptr, next, count + reach, {});
      level = reinterpret_cast<const u8*>(next);
    }
    for (int i = 0; i < spans; i++) pieces[pieceCount++] = level + i * step;
    reduction_.toResult({pieces, pieceCount}, nullptr, to, count, reduction_.scaling);
  }

 private:
  // Rows fall into blocks as tall as the window, which thus covers the end of one block and the
  // start of the next (van Herk 1992; Gil and Werman 1993).
  void downInBlocks(const u8* const* rows, Work* to, size_t count) {
    const auto fold = [&](int first, int size, const Work* partial, Work* result) {
      reduction_.fromSource({rows + first, rows + first + size}, partial, result, count, {});
      return result;
    };
    const int y = y_++;
    const int inNextBlock = y % height_;
    if (y == tile_.top || inNextBlock == 0) {
      const int inBlock = height_ - inNextBlock;
      const Work* end = nullptr;
      for (int i = inBlock - 1; i >= 0; i--)
        end = fold(i, 1, end, y + i < tile_.bottom + kBandRows ? blockEnd(i) : spare(i));
      blockTop_ = y;
      blockStart_ = inNextBlock ? fold(inBlock, inNextBlock, nullptr, spare(y)) : nullptr;
    } else {
      blockStart_ = fold(height_ - 1, 1, blockStart_, spare(y));
    }
    const auto* const end = reinterpret_cast<const u8*>(blockEnd(y - blockTop_));
    reduction_.within({&end, 1}, blockStart_, to, count, {});
  }

  Work* spare(int turn) const { return partials_.data() + turn % 2 * stride_; }
  Work* blockEnd(int row) const { return partials_.data() + (2 + row) * stride_; }

  const Reduction& reduction_;
  int width_;
  int height_;
  int channels_;
  Tile tile_;
  int y_;
  size_t stride_;
  Scratch<Work> partials_;
  Scratch<Work> levels_;
  int blockTop_ = 0;
  const Work* blockStart_ = nullptr;
};

// Work matters only by its size. A constant border must be zero, or of that type already.
template <class Work>
void reduceRectangles(const Input& src, const Output& dst, const Window& window,
                      const Reduction& reduction) {
  const f64 loads = std::min(window.x.size(), 16) + std::min(window.y.size(), 12);
  filterSeparably(src, dst, window, static_cast<const Work*>(window.borderPixel), loads,
                  [&](Tile tile, size_t lineLength) {
                    return ReducingPasses<Work>(reduction, window, src.channels, tile, lineLength);
                  });
}

}  // namespace cv
