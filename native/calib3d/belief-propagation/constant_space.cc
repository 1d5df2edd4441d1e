// Belief propagation in which a node keeps only a few candidate disparities, the better half of its
// parent's: Yang, Wang and Ahuja, "A constant-space belief propagation algorithm for stereo
// matching", 2010. Lanes run over nodes, with a row's even and odd ones kept apart.
#include <bit>

#include "calib3d/belief-propagation/wavefront.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

constexpr int kMaxCandidates = 256;

struct Candidates {
  int ndisp;
  int finest;          // how many a pixel keeps
  bool prefersMinima;  // whether the coarsest level takes local minima of the cost before the rest
};

template <class T>
class SparseLevel {
 public:
  SparseLevel(const LevelShape& shape, DataCosts* costs, const Candidates& candidates,
              const Terms<T>& terms)
      : shape_(shape),
        costs_(costs),
        candidates_(candidates),
        terms_(terms),
        count_(std::min({candidates.finest << shape.level, candidates.ndisp, kMaxCandidates})),
        // An odd number of cache lines keeps a node's values out of each other's cache sets.
        pitch_(((divideUp<size_t>(divideUp(shape.cols, 2), kLine) + 1) | 1) * kLine),
        planeSize_(count_ * pitch_),
        nodes_(static_cast<u64>(shape.ringRows) * 2 * kPlanes * planeSize_ + 2 * kLine, 0),
        sums_(candidates.ndisp),
        work_(count_ * hn::Lanes(D())) {}

  void start(int y, const SparseLevel* coarser) {
    costs_->selectRow(shape_.level, y);
    if (coarser) inherit(y, *coarser);
    else search(y);
  }

  void send(int y, int parity) {
    const D d;
    T* const own = half(y, parity);
    T* const other = half(y, 1 - parity);
    T* const neighbours[kSides] = {other + parity - 1, other + parity,
                                   shape_.holds(y - 1) ? half(y - 1, parity) : nullptr,
                                   shape_.holds(y + 1) ? half(y + 1, parity) : nullptr};
    for (int i = 0; 2 * i + parity < shape_.cols; i += hn::Lanes(d)) {
      for (int side = 0; side < kSides; side++) {
        if (neighbours[side]) sendToSide(own + i, side, neighbours[side] + i);
      }
    }
    // The lane past the end of the row has sent too.
    const int last = shape_.cols - 1;
    if (last % 2 == parity) return;
    for (int k = 0; k < count_; k++) other[offset(kFromRight, k) + last / 2] = 0;
  }

  void decide(int y, i16* disparities) {
    const D d;
    const T* const halves[] = {half(y, 0), half(y, 1)};
    for (int x = 0; x < shape_.cols; x += 2 * hn::Lanes(d)) {
      const V even = bestOf(halves[0] + x / 2);
      const V odd = bestOf(halves[1] + x / 2);
      const hn::Rebind<i16, D> d16;
      i16 pairs[2 * hn::MaxLanes(d)];
      hn::StoreInterleaved2(convert(d16, even), convert(d16, odd), d16, pairs);
      std::copy_n(pairs, std::min<size_t>(std::size(pairs), shape_.cols - x), disparities + x);
    }
  }

 private:
  using D = Tag<T>;
  using V = hn::Vec<D>;

  static constexpr size_t kDisparity = kData + 1;
  static constexpr size_t kPlanes = kDisparity + 1;
  static constexpr size_t kLine = kMaxVectorBytes / sizeof(T);

  T* half(int y, int parity) const {
    return &nodes_[kLine + (y % shape_.ringRows * 2 + parity) * kPlanes * planeSize_];
  }
  size_t offset(size_t plane, size_t k) const { return plane * planeSize_ + k * pitch_; }

  // Gives a node the disparities `chosen(k)`, and their costs from `sums_`.
  HWY_INLINE void adopt(T* node, auto&& chosen) const {
    f32 least = sums_[chosen(0)];
    for (int k = 1; k < count_; k++) least = std::min(least, sums_[chosen(k)]);
    for (int k = 0; k < count_; k++) {
      const int disparity = chosen(k);
      const f32 cost = std::min(terms_.maxData(), (sums_[disparity] - least) * terms_.gain);
      node[offset(kData, k)] = static_cast<T>(std::is_integral_v<T> ? cost + 0.5f : cost);
      node[offset(kDisparity, k)] = static_cast<T>(disparity);
    }
  }

  // Starts a row of the coarsest level, with the cheapest of all disparities.
  void search(int y) {
    const int ndisp = candidates_.ndisp;
    const Scratch<u64> keys(ndisp);
    std::fill_n(half(y, 0), 2 * kPlanes * planeSize_, 0);
    for (int x = 0; x < shape_.cols; x++) {
      costs_->sum(x, 0, ndisp, sums_.data());
      for (int i = 0; i < ndisp; i++) {
        const f32 cost = sums_[i];
        const bool isMinimum =
            (i == 0 || cost < sums_[i - 1]) && (i + 1 == ndisp || cost <= sums_[i + 1]);
        const u64 tier = candidates_.prefersMinima && !isMinimum;
        keys[i] = tier << 48 | u64{std::bit_cast<u32>(cost)} << 16 | i;
      }
      std::nth_element(keys.begin(), keys.begin() + count_ - 1, keys.end());
      std::sort(keys.begin(), keys.begin() + count_);
      adopt(half(y, x % 2) + x / 2, [&](int k) { return static_cast<u16>(keys[k]); });
    }
  }

  // Starts a row with those of each parent's candidates that its messages and the node's own cost
  // favour.
  void inherit(int y, const SparseLevel& coarser) {
    const Tag<i32> d;
    const int offered = coarser.count_;
    const T* const parents[] = {coarser.half(y / 2, 0), coarser.half(y / 2, 1)};
    T* const halves[] = {half(y, 0), half(y, 1)};
    int disparities[kMaxCandidates];
    T messages[kMaxCandidates][kSides];
    f32 support[kMaxCandidates];
    HWY_ALIGN i32 keys[kMaxCandidates];
    u8 byRank[kMaxCandidates];
    std::fill(std::begin(keys), std::end(keys), INT32_MAX);
    for (int i = 0; i < coarser.shape_.cols; i++) {
      const T* const parent = parents[i % 2] + i / 2;
      int lowest = kMaxDisparities;
      int highest = 0;
      for (int k = 0; k < offered; k++) {
        disparities[k] = static_cast<int>(parent[coarser.offset(kDisparity, k)]);
        lowest = std::min(lowest, disparities[k]);
        highest = std::max(highest, disparities[k]);
        T* const from = messages[k];
        unrolled<kSides>([&](size_t side)
                             CV_INLINE { from[side] = parent[coarser.offset(side, k)]; });
        support[k] = (from[0] + from[1]) + (from[2] + from[3]);
      }
      for (int x = 2 * i; x < std::min(2 * i + 2, shape_.cols); x++) {
        costs_->sum(x, lowest, highest + 1, sums_.data());
        // Positive floats order as their bits do. The lowest byte gives way to the index.
        for (int k = 0; k < offered; k++) {
          const f32 score = sums_[disparities[k]] * terms_.gain + support[k];
          keys[k] = (std::bit_cast<i32>(score) & 0x7FFFFF00) | k;
        }
        for (int k = 0; k < offered; k++) {
          size_t rank = 0;
          for (int j = 0; j < offered; j += hn::Lanes(d)) {
            rank += hn::CountTrue(d, hn::Lt(hn::Load(d, keys + j), hn::Set(d, keys[k])));
          }
          byRank[rank] = static_cast<u8>(k);
        }
        T* const node = halves[x % 2] + i;
        adopt(node, [&](int k) { return disparities[byRank[k]]; });
        for (int k = 0; k < count_; k++) {
          const T* const from = messages[byRank[k]];
          unrolled<kSides>([&](size_t side) CV_INLINE { node[offset(side, k)] = from[side]; });
        }
      }
    }
  }

  HWY_INLINE void sendToSide(const T* nodes, int side, T* neighbours) const {
    const D d;
    const size_t lanes = hn::Lanes(d);
    const size_t pitch = pitch_;
    const int count = count_;
    const V jump = hn::Set(d, terms_.jump);
    const V cap = hn::Set(d, terms_.cap);
    T* const totals = work_.data();
    V least = hn::Set(d, std::numeric_limits<T>::max());
    for (int k = 0; k < count; k++) {
      const auto at = [&](size_t plane) CV_INLINE { return hn::Load(d, nodes + offset(plane, k)); };
      const V total =
          hn::Add(hn::Add(at(side ^ 2), at(side ^ 3)), hn::Add(at(side ^ 1), at(kData)));
      hn::Store(total, d, totals + k * lanes);
      least = hn::Min(least, total);
    }

    // Longer steps than this cost the cap anyway, and would overflow 16 bits.
    const V farthest = hn::Set(d, static_cast<T>(terms_.cap / terms_.jump + 1));
    const T* const own = nodes + offset(kDisparity, 0);
    const T* const theirs = neighbours + offset(kDisparity, 0);
    T* const messages = neighbours + offset(side ^ 1, 0);
    const auto sendGroup = [&]<size_t kGroup>(int first) CV_INLINE {
      V targets[kGroup];
      V best[kGroup];
      unrolled<kGroup>([&](size_t j) CV_INLINE {
        targets[j] = hn::LoadU(d, theirs + (first + j) * pitch);
        best[j] = hn::Add(least, cap);
      });
      for (int k = 0; k < count; k++) {
        const V disparity = hn::Load(d, own + k * pitch);
        const V total = hn::Load(d, totals + k * lanes);
        unrolled<kGroup>([&](size_t j) CV_INLINE {
          V steps = hn::Abs(hn::Sub(disparity, targets[j]));
          if constexpr (std::is_integral_v<T>) steps = hn::Min(steps, farthest);
          best[j] = hn::Min(best[j], hn::Add(total, hn::Mul(steps, jump)));
        });
      }
      unrolled<kGroup>([&](size_t j) CV_INLINE {
        hn::StoreU(hn::Sub(best[j], least), d, messages + (first + j) * pitch);
      });
    };
    int k = 0;
    for (; k + 4 <= count; k += 4) sendGroup.template operator()<4>(k);
    for (; k < count; k++) sendGroup.template operator()<1>(k);
  }

  HWY_INLINE V bestOf(const T* nodes) const {
    const D d;
    V least = hn::Set(d, std::numeric_limits<T>::max());
    V best = hn::Zero(d);
    for (int k = 0; k < count_; k++) {
      const auto at = [&](size_t plane) CV_INLINE { return hn::Load(d, nodes + offset(plane, k)); };
      V belief = at(kData);
      unrolled<kSides>([&](size_t side) CV_INLINE { belief = hn::Add(belief, at(side)); });
      best = hn::IfThenElse(hn::Lt(belief, least), at(kDisparity), best);
      least = hn::Min(least, belief);
    }
    return best;
  }

  LevelShape shape_;
  DataCosts* costs_;
  Candidates candidates_;
  Terms<T> terms_;
  int count_;
  size_t pitch_;
  size_t planeSize_;
  Scratch<T> nodes_;
  Scratch<f32> sums_;
  Scratch<T> work_;
};

// Of equal beliefs, the candidate that ranked first wins. `maxBands` bounds the memory, not the
// result.
void stereoConstantSpaceBP(Input left, Input right, Output disparity, int ndisp, int iters,
                           int levels, int nrPlane, f64 maxDataTerm, f64 dataWeight,
                           f64 maxDiscTerm, f64 discSingleJump, int minDispTh,
                           bool useLocalInitDataCost, int messageDepth, int maxBands) {
  ImageCosts::requirePair(left, right, disparity);
  requireSchedule(disparity, ndisp, iters, levels);
  require(nrPlane >= 1 && nrPlane <= kMaxCandidates, "nrPlane is out of range");
  require(maxDataTerm >= 0, "maxDataTerm is out of range");
  const Candidates candidates{ndisp, nrPlane, useLocalInitDataCost};
  const auto makeCosts = [&] {
    return ImageCosts(left, right, ndisp, levels, maxDataTerm, minDispTh);
  };
  withDepth<i16, f32>(static_cast<Depth>(messageDepth), [&]<class T>() {
    const Terms<T> terms(ndisp, dataWeight, maxDiscTerm, discSingleJump);
    propagate<SparseLevel<T>>(disparity, iters, levels, maxBands, makeCosts, candidates, terms);
  });
}

CV_KERNEL(stereoConstantSpaceBP);

}  // namespace
}  // namespace cv
