// Forssén, "Maximally stable colour regions for recognition and matching", 2007. Neighbours are
// joined in the order of their distance in colour, and a region is kept where it grows slowest.
#include <hwy/cache_control.h>

#include <bit>
#include <numeric>

#include "features2d/mser/regions.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {
namespace {

using mser::Region;

template <int kChannels>
void chiSquared(const u8* first, const u8* second, size_t count, f32* distances) {
  const Tag<f32> d;
  forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
    hn::Vec<Tag<f32>> a[kChannels], b[kChannels], total = hn::Zero(d);
    lanes.loadPixels(first + kChannels * x, a);
    lanes.loadPixels(second + kChannels * x, b);
    unrolled<3>([&](size_t c) CV_INLINE {
      const auto gap = hn::Sub(a[c], b[c]);
      const auto sum = hn::Max(hn::Add(a[c], b[c]), hn::Set(d, 1));
      total = hn::Add(total, hn::Div(hn::Mul(gap, gap), sum));
    });
    lanes.store(total, distances + x);
  });
}

bool areEdges(const auto& across, const auto& down) {
  return across.template is<f32>(1) && down.template is<f32>(1) && !across.empty() &&
         !down.empty() && across.rows - 1 == down.rows && across.cols == down.cols - 1;
}

// The distance in colour from each pixel to the next one across, and to the next one down.
void colourDistances(Input image, Output across, Output down) {
  require(image.depth == Depth::U8 && areEdges(across, down) && image.rows == across.rows &&
              image.cols == down.cols,
          "the distances do not fit the image");
  withConstant<3, 4>(image.channels, [&]<int kChannels>() {
    parallelFor(image.rows, 100.0 * image.cols, [&](int begin, int end) {
      for (int y = begin; y < end; y++) {
        const u8* const row = image.row<u8>(y);
        chiSquared<kChannels>(row, row + kChannels, across.cols, across.row<f32>(y));
        if (y < down.rows)
          chiSquared<kChannels>(row, image.row<u8>(y + 1), down.cols, down.row<f32>(y));
      }
    });
  });
}

struct Edge {
  f32 distance;
  u32 place;  // twice its first pixel, and one more if it leads down
};

// The edges between pixels of the mask, shortest first.
class SortedEdges {
 public:
  SortedEdges(const Input& across, const Input& down, const Input& mask)
      : edges_(across.total() + down.total()) {
    f64 total = 0;
    for (int y = 0; y < across.rows; y++) {
      for (int x = 0; x < down.cols; x++) {
        const auto add = [&](const Input& distances, int isDown) CV_INLINE {
          if (!mask.empty() && !(mask.row<u8>(y)[x] && mask.row<u8>(y + isDown)[x + !isDown]))
            return;
          const f32 distance = std::abs(distances.row<f32>(y)[x]);
          edges_[count_++] = {distance, 2 * (static_cast<u32>(y) * down.cols + x) + isDown};
          total += distance;
        };
        if (x < across.cols) add(across, 0);
        if (y < down.rows) add(down, 1);
      }
    }
    mean = total / std::max<size_t>(count_, 1);
    sort();
  }

  const Edge* begin() const { return edges_.data(); }
  const Edge* end() const { return edges_.data() + count_; }

  f64 mean;

 private:
  // A stable radix sort. Floats that are not negative are in the order of their bits.
  void sort() {
    constexpr int kBits = 11, kDigits = 1 << kBits;
    Scratch<Edge> sorted(count_);
    for (int shift = 0; shift < 32; shift += kBits) {
      const auto digit = [&](Edge edge) {
        return std::bit_cast<u32>(edge.distance) >> shift & (kDigits - 1);
      };
      u32 starts[kDigits + 1] = {};
      for (const Edge edge : *this) starts[digit(edge) + 1]++;
      std::partial_sum(starts, starts + kDigits, starts);
      for (const Edge edge : *this) sorted[starts[digit(edge)]++] = edge;
      std::swap(edges_, sorted);
    }
  }

  Scratch<Edge> edges_;
  size_t count_ = 0;
};

struct Evolution {
  u32 minArea;
  u32 maxArea;
  f64 minDiversity;
  f64 areaThreshold;
  f64 minMargin;
};

// Disjoint sets of pixels. Each is a chain from its root, so what it once was is still a prefix.
class Forest {
 public:
  Forest(u32 pixels, Evolution rule) : rule_(rule), parents_(pixels), next_(pixels), sets_(pixels) {
    for (u32 i = 0; i < pixels; i++) {
      parents_[i] = i;
      sets_[i] = {.last = i};
    }
  }

  void prefetch(u32 pixel) const { hwy::Prefetch(&parents_[pixel]); }

  void join(u32 first, u32 second, f32 distance, int step) {
    u32 root = rootOf(first), other = rootOf(second);
    if (root == other) return;
    if (sets_[other].size > sets_[root].size) std::swap(root, other);
    Set& set = sets_[root];
    const u32 before = set.size;
    parents_[other] = root;
    next_[std::exchange(set.last, sets_[other].last)] = other;
    set.size += sets_[other].size;

    if (set.size > before * rule_.areaThreshold) {
      set.startSize = set.size;
      set.startStep = step;
      set.startDistance = distance;
      set.leastSlope = kSteepest;
      set.isRecorded = false;
    } else if (step > set.startStep) {
      const f32 margin = distance - set.startDistance;
      if (set.isRecorded) candidates_[set.candidate].margin = margin;
      const f32 slope = (set.size - set.startSize) / margin;
      if (slope >= set.leastSlope) return;
      set.leastSlope = slope;
      if (step > set.startStep + 1) record(root, margin);
    }
  }

  // Lists all pixels in `order`, and gives the stable regions among them.
  std::vector<Region> regions(u32* order) {
    const Scratch<u32> places(parents_.size());
    for (u32 root = 0, count = 0; root < parents_.size(); root++) {
      if (parents_[root] != root) continue;
      for (u32 pixel = root;; pixel = next_[pixel]) {
        order[places[pixel] = count++] = pixel;
        if (pixel == sets_[root].last) break;
      }
    }
    std::vector<Region> found;
    for (const auto [root, size, margin] : candidates_)
      if (margin > rule_.minMargin) found.push_back({places[root], places[root] + size});
    std::ranges::sort(found, [](Region a, Region b) {
      return a.end != b.end ? a.end < b.end : a.start > b.start;
    });
    return found;
  }

 private:
  static constexpr f32 kSteepest = 1e10;

  // `start…` is its state when it last grew by a leap.
  struct Set {
    u32 last;
    u32 size = 1;
    u32 startSize = 1;
    i32 startStep = INT32_MAX - 1;
    f32 startDistance = 0;
    f32 leastSlope = kSteepest;
    i32 candidate = -1;       // its latest
    bool isRecorded = false;  // whether that dates from after the leap
  };
  struct Candidate {
    u32 root;
    u32 size;
    f32 margin;  // the range of distances from one leap to the next
  };

  u32 rootOf(u32 pixel) {
    while (parents_[pixel] != pixel) pixel = parents_[pixel] = parents_[parents_[pixel]];
    return pixel;
  }

  void record(u32 root, f32 margin) {
    Set& set = sets_[root];
    if (set.size <= rule_.minArea || set.size >= rule_.maxArea) return;
    if (set.candidate >= 0 &&
        set.size - candidates_[set.candidate].size <= rule_.minDiversity * set.size)
      return;
    if (!std::exchange(set.isRecorded, true)) {
      set.candidate = candidates_.size();
      candidates_.emplace_back();
    }
    candidates_[set.candidate] = {root, set.size, margin};
  }

  const Evolution rule_;
  const Scratch<u32> parents_;
  const Scratch<u32> next_;
  const Scratch<Set> sets_;
  std::vector<Candidate> candidates_;
};

// Step i joins the edges below `steps[i]` times the mean distance. `pixels` gets one row of pixel
// numbers. Returns each region's range of those.
std::vector<i32> mserColour(Input across, Input down, Input mask, Input steps, Output pixels,
                            int minArea, int maxArea, f64 minDiversity, f64 areaThreshold,
                            f64 minMargin) {
  require(areEdges(across, down) && steps.is<f64>(1) && steps.rows == 1, "the edges do not fit");
  const int rows = across.rows, cols = down.cols;
  require(mask.empty() || (mask.is<u8>(1) && mask.rows == rows && mask.cols == cols),
          "the mask does not fit the image");
  require(pixels.is<i32>(1) && pixels.rows == 1 && pixels.cols == i64{rows} * cols,
          "the list of pixels does not fit the image");
  const SortedEdges edges(across, down, mask);
  Forest forest(pixels.cols, {static_cast<u32>(minArea), static_cast<u32>(maxArea), minDiversity,
                              areaThreshold, minMargin});
  constexpr int kAhead = 16;
  const Edge* edge = edges.begin();
  for (int step = 0; step < steps.cols; step++) {
    const f64 limit = edges.mean * steps.row<f64>(0)[step];
    for (; edge != edges.end() && edge->distance < limit; edge++) {
      if (edges.end() - edge > kAhead) forest.prefetch(edge[kAhead].place / 2);
      const u32 pixel = edge->place / 2;
      forest.join(pixel, pixel + (edge->place & 1 ? cols : 1), edge->distance, step);
    }
  }
  return mser::flatten(forest.regions(pixels.row<u32>(0)));
}

CV_KERNEL(colourDistances);
CV_KERNEL(mserColour);

}  // namespace
}  // namespace cv
