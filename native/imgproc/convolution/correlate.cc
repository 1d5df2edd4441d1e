// Correlation with a kernel of any shape, tap by tap.
#include "imgproc/filter/ring.h"
#include "imgproc/filter/weighted_sum.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// `widen` converts each row to Work, once, and `sum` weighs those rows at each tap's offset.
template <class Work>
void correlateThrough(const Input& src, const Output& dst, const Window& window,
                      WeightedSum<Work> widen, Pass<Work> sum) {
  // Only the taps that count get a line, so a sparse kernel costs what it holds.
  struct Place {
    int row;
    size_t offset;
  };
  std::vector<Place> places;
  const auto renumber = [&](int tap) {
    const int width = window.x.size();
    places.push_back({tap / width, static_cast<size_t>(tap % width) * src.channels});
    return static_cast<int>(places.size() - 1);
  };
  for (auto& tap : sum.taps.all) {
    const bool paired = tap.mirror != tap.line;
    tap.line = renumber(tap.line);
    tap.mirror = paired ? renumber(tap.mirror) : tap.line;
  }

  constexpr f64 kOne[] = {1};
  const Pass<Work> load{widen, {kOne, 1, 0}};
  const SourceRows source(src, window.border);
  forEachTile(dst, window, sizeof(Work), 0.4 * sizeof(Work) * (places.size() + 3), [&](Tile tile) {
    const LinePadding padding(src.cols, src.channels, window.x, window.border, tile.left,
                              tile.right);
    const Scratch<const u8*> lines(places.size());
    const auto prepare = [&](int y, Work* line) {
      const u8* const row = source.at(y) + padding.rowOffset * sizeOf(src.depth);
      load(&row, line + padding.lineOffset, padding.insideLength);
      padding.fill(line);
    };
    const auto emit = [&](int y, Work* const* slots) {
      for (size_t i = 0; i < places.size(); i++)
        lines[i] = reinterpret_cast<const u8*>(slots[places[i].row] + places[i].offset);
      sum(lines.data(), dst.row<u8>(y) + tile.left * dst.pixelBytes(),
          static_cast<size_t>(tile.width()) * src.channels);
    };
    slideDown<Work>(tile.top, tile.bottom, window.y, lineStride<Work>(padding.length), prepare,
                    emit);
  });
}

// Whether every sum over bytes is a 16-bit integer.
bool isSmallAndWhole(Numbers weights, f64 delta) {
  f64 largest = std::abs(delta);
  for (const f64 weight : weights) {
    if (weight != std::floor(weight)) return false;
    largest += 255 * std::abs(weight);
  }
  return delta == std::floor(delta) && largest < 32768;
}

// `dst` is as large as `src` or, with the anchor at 0, has only the places where the kernel fits.
void correlate(Input src, Output dst, Input kernel, int anchorX, int anchorY, f64 delta,
               int border) {
  const Numbers weights = weightsOf(kernel);
  const Window window{Reach(kernel.cols, anchorX), Reach(kernel.rows, anchorY), toBorder(border)};
  requireFilterable(src, window);
  const bool inside = anchorX == 0 && anchorY == 0 && dst.cols == src.cols - window.x.after() &&
                      dst.rows == src.rows - window.y.after() && !dst.empty();
  require((sameSize(src, dst) || inside) && src.channels == dst.channels, "dst does not fit src");

  const auto inFloats = [&]<class Work>(Work start) {
    correlateThrough<Work>(src, dst, window, sumFrom<Work>(src.depth),
                           {sumInto<Work>(dst.depth), {weights, 1, start}});
  };
  const auto whole = wholeSumInto(dst.depth);
  if (src.depth == Depth::U8 && whole && isSmallAndWhole(weights, delta)) {
    correlateThrough<i16>(src, dst, window, weightedSum<u8, i16, i16>,
                          {whole, {weights, 1, saturate<i16>(delta)}});
  } else if (src.depth == Depth::F64 || dst.depth == Depth::F64) {
    inFloats(delta);
  } else {
    inFloats(static_cast<f32>(delta));
  }
}

CV_KERNEL(correlate);

}  // namespace
}  // namespace cv
