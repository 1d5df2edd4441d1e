// Transposition and, with the rows of one side taken in reverse, quarter turns.
#include <array>
#include <bit>

#include "core/layout/pixels.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr size_t kBlock = 16;  // bytes that a vector shuffles together

// A rectangle of the source, and the place of its transpose. Steps may be negative.
struct Tile {
  const u8* from;
  ptrdiff_t fromStep;
  u8* to;
  ptrdiff_t toStep;
  int rows;
  int cols;
  size_t pixelBytes;
  const u8* limit;  // the end of the source matrix

  Tile part(int y, int x, int height, int width) const {
    Tile tile = *this;
    tile.from += y * fromStep + static_cast<ptrdiff_t>(x * pixelBytes);
    tile.to += x * toStep + static_cast<ptrdiff_t>(y * pixelBytes);
    tile.rows = height;
    tile.cols = width;
    return tile;
  }

  // Asks for the `index`-th of `parts` shares of this tile's memory, which the hardware cannot
  // foresee.
  HWY_INLINE void prefetch(int index, int parts) const {
    const auto lines = [=](const u8* first, ptrdiff_t step, int count, size_t bytes) CV_INLINE {
      for (int i = count * index / parts, end = count * (index + 1) / parts; i < end; i++) {
        for (size_t at = 0; at < bytes; at += kMaxVectorBytes)
          __builtin_prefetch(first + i * step + at, 0, 2);
        __builtin_prefetch(first + i * step + bytes - 1, 0, 2);
      }
    };
    lines(from, fromStep, rows, cols * pixelBytes);
    lines(to, toStep, cols, rows * pixelBytes);
  }

  // Whether a whole block can be read from each row, even if it has fewer bytes.
  bool hasWholeBlocks() const {
    const u8* const highest = from + std::max<ptrdiff_t>((rows - 1) * fromStep, 0);
    return limit - highest >= static_cast<ptrdiff_t>(kBlock);
  }
};

void transposePixels(const Tile& whole, const Tile* next) {
  const Tile tile = whole;
  for (int x = 0; x < tile.cols; x++) {
    if (next) next->prefetch(x, tile.cols);
    for (int y = 0; y < tile.rows; y++) {
      const Tile pixel = tile.part(y, x, 1, 1);
      copyPixel(pixel.to, pixel.from, tile.pixelBytes);
    }
  }
}

// A vector whose blocks lie `step` bytes apart.
template <class D>
HWY_INLINE auto loadBlocks(D d, const u8* from, ptrdiff_t step) {
  if constexpr (hn::MaxLanes(D()) == kBlock) {
    return hn::LoadU(d, from);
  } else {
    const hn::Half<D> half;
    const u8* const upper = from + static_cast<ptrdiff_t>(hn::MaxLanes(half) / kBlock) * step;
    return hn::Combine(d, loadBlocks(half, upper, step), loadBlocks(half, from, step));
  }
}

// Transposes squares of pixels, one in each block of a set of vectors. Pixels of 3, 6 or 12 bytes
// are padded by a third on the way.
template <size_t kPixel>
struct Squares {
  static constexpr size_t kPadded = std::bit_ceil(kPixel);
  static constexpr int kSide = kBlock / kPadded;
  static constexpr bool kNeedsShuffle = kPadded != kPixel && kSide > 1;

  // The shuffle that takes pixels `from` bytes apart to `to` bytes apart.
  static constexpr std::array<u8, kBlock> respacing(size_t from, size_t to) {
    std::array<u8, kBlock> order = {};
    for (size_t i = 0; i < kSide * kPixel; i++) {
      order[i / kPixel * to + i % kPixel] = i / kPixel * from + i % kPixel;
    }
    return order;
  }

  template <class D, class V>
  static HWY_INLINE void transpose(D d, V (&lines)[kSide]) {
    static constexpr auto kPad = respacing(kPixel, kPadded);
    static constexpr auto kUnpad = respacing(kPadded, kPixel);
    const auto shuffleAll = [&](const u8* order) CV_INLINE {
      const V indices = hn::LoadDup128(d, order);
      unrolled<kSide>([&](int i) CV_INLINE { lines[i] = hn::TableLookupBytes(lines[i], indices); });
    };
    if constexpr (kNeedsShuffle) shuffleAll(kPad.data());
    if constexpr (kSide > 1) {
      // A perfect shuffle rotates the bits of each pixel's index by one.
      const hn::Repartition<hwy::UnsignedFromSize<kPadded>, D> pixels;
      unrolled<std::countr_zero<u32>(kSide)>([&](int) CV_INLINE {
        V next[kSide];
        unrolled<kSide / 2>([&](int i) CV_INLINE {
          const auto a = hn::BitCast(pixels, lines[i]);
          const auto b = hn::BitCast(pixels, lines[i + kSide / 2]);
          next[2 * i] = hn::BitCast(d, hn::InterleaveLower(pixels, a, b));
          next[2 * i + 1] = hn::BitCast(d, hn::InterleaveUpper(pixels, a, b));
        });
        unrolled<kSide>([&](int i) CV_INLINE { lines[i] = next[i]; });
      });
    }
    if constexpr (kNeedsShuffle) shuffleAll(kUnpad.data());
  }

  // Stores the pixels of a vector, closing the gap at the end of each block.
  template <class D>
  static HWY_INLINE void store(D d, hn::Vec<D> line, u8* to, [[maybe_unused]] bool mayOverrun) {
    if constexpr (kPadded == kPixel) {
      hn::StoreU(line, d, to);
    } else {
      static constexpr i32 kKept[] = {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0};
      if constexpr (hn::MaxLanes(D()) > kBlock) {
        const hn::Repartition<i32, D> words;
        const auto inRange = hn::Set(words, hn::MaxLanes(words) - 1);
        const auto kept = hn::IndicesFromVec(words, hn::And(hn::LoadU(words, kKept), inRange));
        line = hn::BitCast(d, hn::TableLookupLanes(hn::BitCast(words, line), kept));
      }
      if (mayOverrun) return hn::StoreU(line, d, to);
      const hn::Half<D> half;
      const hn::Half<decltype(half)> quarter;
      hn::StoreU(hn::LowerHalf(half, line), half, to);
      hn::StoreU(hn::LowerHalf(quarter, hn::UpperHalf(half, line)), quarter, to + hn::Lanes(half));
    }
  }

  // A stack of squares, as high as a vector has blocks, so that it is written in whole vectors.
  static constexpr int kStackRows = kSide * hn::MaxLanes(Tag<u8>()) / kBlock;

  // A strip that is at most one square wide, and at least one stack high.
  static HWY_NOINLINE void transposeStrip(const Tile& strip) {
    const Tag<u8> d;
    const Tile tile = strip;
    const int last = tile.rows - kStackRows;
    for (int y = 0; y < tile.rows; y += kStackRows) {
      const int top = std::min(y, last);  // the last stack overlaps the one before it
      const u8* const from = tile.from + top * tile.fromStep;
      u8* const to = tile.to + top * kPixel;
      hn::Vec<Tag<u8>> lines[kSide];
      unrolled<kSide>([&](int i) CV_INLINE {
        lines[i] = loadBlocks(d, from + i * tile.fromStep, kSide * tile.fromStep);
      });
      transpose(d, lines);
      const bool mayOverrun = y + kStackRows <= last;
      unrolled<kSide>([&](int x) CV_INLINE {
        if (x < tile.cols) store(d, lines[x], to + x * tile.toStep, mayOverrun);
      });
    }
  }

  // One square, or part of one. If it `mayOverrun`, each row spills into those that follow.
  static HWY_NOINLINE void transposeSquare(const Tile& part, bool mayOverrun) {
    const Tile tile = part;
    const hn::Full128<u8> d;
    hn::Vec128<u8> lines[kSide];
    unrolled<kSide>([&](int y) CV_INLINE {
      lines[y] = hn::LoadU(d, tile.from + std::min(y, tile.rows - 1) * tile.fromStep);
    });
    transpose(d, lines);
    if (mayOverrun) {
      return unrolled<kSide>([&](int x)
                                 CV_INLINE { hn::StoreU(lines[x], d, tile.to + x * tile.toStep); });
    }
    u8 columns[kSide][kBlock];
    unrolled<kSide>([&](int x) CV_INLINE { hn::StoreU(lines[x], d, columns[x]); });
    for (int x = 0; x < tile.cols; x++) {
      copyPixel(tile.to + x * tile.toStep, columns[x], tile.rows * kPixel);
    }
  }

  static void transposeTile(const Tile& tile, const Tile* next) {
    const bool isGapless = tile.rows <= kSide && tile.toStep == tile.rows * ptrdiff_t{kPixel};
    for (int x = 0; x < tile.cols; x += kSide) {
      if (next) next->prefetch(x / kSide, divideUp(tile.cols, kSide));
      const Tile strip = tile.part(0, x, tile.rows, std::min(kSide, tile.cols - x));
      if (strip.rows >= kStackRows && strip.hasWholeBlocks()) {
        transposeStrip(strip);
        continue;
      }
      for (int y = 0; y < strip.rows; y += kSide) {
        const Tile square = strip.part(y, 0, std::min(kSide, strip.rows - y), strip.cols);
        if (!square.hasWholeBlocks()) transposePixels(square, nullptr);
        else transposeSquare(square, isGapless && tile.cols - x >= kSide + int{kBlock});
      }
    }
  }
};

void transpose(Input src, Output dst, bool reverseSrcRows, bool reverseDstRows) {
  require(sameType(src, dst) && src.rows == dst.cols && src.cols == dst.rows,
          "dst must be src transposed");
  if (src.empty()) return;
  const size_t bytes = src.pixelBytes();
  const Tile whole{src.row<u8>(reverseSrcRows ? src.rows - 1 : 0),
                   static_cast<ptrdiff_t>(src.step) * (reverseSrcRows ? -1 : 1),
                   dst.row<u8>(reverseDstRows ? dst.rows - 1 : 0),
                   static_cast<ptrdiff_t>(dst.step) * (reverseDstRows ? -1 : 1),
                   src.rows,
                   src.cols,
                   bytes,
                   src.data + src.extent()};
  auto* transposeTile = transposePixels;
  if (bytes <= 12 && (std::has_single_bit(bytes) || (bytes % 3 == 0 && bytes != 9))) {
    withConstant<1, 2, 3, 4, 6, 8, 12>(
        bytes, [&]<int kPixel>() { transposeTile = Squares<kPixel>::transposeTile; });
  }

  // Square tiles suit prefetching. Without it, high ones do better, as they write long rows.
  const int side = bytes <= 2 ? 128 : 64;
  const int usualRows = HWY_ARCH_WASM ? 8 * side : side;
  const int usualCols = HWY_ARCH_WASM ? side / 4 : side;
  // Tiles of a narrow matrix are longer. The last in each direction takes the remainder too.
  const int tileRows = usualRows * std::max(usualCols / src.cols, 1);
  const int tileCols = usualCols * std::max(usualRows / src.rows, 1);
  const int down = std::max(src.rows / tileRows, 1);
  const int across = std::max(src.cols / tileCols, 1);
  const auto tileAt = [&](size_t i) {
    const int y = i % down * tileRows;
    const int x = i / down * tileCols;
    const int height = src.rows - y < 2 * tileRows ? src.rows - y : tileRows;
    const int width = src.cols - x < 2 * tileCols ? src.cols - x : tileCols;
    return whole.part(y, x, height, width);
  };
  // The hardware foresees the few streams of a narrow matrix, and WebAssembly cannot prefetch.
  const bool prefetches = !HWY_ARCH_WASM && std::min(src.rows, src.cols) > 16;
  const f64 work = 4.0 * src.total() * bytes / down / across;
  parallelFor(static_cast<size_t>(down) * across, work, [&](size_t begin, size_t end) {
    Tile next = tileAt(begin);
    for (size_t i = begin + 1; i < end; i++) {
      const Tile tile = std::exchange(next, tileAt(i));
      transposeTile(tile, prefetches ? &next : nullptr);
    }
    transposeTile(next, nullptr);
  });
}

CV_KERNEL(transpose);

}  // namespace
}  // namespace cv
