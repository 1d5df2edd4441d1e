// Belief propagation in which every node keeps every disparity. Lanes run over disparities.
#include "calib3d/belief-propagation/wavefront.h"
#include "runtime/huge_pages.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// The caller's own costs: `ndisp` of them for each pixel. NaN counts as the highest.
class GivenCosts final : public DataCosts {
 public:
  GivenCosts(const Input& costs, int ndisp) : costs_(costs), ndisp_(ndisp) {}

  void selectRow(int level, int y) override {
    level_ = level;
    rows_ = Cover(level, y, costs_.rows);
  }

  void sum(int x, int begin, int end, f32* costs) const override {
    const Tag<f32> d;
    const auto most = hn::Set(d, 1e20f);  // so that sums stay finite
    const Cover columns(level_, x, static_cast<int>(costs_.rowLength() / ndisp_));
    withDepth<i16, f32>(costs_.depth, [&]<class T>() {
      forEachVector(d, end - begin, [&](size_t i, auto lanes) CV_INLINE {
        auto sum = hn::Zero(d);
        for (int y = rows_.begin; y < rows_.end; y++) {
          for (int column = columns.begin; column < columns.end; column++) {
            const auto cost = lanes.load(d, costs_.row<T>(y) + column * ndisp_ + begin + i);
            sum = hn::Add(sum,
                          hn::Max(hn::IfThenElse(hn::Lt(cost, most), cost, most), hn::Neg(most)));
          }
        }
        hn::StoreU(sum, d, costs + begin + i);
      });
    });
  }

 private:
  const Input costs_;
  const size_t ndisp_;
  int level_ = 0;
  Cover rows_;
};

template <class T>
class DenseLevel {
 public:
  DenseLevel(const LevelShape& shape, DataCosts* costs, int ndisp, const Terms<T>& terms)
      : shape_(shape),
        costs_(costs),
        ndisp_(ndisp),
        terms_(terms),
        length_(roundUp<size_t>(ndisp, hn::Lanes(D()))),
        nodes_(largeScratch<T>(static_cast<u64>(shape.ringRows) * shape.cols * kPlanes * length_)),
        sums_(length_ + 2 * kMaxVectorBytes),
        work_((2 * (kSides + 1) + 1) * length_, outside()),
        beliefs_(shape.level == 0 ? Winners<T>::kGroup * length_ : 0) {}

  void start(int y, const DenseLevel* coarser) {
    const Tag<f32> d;
    const size_t length = length_;
    const auto gain = hn::Set(d, terms_.gain);
    const auto most = hn::Set(d, terms_.maxData());
    f32* const sums = sums_.data();
    const T* const parents = coarser ? coarser->row(y / 2) : nullptr;
    T* node = row(y);
    costs_->selectRow(shape_.level, y);
    for (int x = 0; x < shape_.cols; x++, node += kPlanes * length) {
      costs_->sum(x, 0, ndisp_, sums);
      std::fill(sums + ndisp_, sums + length, std::numeric_limits<f32>::max());
      const auto least = hn::MinOfLanes(d, lanewiseLeast(sums, length));
      for (size_t i = 0; i < length; i += hn::Lanes(d)) {
        const auto cost = hn::Mul(hn::Sub(hn::Load(d, sums + i), least), gain);
        Lanes<true>{}.store(hn::Min(cost, most), node + kData * length + i);
      }
      std::fill(node + kData * length + ndisp_, node + kPlanes * length, terms_.maxData());
      for (size_t i = 0; i < kSides * length; i += hn::Lanes(D())) {
        const V message =
            parents ? hn::Load(D(), parents + x / 2 * kPlanes * length + i) : hn::Zero(D());
        hn::Store(message, D(), node + i);
      }
    }
  }

  void send(int y, int firstColumn) {
    const D d;
    const size_t length = length_;
    const size_t size = kPlanes * length;
    T* const own = row(y);
    T* const above = shape_.holds(y - 1) ? row(y - 1) : nullptr;
    T* const below = shape_.holds(y + 1) ? row(y + 1) : nullptr;
    T* const totals[kSides] = {buffer(0), buffer(1), buffer(2), buffer(3)};
    for (int x = firstColumn; x < shape_.cols; x += 2) {
      const T* const node = own + x * size;
      V least[kSides];
      unrolled<kSides>([&](size_t side) CV_INLINE { least[side] = hn::Set(d, outside()); });
      for (size_t i = 0; i < length; i += hn::Lanes(d)) {
        const auto at = [&](size_t plane)
                            CV_INLINE { return hn::Load(d, node + plane * length + i); };
        const V crosswise[] = {hn::Add(hn::Add(at(kFromAbove), at(kFromBelow)), at(kData)),
                               hn::Add(hn::Add(at(kFromLeft), at(kFromRight)), at(kData))};
        // What goes to one side leaves out what came from there.
        unrolled<kSides>([&](size_t side) CV_INLINE {
          const V total = hn::Add(crosswise[side / 2], at(side ^ 1));
          hn::Store(total, d, totals[side] + i);
          least[side] = hn::Min(least[side], total);
        });
      }
      T* const neighbours[kSides] = {
          x > 0 ? own + (x - 1) * size : nullptr,
          x + 1 < shape_.cols ? own + (x + 1) * size : nullptr,
          above ? above + x * size : nullptr,
          below ? below + x * size : nullptr,
      };
      unrolled<kSides>([&](size_t side) CV_INLINE {
        if (!neighbours[side]) return;
        envelope(totals[side], hn::MinOfLanes(d, least[side]),
                 neighbours[side] + (side ^ 1) * length);
      });
    }
  }

  void decide(int y, i16* disparities) {
    const D d;
    const size_t length = length_;
    const T* node = row(y);
    Winners<T> winners;
    for (int x = 0; x < shape_.cols; x += winners.kGroup) {
      const int pixels = std::min(winners.kGroup, shape_.cols - x);
      for (int pixel = 0; pixel < pixels; pixel++, node += kPlanes * length) {
        for (size_t i = 0; i < length; i += hn::Lanes(d)) {
          V belief = hn::Load(d, node + i);
          unrolled<kPlanes - 1>([&](size_t plane) CV_INLINE {
            belief = hn::Add(belief, hn::Load(d, node + (plane + 1) * length + i));
          });
          hn::Store(belief, d, &beliefs_[pixel * length + i]);
        }
      }
      winners.find(beliefs_.data(), length, pixels);
      std::copy_n(winners.index, pixels, disparities + x);
    }
  }

 private:
  using D = Tag<T>;
  using V = hn::Vec<D>;

  static constexpr size_t kPlanes = kData + 1;

  T outside() const { return static_cast<T>(10 * terms_.cap); }
  T* row(int y) const { return &nodes_[y % shape_.ringRows * (shape_.cols * kPlanes * length_)]; }
  // Room for one node's costs, with as many of `outside()` on either side.
  T* buffer(size_t index) const { return &work_[(2 * index + 1) * length_]; }

  // The message for `totals`: their lower envelope under the truncated linear penalty, less
  // `least`. Any distance is a sum of powers of two, and only those that cost less than the cap
  // matter.
  HWY_INLINE void envelope(T* totals, V least, T* message) const {
    const D d;
    const size_t length = length_;
    T* spare = buffer(kSides);
    for (int distance = 2; distance < ndisp_ && distance * terms_.jump < terms_.cap;
         distance *= 2) {
      const V penalty = hn::Set(d, static_cast<T>(distance * terms_.jump));
      for (size_t i = 0; i < length; i += hn::Lanes(d)) {
        const T* const own = totals + i;
        const V far = hn::Min(hn::LoadU(d, own - distance), hn::LoadU(d, own + distance));
        hn::Store(hn::Min(hn::Load(d, own), hn::Add(far, penalty)), d, spare + i);
      }
      std::swap(totals, spare);
    }
    const V jump = hn::Set(d, terms_.jump);
    const V cap = hn::Set(d, terms_.cap);
    forEachWithNeighbours(totals, length, hn::Set(d, outside()),
                          [&](size_t i, V own, V beside) CV_INLINE {
                            const V best = hn::Min(own, hn::Add(beside, jump));
                            hn::Store(hn::Min(hn::Sub(best, least), cap), d, message + i);
                          });
  }

  LevelShape shape_;
  DataCosts* costs_;
  int ndisp_;
  Terms<T> terms_;
  size_t length_;
  Scratch<T> nodes_;
  Scratch<f32> sums_;
  Scratch<T> work_;
  Scratch<T> beliefs_;
};

void propagateDense(const Output& disparity, int ndisp, int iters, int levels, f64 dataWeight,
                    f64 maxDiscTerm, f64 discSingleJump, int messageDepth, int maxBands,
                    const auto& makeCosts) {
  withDepth<i16, f32>(static_cast<Depth>(messageDepth), [&]<class T>() {
    const Terms<T> terms(ndisp, dataWeight, maxDiscTerm, discSingleJump);
    propagate<DenseLevel<T>>(disparity, iters, levels, maxBands, makeCosts, ndisp, terms);
  });
}

// Of equal beliefs, the smallest disparity wins. `maxBands` bounds the memory, not the result.
void stereoBeliefPropagation(Input left, Input right, Output disparity, int ndisp, int iters,
                             int levels, f64 maxDataTerm, f64 dataWeight, f64 maxDiscTerm,
                             f64 discSingleJump, int messageDepth, int maxBands) {
  ImageCosts::requirePair(left, right, disparity);
  requireSchedule(disparity, ndisp, iters, levels);
  propagateDense(disparity, ndisp, iters, levels, dataWeight, maxDiscTerm, discSingleJump,
                 messageDepth, maxBands,
                 [&] { return ImageCosts(left, right, ndisp, levels, maxDataTerm, 0); });
}

void stereoBeliefPropagationFromCost(Input costs, Output disparity, int ndisp, int iters,
                                     int levels, f64 maxDiscTerm, f64 discSingleJump,
                                     int messageDepth, int maxBands) {
  requireSchedule(disparity, ndisp, iters, levels);
  require(
      costs.rows == disparity.rows && costs.rowLength() == static_cast<u64>(disparity.cols) * ndisp,
      "costs must have ndisp values for each pixel");
  propagateDense(disparity, ndisp, iters, levels, 1, maxDiscTerm, discSingleJump, messageDepth,
                 maxBands, [&] { return GivenCosts(costs, ndisp); });
}

CV_KERNEL(stereoBeliefPropagation);
CV_KERNEL(stereoBeliefPropagationFromCost);

}  // namespace
}  // namespace cv
