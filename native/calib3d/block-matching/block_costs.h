// The matching cost of semi-global matching: Birchfield and Tomasi's dissimilarity ("A pixel
// dissimilarity measure that is insensitive to image sampling", 1998) of the Sobel derivative, plus
// a quarter of that of the brightness, summed over a block.
#pragma once

#include "calib3d/block-matching/matches.h"
#include "runtime/parallel.h"

namespace cv {

// Rows of costs: `length` of them for each matched column.
struct CostRows {
  u16* data;
  size_t width;
  size_t length;
  int firstRow;

  u16* at(int y, int x) const { return data + ((y - firstRow) * width + x) * length; }
};

// Some rows of one image. Each channel gives two signals, its derivative and itself, and each
// signal three planes: its values, and the least and greatest that it takes within half a pixel.
class SampledRows {
 public:
  // Mirroring the right image puts rising disparities at rising addresses.
  SampledRows(const Input& image, int capacity, int cap, bool isMirrored)
      : image_(image),
        cap_(cap),
        isMirrored_(isMirrored),
        capacity_(capacity),
        pitch_(roundUp<size_t>(image.cols, kMaxVectorBytes) + 3 * kMaxVectorBytes),
        planes_(static_cast<u64>(capacity) * 6 * image.channels * pitch_, 0) {}

  size_t pitch() const { return pitch_; }
  u8* row(int y) const {
    return &planes_[y % capacity_ * 6 * image_.channels * pitch_ + kMaxVectorBytes];
  }

  // `slopes` is room for one row of the image.
  void read(int y, u8* slopes) const {
    cappedSobel(image_, std::max(y - 1, 0), y, std::min(y + 1, image_.rows - 1), cap_, slopes);
    withConstant<1, 3>(image_.channels, [&]<int kChannels>() {
      split<kChannels>(slopes, row(y));
      split<kChannels>(image_.row<u8>(y), row(y) + 3 * pitch_);
    });
    for (int signal = 0; signal < 2 * image_.channels; signal++)
      bound(row(y) + 3 * signal * pitch_);
  }

 private:
  template <int kChannels>
  void split(const u8* pixels, u8* to) const {
    const Tag<u8> d;
    forEachVector(d, image_.cols, [&](size_t x, auto lanes) CV_INLINE {
      hn::Vec<Tag<u8>> channels[kChannels];
      lanes.loadPixels(pixels + x * kChannels, channels);
      unrolled<kChannels>([&](size_t c) CV_INLINE {
        u8* const plane = to + 6 * c * pitch_;
        if (!isMirrored_) return hn::StoreU(channels[c], d, plane + x);
        hn::StoreU(hn::Reverse(d, channels[c]), d, plane + image_.cols - x - hn::Lanes(d));
      });
    });
  }

  void bound(u8* values) const {
    const Tag<u8> d;
    const int cols = image_.cols;
    // As in OpenCV, the outermost pixels of either signal count as flat.
    values[-1] = values[0] = values[cols - 1] = values[cols] = static_cast<u8>(cap_);
    for (int x = 0; x < cols; x += hn::Lanes(d)) {
      const auto own = hn::LoadU(d, values + x);
      const auto halfway = [&](const u8* neighbour) CV_INLINE {
        const auto other = hn::LoadU(d, neighbour);
        return hn::Add(hn::And(own, other), hn::ShiftRight<1>(hn::Xor(own, other)));
      };
      const auto before = halfway(values + x - 1);
      const auto after = halfway(values + x + 1);
      hn::StoreU(hn::Min(own, hn::Min(before, after)), d, values + pitch_ + x);
      hn::StoreU(hn::Max(own, hn::Max(before, after)), d, values + 2 * pitch_ + x);
    }
  }

  const Input image_;
  const int cap_;
  const bool isMirrored_;
  const int capacity_;
  const size_t pitch_;
  Scratch<u8> planes_;
};

// Makes the costs of a batch of rows, a tile of columns at a time. Blocks repeat the edges of the
// matched area, their sums saturate, and the lanes past the last disparity hold the largest cost.
class BlockCosts {
 public:
  static constexpr int kTileWidth = 64;

  // A thread's working memory.
  struct Workspace {
    explicit Workspace(const BlockCosts& costs)
        : rowSize((kTileWidth + 2 * costs.radius_) * costs.length),
          rows(static_cast<u64>(2 * costs.radius_ + 2) * rowSize) {}

    size_t rowSize;
    Scratch<u16> rows;  // the sums of a block's height of pixel costs, then a ring of those costs
  };

  BlockCosts(const Input& left, const Input& right, DisparityRange range, int blockSize, int cap,
             int batchRows)
      : firstColumn(std::max(range.max() + 1, 0)),
        width(left.cols + std::min(range.min, 0) - firstColumn),
        length(roundUp<size_t>(range.count, hn::Lanes(Tag<u16>()))),
        image_(left),
        range_(range),
        radius_(blockSize / 2),
        left_(left, batchRows + blockSize - 1, cap, false),
        right_(right, batchRows + blockSize - 1, cap, true),
        padding_(length, 0) {
    std::fill(&padding_[range.count], padding_.end(), UINT16_MAX);
  }

  // Readies the rows from `top` to `bottom` for `fill`.
  void prepare(int top, int bottom) {
    const int first = std::max(top - radius_, 0);
    const int last = std::min(bottom + radius_, image_.rows);
    parallelFor(last - first, 40.0 * image_.rowLength(), [&](int begin, int end) {
      const Scratch<u8> slopes(image_.rowLength());
      for (int y = first + begin; y < first + end; y++) {
        if (y >= heldFirst_ && y < heldLast_) continue;
        left_.read(y, slopes.data());
        right_.read(y, slopes.data());
      }
    });
    heldFirst_ = first;
    heldLast_ = last;
  }

  // Writes the costs of the matched columns from `begin` to `end`, at most a tile of them.
  void fill(int top, int bottom, int begin, int end, const Workspace& workspace,
            const CostRows& costs) const {
    const int side = 2 * radius_ + 1;
    u16* const sums = workspace.rows.data();
    std::fill_n(sums, workspace.rowSize, 0);
    for (int i = 0; i < bottom - top + side - 1; i++) {
      const int y = std::clamp(top - radius_ + i, 0, image_.rows - 1);
      u16* const ring = sums + (1 + i % side) * workspace.rowSize;
      if (i < side) std::fill_n(ring, workspace.rowSize, 0);
      if (image_.channels == 1) replaceRow<1>(y, begin - radius_, end + radius_, ring, sums);
      else replaceRow<3>(y, begin - radius_, end + radius_, ring, sums);
      if (i >= side - 1) sumAcross(sums, end - begin, costs.at(top + i - side + 1, begin));
    }
  }

  const int firstColumn;  // of those that have every disparity inside the right image
  const int width;
  const size_t length;

 private:
  // Puts the pixel costs of row `y` in place of those in `ring`, and updates `sums` to match.
  template <int kChannels>
  void replaceRow(int y, int begin, int end, u16* ring, u16* sums) const {
    const Tag<u8> d8;
    const Tag<u16> d;
    const size_t lanes = hn::Lanes(d);
    const size_t pitch = left_.pitch();
    const size_t count = length;
    const u8* const leftRow = left_.row(y) + firstColumn;
    const u8* const rightRow = right_.row(y) + image_.cols - 1 - firstColumn + range_.min;
    for (int column = begin; column < end; column++, ring += count, sums += count) {
      const int x = std::clamp(column, 0, width - 1);
      hn::Vec<Tag<u8>> own[6 * kChannels];
      unrolled<6 * kChannels>(
          [&](size_t plane) CV_INLINE { own[plane] = hn::Set(d8, leftRow[plane * pitch + x]); });
      const auto replace = [&](size_t i, auto cost) CV_INLINE {
        const auto change = hn::Sub(cost, hn::Load(d, ring + i));
        hn::Store(hn::Add(hn::Load(d, sums + i), change), d, sums + i);
        hn::Store(cost, d, ring + i);
      };
      for (size_t i = 0; i < count; i += 2 * lanes) {
        const auto dissimilarity = [&](size_t plane) CV_INLINE {
          const auto other = [&](size_t k) CV_INLINE {
            return hn::LoadU(d8, rightRow - x + (plane + k) * pitch + i);
          };
          const auto outside = [](auto value, auto low, auto high) CV_INLINE {
            return hn::Or(hn::SaturatedSub(value, high), hn::SaturatedSub(low, value));
          };
          return hn::Min(outside(own[plane], other(1), other(2)),
                         outside(other(0), own[plane + 1], own[plane + 2]));
        };
        auto lower = hn::Zero(d);
        auto upper = hn::Zero(d);
        unrolled<kChannels>([&](size_t c) CV_INLINE {
          const auto cost =
              hn::SaturatedAdd(dissimilarity(6 * c), hn::ShiftRight<2>(dissimilarity(6 * c + 3)));
          lower = hn::Add(lower, hn::PromoteLowerTo(d, cost));
          upper = hn::Add(upper, hn::PromoteUpperTo(d, cost));
        });
        replace(i, lower);
        if (i + lanes < count) replace(i + lanes, upper);
      }
    }
  }

  void sumAcross(const u16* sums, int columns, u16* to) const {
    const Tag<u16> d;
    const size_t count = length;
    const size_t reach = 2 * radius_ * count;
    const u16* const padding = padding_.data();
    for (int x = 0; x < columns; x++, sums += count, to += count) {
      for (size_t i = 0; i < count; i += hn::Lanes(d)) {
        auto sum = hn::Or(hn::Load(d, sums + i), hn::Load(d, padding + i));
        for (size_t j = count; j < reach; j += 2 * count) {
          const u16* const pair = sums + i + j;
          sum =
              hn::SaturatedAdd(sum, hn::SaturatedAdd(hn::Load(d, pair), hn::Load(d, pair + count)));
        }
        hn::Store(sum, d, to + i);
      }
    }
  }

  const Input image_;
  const DisparityRange range_;
  const int radius_;
  const SampledRows left_;
  const SampledRows right_;
  Scratch<u16> padding_;
  int heldFirst_ = 0;
  int heldLast_ = 0;
};

}  // namespace cv
