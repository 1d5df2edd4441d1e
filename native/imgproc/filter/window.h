// What every neighbourhood filter needs: its window, and the pixels beyond the image's edges.
#pragma once

#include <span>
#include <vector>

#include "runtime/border.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace cv {

// A window along one axis. Output i reads the inputs from i - before() to i + after().
class Reach {
 public:
  static constexpr int kMaxSize = 1 << 20;

  Reach(i64 size, int anchor) : size_(static_cast<int>(size)), anchor_(anchor) {
    require(size <= kMaxSize && anchor >= 0 && anchor < size, "the anchor must be in the window");
  }
  static Reach centred(int size) { return {size, size / 2}; }

  int size() const { return size_; }
  int before() const { return anchor_; }
  int after() const { return size_ - 1 - anchor_; }

 private:
  int size_;
  int anchor_;
};

struct Window {
  Reach x;
  Reach y;
  Border border;
  const void* borderPixel = nullptr;  // of a constant border, in the image's type; null for zeros
};

// Refuses an image whose padded rows and columns could not be counted in an int.
inline void requireFilterable(const Input& src, const Window& window) {
  constexpr u64 kMost = std::numeric_limits<int>::max() - 4 * Reach::kMaxSize;
  require(!src.empty(), "src must not be empty");
  const u64 lineLength = (static_cast<u64>(src.cols) + window.x.size()) * src.channels;
  require(lineLength < kMost && static_cast<u64>(src.rows) < kMost, "src is too large");
}

// Loads are what bounds a filter, and rows that are filtered together share most of theirs.
constexpr int kBandRows = 4;

// The outputs that one thread makes in one sweep, from the top down.
struct Tile {
  int top;
  int bottom;
  int left;
  int right;

  int width() const { return right - left; }
  int height() const { return bottom - top; }
};

// Calls `body(tile)` on tiles that cover `dst`. They are narrow enough for the lines under the
// window, of `valueBytes` for each value, to stay in the second cache. Their columns do not depend
// on the number of threads, and their tops are multiples of kBandRows.
void forEachTile(const Output& dst, const Window& window, size_t valueBytes, f64 workPerValue,
                 const auto& body) {
  constexpr f64 kCacheBytes = 384 * 1024;
  const f64 length = dst.rowLength();
  const f64 wanted = std::ceil(length * valueBytes * window.y.size() / kCacheBytes);
  const int most =
      window.border == Border::Wrap ? 1 : dst.cols / std::max(4 * window.x.size(), 256);
  const int strips = static_cast<int>(std::max<f64>(1, std::min<f64>(wanted, most)));
  const auto edge = [&](int strip) { return static_cast<int>(i64{dst.cols} * strip / strips); };
  const int bands = divideUp(dst.rows, kBandRows);
  parallelFor(bands, workPerValue * length * kBandRows, [&](int first, int last) {
    const int top = first * kBandRows, bottom = std::min(last * kBandRows, dst.rows);
    for (int strip = 0; strip < strips; strip++)
      body(Tile{top, bottom, edge(strip), edge(strip + 1)});
  });
}

// The rows of an image, continued above and below it.
class SourceRows {
 public:
  // `pixel` is the value of a constant border, or null for zeros.
  SourceRows(const Input& image, Border border, const void* pixel = nullptr)
      : image_(image), border_(border) {
    require(border != Border::Transparent, "a filter's border cannot be transparent");
    if (border != Border::Constant) return;
    constant_ = Scratch<u8>(image.rowBytes(), 0);
    for (size_t i = 0; pixel && i < constant_.size(); i += image.pixelBytes())
      std::memcpy(&constant_[i], pixel, image.pixelBytes());
  }

  template <class T = u8>
  const T* at(int y) const {
    const int inside = borderIndex(y, image_.rows, border_);
    return inside < 0 ? reinterpret_cast<const T*>(constant_.data()) : image_.row<T>(inside);
  }

  // The rows from `first` on, each from its value number `offset` on.
  void list(int first, std::span<const u8*> rows, size_t offset = 0) const {
    for (const u8*& row : rows) row = at(first++) + offset * sizeOf(image_.depth);
  }

 private:
  Input image_;
  Border border_;
  Scratch<u8> constant_;
};

// A line holds the columns [left - before, right + after) of one row, which is all that the outputs
// [left, right) read. This fills in those that lie outside the image from those inside it.
class LinePadding {
 public:
  // Less than a whole row must be as wide as the window, and its border must not wrap.
  LinePadding(int cols, int channels, Reach reach, Border border, int left, int right)
      : channels_(channels) {
    const int start = left - reach.before();
    const int end = right + reach.after();
    length = static_cast<size_t>(end - start) * channels;
    rowOffset = static_cast<size_t>(std::max(start, 0)) * channels;
    lineOffset = static_cast<size_t>(std::max(-start, 0)) * channels;
    insideLength = static_cast<size_t>(std::min(end, cols)) * channels - rowOffset;
    copies_.reserve(length - insideLength);
    const auto add = [&](int x) {
      const int source = borderIndex(x, cols, border);
      for (int c = 0; c < channels; c++) {
        const int from = source < 0 ? -1 : (source - start) * channels + c;
        copies_.push_back({(x - start) * channels + c, from});
      }
    };
    for (int x = start; x < 0; x++) add(x);
    for (int x = cols; x < end; x++) add(x);
  }

  // `pixel` is the value of a constant border, or null for zeros.
  template <class T>
  void fill(T* line, const T* pixel = nullptr) const {
    for (const auto [to, from] : copies_)
      line[to] = from >= 0 ? line[from] : pixel ? pixel[to % channels_] : T{};
  }

  // Makes a line from a whole row of the image.
  template <class T>
  void copy(const T* row, T* line, const T* pixel = nullptr) const {
    std::memcpy(line + lineOffset, row + rowOffset, insideLength * sizeof(T));
    fill(line, pixel);
  }

  // All in values: the line's length, and the part of it that is inside the image.
  size_t length;
  size_t rowOffset;
  size_t lineOffset;
  size_t insideLength;

 private:
  struct Copy {
    int to;
    int from;
  };
  std::vector<Copy> copies_;
  int channels_;
};

// Values from one line to the next: each starts on a vector's boundary,
// and has room for whole vectors past its end.
template <class T>
size_t lineStride(size_t length) {
  return roundUp(length + 2 * kMaxVectorBytes / sizeof(T), kMaxVectorBytes / sizeof(T));
}

// Lines with their memory. Each may be read one pixel and some vectors past its end.
template <class T>
class PaddedLines : public LinePadding {
 public:
  PaddedLines(int count, int cols, int channels, Reach reach, Border border, int left, int right)
      : LinePadding(cols, channels, reach, border, left, right),
        stride(lineStride<T>(length + channels)),
        memory_(u64{stride} * count + kMaxVectorBytes),
        start_(memory_.data() + roundUp(lineOffset, kMaxVectorBytes) - lineOffset),
        tapsPerLine_(reach.size() + 1),
        taps_(u64{tapsPerLine_} * count) {
    const u8** tap = taps_.data();
    for (int line = 0; line < count; line++) {
      for (size_t i = 0; i < tapsPerLine_; i++)
        *tap++ = reinterpret_cast<const u8*>(start_ + line * stride + i * channels);
    }
  }

  PaddedLines(int count, const Input& image, Reach reach, Border border)
      : PaddedLines(count, image.cols, image.channels, reach, border, 0, image.cols) {}

  // Where to write `insideLength` values before calling `pad`. It is aligned for vectors.
  T* inside(int line = 0) const { return start_ + line * stride + lineOffset; }
  void pad(int line = 0, const T* pixel = nullptr) const { fill(start_ + line * stride, pixel); }

  // What each tap of the window reads for the first output.
  const u8* const* taps(int line = 0) const { return &taps_[line * tapsPerLine_]; }

  const size_t stride;

 private:
  Scratch<T> memory_;
  T* start_;
  size_t tapsPerLine_;
  Scratch<const u8*> taps_;
};

// The unsigned integer of the same size, for code that only moves values.
template <class T>
using BitsOf = std::conditional_t<
    sizeof(T) == 1, u8,
    std::conditional_t<sizeof(T) == 2, u16, std::conditional_t<sizeof(T) == 4, u32, u64>>>;

}  // namespace cv
