// The separable-filter engine.
//
// It filters down the columns first, straight from the image into one line, then pads that line and
// filters along it. So the only working memory is a line that stays in the first cache, and a
// thread can start at any row for nothing.
#pragma once

#include "imgproc/filter/window.h"
#include "runtime/parallel.h"

namespace cv {

struct SeparableWindow {
  Reach x;
  Reach y;
  Border border;
  const void* borderPixel = nullptr;  // of a constant border, in the image's type; null for zeros
};

// How many strips of columns keep the rows under the window in the second cache.
inline int stripCount(const Input& src, const SeparableWindow& window) {
  constexpr f64 kCacheBytes = 384 * 1024;
  if (window.border == Border::Wrap) return 1;
  const f64 wanted = std::ceil(static_cast<f64>(src.rowBytes()) * window.y.size() / kCacheBytes);
  const int most = src.cols / std::max(8 * window.x.size(), 256);
  return static_cast<int>(std::max<f64>(1, std::min<f64>(wanted, most)));
}

// Both passes are called as `pass(lines, to, count)`, with a pointer for each tap, and combine
// `count` values of those lines. `down` writes Work, and `along` reads it; it may read one pixel
// and some vectors further than the window. `workPixel` is what `down` makes of a constant border.
template <class Work>
void filterSeparably(const Input& src, const Output& dst, const SeparableWindow& window,
                     const Work* workPixel, const auto& down, const auto& along) {
  requireFilterable(src);
  require(sameSize(src, dst) && src.channels == dst.channels, "src and dst must match");
  const SourceRows source(src, window.border, window.borderPixel);
  const int strips = stripCount(src, window);
  const int height = window.y.size();

  const auto filterStrip = [&](int top, int bottom, int left, int right) {
    const LinePadding padding(src.cols, src.channels, window.x, window.border, left, right);
    const Scratch<const u8*> rows(bottom - top + height - 1);
    for (int i = 0; i < static_cast<int>(rows.size()); i++)
      rows[i] = source.at(top + i - window.y.before()) + padding.rowOffset * sizeOf(src.depth);

    // The part that `down` writes starts on a vector's boundary.
    const size_t lead = roundUp(padding.lineOffset, kMaxVectorBytes) - padding.lineOffset;
    const Scratch<Work> memory(u64{lead} + padding.length + src.channels);
    Work* const line = memory.data() + lead;
    const Scratch<const u8*> columns(window.x.size() + 1);
    for (size_t i = 0; i < columns.size(); i++)
      columns[i] = reinterpret_cast<const u8*>(line + i * src.channels);

    const size_t count = static_cast<size_t>(right - left) * src.channels;
    for (int y = top; y < bottom; y++) {
      down(&rows[y - top], line + padding.lineOffset, padding.insideLength);
      padding.fill(line, workPixel);
      along(columns.data(), dst.row<u8>(y) + left * dst.pixelBytes(), count);
    }
  };

  const f64 workPerRow = 0.4 * src.rowLength() * sizeof(Work) * (window.x.size() + height);
  parallelFor(src.rows, workPerRow, [&](int top, int bottom) {
    const auto edge = [&](int strip) { return static_cast<int>(i64{src.cols} * strip / strips); };
    for (int strip = 0; strip < strips; strip++)
      filterStrip(top, bottom, edge(strip), edge(strip + 1));
  });
}

}  // namespace cv
