// What every neighbourhood filter needs: its window, and the pixels beyond the image's edges.
#pragma once

#include <vector>

#include "runtime/border.h"
#include "runtime/matrix.h"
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

// Refuses an image whose padded rows and columns could not be counted in an int.
inline void requireFilterable(const Input& src) {
  constexpr u64 kMost = std::numeric_limits<int>::max() - 4 * Reach::kMaxSize;
  require(!src.empty(), "src must not be empty");
  require((u64{2} * Reach::kMaxSize + src.cols) * src.channels < kMost && u64(src.rows) < kMost,
          "src is too large");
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

 private:
  Input image_;
  Border border_;
  Scratch<u8> constant_;
};

// A line holds the columns [left - before, right + after) of one row, which is all that the outputs
// [left, right) read. This fills in those that lie outside the image from those inside it.
class LinePadding {
 public:
  LinePadding(int cols, int channels, Reach reach, Border border)
      : LinePadding(cols, channels, reach, border, 0, cols) {}

  // A part of the row must be as wide as the window, and its border must not wrap.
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

}  // namespace cv
