// The separable-filter engine.
//
// It filters down the columns first, straight from the image into a band of lines, then pads those
// and filters along them. So the only working memory is a few lines that stay in the cache, and a
// thread can start at any band for nothing.
#pragma once

#include "imgproc/filter/window.h"

namespace cv {

// `makePasses(tile, lineLength)` gives an object with two passes, called from the tile's top down:
//
//   down(rows, to, stride, count)   makes kBandRows lines of Work, `stride` values apart, from as
//                                   many rows as their windows cover
//   along(taps, to, count)          makes a row of `dst` from one line, given at each tap's offset
//
// `workPixel` is what `down` makes of a constant border, or null for zeros. `loads` is about how
// many values the passes read for each output.
template <class Work>
void filterSeparably(const Input& src, const Output& dst, const Window& window,
                     const Work* workPixel, f64 loads, const auto& makePasses) {
  requireFilterable(src, window);
  require(sameSize(src, dst) && src.channels == dst.channels, "src and dst must match");
  const SourceRows source(src, window.border, window.borderPixel);
  forEachTile(dst, window, sizeOf(src.depth), 0.4 * sizeof(Work) * loads, [&](Tile tile) {
    const PaddedLines<Work> lines(kBandRows, src.cols, src.channels, window.x, window.border,
                                  tile.left, tile.right);
    const Scratch<const u8*> rows(roundUp(tile.height(), kBandRows) + window.y.size() - 1);
    source.list(tile.top - window.y.before(), rows, lines.rowOffset);
    auto passes = makePasses(tile, lines.length);
    const size_t count = static_cast<size_t>(tile.width()) * src.channels;
    for (int y = tile.top; y < tile.bottom; y += kBandRows) {
      passes.down(&rows[y - tile.top], lines.inside(), lines.stride, lines.insideLength);
      const int height = std::min(kBandRows, tile.bottom - y);
      for (int i = 0; i < height; i++) lines.pad(i, workPixel);
      for (int i = 0; i < height; i++)
        passes.along(lines.taps(i), dst.row<u8>(y + i) + tile.left * dst.pixelBytes(), count);
    }
  });
}

}  // namespace cv
