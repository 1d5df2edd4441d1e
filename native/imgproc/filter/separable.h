// The separable-filter engine.
//
// It filters down the columns first, straight from the image into one line, then pads that line and
// filters along it. So the only working memory is a line that stays in the first cache, and a
// thread can start at any row for nothing.
#pragma once

#include "imgproc/filter/window.h"

namespace cv {

// `makePasses(tile, lineLength)` gives an object with the passes `down` and `along`. For each row
// of the tile in turn, both are called as `pass(lines, to, count)`, with a pointer for each tap,
// and combine `count` values of those lines. `down` writes Work, and `along` reads it.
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
    const Line<Work> line(src.cols, src.channels, window.x, window.border, tile.left, tile.right);
    const Scratch<const u8*> rows(tile.height() + window.y.size() - 1);
    source.list(tile.top - window.y.before(), rows, line.rowOffset);
    auto passes = makePasses(tile, line.length);
    const size_t count = static_cast<size_t>(tile.width()) * src.channels;
    for (int y = tile.top; y < tile.bottom; y++) {
      passes.down(&rows[y - tile.top], line.inside(), line.insideLength);
      line.pad(workPixel);
      passes.along(line.taps(), dst.row<u8>(y) + tile.left * dst.pixelBytes(), count);
    }
  });
}

}  // namespace cv
