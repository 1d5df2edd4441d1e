// The spaces that a matrix and an offset lead to: XYZ, YCrCb and YUV.
#include "imgproc/colour/three_channels.h"
#include "runtime/kernel.h"

namespace cv::colour {
namespace {

constexpr int kBits = 13;  // which leaves room in 16 bits for weights up to 4

// One row of the matrix in fixed point.
struct FixedRow {
  FixedRow(const f64* row) {
    const auto weight = [&](int c) {
      return static_cast<u16>(saturate<i16>(row[c] * (1 << kBits)));
    };
    outer = static_cast<i32>(weight(0) | u32{weight(2)} << 16);
    middle = weight(1);
    offset = saturate<i32>((row[3] + 0.5) * (1 << kBits));
  }

  i32 outer;  // the weights of the first and third channels, side by side
  i32 middle;
  i32 offset;
};

void transformBytes(const Job& job, Numbers rows) {
  const std::array<FixedRow, 3> fixed{&rows[0], &rows[4], &rows[8]};
  job.mapPixels(10, [fixed](Pixels pixels) CV_INLINE {
    const Tag<i32> d;
    const Tag<i16> d16;
    const auto outer = hn::BitCast(d16, hn::And(pixels, hn::Set(d, 0x00ff00ff)));
    const auto middle = hn::BitCast(d16, hn::ShiftRight<8>(hn::BitCast(Tag<u16>(), pixels)));
    const auto channel = [&](const FixedRow& row) CV_INLINE {
      const auto weigh = [&](auto pairs, i32 weights) CV_INLINE {
        return hn::WidenMulPairwiseAdd(d, pairs, hn::BitCast(d16, hn::Set(d, weights)));
      };
      const Pixels sum = hn::Add(weigh(outer, row.outer), weigh(middle, row.middle));
      return clampToByte(hn::ShiftRight<kBits>(hn::Add(sum, hn::Set(d, row.offset))));
    };
    return joinBytes(channel(fixed[0]), channel(fixed[1]), channel(fixed[2]));
  });
}

// `rows` is 3×4: the weights of each channel of the result, then its offset.
void transformColour(Input src, Output dst, bool isRgb, bool toRgb, Numbers rows) {
  require(rows.size() == 12, "a 3×4 matrix is needed");
  const Job job(src, dst, isRgb, toRgb);
  if (src.depth == Depth::U8) return transformBytes(job, rows);
  Matrix3 matrix;
  Scaling shift{{1, 1, 1}};
  for (size_t i = 0; i < 9; i++) matrix[i] = static_cast<f32>(rows[i / 3 * 4 + i % 3]);
  for (size_t c = 0; c < 3; c++) shift.offset[c] = static_cast<f32>(rows[4 * c + 3]);
  withDepth<u16, f32>(src.depth, [&]<class T>() {
    job.mapWide<T>(24, [=](Triple in) CV_INLINE { return shift(multiply(matrix, in)); });
  });
}

CV_KERNEL(transformColour);

}  // namespace
}  // namespace cv::colour
