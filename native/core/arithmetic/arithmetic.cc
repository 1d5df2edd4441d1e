// Arithmetic between two matrices, or a matrix and a scalar.
#include <numeric>

#include "core/arithmetic/as_floats.h"
#include "runtime/byte_table.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// As in packages/core/src/arithmetic/combine.ts.
enum Operation { kAdd, kSubtract, kAbsDiff, kMin, kMax, kMultiply, kDivide, kWeigh };

// The operations that need no wider type.
template <class T, int kOperation, class In = T>
void exactRow(const Rows& rows) {
  const Tag<T> d;
  mapVectors<2, In, T>(d, rows, [&](auto a, auto b) CV_INLINE {
    constexpr bool kSaturates = sizeof(T) <= 2;  // as in OpenCV, 32-bit sums wrap
    if constexpr (kOperation == kAdd) {
      if constexpr (kSaturates) return hn::SaturatedAdd(a, b);
      else return hn::Add(a, b);
    } else if constexpr (kOperation == kSubtract) {
      if constexpr (kSaturates) return hn::SaturatedSub(a, b);
      else return hn::Sub(a, b);
    } else if constexpr (kOperation == kAbsDiff) {
      if constexpr (hwy::IsFloat<T>()) return hn::AbsDiff(a, b);
      else return hn::SaturatedSub(hn::Max(a, b), hn::Min(a, b));
    } else if constexpr (hwy::IsFloat<T>()) {
      // Targets disagree on the Min and Max of NaN. Here it always wins.
      const auto better = kOperation == kMin ? hn::Lt(b, a) : hn::Gt(b, a);
      return hn::IfThenElse(hn::Or(better, hn::IsNaN(b)), b, a);
    } else {
      return kOperation == kMin ? hn::Min(a, b) : hn::Max(a, b);
    }
  });
}

// The operations that are computed in floats. For an integer result, x / 0 is 0.
template <class T, int kOperation, bool kToIntegers = std::is_integral_v<T>>
void scaledRow(const Rows& rows) {
  using Float = FloatFor<T>;
  const Tag<Float> d;
  const auto alpha = hn::Set(d, static_cast<Float>(rows.parameters[0]));
  const auto beta = hn::Set(d, static_cast<Float>(rows.parameters[1]));
  const auto gamma = hn::Set(d, static_cast<Float>(rows.parameters[2]));
  mapAsFloats<2, T>(rows, [&](auto a, auto b) CV_INLINE {
    if constexpr (kOperation == kWeigh) return hn::MulAdd(a, alpha, hn::MulAdd(b, beta, gamma));
    else if constexpr (kOperation == kMultiply) return hn::Mul(hn::Mul(a, alpha), b);
    else if constexpr (!kToIntegers) return hn::Div(hn::Mul(a, alpha), b);
    else return hn::IfThenZeroElse(hn::Eq(b, hn::Zero(d)), hn::Div(hn::Mul(a, alpha), b));
  });
}

void multiplyBytes(const Rows& rows) {
  const Tag<u8> d;
  const Tag<u16> pairs;
  const auto most = hn::Set(pairs, 255);
  mapVectors<2, u8>(d, rows, [&](auto a, auto b) CV_INLINE {
    const auto even = hn::Mul(hn::PromoteEvenTo(pairs, a), hn::PromoteEvenTo(pairs, b));
    const auto odd = hn::Mul(hn::PromoteOddTo(pairs, a), hn::PromoteOddTo(pairs, b));
    return hn::BitCast(d, hn::Or(hn::Min(even, most), hn::ShiftLeft<8>(hn::Min(odd, most))));
  });
}

RowFunction* rowFunction(int operation, Depth depth, Depth result, f64 scale) {
  if (operation == kMultiply && depth == Depth::U8 && scale == 1) return multiplyBytes;
  if (operation == kDivide && depth >= Depth::F32 && result < Depth::F32) {
    return depth == Depth::F32 ? scaledRow<f32, kDivide, true> : scaledRow<f64, kDivide, true>;
  }
  RowFunction* function = nullptr;
  withAnyDepth(depth, [&]<class T>() {
    withConstant<kAdd, kSubtract, kAbsDiff, kMin, kMax, kMultiply, kDivide, kWeigh>(
        operation, [&]<int kOperation>() {
          if constexpr (kOperation < kMultiply) function = exactRow<T, kOperation>;
          else function = scaledRow<T, kOperation>;
        });
  });
  return function;
}

// Makes operands and a result of different depths meet in one that holds them all.
void widen(Pointwise& job, int operation, Depth first, Depth second, Numbers scalar) {
  const Depth result = job.outputs[0].depth;
  const auto fitsShorts = [](Depth depth) { return depth <= Depth::I8 || depth == Depth::I16; };
  if (operation < kMultiply && fitsShorts(first) && fitsShorts(second) && fitsShorts(result) &&
      holds(Depth::I16, scalar)) {
    static constexpr RowFunction* kToShorts[] = {convertRow<u8, i16>, convertRow<i8, i16>, {}, {}};
    static constexpr RowFunction* kFromShorts[] = {
        convertRow<i16, u8>, convertRow<i16, i8>, {}, {}};
    job.depth = Depth::I16;
    job.inputs[0].convert = kToShorts[static_cast<int>(first)];
    job.inputs[1].convert = kToShorts[static_cast<int>(second)];
    job.finish = kFromShorts[static_cast<int>(result)];
  } else {
    job.depth = std::max({floatsFor(first), floatsFor(second), floatsFor(result)});
    job.inputs[0].convert = widening(first, job.depth);
    job.inputs[1].convert = widening(second, job.depth);
    job.finish = narrowing(job.depth, result);
  }
}

// `scalar` stands for whichever of `a` and `b` is absent.
void arithmeticMasked(Input a, Input b, Numbers scalar, Input mask, InOut dst, int operation,
                      Numbers weights) {
  require(weights.size() <= Parameters().size(), "too many weights");
  Pointwise job{.depth = dst.depth,
                .channels = dst.channels,
                .inputs = {{{a, scalar}, {b, scalar}}},
                .outputs = {dst},
                .mask = mask};
  std::copy(weights.begin(), weights.end(), job.parameters.begin());

  const Depth first = a.empty() ? dst.depth : a.depth;
  const Depth second = b.empty() ? dst.depth : b.depth;
  if (first == Depth::U8 && second == Depth::U8 && dst.depth == Depth::I16 &&
      operation <= kSubtract) {
    // The commonest mix, which is worth a single pass.
    job.depth = Depth::U8;
    job.function = operation == kAdd ? exactRow<i16, kAdd, u8> : exactRow<i16, kSubtract, u8>;
    return job.run();
  }
  if (first != dst.depth || second != dst.depth || !holds(dst.depth, scalar)) {
    widen(job, operation, first, second, scalar);
  }
  job.function = rowFunction(operation, job.depth, dst.depth, job.parameters[0]);
  job.cost = operation >= kMultiply || job.finish ? 2 : 1;
  job.run();
}

void arithmetic(Input a, Input b, Numbers scalar, Output dst, int operation, Numbers weights) {
  arithmeticMasked(a, b, scalar, {}, {dst}, operation, weights);
}

template <class T>
void scaleAbsRow(const Rows& rows) {
  using Float = FloatFor<T>;
  const Tag<Float> d;
  const auto alpha = hn::Set(d, static_cast<Float>(rows.parameters[0]));
  const auto beta = hn::Set(d, static_cast<Float>(rows.parameters[1]));
  const auto scale = [&](auto value) CV_INLINE { return hn::Abs(hn::MulAdd(value, alpha, beta)); };
  if constexpr (std::is_same_v<T, u8>) mapAsFloats<1, T>(rows, scale);
  else mapVectors<1, T, u8>(d, rows, scale);
}

void tabulatedRow(const Rows& rows) {
  const ByteTable table(rows.table);
  mapVectors<1, u8>(Tag<u8>(), rows, [&](auto bytes) CV_INLINE { return table[bytes]; });
}

void convertScaleAbs(Input src, Output dst, f64 alpha, f64 beta) {
  require(dst.is<u8>(src.channels), "dst must hold a byte for each value of src");
  Pointwise job{.depth = src.depth,
                .channels = src.channels,
                .inputs = {{{src}}},
                .outputs = {dst},
                .parameters = {alpha, beta},
                .cost = 2};
  withAnyDepth(src.depth, [&]<class T>() { job.function = scaleAbsRow<T>; });
  u8 table[256];
  if (ByteTable::kFits && sizeOf(src.depth) == 1 && src.total() > sizeof(table)) {
    std::iota(table, table + sizeof(table), 0);
    job.function({{table}, {table}, sizeof(table), 1, job.parameters});
    job.function = tabulatedRow;
    job.table = table;
  }
  job.run();
}

CV_POINTWISE_KERNEL(arithmetic);
CV_POINTWISE_KERNEL(arithmeticMasked);
CV_POINTWISE_KERNEL(convertScaleAbs);

}  // namespace
}  // namespace cv
