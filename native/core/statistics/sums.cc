// Sums of each channel, and norms.
#include "core/statistics/totals.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// OpenCV's NORM_* values.
enum Norm { kInfinity = 1, kL1 = 2, kL2Squared = 5, kHamming = 6, kHamming2 = 7 };

// Calls `body(a, b)` on the inputs, or with zero for `b` if there is only one.
template <class In, class Out, class D>
HWY_INLINE void mapAgainstSecond(D d, const Rows& rows, auto&& body) {
  if (rows.in[1]) mapVectors<2, In, Out>(d, rows, body);
  else mapVectors<1, In, Out>(d, rows, [&](auto a) CV_INLINE { return body(a, hn::Zero(d)); });
}

// The type that holds |a − b|.
template <class T>
using Distance = std::conditional_t<(sizeof(T) <= 2), hwy::MakeUnsigned<T>, FloatFor<T>>;

template <class T>
void distanceRow(const Rows& rows) {
  const Tag<std::conditional_t<std::is_same_v<T, i32>, f64, T>> d;
  mapAgainstSecond<T, Distance<T>>(d, rows, [](auto a, auto b) CV_INLINE {
    return hn::BitCast(Tag<Distance<T>>(), hn::AbsDiff(a, b));
  });
}

template <bool kPairs>
void differingBitsRow(const Rows& rows) {
  const Tag<u8> d;
  mapAgainstSecond<u8, u8>(d, rows, [&](auto a, auto b) CV_INLINE {
    auto bits = hn::Xor(a, b);
    if constexpr (kPairs) bits = hn::And(hn::Or(bits, hn::ShiftRight<1>(bits)), hn::Set(d, 0x55));
    return hn::PopulationCount(bits);
  });
}

// |a − b|, or |a| without `b`.
Samples distances(const Input& a, const Input& b, const Input& mask) {
  Samples samples{a, b, mask};
  withAnyDepth(a.depth, [&]<class T>() {
    if (std::is_unsigned_v<T> && b.empty()) return;
    samples.prepare = distanceRow<T>;
    samples.depth = depthOf<Distance<T>>();
  });
  return samples;
}

// The sum of each channel and then, with `squares`, the sum of the squares of each.
std::vector<f64> channelSums(Input src, Input mask, bool absolute, bool squares) {
  const Samples samples = absolute ? distances(src, {}, mask) : Samples{src, {}, mask};
  return totalsOf(samples, squares ? Statistic::Moments : Statistic::Sum, src.channels);
}

// The norm of a − b, or of `a` without `b`.
f64 norm(Input a, Input b, Input mask, int type) {
  switch (type) {
    case kInfinity:
      return std::max(totalsOf(distances(a, b, mask), Statistic::Greatest, 1)[0], 0.0);
    case kL1:
      return totalsOf(distances(a, b, mask), Statistic::Sum, 1)[0];
    case kL2Squared:
      return totalsOf(b.empty() ? Samples{a, b, mask} : distances(a, b, mask), Statistic::Moments,
                      1)[1];
    default:
      require((type == kHamming || type == kHamming2) && a.depth == Depth::U8, "no such norm");
      RowFunction* const count =
          type == kHamming ? differingBitsRow<false> : differingBitsRow<true>;
      return totalsOf({a, b, mask, count}, Statistic::Sum, 1)[0];
  }
}

CV_KERNEL(channelSums);
CV_KERNEL(norm);

}  // namespace
}  // namespace cv
