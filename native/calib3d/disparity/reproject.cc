// Points in space from disparities: [X Y Z W] = Q [x y disparity 1], divided by W.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// The depth that OpenCV gives to a pixel without a match.
constexpr f32 kFarAway = 10000;

void readRow(const Input& disparity, int y, f32* to) {
  const Tag<f32> d;
  withDepth<u8, i16, i32, f32>(disparity.depth, [&]<class T>() {
    forEachVector(d, disparity.cols, [&](size_t x, auto lanes) CV_INLINE {
      hn::Store(lanes.load(d, disparity.row<T>(y) + x), d, to + x);
    });
  });
}

// NaN is passed over.
f32 leastDisparity(const Input& disparity) {
  const Tag<f32> d;
  const Scratch<f32> leastOfRow(disparity.rows);
  parallelFor(disparity.rows, 4.0 * disparity.cols, [&](int begin, int end) {
    const Scratch<f32> row(disparity.cols);
    for (int y = begin; y < end; y++) {
      readRow(disparity, y, row.data());
      auto least = hn::Inf(d);
      forEachVector(d, disparity.cols, [&](size_t x, auto lanes) CV_INLINE {
        const auto value = hn::Load(d, &row[x]);
        const auto isLess = hn::And(hn::Lt(value, least), hn::FirstN(d, lanes.count));
        least = hn::IfThenElse(isLess, value, least);
      });
      leastOfRow[y] = hn::ReduceMin(d, least);
    }
  });
  return *std::min_element(leastOfRow.begin(), leastOfRow.end());
}

template <int kChannels>
void reprojectRow(const f32* disparities, int y, int cols, Numbers q, f32 missing, f32* to) {
  const Tag<f64> d;
  const Tag<f32> df;
  using V = hn::Vec<Tag<f64>>;
  f64 perColumn[4], perDisparity[4], constant[4];
  for (int i = 0; i < 4; i++) {
    perColumn[i] = q[4 * i];
    perDisparity[i] = q[4 * i + 2];
    constant[i] = q[4 * i + 1] * y + q[4 * i + 3];
  }
  forEachVector(df, cols, [&](size_t x, auto lanes) CV_INLINE {
    const auto disparity = hn::Load(df, disparities + x);
    const V halves[] = {hn::PromoteLowerTo(d, disparity), hn::PromoteUpperTo(d, disparity)};
    hn::Vec<hn::Half<Tag<f32>>> parts[3][2];
    unrolled<2>([&](size_t half) CV_INLINE {
      const V column =
          hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<int>(x + half * hn::Lanes(d))));
      const auto product = [&](size_t i) CV_INLINE {
        const V flat = hn::Add(hn::Mul(column, hn::Set(d, perColumn[i])), hn::Set(d, constant[i]));
        return hn::Add(flat, hn::Mul(halves[half], hn::Set(d, perDisparity[i])));
      };
      const V scale = hn::Div(hn::Set(d, 1), product(3));
      unrolled<3>([&](size_t i) CV_INLINE {
        parts[i][half] = hn::DemoteTo(hn::Half<Tag<f32>>(), hn::Mul(product(i), scale));
      });
    });
    hn::Vec<Tag<f32>> point[kChannels];
    unrolled<3>([&](size_t i) CV_INLINE { point[i] = hn::Combine(df, parts[i][1], parts[i][0]); });
    const auto isMissing = hn::Eq(disparity, hn::Set(df, missing));
    point[2] = hn::IfThenElse(isMissing, hn::Set(df, kFarAway), point[2]);
    if constexpr (kChannels == 4) point[3] = hn::Set(df, 1);
    lanes.storePixels(point, to + x * kChannels);
  });
}

// `dst` has three channels, or a fourth of ones. `q` is row-major.
void reprojectImageTo3D(Input disparity, Output dst, Numbers q, bool handleMissingValues) {
  require(disparity.channels == 1 && dst.depth == Depth::F32, "dst must hold floats");
  require(sameSize(disparity, dst) && !dst.empty() && q.size() == 16, "the sizes differ");
  const f32 missing = handleMissingValues ? leastDisparity(disparity) : NAN;
  withConstant<3, 4>(dst.channels, [&]<int kChannels>() {
    parallelFor(dst.rows, 30.0 * dst.cols, [&](int begin, int end) {
      const Scratch<f32> row(dst.cols);
      for (int y = begin; y < end; y++) {
        readRow(disparity, y, row.data());
        reprojectRow<kChannels>(row.data(), y, dst.cols, q, missing, dst.row<f32>(y));
      }
    });
  });
}

CV_KERNEL(reprojectImageTo3D);

}  // namespace
}  // namespace cv
