// Erosion and dilation: the least or greatest value under a structuring element.
#include <bit>

#include "imgproc/filter/reduce.h"
#include "imgproc/filter/ring.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Least {
  static HWY_INLINE auto apply(auto a, auto b) { return hn::Min(a, b); }
};

struct Greatest {
  static HWY_INLINE auto apply(auto a, auto b) { return hn::Max(a, b); }
};

// The operation for the image's depth, and the constant border as a pixel of that depth.
struct Extremum {
  Extremum(const Input& src, bool dilates, Numbers borderValue) : pixel(src.pixelBytes()) {
    require(borderValue.size() == static_cast<size_t>(src.channels), "one border value a channel");
    withDepth<u8, u16, i16, f32, f64>(src.depth, [&]<class T>() {
      band = dilates ? reduceBand<Greatest, T, T> : reduceBand<Least, T, T>;
      reduce = dilates ? reduceLines<Greatest, T, T> : reduceLines<Least, T, T>;
      for (int c = 0; c < src.channels; c++)
        reinterpret_cast<T*>(pixel.data())[c] = saturate<T>(borderValue[c]);
    });
  }

  ReduceBand band = nullptr;
  ReduceLines reduce = nullptr;
  Scratch<u8> pixel;
};

void withBitsOf(Depth depth, const auto& body) {
  withDepth<u8, u16, i16, f32, f64>(depth, [&]<class T>() { body(BitsOf<T>{}); });
}

void morphRectangle(Input src, Output dst, bool dilates, int width, int height, int anchorX,
                    int anchorY, int border, Numbers borderValue) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  const Extremum extremum(src, dilates, borderValue);
  const Window window{Reach(width, anchorX), Reach(height, anchorY), toBorder(border),
                      extremum.pixel.data()};
  const Reduction reduction{extremum.band, extremum.reduce, extremum.reduce, extremum.reduce, {}};
  withBitsOf(src.depth, [&]<class T>(T) { reduceRectangles<T>(src, dst, window, reduction); });
}

// 2^level neighbouring points in one row of an element.
struct Chord {
  int x;
  int y;
  int level;
};

// Any run of points is one chord, or two that overlap. With each row's extrema over 2, 4, 8…
// neighbours at hand, an element costs its height rather than its area (Urbach and Wilkinson 2008).
std::vector<Chord> chordsOf(const Input& element) {
  // Below this width, making the levels costs more than it saves.
  const bool narrow = element.cols <= 3;
  std::vector<Chord> chords;
  for (int y = 0; y < element.rows; y++) {
    const u8* const points = element.row<u8>(y);
    for (int x = 0; x < element.cols; x++) {
      if (!points[x]) continue;
      const int first = x;
      while (!narrow && x + 1 < element.cols && points[x + 1]) x++;
      const int level = static_cast<int>(std::bit_width(static_cast<u32>(x - first + 1))) - 1;
      const int last = x + 1 - (1 << level);
      chords.push_back({first, y, level});
      if (last != first) chords.push_back({last, y, level});
    }
  }
  return chords;
}

template <class T>
void reduceChords(const Input& src, const Output& dst, const Window& window, ReduceLines reduce,
                  std::span<const Chord> chords) {
  int levels = 1;
  for (const Chord& chord : chords) levels = std::max(levels, chord.level + 1);
  const SourceRows source(src, window.border, window.borderPixel);
  const size_t channels = src.channels;
  const f64 work = 0.5 * sizeof(T) * (chords.size() + 3 * levels);
  forEachTile(dst, window, sizeof(T) * levels, work, [&](Tile tile) {
    const LinePadding padding(src.cols, src.channels, window.x, window.border, tile.left,
                              tile.right);
    const size_t stride = lineStride<T>(padding.length);
    const Scratch<const u8*> lines(chords.size());
    const auto prepare = [&](int y, T* line) {
      padding.copy(source.at<T>(y), line, static_cast<const T*>(window.borderPixel));
      for (int level = 1; level < levels; level++, line += stride) {
        const size_t half = channels << (level - 1);
        const u8* const other = reinterpret_cast<const u8*>(line + half);
        reduce({&other, 1}, line, line + stride, padding.length + channels - 2 * half, {});
      }
    };
    const auto emit = [&](int y, T* const* slots) {
      for (size_t i = 0; i < chords.size(); i++) {
        const auto [x, row, level] = chords[i];
        lines[i] = reinterpret_cast<const u8*>(slots[row] + level * stride + x * channels);
      }
      reduce(lines, nullptr, dst.row<T>(y) + tile.left * channels, tile.width() * channels, {});
    };
    slideDown<T>(tile.top, tile.bottom, window.y, u64{stride} * levels, prepare, emit);
  });
}

void morphShape(Input src, Output dst, bool dilates, Input element, int anchorX, int anchorY,
                int border, Numbers borderValue) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  require(element.is<u8>(1), "the element must be of bytes");
  const Extremum extremum(src, dilates, borderValue);
  const Window window{Reach(element.cols, anchorX), Reach(element.rows, anchorY), toBorder(border),
                      extremum.pixel.data()};
  requireFilterable(src, window);
  const std::vector<Chord> chords = chordsOf(element);
  require(!chords.empty(), "the element has no points");
  withBitsOf(src.depth,
             [&]<class T>(T) { reduceChords<T>(src, dst, window, extremum.reduce, chords); });
}

CV_KERNEL(morphRectangle);
CV_KERNEL(morphShape);

}  // namespace
}  // namespace cv
