// Operations on the bits of each value.
#include "runtime/kernel.h"
#include "runtime/pointwise.h"

namespace cv {
namespace {

// As in packages/core/src/logic/bitwise.ts.
enum Operation { kAnd, kOr, kXor, kNot };

// The first parameter is the size of a value, since all depths are bytes here.
template <int kOperation>
void bitwiseRow(const Rows& values) {
  Rows rows = values;
  rows.channels *= static_cast<size_t>(rows.parameters[0]);
  mapVectors<kOperation == kNot ? 1 : 2, u8>(Tag<u8>(), rows, [](auto... inputs) CV_INLINE {
    if constexpr (kOperation == kAnd) return hn::And(inputs...);
    else if constexpr (kOperation == kOr) return hn::Or(inputs...);
    else if constexpr (kOperation == kXor) return hn::Xor(inputs...);
    else return hn::Not(inputs...);
  });
}

// `scalar`, in the depth of dst, stands for whichever of `a` and `b` is absent.
void bitwiseMasked(Input a, Input b, Numbers scalar, Input mask, InOut dst, int operation) {
  Pointwise job{.depth = dst.depth,
                .channels = dst.channels,
                .inputs = {{{a, scalar}, {b, scalar}}},
                .outputs = {dst},
                .mask = mask,
                .parameters = {static_cast<f64>(sizeOf(dst.depth))}};
  withConstant<kAnd, kOr, kXor, kNot>(
      operation, [&]<int kOperation>() { job.function = bitwiseRow<kOperation>; });
  job.run();
}

void bitwise(Input a, Input b, Numbers scalar, Output dst, int operation) {
  bitwiseMasked(a, b, scalar, {}, {dst}, operation);
}

template <class T, bool kLeft>
void shiftRow(const Rows& rows) {
  mapVectors<2, T>(Tag<T>(), rows, [](auto value, auto bits) CV_INLINE {
    if constexpr (kLeft) return hn::Shl(value, bits);
    else return hn::Shr(value, bits);
  });
}

// The same shift for every channel, which most targets do much faster.
template <class T, bool kLeft>
void evenShiftRow(const Rows& rows) {
  const int bits = static_cast<int>(rows.parameters[0]);
  mapVectors<1, T>(Tag<T>(), rows, [&](auto value) CV_INLINE {
    if constexpr (kLeft) return hn::ShiftLeftSame(value, bits);
    else return hn::ShiftRightSame(value, bits);
  });
}

void shiftBits(Input src, Numbers bits, Output dst, bool left) {
  require(sameSizeAndType(src, dst) && !bits.empty(), "src and dst must match");
  for (const f64 count : bits)
    require(count >= 0 && count < 8 * sizeOf(src.depth), "no such shift");
  const bool isEven = std::ranges::count(bits, bits[0]) == std::ssize(bits);
  Pointwise job{.depth = src.depth,
                .channels = src.channels,
                .inputs = {{{src}, {.scalar = isEven ? Numbers() : bits}}},
                .outputs = {dst},
                .parameters = {bits[0]}};
  withDepth<u8, i8, u16, i16, i32>(src.depth, [&]<class T>() {
    using Bits = std::make_unsigned_t<T>;
    if (left) job.function = isEven ? evenShiftRow<Bits, true> : shiftRow<Bits, true>;
    else job.function = isEven ? evenShiftRow<T, false> : shiftRow<T, false>;
  });
  job.run();
}

CV_POINTWISE_KERNEL(bitwise);
CV_POINTWISE_KERNEL(bitwiseMasked);
CV_POINTWISE_KERNEL(shiftBits);

}  // namespace
}  // namespace cv
