// Tests of each value, which give a byte of 255 where they hold and 0 elsewhere.
#include "runtime/kernel.h"
#include "runtime/pointwise.h"

namespace cv {
namespace {

// OpenCV's CMP_* values.
enum Relation { kEqual, kGreater, kGreaterOrEqual, kLess, kLessOrEqual, kNotEqual };

// Stores a byte for each lane of the mask `test(a, …)` of N inputs.
template <size_t N, class T>
HWY_INLINE void mapToBytes(const Rows& rows, auto&& test) {
  const Tag<T> d;
  const hn::RebindToUnsigned<decltype(d)> du;
  mapVectors<N, T, u8>(d, rows, [&](auto... inputs) CV_INLINE {
    const auto ones = hn::BitCast(du, hn::VecFromMask(d, test(inputs...)));
    if constexpr (sizeof(T) == 1) return ones;
    else return hn::TruncateTo(hn::Rebind<u8, decltype(d)>(), ones);
  });
}

template <class T, int kRelation>
void compareRow(const Rows& rows) {
  mapToBytes<2, T>(rows, [](auto a, auto b) CV_INLINE {
    if constexpr (kRelation == kEqual) return hn::Eq(a, b);
    else if constexpr (kRelation == kGreater) return hn::Gt(a, b);
    else if constexpr (kRelation == kGreaterOrEqual) return hn::Ge(a, b);
    else return hn::Not(hn::Eq(a, b));
  });
}

// `scalar` stands for whichever of `a` and `b` is absent.
void compare(Input a, Input b, Numbers scalar, Output dst, int relation) {
  if (relation == kLess) return compare(b, a, scalar, dst, kGreater);
  if (relation == kLessOrEqual) return compare(b, a, scalar, dst, kGreaterOrEqual);
  require(dst.depth == Depth::U8, "dst must hold bytes");
  const Depth depth = a.empty() ? b.depth : a.depth;
  Pointwise job{.depth = depth,
                .channels = dst.channels,
                .inputs = {{{a, scalar}, {b, scalar}}},
                .outputs = {dst}};
  if (!holds(depth, scalar)) {
    const auto isSingle = [](f64 value) { return static_cast<f32>(value) == value; };
    job.depth = std::ranges::all_of(scalar, isSingle) ? floatsFor(depth) : Depth::F64;
    for (Operand& input : job.inputs) input.convert = widening(input.matrix.depth, job.depth);
  }
  withAnyDepth(job.depth, [&]<class T>() {
    withConstant<kEqual, kGreater, kGreaterOrEqual, kNotEqual>(
        relation, [&]<int kRelation>() { job.function = compareRow<T, kRelation>; });
  });
  job.run();
}

template <class T>
void betweenRow(const Rows& rows) {
  mapToBytes<3, T>(rows, [](auto value, auto low, auto high) CV_INLINE {
    return hn::And(hn::Ge(value, low), hn::Le(value, high));
  });
}

// Reduces the bytes of each pixel to one, which is set if all of them are.
template <size_t N>
void allChannelsRow(const Rows& rows) {
  const Tag<u8> d;
  const u8* const from = rows.in[0];
  u8* const to = rows.out[0];
  for (size_t x = 0, count = rows.pixels; x < count; x += hn::Lanes(d)) {
    hn::Vec<Tag<u8>> channels[N];
    Lanes<true>{}.loadPixels(from + x * N, channels);
    auto all = channels[0];
    unrolled<N>([&](size_t c) CV_INLINE { all = hn::And(all, channels[c]); });
    hn::StoreU(all, d, to + x);
  }
}

// The same for more channels, by words. The last may reach past the pixel, into scratch memory.
void allOfManyChannelsRow(const Rows& rows) {
  const size_t channels = rows.channels;
  const size_t last = (channels - 1) / sizeof(u64) * sizeof(u64);
  const u64 beyond = ~(UINT64_MAX >> 8 * (last + sizeof(u64) - channels));
  const u8* const from = rows.in[0];
  u8* const to = rows.out[0];
  const size_t pixels = rows.pixels;
  const auto isFull = [=](size_t at, u64 ignored) CV_INLINE -> u8 {
    u64 word;
    std::memcpy(&word, from + at, sizeof(word));
    return -((word | ignored) == UINT64_MAX);
  };
  for (size_t x = 0; x < pixels; x += 8) {
    unrolled<8>([&](size_t k) CV_INLINE { to[x + k] = isFull((x + k) * channels + last, beyond); });
  }
  for (size_t c = 0; c < last; c += sizeof(u64)) {
    for (size_t x = 0; x < pixels; x++) to[x] &= isFull(x * channels + c, 0);
  }
}

// Each bound is a matrix or, where that is absent, a value for each channel.
void inRange(Input src, Input low, Numbers lowValues, Input high, Numbers highValues, Output dst) {
  require(dst.is<u8>(1), "dst must hold a byte for each pixel");
  static constexpr RowFunction* kAllChannels[] = {nullptr, allChannelsRow<2>, allChannelsRow<3>,
                                                  allChannelsRow<4>, allOfManyChannelsRow};
  Pointwise job{.depth = src.depth,
                .channels = src.channels,
                .inputs = {{{src}, {low, lowValues}, {high, highValues}}},
                .outputs = {dst},
                .finish = kAllChannels[std::min(src.channels, 5) - 1],
                .cost = 2};
  withAnyDepth(src.depth, [&]<class T>() { job.function = betweenRow<T>; });
  job.run();
}

CV_POINTWISE_KERNEL(compare);
CV_POINTWISE_KERNEL(inRange);

}  // namespace
}  // namespace cv
