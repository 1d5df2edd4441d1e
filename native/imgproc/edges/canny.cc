// Canny's edge detector (1986). Gradients and their maxima stream through three rows, and only two
// bits for each pixel reach memory.
#include "imgproc/edges/edge_map.h"
#include "imgproc/filter/ring.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// One row's gradients. Magnitude is i16 where that holds them, and else i32.
template <class Magnitude>
struct Gradients {
  using D = Tag<Magnitude>;
  using V = hn::VFromD<D>;
  // Room for the zero before the first magnitude.
  static constexpr size_t kLead = kMaxVectorBytes / sizeof(Magnitude);

  // Enough for whole words of the edge map, and the zero after them.
  static size_t strideFor(int cols) {
    return roundUp<size_t>(cols, EdgeMap::kWordBits) + 2 * kLead;
  }

  Gradients(Magnitude* slot, size_t stride)
      : magnitude(slot + kLead), dx(slot + stride), dy(slot + 2 * stride) {}

  static HWY_INLINE V magnitudeOf(V x, V y, bool squared) {
    if (sizeof(Magnitude) == 4 && squared) return hn::MulAdd(x, x, hn::Mul(y, y));
    return hn::Add(hn::Abs(x), hn::Abs(y));
  }

  HWY_INLINE void store(size_t i, V x, V y, V length) const {
    hn::Store(x, D{}, dx + i);
    hn::Store(y, D{}, dy + i);
    hn::Store(length, D{}, magnitude + i);
  }

  Magnitude* magnitude;
  Magnitude* dx;
  Magnitude* dy;
};

// Gives the rows of the 3×3 Sobel gradients of grey bytes.
class SobelSource {
 public:
  SobelSource(const Input& image, bool squared)
      : rows_(image, Border::Replicate),
        lines_(2, image, Reach::centred(3), Border::Replicate),
        squared_(squared) {}

  template <class Magnitude>
  void operator()(int y, Gradients<Magnitude> to) const {
    const size_t cols = lines_.insideLength;
    const u8 *above = rows_.at(y - 1), *middle = rows_.at(y), *below = rows_.at(y + 1);
    i16* const smoothed = lines_.inside(0);
    i16* const differences = lines_.inside(1);
    const Tag<i16> d16;
    forEachVector(d16, cols, [&](size_t i, auto lanes) CV_INLINE {
      const auto a = lanes.load(d16, above + i);
      const auto b = lanes.load(d16, middle + i);
      const auto c = lanes.load(d16, below + i);
      hn::Store(hn::Add(hn::Add(a, c), hn::Add(b, b)), d16, smoothed + i);
      hn::Store(hn::Sub(c, a), d16, differences + i);
    });
    lines_.pad(0);
    lines_.pad(1);

    const Tag<Magnitude> d;
    const auto at = [&](const i16* from) CV_INLINE { return Lanes<true>{}.load(d, from); };
    const bool squared = squared_;
    for (size_t i = 0; i < cols; i += hn::Lanes(d)) {
      const auto dx = hn::Sub(at(smoothed + i + 1), at(smoothed + i - 1));
      const auto sides = hn::Add(at(differences + i - 1), at(differences + i + 1));
      const auto dy = hn::Add(sides, hn::ShiftLeft<1>(at(differences + i)));
      to.store(i, dx, dy, to.magnitudeOf(dx, dy, squared));
    }
  }

 private:
  SourceRows rows_;
  PaddedLines<i16> lines_;
  bool squared_;
};

// Gives the rows of gradients that are known already, from each pixel's steepest channel.
struct GivenSource {
  void operator()(int y, Gradients<i32> to) const {
    withConstant<1, 2, 3, 4>(dx.channels, [&]<int kChannels>() {
      forEachVector(Tag<i32>{}, dx.cols, [&](size_t i, auto lanes) CV_INLINE {
        Gradients<i32>::V xs[kChannels], ys[kChannels];
        lanes.loadPixels(dx.row<i16>(y) + i * kChannels, xs);
        lanes.loadPixels(dy.row<i16>(y) + i * kChannels, ys);
        auto steepest = to.magnitudeOf(xs[0], ys[0], squared);
        unrolled<kChannels - 1>([&](size_t c) CV_INLINE {
          const auto length = to.magnitudeOf(xs[c + 1], ys[c + 1], squared);
          const auto steeper = hn::Gt(length, steepest);
          xs[0] = hn::IfThenElse(steeper, xs[c + 1], xs[0]);
          ys[0] = hn::IfThenElse(steeper, ys[c + 1], ys[0]);
          steepest = hn::Max(steepest, length);
        });
        to.store(i, xs[0], ys[0], steepest);
      });
    });
  }

  Input dx;
  Input dy;
  bool squared;
};

// The floor of x × tan 22.5°, with the tangent in 15 bits.
template <class V>
HWY_INLINE V timesTangent(V x) {
  constexpr int kTangent = 13573;
  const hn::DFromV<V> d;
  if constexpr (sizeof(hn::TFromV<V>) == 2) return hn::MulHigh(x, hn::Set(d, 2 * kTangent));
  else return hn::ShiftRight<15>(hn::Mul(x, hn::Set(d, kTangent)));
}

// Marks the pixels whose magnitude is above `low` and peaks along their gradient.
template <class Magnitude>
void markMaxima(const Magnitude* above, Gradients<Magnitude> row, const Magnitude* below,
                size_t cols, Magnitude low, Magnitude high, EdgeMap::Word* words) {
  const Tag<Magnitude> d;
  for (size_t first = 0; first < cols; first += EdgeMap::kWordBits) {
    u64 maxima = 0, strong = 0;
    for (size_t bit = 0; bit < EdgeMap::kWordBits; bit += hn::Lanes(d)) {
      const size_t i = first + bit;
      const auto magnitude = hn::Load(d, row.magnitude + i);
      const auto steep = hn::Gt(magnitude, hn::Set(d, low));
      if (hn::AllFalse(d, steep)) continue;
      const auto dx = hn::Load(d, row.dx + i), dy = hn::Load(d, row.dy + i);
      const auto run = hn::Abs(dx), rise = hn::Abs(dy);
      const auto limit = timesTangent(run);
      const auto slanted = hn::Gt(rise, limit);
      const auto vertical = hn::Gt(rise, hn::Add(limit, hn::Add(run, run)));  // tan 67.5° is 2 more
      const auto rising = hn::Lt(hn::Xor(dx, dy), hn::Zero(d));
      // Along a row or a column, the first of two equal pixels is the maximum.
      const auto neighbour = [&](const Magnitude* line, int side, Magnitude tie) CV_INLINE {
        const auto diagonal =
            hn::IfThenElse(rising, hn::LoadU(d, line + i - side), hn::LoadU(d, line + i + side));
        const auto beside = hn::Sub(hn::LoadU(d, row.magnitude + i + side), hn::Set(d, tie));
        const auto straight = hn::Sub(hn::Load(d, line + i), hn::Set(d, tie));
        return hn::IfThenElse(vertical, straight, hn::IfThenElse(slanted, diagonal, beside));
      };
      const auto rival = hn::Max(neighbour(above, -1, 0), neighbour(below, 1, 1));
      maxima |= hn::BitsFromMask(d, hn::And(steep, hn::Gt(magnitude, rival))) << bit;
      strong |= hn::BitsFromMask(d, hn::Gt(magnitude, hn::Set(d, high))) << bit;
    }
    *words++ = {maxima & strong, maxima & ~strong};
  }
}

// `makeSource()` gives each thread its source of gradients.
template <class Magnitude>
void findEdges(const Output& dst, f64 lowLevel, f64 highLevel, const auto& makeSource) {
  require(dst.is<u8>(1) && !dst.empty(), "dst must be of bytes");
  // A magnitude of 0 is never a maximum, and marks the pixels outside the image.
  const auto low = saturate<Magnitude>(std::max(0.0, std::floor(lowLevel)));
  const auto high = saturate<Magnitude>(std::floor(highLevel));
  const EdgeMap map(dst.rows, dst.cols);
  const Scratch<bool> startsBand(dst.rows, false);
  const size_t stride = Gradients<Magnitude>::strideFor(dst.cols);

  parallelFor(dst.rows, 12.0 * sizeof(Magnitude) * dst.cols, [&](int top, int bottom) {
    const auto source = makeSource();
    const auto prepare = [&](int y, Magnitude* slot) {
      const Gradients<Magnitude> row(slot, stride);
      const bool inside = y >= 0 && y < dst.rows;
      if (inside) source(y, row);
      row.magnitude[-1] = 0;
      std::fill(row.magnitude + (inside ? dst.cols : 0), slot + stride, 0);
    };
    const auto emit = [&](int y, Magnitude* const* slots) {
      const auto at = [&](int i) { return Gradients<Magnitude>(slots[i], stride); };
      markMaxima(at(0).magnitude, at(1), at(2).magnitude, dst.cols, low, high, map.row(y));
    };
    slideDown<Magnitude>(top, bottom, Reach::centred(3), u64{3} * stride, prepare, emit);
    map.follow(top, bottom, top, bottom);
    startsBand[top] = true;
  });

  for (int y = 1; y < dst.rows; y++)
    if (startsBand[y]) map.follow(y - 1, y + 1, 0, dst.rows);

  parallelFor(dst.rows, dst.cols, [&](int top, int bottom) {
    for (int y = top; y < bottom; y++) map.draw(y, dst.row<u8>(y));
  });
}

// With `squared`, the levels are compared with dx² + dy², and otherwise with |dx| + |dy|.
void cannyOfImage(Input src, Output dst, f64 low, f64 high, bool squared) {
  require(src.is<u8>(1) && sameSize(src, dst), "src must be of bytes, and as large as dst");
  requireFilterable(src, {Reach::centred(3), Reach::centred(3), Border::Replicate});
  const auto makeSource = [&] { return SobelSource(src, squared); };
  if (squared) findEdges<i32>(dst, low, high, makeSource);
  else findEdges<i16>(dst, low, high, makeSource);
}

void cannyOfGradients(Input dx, Input dy, Output dst, f64 low, f64 high, bool squared) {
  require(dx.depth == Depth::I16 && dx.channels <= 4, "dx must have up to 4 channels of 16 bits");
  require(sameSizeAndType(dx, dy) && sameSize(dx, dst), "dx, dy and dst must match");
  findEdges<i32>(dst, low, high, [&] { return GivenSource{dx, dy, squared}; });
}

CV_KERNEL(cannyOfImage);
CV_KERNEL(cannyOfGradients);

}  // namespace
}  // namespace cv
