// The FAST segment test (Rosten and Drummond, "Machine learning for high-speed corner detection",
// 2006): a corner has an arc of more than half the circle around it that is all brighter, or all
// darker, than it by more than a threshold. Minima and maxima give the test and its score at once,
// for a whole vector of pixels and with no branch on any one of them.
#pragma once

#include <array>
#include <vector>

#include "runtime/mask_bits.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace cv::fast {

struct Corner {
  int x;
  int y;
  f32 response;
};

// The largest circle's radius. As in OpenCV, no pattern looks nearer to the edge than this.
constexpr int kRadius = 3;

// Offsets of the N pixels of a circle, in order around it.
template <int N>
std::array<ptrdiff_t, N> circleOffsets(ptrdiff_t step) {
  constexpr int kQuarters[3][4][2] = {
      {{0, 1}, {1, 1}}, {{0, 2}, {1, 2}, {2, 1}}, {{0, 3}, {1, 3}, {2, 2}, {3, 1}}};
  std::array<ptrdiff_t, N> offsets;
  for (int i = 0; i < N / 4; i++) {
    int x = kQuarters[N / 4 - 2][i][0], y = kQuarters[N / 4 - 2][i][1];
    for (int turn = 0; turn < 4; turn++, x = std::exchange(y, -x))
      offsets[turn * N / 4 + i] = y * step + x;
  }
  return offsets;
}

// With (Min, Max), the darkest pixel of the brightest arc; with (Max, Min), the reverse. The arcs
// that start at 2i and 2i + 1 share all but one pixel each.
template <class V, size_t N>
HWY_INLINE V bestArc(const V (&circle)[N], auto within, auto among) {
  constexpr size_t kHalf = N / 2;
  V two[kHalf], four[kHalf], best;
  unrolled<kHalf>([&](size_t i)
                      CV_INLINE { two[i] = within(circle[2 * i + 1], circle[(2 * i + 2) % N]); });
  unrolled<kHalf>([&](size_t i) CV_INLINE { four[i] = within(two[i], two[(i + 1) % kHalf]); });
  unrolled<kHalf>([&](size_t i) CV_INLINE {
    V shared = four[i];
    if constexpr (N > 8) shared = within(shared, (N == 16 ? four : two)[(i + 2) % kHalf]);
    const V arc = within(shared, among(circle[2 * i], circle[(2 * i + kHalf + 1) % N]));
    best = i == 0 ? arc : among(best, arc);
  });
  return best;
}

// Writes by how much the best arc differs from each pixel, or 0 where that is not above
// `threshold`.
template <int N>
void scoreRow(const u8* pixels, ptrdiff_t step, size_t count, u8 threshold, u8* strengths) {
  const Tag<u8> d;
  using V = hn::Vec<Tag<u8>>;
  const auto offsets = circleOffsets<N>(step);
  const V limit = hn::Set(d, threshold);
  const auto min = [](V a, V b) CV_INLINE { return hn::Min(a, b); };
  const auto max = [](V a, V b) CV_INLINE { return hn::Max(a, b); };
  const auto score = [&](size_t x, auto lanes) CV_INLINE {
    const auto at = [&](size_t i) CV_INLINE { return lanes.load(d, pixels + x + offsets[i]); };
    const V centre = lanes.load(d, pixels + x);
    // Every arc holds one of each pair of opposite pixels, which rules most vectors out early.
    const V south = at(0), east = at(N / 4), north = at(N / 2), west = at(3 * N / 4);
    const V brighter = hn::SaturatedSub(min(max(south, north), max(east, west)), centre);
    const V darker = hn::SaturatedSub(centre, max(min(south, north), min(east, west)));
    V strength = hn::Zero(d);
    if (!hn::AllFalse(d, hn::Gt(max(brighter, darker), limit))) {
      V circle[N];
      unrolled<N>([&](size_t i) CV_INLINE { circle[i] = at(i); });
      strength = max(hn::SaturatedSub(bestArc(circle, min, max), centre),
                     hn::SaturatedSub(centre, bestArc(circle, max, min)));
      strength = hn::IfThenElseZero(hn::Gt(strength, limit), strength);
    }
    lanes.store(strength, strengths + x);
  };
  // The last vector overlaps the one before it, since 17 partial loads are slow without masks.
  const size_t width = hn::Lanes(d);
  if (count < width) return score(0, Lanes<false>{count});
  for (size_t x = 0; x < count; x += width) score(std::min(x, count - width), Lanes<true>{width});
}

struct Search {
  int threshold;
  bool suppress;  // keep only corners that are stronger than their eight neighbours
  int margin;     // keep only corners at least this far from the edge
};

// Appends the corners of rows [begin, end), which lie within the margin.
template <int N>
void searchRows(const Input& image, const Input& mask, Search search, int begin, int end,
                std::vector<Corner>& found) {
  const Tag<u8> d;
  // Strengths are needed one pixel beyond the margin, as far as the circle fits.
  const int first = std::max(search.margin - 1, kRadius);
  const size_t stride = roundUp<size_t>(image.cols, kMaxVectorBytes) + kMaxVectorBytes;
  const Scratch<u8> ring(3 * u64{stride}, 0);
  const auto strengthsOf = [&](int y) { return &ring[y % 3 * stride]; };
  const auto scoreInto = [&](int y) {
    if (y < kRadius || y >= image.rows - kRadius) std::fill_n(strengthsOf(y), stride, 0);
    else
      scoreRow<N>(image.row<u8>(y) + first, image.step, image.cols - 2 * first, search.threshold,
                  strengthsOf(y) + first);
  };

  scoreInto(begin - 1);
  scoreInto(begin);
  const int last = image.cols - search.margin;
  for (int y = begin; y < end; y++) {
    scoreInto(y + 1);
    const u8 *above = strengthsOf(y - 1), *row = strengthsOf(y), *below = strengthsOf(y + 1);
    for (int x = search.margin; x < last; x += hn::Lanes(d)) {
      const auto at = [&](const u8* line, int dx) CV_INLINE { return hn::LoadU(d, line + x + dx); };
      const auto around = [&](const u8* line)
                              CV_INLINE { return hn::Max(at(line, -1), at(line, 1)); };
      auto rival = hn::Zero(d);
      if (search.suppress) {
        // The response is the strength less one, and a response of 0 never counts as a peak.
        rival = hn::Max(
            hn::Max(hn::Max(around(above), at(above, 0)), hn::Max(around(below), at(below, 0))),
            hn::Max(around(row), hn::Set(d, 1)));
      }
      forEachTrue(d, hn::Gt(at(row, 0), rival), [&](int lane) {
        const int column = x + lane;
        if (column >= last || (!mask.empty() && !mask.row<u8>(y)[column])) return;
        found.push_back({column, y, search.suppress ? row[column] - 1.0f : 0.0f});
      });
    }
  }
}

// The corners of a grey image, row by row. N is the number of pixels in the circle.
template <int N>
std::vector<Corner> findCorners(const Input& image, const Input& mask, Search search) {
  require(image.is<u8>(1) && masks(mask, image), "the image and mask must be grey and of one size");
  search.threshold = std::clamp(search.threshold, 0, 255);
  search.margin = std::max(search.margin, kRadius);
  if (std::min(image.rows, image.cols) <= 2 * i64{search.margin}) return {};

  constexpr int kBandRows = 48;
  constexpr f64 kWorkPerPixel = 24;
  const int rows = image.rows - 2 * search.margin;
  const int count = threadCount() == 1 ? 1 : divideUp(rows, kBandRows);
  std::vector<std::vector<Corner>> bands(count);
  const auto edge = [&](int band) {
    return search.margin + static_cast<int>(i64{rows} * band / count);
  };
  parallelTasks(count, kWorkPerPixel * image.total(), [&](int band) {
    searchRows<N>(image, mask, search, edge(band), edge(band + 1), bands[band]);
  });
  for (int band = 1; band < count; band++)
    bands[0].insert(bands[0].end(), bands[band].begin(), bands[band].end());
  return std::move(bands[0]);
}

}  // namespace cv::fast
