// Circles in two stages: Yuen, Princen, Illingworth and Kittler, "Comparative study of Hough
// transform methods for circle finding", 1990. Edges vote for centres along their gradients; then
// each centre takes the radius at which the edges around it are densest.
#include <numeric>

#include "imgproc/hough/voting.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Radii {
  int min;
  int max;
};

// The line along an edge's gradient, in fixed-point cells of the accumulator.
constexpr int kFractionBits = 10;
struct Spoke {
  i32 x;
  i32 y;
  i32 dx;  // for each pixel of radius
  i32 dy;
};

std::vector<Spoke> spokesOf(const Input& image, const EdgePoints& edges, f32 cellsPerPixel) {
  std::vector<Spoke> spokes;
  spokes.reserve(edges.size());
  const auto fixed = [&](f32 value, f32 divisor) {
    return static_cast<i32>(std::nearbyint(value * cellsPerPixel * (1 << kFractionBits) / divisor));
  };
  for (size_t i = 0; i < edges.size(); i++) {
    // Edges are few, so Sobel's derivatives are taken only there.
    const int x = edges.x[i];
    const int y = edges.y[i];
    const int left = std::max(x - 1, 0);
    const int right = std::min(x + 1, image.cols - 1);
    const u8* const above = image.row<u8>(std::max(y - 1, 0));
    const u8* const below = image.row<u8>(std::min(y + 1, image.rows - 1));
    const auto across = [&](const u8* row) { return row[right] - row[left]; };
    const auto down = [&](int column) { return below[column] - above[column]; };
    const f32 dx = across(above) + 2 * across(image.row<u8>(y)) + across(below);
    const f32 dy = down(left) + 2 * down(x) + down(right);
    const f32 length = std::sqrt(dx * dx + dy * dy);
    if (length > 0)
      spokes.push_back({fixed(x, 1), fixed(y, 1), fixed(dx, length), fixed(dy, length)});
  }
  return spokes;
}

// Narrows `radii` to those at which `start + radius × step` lies in the cells from `low` up to
// `high`.
HWY_INLINE Radii clip(Radii radii, i64 start, i64 step, i64 low, i64 high) {
  i64 least = (low << kFractionBits) - start;
  i64 most = (high << kFractionBits) - 1 - start;
  if (step < 0) {
    least = -std::exchange(most, -least);
    step = -step;
  }
  if (radii.max * step < least || radii.min * step > most) return {1, 0};
  if (radii.min * step < least) radii.min = divideUp<u32>(least, step);
  if (radii.max * step > most) radii.max = u32(most) / u32(step);
  return radii;
}

// Counts the votes of a band of rows, and of one more on each side, and finds the band's peaks.
void findCentres(std::span<const Spoke> spokes, Radii radii, int reach, int rows, int cols,
                 int begin, int end, int threshold, std::vector<Peak>& peaks) {
  const ptrdiff_t stride = cols + 1;
  const Scratch<i32> cells((u64{2} + end - begin) * stride + 1, 0);
  const auto rowAt = [&](int y) { return &cells[(y - begin + 1) * stride]; };
  const int top = std::max(begin - 1, 0);
  const int bottom = std::min(end + 1, rows);
  const auto cellRow = [](const Spoke& spoke) { return i64{spoke.y} >> kFractionBits; };
  auto spoke = std::ranges::lower_bound(spokes, i64{top} - reach, {}, cellRow);
  for (; spoke != spokes.end() && cellRow(*spoke) < i64{bottom} + reach; spoke++) {
    for (const int sign : {1, -1}) {
      const i32 dx = sign * spoke->dx;
      const i32 dy = sign * spoke->dy;
      Radii within = clip(radii, spoke->y, dy, top, bottom);
      if (within.min <= within.max) within = clip(within, spoke->x, dx, 0, cols);
      if (within.min > within.max) continue;
      u32 x = spoke->x + within.min * dx;
      u32 y = spoke->y + within.min * dy - (top << kFractionBits);
      i32* const votes = rowAt(top);
      for (int left = within.max - within.min; left >= 0; left--, x += dx, y += dy) {
        votes[(y >> kFractionBits) * stride + (x >> kFractionBits)]++;
      }
    }
  }
  // As in OpenCV, no centre lies in the first row or column.
  for (int y = std::max(begin, 1); y < end; y++) {
    const size_t found = peaks.size();
    findPeaks(rowAt(y - 1) + 1, rowAt(y) + 1, rowAt(y + 1) + 1, cols - 1, threshold, y, peaks);
    for (size_t i = found; i < peaks.size(); i++) peaks[i].column++;
  }
}

// Edge points sorted into tiles, column by column, so that those near a place are a few ranges.
class TiledPoints {
 public:
  TiledPoints(const EdgePoints& edges, int rows, int cols)
      : x(edges.size() + kMaxVectorBytes, 0),
        y(x.size(), 0),
        across_(divideUp(cols, kSide)),
        down_(divideUp(rows, kSide)),
        starts_(size_t(across_) * down_ + 2) {
    const auto tileOf = [&](size_t i) {
      return size_t(edges.x[i]) / kSide * down_ + size_t(edges.y[i]) / kSide;
    };
    for (size_t i = 0; i < edges.size(); i++) starts_[tileOf(i) + 2]++;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (size_t i = 0; i < edges.size(); i++) {
      const u32 place = starts_[tileOf(i) + 1]++;
      x[place] = edges.x[i];
      y[place] = edges.y[i];
    }
  }

  // Calls `visit(begin, end)` on ranges that hold every point within `radius` of a centre.
  void forEachNear(f32 centreX, f32 centreY, f32 radius, auto&& visit) const {
    const auto tile = [](f32 at, int count) {
      return size_t(std::clamp<f32>(at / kSide, 0, count - 1));
    };
    const size_t top = tile(centreY - radius, down_);
    const size_t bottom = tile(centreY + radius, down_);
    for (size_t i = tile(centreX - radius, across_); i <= tile(centreX + radius, across_); i++) {
      visit(starts_[i * down_ + top], starts_[i * down_ + bottom + 1]);
    }
  }

  Scratch<f32> x;
  Scratch<f32> y;

 private:
  static constexpr int kSide = 32;
  const int across_;
  const int down_;
  std::vector<u32> starts_;
};

struct Circle {
  f32 x;
  f32 y;
  f32 radius = 0;
  i32 support = 0;
};

// A histogram of the distances from a centre to the edges.
class RadiusFinder {
 public:
  RadiusFinder(const TiledPoints& points, Radii radii, f32 cellSize)
      : points_(points),
        radii_(radii),
        cellSize_(cellSize),
        bins_(std::max(saturate<int>((radii.max - radii.min) / cellSize * kBinsPerCell), 1)),
        hits_(points.x.size()) {}

  void fit(Circle& circle) {
    measure(circle);
    // Windows of one cell, from the outside in. The best has most edges for its circumference.
    for (int bin = bins_.size() - 1; bin > 0; bin--) {
      if (bins_[bin] == 0) continue;
      const int outer = bin;
      bin = std::max(outer - kBinsPerCell, -1);
      const i32 support = std::accumulate(&bins_[bin + 1], &bins_[outer + 1], 0);
      const f32 radius = (outer + bin) / 2.f / kBinsPerCell * cellSize_ + radii_.min;
      if (circle.support == 0 || support * circle.radius >= circle.support * radius) {
        circle.radius = radius;
        circle.support = support;
      }
    }
  }

 private:
  static constexpr int kBinsPerCell = 10;

  void measure(const Circle& circle) {
    const Tag<f32> d;
    const Tag<i32> di;
    const auto least = hn::Set(d, radii_.min);
    const auto most = hn::Set(d, radii_.max);
    f32* const hits = hits_.data();
    size_t count = 0;
    points_.forEachNear(circle.x, circle.y, radii_.max, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; i += hn::Lanes(d)) {
        const auto dx = hn::Sub(hn::LoadU(d, &points_.x[i]), hn::Set(d, circle.x));
        const auto dy = hn::Sub(hn::LoadU(d, &points_.y[i]), hn::Set(d, circle.y));
        const auto square = hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy));
        const auto inRing =
            hn::And(hn::Ge(square, hn::Mul(least, least)), hn::Le(square, hn::Mul(most, most)));
        const auto counts = hn::And(inRing, hn::FirstN(d, std::min(end - i, hn::Lanes(d))));
        hn::StoreU(hn::Compress(square, counts), d, hits + count);
        count += hn::CountTrue(d, counts);
      }
    });
    i32* const places = reinterpret_cast<i32*>(hits);
    for (size_t i = 0; i < count; i += hn::Lanes(d)) {
      const auto beyond = hn::Sub(hn::Sqrt(hn::Load(d, hits + i)), least);
      const auto bin = hn::Mul(hn::Div(beyond, hn::Set(d, cellSize_)), hn::Set(d, kBinsPerCell));
      const auto last = hn::Set(di, bins_.size() - 1);
      hn::Store(hn::Clamp(roundSmall(bin), hn::Zero(di), last), di, places + i);
    }
    std::ranges::fill(bins_, 0);
    for (size_t i = 0; i < count; i++) bins_[places[i]]++;
  }

  const TiledPoints& points_;
  const Radii radii_;
  const f32 cellSize_;
  Scratch<i32> bins_;
  Scratch<f32> hits_;
};

// Gives x, y and radius of each circle that is at least `minDistance` from those before it.
std::vector<f32> spaceOut(const std::vector<Circle>& circles, f32 minDistance, int rows, int cols) {
  const f32 side = std::max(minDistance, 8.f);
  const int across = cols / side + 3;
  const int down = rows / side + 3;
  // Each tile heads a list of the circles that were kept in it.
  std::vector<i32> heads(size_t(across) * down, -1);
  std::vector<i32> links(circles.size());
  std::vector<f32> kept;
  for (size_t i = 0; i < circles.size(); i++) {
    const Circle& circle = circles[i];
    const auto tile = [&](f32 at, int count) {
      return size_t(std::min<f32>(at / side + 1, count - 2));
    };
    i32* const home = &heads[tile(circle.y, down) * across + tile(circle.x, across)];
    bool isCrowded = false;
    for (int n = 0; n < 9; n++) {
      for (i32 j = home[(n / 3 - 1) * across + n % 3 - 1]; j >= 0; j = links[j]) {
        const f32 dx = circles[j].x - circle.x;
        const f32 dy = circles[j].y - circle.y;
        isCrowded |= dx * dx + dy * dy < minDistance * minDistance;
      }
    }
    if (isCrowded) continue;
    links[i] = std::exchange(*home, i);
    kept.insert(kept.end(), {circle.x, circle.y, circle.radius});
  }
  return kept;
}

std::vector<f32> houghCircles(Input image, Input edgeImage, f64 cellSize, f64 minDistance,
                              int threshold, int minRadius, int maxRadius, bool findsRadii) {
  require(image.is<u8>(1) && sameSize(image, edgeImage), "the edges must match the image");
  require(cellSize >= 1 && cellSize <= 1 << 20 && minDistance > 0 && threshold >= 0 &&
              minRadius >= 0 && minRadius <= maxRadius && maxRadius <= 1 << 18,
          "a parameter is out of range");
  const EdgePoints edges(edgeImage);
  const Radii radii{minRadius, maxRadius};
  const f32 cellsPerPixel = 1 / f32(cellSize);
  const int rows = std::ceil(image.rows * cellsPerPixel);
  const int cols = std::ceil(image.cols * cellsPerPixel);
  const std::vector<Spoke> spokes = spokesOf(image, edges, cellsPerPixel);

  // A band's votes stay in the cache.
  const int band = std::max(32, (1 << 17) / (cols + 1));
  const int reach = maxRadius * (cellsPerPixel + 1.0 / (1 << kFractionBits)) + 2;
  std::vector<std::vector<Peak>> peaks(divideUp(rows, band));
  const f64 work = 100.0 * spokes.size() * (maxRadius - minRadius + 1) + 10.0 * rows * cols;
  parallelTasks(peaks.size(), work, [&](int i) {
    findCentres(spokes, radii, reach, rows, cols, i * band, std::min(rows, (i + 1) * band),
                threshold, peaks[i]);
  });
  std::vector<Circle> circles;
  for (const Peak& peak : rankPeaks(peaks)) {
    circles.push_back({(peak.column + 0.5f) * f32(cellSize), (peak.row + 0.5f) * f32(cellSize)});
  }

  if (findsRadii) {
    const TiledPoints points(edges, image.rows, image.cols);
    parallelFor(circles.size(), 1000.0 * maxRadius, [&](size_t begin, size_t end) {
      RadiusFinder finder(points, radii, cellSize);
      for (size_t i = begin; i < end; i++) finder.fit(circles[i]);
    });
    std::erase_if(circles, [&](const Circle& circle) { return circle.support <= threshold; });
    std::ranges::sort(circles, {}, [](const Circle& circle) {
      return std::tuple(-circle.support, -circle.radius, circle.x, circle.y);
    });
  }
  return spaceOut(circles, std::min(minDistance, 1e9), image.rows, image.cols);
}

CV_KERNEL(houghCircles);

}  // namespace
}  // namespace cv
