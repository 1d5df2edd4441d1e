// Block matching by sums of absolute differences: Konolige, "Small vision systems", 1997.
// Lanes run over disparities, from the largest down, so that the right image is read forwards.
#include <numeric>

#include "calib3d/block-matching/matches.h"
#include "calib3d/disparity/bands.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Search {
  Input left;
  Input right;
  DisparityRange range;
  int radius;
  int cap;
  int textureThreshold;
  int uniquenessRatio;
  int begin;  // the columns to match
  int end;
};

// The costs and textures of columns as high as the window, as it moves down the image. Column 0
// stays empty, and stands for those before the first.
class Columns {
 public:
  Columns(const Search& search, int firstRow)
      : count(search.end - search.begin + 2 * search.radius),
        length(roundUp<size_t>(search.range.count, hn::Lanes(Tag<u16>()))),
        search_(search),
        costs_(static_cast<u64>(count + 1) * length, 0),
        textures_(count + 1, 0),
        rightStarts_(count + 1),
        entering_(search, count),
        leaving_(search, count) {
    const int last = search.left.cols - search.range.count;
    for (int i = 1; i <= count; i++) {
      rightStarts_[i] =
          std::clamp(search.begin - search.radius + i - 1 - search.range.max(), 0, last);
    }
    for (int y = firstRow - search.radius; y < firstRow + search.radius; y++) {
      entering_.read(search, y);
      lower(1, count + 1);
    }
  }

  // Makes `lower` centre the columns on row `y`, which follows the last.
  void moveTo(int y, bool isFirst) {
    entering_.read(search_, y + search_.radius);
    if (!isFirst) leaving_.read(search_, y - search_.radius - 1);
  }

  void lower(int begin, int end) const {
    const Tag<u8> d8;
    const Tag<i16> d;
    const size_t lanes = hn::Lanes(d);
    const size_t size = length;
    const u8* const left[] = {entering_.left.data(), leaving_.left.data()};
    const u8* const right[] = {entering_.right.data(), leaving_.right.data()};
    const int* const rightStarts = rightStarts_.data();
    const auto flat = hn::Set(d, search_.cap);
    forEachVector(d, end - begin, [&](size_t j, auto part) CV_INLINE {
      const auto texture = [&](int row) CV_INLINE {
        return hn::AbsDiff(part.load(d, left[row] + begin + j), flat);
      };
      i16* const sums = &textures_[begin + j];
      part.store(hn::Add(part.load(d, sums), hn::Sub(texture(0), texture(1))), sums);
    });
    for (size_t j = 0; j < size; j += 2 * lanes) {
      i16* sums = reinterpret_cast<i16*>(costs(begin)) + j;
      for (int i = begin; i < end; i++, sums += size) {
        const auto difference = [&](int row) CV_INLINE {
          return hn::AbsDiff(hn::Set(d8, left[row][i]),
                             hn::LoadU(d8, right[row] + rightStarts[i] + j));
        };
        // Pre-filtered values are below 128, so the change fits a signed byte.
        const auto change = hn::BitCast(Tag<i8>(), hn::Sub(difference(0), difference(1)));
        hn::Store(hn::Add(hn::Load(d, sums), hn::PromoteLowerTo(d, change)), d, sums);
        if (j + lanes == size) continue;
        hn::Store(hn::Add(hn::Load(d, sums + lanes), hn::PromoteUpperTo(d, change)), d,
                  sums + lanes);
      }
    }
  }

  u16* costs(int i) const { return &costs_[i * length]; }
  const i16* textures() const { return textures_.data(); }

  const int count;
  const size_t length;

 private:
  // A row of each image: the left by column, and the right with room to read whole vectors. Until
  // it is read, it adds nothing.
  struct Rows {
    Rows(const Search& search, int columns)
        : left(columns + 1, search.cap), right(search.right.cols + kMaxVectorBytes, search.cap) {}

    void read(const Search& search, int y) {
      const int cols = search.left.cols;
      const u8* const row = search.left.row<u8>(y);
      const int origin = search.begin - search.radius - 1;
      const int first = std::max(origin, 0);
      const int last = std::min(search.end + search.radius, cols);
      std::fill_n(left.begin(), first - origin, row[0]);
      std::fill(std::copy(row + first, row + last, &left[first - origin]), left.end(),
                row[cols - 1]);
      std::memcpy(right.data(), search.right.row<u8>(y), cols);
    }

    Scratch<u8> left;
    Scratch<u8> right;
  };

  const Search search_;
  Scratch<u16> costs_;
  Scratch<i16> textures_;
  Scratch<int> rightStarts_;  // where each column's largest disparity lies in the right image
  Rows entering_;
  Rows leaving_;
};

// Slides a window along the columns. Sum must hold the cost of a whole window.
template <class Sum>
class BlockMatcher {
 public:
  BlockMatcher(const Search& search, int firstRow)
      : search_(search),
        firstRow_(firstRow),
        columns_(search, firstRow),
        windows_(kGroup * columns_.length),
        running_(columns_.length),
        padding_(columns_.length, 0) {
    std::fill(&padding_[search.range.count], padding_.end(), std::numeric_limits<Sum>::max());
  }

  // Matches the next row, which is `y`. A pixel without a match has a cost of -1.
  void matchRow(int y, i16* disparities, i32* costs) {
    const Tag<i32> d;
    const Search search = search_;
    const int side = 2 * search.radius + 1;
    const i16* const textures = columns_.textures();
    columns_.moveTo(y, y == firstRow_);
    columns_.lower(1, side);
    startRow(side);
    int texture = std::accumulate(textures, textures + side, 0);
    const u64 ratio = search.uniquenessRatio;
    const auto rivalBound = [&](u64 cost) CV_INLINE { return cost + cost * ratio / 100 + 1; };
    for (int first = 0; first < search.end - search.begin; first += kGroup) {
      const int pixels = std::min(kGroup, search.end - search.begin - first);
      columns_.lower(first + side, first + side + pixels);
      HWY_ALIGN i32 windowTextures[kGroup] = {};
      for (int i = 0; i < pixels; i++) {
        windowTextures[i] = texture += textures[first + i + side] - textures[first + i];
      }
      slide(columns_.costs(first + side), columns_.costs(first), pixels);
      const auto write = [&](size_t i, auto lanes, const Matches& matches) CV_INLINE {
        const auto isTextured =
            hn::Ge(hn::Load(d, windowTextures + i), hn::Set(d, search.textureThreshold));
        const auto isMatched = hn::And(matches.isUnique, isTextured);
        const Ints unmatched = hn::Set(d, search.range.unmatched());
        const size_t x = search.begin + first + i;
        lanes.store(hn::IfThenElse(isMatched, refine(search.range.max(), matches), unmatched),
                    disparities + x);
        lanes.store(hn::IfThenElse(isMatched, matches.cost, hn::Set(d, -1)), costs + x);
      };
      forEachMatch(windows_.data(), search.range.count, columns_.length, pixels, ratio > 0,
                   rivalBound, write);
    }
  }

 private:
  static constexpr int kGroup = Winners<Sum>::kGroup;

  void startRow(int side) {
    const Tag<Sum> d;
    for (size_t j = 0; j < columns_.length; j += hn::Lanes(d)) {
      auto sum = hn::Zero(d);
      for (int i = 1; i < side; i++)
        sum = hn::Add(sum, Lanes<true>{}.load(d, columns_.costs(i) + j));
      hn::Store(sum, d, &running_[j]);
    }
  }

  void slide(const u16* added, const u16* dropped, int pixels) {
    const Tag<Sum> d;
    const Lanes<true> whole{};
    const size_t length = columns_.length;
    Sum* const windows = windows_.data();
    for (size_t j = 0; j < length; j += hn::Lanes(d)) {
      const auto padding = hn::Load(d, &padding_[j]);
      auto sum = hn::Load(d, &running_[j]);
      for (size_t i = j; i < pixels * length; i += length) {
        sum = hn::Add(sum, hn::Sub(whole.load(d, added + i), whole.load(d, dropped + i)));
        hn::Store(hn::Max(sum, padding), d, windows + i);
      }
      hn::Store(sum, d, &running_[j]);
    }
  }

  // The disparity at which two lines of opposite slope through the three best costs meet. The cost
  // before the first best one is above it, so the slope is never zero.
  static HWY_INLINE Ints refine(int maxDisparity, const Matches& matches) {
    const Tag<i32> d;
    const Ints slope = hn::Sub(hn::Max(matches.before, matches.after), matches.cost);
    const Ints offset =
        divideLanes(hn::ShiftLeft<7>(hn::Sub(matches.after, matches.before)), slope);
    const Ints whole = hn::Sub(hn::Set(d, maxDisparity), matches.index);
    return hn::ShiftRight<4>(hn::Add(hn::ShiftLeft<8>(whole), hn::Add(offset, hn::Set(d, 15))));
  }

  const Search search_;
  const int firstRow_;
  Columns columns_;
  Scratch<Sum> windows_;  // the costs of a group of pixels
  Scratch<Sum> running_;  // those of the last pixel before it
  Scratch<Sum> padding_;  // the largest Sum in the lanes past the last disparity
};

template <class Sum>
void matchRows(const Search& search, int disp12MaxDiff, int begin, int end, const Output& dst) {
  BlockMatcher<Sum> matcher(search, begin);
  CrossCheck check(dst.cols, disp12MaxDiff, false);
  const Scratch<i32> costs(dst.cols);
  for (int y = begin; y < end; y++) {
    i16* const row = dst.row<i16>(y);
    matcher.matchRow(y, row, costs.data());
    if (disp12MaxDiff < 0) continue;
    check.reset();
    check.claim(std::max(search.range.max() + 1, 0), search.end, row, costs.data());
    check.dropDisputed(search.begin, search.end, false, search.range.unmatched(), row);
  }
}

// Matches pre-filtered images inside `region` (left, top, right, bottom), and marks the rest as
// unmatched. Of equal costs, the largest disparity wins. `maxBands` bounds the memory, not the
// result.
void stereoBlockMatch(Input left, Input right, Output disparity, int minDisparity,
                      int numDisparities, int blockSize, int cap, int textureThreshold,
                      int uniquenessRatio, int disp12MaxDiff, Numbers region, int maxBands) {
  require(left.is<u8>(1) && sameSizeAndType(left, right), "left and right must be grey and alike");
  require(disparity.is<i16>(1) && sameSize(left, disparity), "disparity must match the images");
  require(blockSize % 2 == 1 && blockSize <= 255, "blockSize is out of range");
  require(cap >= 1 && cap <= 63 && region.size() == 4, "cap or region is out of range");
  require(uniquenessRatio >= 0, "uniquenessRatio is out of range");
  const DisparityRange range(minDisparity, numDisparities);
  range.clear(disparity);

  const int radius = blockSize / 2;
  const int firstColumn = std::max(range.max(), 0);
  const int lastColumn = left.cols + std::min(range.min, 0);
  const int x0 = std::max(saturate<int>(region[0]), firstColumn);
  const int y0 = std::max(saturate<int>(region[1]), radius);
  const int x1 = std::min(saturate<int>(region[2]), lastColumn);
  const int y1 = std::min(saturate<int>(region[3]), left.rows - radius);
  if (x0 >= x1 || y0 >= y1) return;

  // Matches outside the region take part in the left-right check too.
  const int begin = disp12MaxDiff >= 0 ? firstColumn : x0;
  const int end = disp12MaxDiff >= 0 ? lastColumn : x1;
  const Search search{left,  right, range, radius, cap, textureThreshold, uniquenessRatio,
                      begin, end};
  const bool isShort = 2 * cap * blockSize * blockSize < UINT16_MAX;
  const auto match = isShort ? matchRows<u16> : matchRows<i32>;
  const f64 work = 8.0 * (end - begin) * (range.count + 32);
  // A band starts by summing a window's height of rows, so it should be taller than that.
  forEachBand(y1 - y0, 2 * blockSize, work, maxBands, [&](int top, int bottom) {
    match(search, disp12MaxDiff, y0 + top, y0 + bottom, disparity);
    for (int y = y0 + top; y < y0 + bottom; y++) {
      i16* const row = disparity.row<i16>(y);
      std::fill(row + begin, row + x0, range.unmatched());
      std::fill(row + x1, row + end, range.unmatched());
    }
  });
}

CV_KERNEL(stereoBlockMatch);

}  // namespace
}  // namespace cv
