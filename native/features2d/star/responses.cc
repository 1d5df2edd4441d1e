// The centre-surround filters of CenSurE (Agrawal, Konolige and Blas, 2008), with each disc
// approximated by a star: an upright square plus a diamond. Each takes eight integral values.
#include <vector>

#include "imgproc/integral/sums.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr int kMaxRadius = 128;
constexpr size_t kMaxStars = 24;

struct Star {
  int radius;

  int reach() const { return radius + radius / 2; }
  int area() const {
    return (2 * radius + 1) * (2 * radius + 1) + reach() * reach() + (reach() + 1) * (reach() + 1);
  }
};

// The latest rows of three integrals, which count from any first row and may wrap around. Each row
// starts at column -1.
class Integrals {
 public:
  // Sums the pixels above and to the left; those of the cone that opens upwards from a pixel; and
  // those of the cone from a pixel and its right neighbour.
  enum Kind { kUpright, kCone, kBluntCone, kKinds };

  Integrals(int cols, int rows)
      : cols_(cols),
        rows_(rows),
        // An odd number of cache lines keeps rows from evicting each other.
        stride_(roundUp<size_t>(cols + 2, 32) + 16),
        ring_(u64{stride_} * kKinds * rows),
        pixels_(stride_, 0),
        diagonals_(4 * u64{stride_} + 1, 0) {
    std::fill_n(row(kUpright, 0), stride_ * kKinds, 0);
  }

  // Row n covers the first n image rows that were added.
  u32* row(Kind kind, int n) const { return &ring_[(n % rows_ * kKinds + kind) * stride_]; }

  void add(const u8* from) {
    const Tag<u32> d;
    const int n = ++count_;
    u32* const upright = row(kUpright, n);
    const u32* const uprightAbove = row(kUpright, n - 1);
    u32* const pixels = pixels_.data();
    upright[0] = 0;
    Scan<u32, 1> scan(hn::Zero(d));
    forEachVector(d, cols_, [&](size_t x, auto lanes) CV_INLINE {
      const auto values = lanes.load(d, from + x);
      lanes.store(values, pixels + x + 1);
      lanes.store(hn::Add(scan.next(values), lanes.load(d, uprightAbove + x + 1)), upright + x + 1);
    });
    // The sums along the diagonals that rise to the left and to the right, for this row and the
    // last.
    const auto diagonal = [&](int side, int at) {
      return &diagonals_[1 + (2 * side + at % 2) * stride_];
    };
    u32 *left = diagonal(0, n), *right = diagonal(1, n);
    const u32 *leftAbove = diagonal(0, n - 1), *rightAbove = diagonal(1, n - 1);
    u32 *cone = row(kCone, n), *blunt = row(kBluntCone, n);
    const u32 *coneAbove = row(kCone, n - 1), *bluntAbove = row(kBluntCone, n - 1);
    forEachVector(d, cols_ + 1, [&](size_t x, auto lanes) CV_INLINE {
      const auto at = [&](const u32* line) CV_INLINE { return lanes.load(d, line + x); };
      const auto toLeft = hn::Add(at(pixels), at(leftAbove - 1));
      const auto toRight = hn::Add(at(pixels), at(rightAbove + 1));
      const auto besideToRight = hn::Add(at(pixels + 1), at(rightAbove + 2));
      lanes.store(toLeft, left + x);
      lanes.store(toRight, right + x);
      lanes.store(hn::Add(at(coneAbove), hn::Add(toLeft, at(rightAbove + 1))), cone + x);
      lanes.store(hn::Add(at(bluntAbove), hn::Add(toLeft, besideToRight)), blunt + x);
    });
  }

 private:
  u32 cols_;
  int rows_;
  size_t stride_;
  Scratch<u32> ring_;
  Scratch<u32> pixels_;
  Scratch<u32> diagonals_;
  int count_ = 0;
};

// Sums a star around `count` pixels from column `x` on, in the nth row of the integrals.
void sumStars(const Integrals& integrals, Star star, int n, int x, size_t count, i32* sums) {
  const Tag<u32> d;
  const int r = star.radius, t = star.reach();
  const auto at = [&](Integrals::Kind kind, int dx, int dy) {
    return integrals.row(kind, n + dy) + 1 + x + dx;
  };
  using enum Integrals::Kind;
  const u32* const plus[] = {at(kUpright, r, r), at(kUpright, -r - 1, -r - 1), at(kCone, 0, t),
                             at(kCone, 0, -t - 1)};
  const u32* const minus[] = {at(kUpright, -r - 1, r), at(kUpright, r, -r - 1),
                              at(kBluntCone, -t - 1, -1), at(kBluntCone, t, -1)};
  for (size_t i = 0; i < count; i += hn::Lanes(d)) {
    auto sum = hn::Zero(d);
    unrolled<4>([&](size_t k) CV_INLINE {
      sum = hn::Add(sum, hn::Sub(hn::LoadU(d, plus[k] + i), hn::LoadU(d, minus[k] + i)));
    });
    hn::Store(sum, d, reinterpret_cast<u32*>(sums + i));
  }
}

struct Filter {
  size_t outer;  // indices of stars
  size_t inner;
  f32 radius;
  f32 outerWeight;
  f32 innerWeight;
};

constexpr size_t kBlock = 256;

void strongestFilters(const std::vector<Filter>& filters, const i32* sums, size_t count,
                      f32* responses, u8* sizes) {
  const Tag<f32> d;
  const Tag<i32> di;
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    auto best = hn::Zero(d), size = best;
    for (const Filter& filter : filters) {
      const auto inner = hn::Load(di, sums + filter.inner * kBlock + i);
      const auto ring = hn::Sub(hn::Load(di, sums + filter.outer * kBlock + i), inner);
      const auto response =
          hn::Sub(hn::Mul(hn::ConvertTo(d, inner), hn::Set(d, filter.innerWeight)),
                  hn::Mul(hn::ConvertTo(d, ring), hn::Set(d, filter.outerWeight)));
      const auto isBetter = hn::Gt(hn::Abs(response), hn::Abs(best));
      best = hn::IfThenElse(isBetter, response, best);
      size = hn::IfThenElse(isBetter, hn::Set(d, filter.radius), size);
    }
    lanes.store(best, responses + i);
    lanes.store(size, sizes + i);
  });
}

// `radii` lists each filter's outer and inner radius. Each pixel gets the response of greatest
// magnitude, and that filter's outer radius; both are 0 within the largest star's reach of the
// edge.
void starResponses(Input image, Numbers radii, Output responses, Output sizes) {
  require(image.is<u8>(1) && responses.is<f32>(1) && sizes.is<u8>(1) &&
              sameSize(image, responses) && sameSize(image, sizes),
          "the outputs do not fit the image");
  require(radii.size() % 2 == 0 && radii.size() <= kMaxStars, "the radii must be a few pairs");
  std::vector<Star> stars;
  std::vector<Filter> filters;
  int border = 0;
  const auto indexOf = [&](f64 radius) -> size_t {
    require(radius >= 1 && radius <= kMaxRadius, "a radius is out of range");
    const Star star{static_cast<int>(radius)};
    border = std::max(border, star.reach());
    const size_t index = std::ranges::find(stars, star.radius, &Star::radius) - stars.begin();
    if (index == stars.size()) stars.push_back(star);
    return index;
  };
  for (size_t i = 0; i < radii.size(); i += 2) {
    const size_t outer = indexOf(radii[i]), inner = indexOf(radii[i + 1]);
    const int area = stars[inner].area();
    filters.push_back({outer, inner, 1.0f * stars[outer].radius,
                       1.0f / (stars[outer].area() - area), 1.0f / area});
  }

  const int width = image.cols - 2 * border, height = width > 0 ? image.rows - 2 * border : 0;
  for (int y = 0; y < image.rows; y++) {
    const int margin = y >= border && y < border + height ? border : image.cols;
    for (const int x : {0, image.cols - margin}) {
      std::fill_n(responses.row<f32>(y) + x, margin, 0);
      std::fill_n(sizes.row<u8>(y) + x, margin, 0);
    }
  }
  if (height <= 0) return;

  // Each band sums the rows around it again, so there is only one for each thread.
  const int bands = std::min(threadCount(), divideUp(height, 2 * border + 1));
  parallelTasks(bands, 20.0 * stars.size() * width * height, [&](int band) {
    const int top = i64{height} * band / bands, bottom = i64{height} * (band + 1) / bands;
    Integrals integrals(image.cols, 2 * border + 2);
    const Scratch<i32> sums(kMaxStars * kBlock);
    for (int y = top; y < top + 2 * border; y++) integrals.add(image.row<u8>(y));
    for (int y = top + border; y < bottom + border; y++) {
      integrals.add(image.row<u8>(y + border));
      for (int x = border; x < border + width; x += kBlock) {
        const size_t count = std::min<size_t>(kBlock, border + width - x);
        for (size_t i = 0; i < stars.size(); i++)
          sumStars(integrals, stars[i], y - top + 1, x, count, &sums[i * kBlock]);
        strongestFilters(filters, sums.data(), count, responses.row<f32>(y) + x,
                         sizes.row<u8>(y) + x);
      }
    }
  });
}

CV_KERNEL(starResponses);

}  // namespace
}  // namespace cv
