// Block matching by sums of absolute differences: Konolige, "Small vision systems", 1997.
// Lanes run over disparities, from the largest down, so that the right image is read forwards.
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

// Slides a window down and along the image. Sum must hold the cost of a whole window.
template <class Sum>
class BlockMatcher {
 public:
  BlockMatcher(const Search& search, int firstRow)
      : search_(search),
        side_(2 * search.radius + 1),
        span_(search.end - search.begin + side_ - 1),
        length_(roundUp<size_t>(search.range.count, hn::Lanes(Tag<u16>()))),
        columns_(static_cast<u64>(span_ + 1) * length_, 0),
        textures_(span_ + 1, 0),
        window_(length_),
        padding_(length_, 0),
        entering_(search),
        leaving_(search) {
    std::fill(&padding_[search.range.count], padding_.end(), std::numeric_limits<Sum>::max());
    for (int y = firstRow - search.radius; y < firstRow + search.radius; y++) {
      entering_.read(search, y);
      for (int i = 1; i <= span_; i++) lowerColumn(i);
    }
  }

  // Matches the next row, which is `y`, and calls `found(x, disparity, cost)` for each match.
  void matchRow(int y, auto&& found) {
    entering_.read(search_, y + search_.radius);
    std::fill(window_.begin(), window_.end(), 0);
    int texture = 0;
    for (int i = 1; i <= span_; i++) {
      lowerColumn(i);
      const int dropped = std::max(i - side_, 0);
      const auto least = slideWindow(column(i), column(dropped));
      texture += textures_[i] - textures_[dropped];
      if (i < side_ || texture < search_.textureThreshold) continue;

      const int count = search_.range.count;
      const int best = firstIndexOf(window_.data(), length_, least);
      const i64 cost = window_[best];
      const int ratio = search_.uniquenessRatio;
      const i64 bound = ratio > 0 ? cost + cost * ratio / 100 + 1 : 0;
      if (hasRival(window_.data(), count, length_, best, bound)) continue;
      found(search_.begin + i - side_, refine(best), static_cast<u32>(cost));
    }
    leaving_.read(search_, y - search_.radius);
  }

 private:
  // A row of each image, with room to read whole vectors. Until it is read it adds nothing.
  struct Rows {
    explicit Rows(const Search& search)
        : left(search.left.cols, search.cap),
          right(search.left.cols + kMaxVectorBytes, search.cap) {}

    void read(const Search& search, int y) {
      std::memcpy(left.data(), search.left.row<u8>(y), left.size());
      std::memcpy(right.data(), search.right.row<u8>(y), left.size());
    }

    Scratch<u8> left;
    Scratch<u8> right;
  };

  // Column 0 stays empty, and stands for those before the first.
  u16* column(int i) const { return &columns_[i * length_]; }

  HWY_INLINE void lowerColumn(int i) {
    const Tag<u8> d8;
    const Tag<i16> d;
    const size_t lanes = hn::Lanes(d);
    const size_t length = length_;
    const int cols = search_.left.cols;
    const int x = search_.begin - search_.radius + i - 1;
    const int leftX = std::clamp(x, 0, cols - 1);
    const int rightX = std::clamp(x - search_.range.max(), 0, cols - search_.range.count);
    const u8 entering = entering_.left[leftX];
    const u8 leaving = leaving_.left[leftX];
    textures_[i] += std::abs(entering - search_.cap) - std::abs(leaving - search_.cap);

    const u8* const enteringRight = &entering_.right[rightX];
    const u8* const leavingRight = &leaving_.right[rightX];
    i16* const sums = reinterpret_cast<i16*>(column(i));
    for (size_t j = 0; j < length; j += 2 * lanes) {
      // Pre-filtered values are below 128, so the change fits a signed byte.
      const auto change = hn::BitCast(
          Tag<i8>(), hn::Sub(hn::AbsDiff(hn::Set(d8, entering), hn::LoadU(d8, enteringRight + j)),
                             hn::AbsDiff(hn::Set(d8, leaving), hn::LoadU(d8, leavingRight + j))));
      hn::Store(hn::Add(hn::Load(d, sums + j), hn::PromoteLowerTo(d, change)), d, sums + j);
      if (j + lanes == length) break;
      i16* const upper = sums + j + lanes;
      hn::Store(hn::Add(hn::Load(d, upper), hn::PromoteUpperTo(d, change)), d, upper);
    }
  }

  // Returns the least cost, in every lane.
  HWY_INLINE auto slideWindow(const u16* added, const u16* dropped) {
    const Tag<Sum> d;
    const Lanes<true> whole{};
    Sum* const window = window_.data();
    const Sum* const padding = padding_.data();
    auto least = hn::Set(d, std::numeric_limits<Sum>::max());
    for (size_t j = 0, length = length_; j < length; j += hn::Lanes(d)) {
      const auto change = hn::Sub(whole.load(d, added + j), whole.load(d, dropped + j));
      const auto sum = hn::Or(hn::Add(hn::Load(d, window + j), change), hn::Load(d, padding + j));
      hn::Store(sum, d, window + j);
      least = hn::Min(least, sum);
    }
    return hn::MinOfLanes(d, least);
  }

  // The disparity at which two lines of opposite slope through the three best costs meet.
  HWY_INLINE int refine(int best) const {
    using Wide = std::conditional_t<sizeof(Sum) == 2, i32, i64>;
    Wide position = (search_.range.max() - best) * 256;
    if (best > 0 && best + 1 < search_.range.count) {
      const Wide smaller = window_[best + 1];
      const Wide larger = window_[best - 1];
      position += (smaller - larger) * 128 / (std::max(smaller, larger) - window_[best]);
    }
    return static_cast<int>((position + 15) >> 4);
  }

  const Search search_;
  const int side_;
  const int span_;  // columns that some window covers
  const size_t length_;
  Scratch<u16> columns_;   // the costs of each column of a window's height
  Scratch<int> textures_;  // and its texture
  Scratch<Sum> window_;
  Scratch<Sum> padding_;  // all ones in the lanes past the last disparity
  Rows entering_;
  Rows leaving_;
};

template <class Sum>
void matchRows(const Search& search, int disp12MaxDiff, int begin, int end, const Output& dst) {
  BlockMatcher<Sum> matcher(search, begin);
  CrossCheck check(dst.cols, disp12MaxDiff);
  const bool isChecked = disp12MaxDiff >= 0;
  for (int y = begin; y < end; y++) {
    i16* const row = dst.row<i16>(y);
    if (isChecked) check.reset();
    matcher.matchRow(y, [&](int x, int disparity, u32 cost) CV_INLINE {
      row[x] = static_cast<i16>(disparity);
      if (!isChecked || x <= search.range.max()) return;
      check.claim(x - ((disparity + kSubpixels / 2) >> kSubpixelBits), cost, disparity);
    });
    for (int x = search.begin; isChecked && x < search.end; x++) {
      const int disparity = row[x];
      if (check.contradicts(x - (disparity >> kSubpixelBits), disparity) &&
          check.contradicts(x - ((disparity + kSubpixels - 1) >> kSubpixelBits), disparity)) {
        row[x] = search.range.unmatched();
      }
    }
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
  const auto match = isShort ? matchRows<u16> : matchRows<u32>;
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
