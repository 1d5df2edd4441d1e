// Surrounding an image with a border.
#include "core/layout/pixels.h"
#include "runtime/blocks.h"
#include "runtime/border.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

// The border on one side of a row. Every mode is periodic, so it is a few stretches of the row,
// forwards or backwards, and then repetitions of them.
class Margin {
 public:
  // `start` is the position of its first pixel, counted from that of the row.
  Margin(int start, int width, const Input& src, Border border)
      : bytes_(src.pixelBytes()), width_(width), mirror_(bytes_) {
    i64 period = 1;
    if (border == Border::Wrap) period = src.cols;
    if (border == Border::Reflect) period = 2 * i64{src.cols};
    if (border == Border::Reflect101) period = std::max<i64>(2 * i64{src.cols} - 2, 1);
    period_ = static_cast<int>(std::min<i64>(period, width));
    for (int x = 0; x < period_; x += stretches_.back().length) {
      const int index = borderIndex(i64{start} + x, src.cols, border);
      const int direction = borderIndex(i64{start} + x + 1, src.cols, border) - index;
      const int available = direction == 1 ? src.cols - index : direction == -1 ? index + 1 : 1;
      const int length = std::min(available, period_ - x);
      stretches_.push_back({direction == -1 ? index + 1 - length : index, length, direction == -1});
    }
  }

  void write(const u8* row, u8* to) const {
    u8* next = to;
    for (const auto& [first, length, backwards] : stretches_) {
      if (backwards) mirror_(row + first * bytes_, next, length);
      else copyPixel(next, row + first * bytes_, length * bytes_);
      next += length * bytes_;
    }
    extendPattern(to, period_ * bytes_, width_ * bytes_);
  }

 private:
  struct Stretch {
    int first;
    int length;
    bool backwards;
  };

  size_t bytes_;
  int width_;
  int period_;
  Mirror mirror_;
  std::vector<Stretch> stretches_;
};

// Calls `write(from, to)` for each row of dst, where `from` is the row of src that it extends, or
// null in a constant border.
void forEachRow(const Input& src, const Output& dst, int top, Border border, auto&& write) {
  parallelFor(dst.rows, 2.0 * dst.rowBytes(), [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      const int index = src.empty() ? -1 : borderIndex(y - top, src.rows, border);
      write(index < 0 ? nullptr : src.row<u8>(index), dst.row<u8>(y));
    }
  });
}

void copyMakeBorder(Input src, Output dst, int top, int left, int mode, Numbers value) {
  const Border border = toBorder(mode);
  const bool fits =
      top >= 0 && left >= 0 && top <= dst.rows - src.rows && left <= dst.cols - src.cols;
  require(sameType(src, dst) && fits, "dst must hold src and its border");
  if (dst.empty()) return;
  const int right = dst.cols - src.cols - left;
  const size_t start = left * src.pixelBytes();
  const size_t end = start + src.rowBytes();

  if (border == Border::Constant) {
    require(std::ssize(value) == src.channels, "one value for each channel");
    const Scratch<u8> blank(dst.rowBytes());
    fillPixels(blank.data(), dst.cols, value, dst.depth);
    forEachRow(src, dst, top, border, [&](const u8* from, u8* to) {
      std::memcpy(to, blank.data(), from ? start : blank.size());
      if (!from) return;
      std::memcpy(to + start, from, end - start);
      std::memcpy(to + end, blank.data(), blank.size() - end);
    });
    return;
  }

  require(!src.empty() && border != Border::Transparent, "there is nothing to make a border of");
  const Margin before(-left, left, src, border);
  const Margin after(src.cols, right, src, border);
  forEachRow(src, dst, top, border, [&](const u8* from, u8* to) {
    before.write(from, to);
    std::memcpy(to + start, from, end - start);
    after.write(from, to + end);
  });
}

CV_KERNEL(copyMakeBorder);

}  // namespace
}  // namespace cv
