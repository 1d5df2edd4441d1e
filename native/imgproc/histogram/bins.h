// Which bin of a histogram each pixel falls in.
#pragma once

#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv {

// Bins are numbered row by row, and the number `total()` stands for outside the histogram.
class Binning {
 public:
  static constexpr size_t kBatch = 512;

  // `axes` holds three numbers for each dimension: its channel, its bins, and how many of `edges`
  // are its own. Two edges are the ends of even bins.
  Binning(const Input& image, Numbers axes, const Input& edges) : image_(image) {
    require(!axes.empty() && axes.size() % 3 == 0, "each axis needs three numbers");
    require(edges.is<f64>(1) && edges.rows == 1, "the edges must be a row of doubles");
    size_t used = 0;
    for (size_t i = 0; i < axes.size(); i += 3) {
      const i32 channel = saturate<i32>(axes[i]);
      const i32 bins = saturate<i32>(axes[i + 1]);
      const size_t count = saturate<i32>(axes[i + 2]);
      require(channel >= 0 && channel < image.channels, "no such channel");
      require(bins > 0 && bins <= kMostBins / total_, "too many bins");
      require((count == 2 || count == bins + 1u) && used + count <= edges.total(), "bad edges");
      for (Axis& earlier : axes_) earlier.stride *= bins;
      axes_.push_back({channel, bins, 1, {edges.row<f64>(0) + used, count}, {}});
      total_ *= bins;
      used += count;
    }
    const size_t values = image.depth == Depth::U8 ? 256 : 65536;
    if (image.depth == Depth::U8 || (image.depth == Depth::U16 && image.total() > values)) {
      for (Axis& axis : axes_) tabulate(axis, values);
    }
  }

  u32 total() const { return total_; }
  size_t dimensions() const { return axes_.size(); }
  int firstChannel() const { return axes_[0].channel; }
  // For one dimension of CV_8U.
  u32 binOfByte(u8 value) const { return axes_[0].table[value]; }

  // Finds the bins of at most kBatch pixels. `bins` has room for kBatch.
  void locate(const u8* pixels, size_t count, u32* bins) const {
    const Tag<u32> d;
    alignas(64) u32 shares[kBatch];
    locateAlong(axes_[0], pixels, count, bins);
    for (size_t a = 1; a < axes_.size(); a++) {
      locateAlong(axes_[a], pixels, count, shares);
      forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
        const auto sum = hn::Add(lanes.load(d, bins + i), lanes.load(d, shares + i));
        lanes.store(hn::Min(sum, hn::Set(d, total_)), bins + i);
      });
    }
  }

 private:
  static constexpr i32 kMostBins = 1 << 28;

  struct Axis {
    int channel;
    i32 bins;
    i32 stride;
    Numbers edges;
    Scratch<u32> table;  // each value's share of the bin's number, for small unsigned depths
  };

  void tabulate(Axis& axis, size_t count) const {
    axis.table = Scratch<u32>(count);
    const Scratch<f64> values(256);
    for (size_t first = 0; first < count; first += values.size()) {
      for (size_t i = 0; i < values.size(); i++) values[i] = first + i;
      place(axis, values.data(), values.size(), &axis.table[first]);
    }
  }

  // Every `step`th value, or its entry in `table`.
  template <class T, class To>
  static void pick(const T* from, size_t step, size_t count, const u32* table, To* to) {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++, from += step) {
      const T value =
          *static_cast<const volatile T*>(from);  // or GCC would use gather instructions
      if constexpr (std::is_same_v<To, u32>) to[i] = table[value];
      else to[i] = value;
    }
  }

  void locateAlong(const Axis& axis, const u8* pixels, size_t count, u32* shares) const {
    const u8* const first = pixels + axis.channel * sizeOf(image_.depth);
    if (axis.table.data()) {
      return withDepth<u8, u16>(image_.depth, [&]<class T>() {
        pick(reinterpret_cast<const T*>(first), image_.channels, count, axis.table.data(), shares);
      });
    }
    f64 values[kBatch];
    withAnyDepth(image_.depth, [&]<class T>() {
      const T* const from = reinterpret_cast<const T*>(first);
      if (image_.channels == 1) std::copy_n(from, count, values);
      else pick(from, image_.channels, count, nullptr, values);
    });
    place(axis, values, count, shares);
  }

  void place(const Axis& axis, const f64* values, size_t count, u32* shares) const {
    const f64 low = axis.edges.front();
    const f64 high = axis.edges.back();
    if (axis.edges.size() > 2) {
      for (size_t i = 0; i < count; i++) {
        const f64 value = values[i];
        // A binary search whose steps do not depend on the value, so that none is mispredicted.
        size_t bin = 0;
        for (size_t left = axis.bins; left > 1; left -= left / 2) {
          bin += axis.edges[bin + left / 2] <= value ? left / 2 : 0;
        }
        shares[i] = value >= low && value < high ? bin * axis.stride : total_;
      }
      return;
    }
    const Tag<f64> d;
    const f64 scale = axis.bins / (high - low);
    forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
      const auto value = lanes.load(d, values + i);
      const auto within = hn::And(hn::Ge(value, hn::Set(d, low)), hn::Lt(value, hn::Set(d, high)));
      const auto exact = hn::Sub(hn::Mul(value, hn::Set(d, scale)), hn::Set(d, low * scale));
      const auto positive = hn::IfThenElseZero(hn::Gt(exact, hn::Zero(d)), exact);
      const auto bin = hn::Min(hn::Floor(positive), hn::Set(d, axis.bins - 1));
      const auto share =
          hn::IfThenElse(within, hn::Mul(bin, hn::Set(d, axis.stride)), hn::Set(d, total_));
      lanes.store(hn::DemoteInRangeTo(hn::Rebind<i32, Tag<f64>>(), share),
                  reinterpret_cast<i32*>(shares) + i);
    });
  }

  Input image_;
  std::vector<Axis> axes_;
  i32 total_ = 1;
};

}  // namespace cv
