// Warps by a matrix and by maps.
#include "imgproc/warp/sampler.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// Positions from a 3×3 matrix that takes the output to the source.
class PerspectivePositions final : public PositionSource {
 public:
  explicit PerspectivePositions(Numbers matrix) : m_(matrix) {}

  // Only the start of a span takes doubles. From there, t pixels move a coordinate by
  // slope × t / (1 + bend × t), which is small enough for floats to hold to a thousandth of a step.
  void locate(Span span, int bits, Positions& positions) const override {
    const f64 unit = 1 << bits;
    const f64 inverse = 1 / row(2, span.x, span.y);
    const f64 bend = m_[6] * inverse;
    f64 start[2];
    f64 slope[2];
    bool gentle = std::abs(bend) * Span::kLongest < 0.5;
    for (int axis = 0; axis < 2; axis++) {
      start[axis] = row(axis, span.x, span.y) * inverse * unit;
      slope[axis] = m_[3 * axis] * inverse * unit - start[axis] * bend;
      gentle &= std::abs(start[axis]) < kFarthest / 2 && std::abs(slope[axis]) < 16 * kSubpixels;
    }
    if (!gentle) return locateEach(span, unit, positions);

    const Tag<f32> d;
    const Tag<i32> di;
    // An even origin leaves the rounding of halves as it was.
    const f64 origin[] = {2 * std::floor(start[0] / 2), 2 * std::floor(start[1] / 2)};
    auto t = hn::Iota(d, 0);
    for (int i = 0; i < span.count; i += hn::Lanes(d), t = hn::Add(t, hn::Set(d, hn::Lanes(d)))) {
      const auto travel = hn::Div(t, hn::Add(hn::Mul(t, hn::Set(d, bend)), hn::Set(d, 1)));
      unrolled<2>([&](size_t axis) CV_INLINE {
        const auto moved = hn::Add(hn::Mul(travel, hn::Set(d, slope[axis])),
                                   hn::Set(d, start[axis] - origin[axis]));
        const auto position =
            hn::Add(roundSmall(moved), hn::Set(di, static_cast<i32>(origin[axis])));
        hn::Store(position, di, (axis == 0 ? positions.x : positions.y) + i);
      });
    }
  }

 private:
  f64 row(int r, f64 x, f64 y) const { return m_[3 * r] * x + (m_[3 * r + 1] * y + m_[3 * r + 2]); }

  // Near the horizon, and for steep shrinking.
  void locateEach(Span span, f64 unit, Positions& positions) const {
    const Tag<f64> d;
    const hn::Rebind<i32, decltype(d)> di;
    const auto limit = hn::Set(d, kFarthest);
    for (int i = 0; i < span.count; i += hn::Lanes(d)) {
      const auto x = hn::Iota(d, static_cast<f64>(span.x) + i);
      const auto along = [&](int r) CV_INLINE {
        return hn::Add(hn::Mul(x, hn::Set(d, m_[3 * r])), hn::Set(d, row(r, 0, span.y)));
      };
      const auto scale = hn::Div(hn::Set(d, unit), along(2));
      unrolled<2>([&](size_t axis) CV_INLINE {
        const auto exact = hn::Mul(along(axis), scale);
        const auto above =
            hn::IfThenElse(hn::Gt(exact, hn::Neg(limit)), exact, hn::Neg(limit));  // NaN too
        hn::Store(convert(di, hn::Min(above, limit)), di,
                  (axis == 0 ? positions.x : positions.y) + i);
      });
    }
  }

  Numbers m_;
};

// Positions from a 2×3 matrix. As in OpenCV, the column's and the row's share are each rounded to
// 1/1024 of a pixel.
class AffinePositions final : public PositionSource {
 public:
  static bool fits(Numbers m, const Output& dst) {
    const auto reach = [&](int r) {
      return std::abs(m[3 * r]) * dst.cols + std::abs(m[3 * r + 1]) * dst.rows +
             std::abs(m[3 * r + 2]);
    };
    return reach(0) < kFarthest >> kBits && reach(1) < kFarthest >> kBits;
  }

  AffinePositions(Numbers matrix, int cols)
      : m_(matrix), columns_{Scratch<i32>(cols), Scratch<i32>(cols)} {
    for (int x = 0; x < cols; x++) {
      for (int axis = 0; axis < 2; axis++) columns_[axis][x] = fixed(m_[3 * axis] * x);
    }
  }

  void locate(Span span, int bits, Positions& positions) const override {
    const Tag<i32> d;
    const int dropped = kBits - bits;
    for (int axis = 0; axis < 2; axis++) {
      const auto row =
          hn::Set(d, fixed(m_[3 * axis + 1] * span.y + m_[3 * axis + 2]) + (1 << dropped) / 2);
      const i32* const from = &columns_[axis][span.x];
      i32* const to = axis == 0 ? positions.x : positions.y;
      for (int i = 0; i < span.count; i += hn::Lanes(d)) {
        hn::Store(hn::ShiftRightSame(hn::Add(hn::LoadU(d, from + i), row), dropped), d, to + i);
      }
    }
  }

 private:
  static constexpr int kBits = 10;

  static i32 fixed(f64 value) { return static_cast<i32>(std::nearbyint(value * (1 << kBits))); }

  Numbers m_;
  Scratch<i32> columns_[2];
};

// `matrix` is 2×3 or 3×3, and takes the output to the source.
void warp(Input src, Output dst, Numbers matrix, int interpolation, int border,
          Numbers borderValue) {
  require(matrix.size() == 6 || matrix.size() == 9, "the matrix must be 2×3 or 3×3");
  const auto from = [&](const PositionSource& source) {
    sample(src, dst, source, toInterpolation(interpolation), toBorder(border), borderValue);
  };
  if (matrix.size() == 6 && AffinePositions::fits(matrix, dst))
    return from(AffinePositions(matrix, dst.cols));
  f64 full[9] = {0, 0, 0, 0, 0, 0, 0, 0, 1};
  std::ranges::copy(matrix, full);
  from(PerspectivePositions(full));
}

void remap(Input src, Output dst, Input map1, Input map2, int interpolation, int border,
           Numbers borderValue) {
  require(sameSize(map1, dst), "dst must have the size of the maps");
  sample(src, dst, MapPositions(map1, map2), toInterpolation(interpolation), toBorder(border),
         borderValue);
}

// The same two for a transparent border, under which `dst` is read as well.
void warpOver(Input src, InOut dst, Numbers matrix, int interpolation, int border,
              Numbers borderValue) {
  warp(src, dst, matrix, interpolation, border, borderValue);
}

void remapOver(Input src, InOut dst, Input map1, Input map2, int interpolation, int border,
               Numbers borderValue) {
  remap(src, dst, map1, map2, interpolation, border, borderValue);
}

CV_KERNEL(warp);
CV_KERNEL(warpOver);
CV_KERNEL(remap);
CV_KERNEL(remapOver);

}  // namespace
}  // namespace cv
