// Maximally stable extremal regions (Matas et al., 2002), from a component tree that is built by
// flooding (Nistér and Stewénius, "Linear time maximally stable extremal regions", 2008).
#include <array>

#include "features2d/mser/regions.h"
#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace cv {
namespace {

using mser::Region;

// Levels count from 1 here, so that 0 can stand for none.
constexpr u32 kTopLevel = 256;
constexpr u32 kNone = ~u32{0};

// A connected set of all the pixels up to a level.
struct Component {
  u32 start = kNone;
  u32 end = 0;
  u32 childSize = 0;  // of its largest child
  u32 child = 0;      // that child's index, if it is large enough to be recorded
  u16 childLevel = 0;
  u16 level = 0;

  u32 size() const { return end - start; }
};

// Water that is poured on one pixel, and always runs on to the lowest pixel of its shore.
//
// The shore is a linked stack of pixels for each level. A pixel's cell holds its level until the
// water reaches it, and from then on its link, which is greater than any level.
class Flood {
 public:
  // Components of fewer than `smallest` pixels are not recorded. `invert` is 0 or 255.
  Flood(const Input& image, const Input& mask, u8 invert, u32 smallest, u32* order)
      : cols_(image.cols),
        smallest_(smallest),
        order_(order),
        cells_(kFirstCell + image.total()),
        components_(image.total() + 1) {
    readLevels(image, mask, invert);
    tops_.fill(kEnd);
    tops_[kTopLevel + 1] = 0;
  }

  // Lists the pixels in `order`, and gives the components in post-order.
  std::span<const Component> run() {
    const Tag<u32> d;
    for (size_t i = kFirstCell; i < cells_.size(); i += hn::Lanes(d)) {
      const auto dry = hn::Le(hn::Load(d, &cells_[i]), hn::Set(d, kTopLevel));
      forEachTrue(d, hn::And(dry, hn::FirstN(d, cells_.size() - i)), [&](int lane) {
        if (cells_[i + lane] <= kTopLevel) pour(i + lane);
      });
    }
    return {components_.data(), recorded_};
  }

 private:
  static constexpr u32 kFirstCell = 2 * kTopLevel;
  static constexpr u32 kEnd = kFirstCell - 1;  // a link to nowhere

  // As in OpenCV, the outermost pixels are left out, so every other has four neighbours.
  void readLevels(const Input& image, const Input& mask, u8 invert) {
    const Tag<u32> d;
    std::fill_n(&cells_[kFirstCell], cols_, kEnd);
    std::fill_n(cells_.end() - cols_, cols_, kEnd);
    for (int y = 1; y < image.rows - 1; y++) {
      const u8* const from = image.row<u8>(y);
      const u8* const allowed = mask.empty() ? nullptr : mask.row<u8>(y);
      u32* const to = &cells_[kFirstCell + size_t{cols_} * y];
      forEachVector(d, cols_, [&](size_t x, auto lanes) CV_INLINE {
        auto level = hn::Add(hn::Xor(lanes.load(d, from + x), hn::Set(d, invert)), hn::Set(d, 1));
        if (allowed) {
          const auto isOut = hn::Eq(lanes.load(d, allowed + x), hn::Zero(d));
          level = hn::IfThenElse(isOut, hn::Set(d, kEnd), level);
        }
        lanes.store(level, to + x);
      });
      to[0] = to[cols_ - 1] = kEnd;
    }
  }

  HWY_NOINLINE void pour(u32 pixel) {
    u32* const cells = cells_.data();
    u32* const order = order_;
    const u32 cols = cols_;
    u32 flooded = flooded_;
    u32 level = std::exchange(cells[pixel], kEnd);
    open_[level].start = flooded;
    for (;;) {
      const u32 neighbours[] = {pixel + 1, pixel + cols, pixel - 1, pixel - cols};
      u32 heights[4];
      unrolled<4>([&](size_t i) CV_INLINE { heights[i] = cells[neighbours[i]]; });
      // Dry neighbours that are no lower join the shore. For the others, cell 0 joins stack 0,
      // which nothing reads; that spares four branches that no processor can predict.
      unrolled<4>([&](size_t i) CV_INLINE {
        const u32 joins = -u32{heights[i] - level < kTopLevel + 1 - level};
        cells[neighbours[i] & joins] = std::exchange(tops_[heights[i] & joins], neighbours[i]);
      });
      u64 lowest = ~u64{0};
      unrolled<4>([&](size_t i) CV_INLINE {
        lowest = std::min(lowest, u64{heights[i]} << 32 | neighbours[i]);
      });
      if (lowest >> 32 < level) {
        cells[pixel] = std::exchange(tops_[level], pixel);
        pixel = static_cast<u32>(lowest);
        level = lowest >> 32;
        cells[pixel] = kEnd;
        open_[level].start = flooded;
        continue;
      }
      order[flooded++] = pixel - kFirstCell;
      if (tops_[level] == kEnd) {
        level = close(level, flooded);
        if (level > kTopLevel) break;
      }
      pixel = tops_[level];
      tops_[level] = cells[pixel];
    }
    flooded_ = flooded;
  }

  // Ends the component at `level`, and gives the level of its parent: the lowest of the shore.
  HWY_INLINE u32 close(u32 level, u32 flooded) {
    u32 next = level + 1;
    while (tops_[next] == kEnd) next++;

    Component& closed = open_[level];
    Component& parent = open_[next];
    const u32 size = flooded - closed.start;
    parent.start = std::min(parent.start, closed.start);
    if (size > parent.childSize) {
      parent.childSize = size;
      parent.child = recorded_;
      parent.childLevel = level;
    }
    components_[recorded_] = {closed.start, flooded,           closed.childSize,
                              closed.child, closed.childLevel, static_cast<u16>(level)};
    recorded_ += size >= smallest_;
    closed = {};
    return next;
  }

  const u32 cols_;
  const u32 smallest_;
  u32* const order_;
  const Scratch<u32> cells_;
  const Scratch<Component> components_;
  std::array<u32, kTopLevel + 2> tops_;
  std::array<Component, kTopLevel + 2> open_{};
  u32 flooded_ = 0;
  u32 recorded_ = 0;
};

struct Stability {
  int delta;
  u32 minArea;
  u32 maxArea;
  f64 maxVariation;

  // A region that had fewer pixels than this, `delta` levels down, varies too much to be kept.
  u32 smallestThatMatters() const { return saturate<u32>(minArea * (1 - maxVariation) - 1); }
};

std::vector<u32> parentsOf(std::span<const Component> tree) {
  std::vector<u32> parents(tree.size());
  for (u32 i = tree.size(); i-- > 0;) {
    u32 parent = i + 1 < tree.size() ? i + 1 : kNone;
    while (parent != kNone && tree[parent].start > tree[i].start) parent = parents[parent];
    parents[i] = parent;
  }
  return parents;
}

// The regions whose growth over ±delta levels, relative to their size, is a local minimum.
std::vector<Region> stableRegions(std::span<const Component> tree, Stability rule) {
  const std::vector<u32> parents = parentsOf(tree);
  const u32 smallest = rule.smallestThatMatters();
  const auto variationOf = [&](u32 index) {
    const int level = tree[index].level;
    u32 outer = index, innerSize = tree[index].size();
    while (parents[outer] != kNone && tree[parents[outer]].level <= level + rule.delta)
      outer = parents[outer];
    for (u32 i = index; tree[i].childSize > 0 && tree[i].childLevel >= level - rule.delta;) {
      innerSize = tree[i].childSize;
      if (innerSize < smallest) break;
      i = tree[i].child;
    }
    return static_cast<f32>(tree[outer].size() - innerSize) / tree[index].size();
  };
  constexpr f32 kUnstable = std::numeric_limits<f32>::max();
  std::vector<f32> variations(tree.size()), leastInside(tree.size(), kUnstable);
  for (u32 i = 0; i < tree.size(); i++) {
    variations[i] = tree[i].size() >= rule.minArea ? variationOf(i) : kUnstable;
    if (parents[i] != kNone)
      leastInside[parents[i]] = std::min(leastInside[parents[i]], variations[i]);
  }

  std::vector<Region> regions;
  for (u32 i = 0; i < tree.size(); i++) {
    const f32 variation = variations[i];
    // A root has no neighbour that it is darker than, so it is no extremal region.
    if (parents[i] == kNone || tree[i].size() < rule.minArea || tree[i].size() > rule.maxArea)
      continue;
    if (variation > rule.maxVariation || variation > leastInside[i]) continue;
    if (variation > 0 && variation >= variations[parents[i]]) continue;
    regions.push_back({tree[i].start, tree[i].end});
  }
  return regions;
}

// `pixels` gets a row of pixel numbers for the dark regions and one for the light; with only one
// row, it is the light. Returns each region's range of those, with the rows laid end to end.
std::vector<i32> mserGrey(Input image, Input mask, Output pixels, int delta, int minArea,
                          int maxArea, f64 maxVariation) {
  require(image.is<u8>(1) && masks(mask, image), "the image and mask must be grey and of one size");
  require(image.rows >= 3 && image.cols >= 3, "the image is too small");
  require(pixels.is<i32>(1) && pixels.rows >= 1 && pixels.rows <= 2 &&
              static_cast<size_t>(pixels.cols) == image.total() && pixels.total() <= INT32_MAX,
          "the list of pixels does not fit the image");
  require(delta >= 0 && delta <= 255 && minArea >= 0 && maxArea >= 0, "a setting is negative");
  const Stability rule{delta, static_cast<u32>(minArea), static_cast<u32>(maxArea), maxVariation};

  constexpr f64 kWorkPerPixel = 1000;
  std::vector<Region> found[2];
  parallelTasks(pixels.rows, kWorkPerPixel * pixels.total(), [&](int pass) {
    const u8 invert = pass == pixels.rows - 1 ? 255 : 0;
    Flood flood(image, mask, invert, rule.smallestThatMatters(), pixels.row<u32>(pass));
    found[pass] = stableRegions(flood.run(), rule);
  });
  for (const auto [start, end] : found[1])
    found[0].push_back({start + pixels.cols, end + pixels.cols});
  return mser::flatten(found[0]);
}

CV_KERNEL(mserGrey);

}  // namespace
}  // namespace cv
