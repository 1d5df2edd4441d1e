// Matas, Galambos and Kittler, "Robust detection of lines using the progressive probabilistic Hough
// transform", 2000. Points vote in random order; as soon as a line has enough votes, its segment is
// taken out of the image and out of the vote.
#include "core/random/generator.h"
#include "imgproc/hough/voting.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Point {
  i32 x;
  i32 y;
};

// Each angle has cells only for the distances at which a line meets the image, and they are as
// narrow as the votes allow, since their visits are scattered and the cache decides the speed.
template <class Count>
class Accumulator {
 public:
  Accumulator(const BitImage& image, f32 rho, f32 theta, int angles)
      : angles_(angles),
        cosines_(roundUp<u64>(angles, kMaxVectorBytes), 0),
        sines_(cosines_.size(), 0),
        origins_(cosines_.size(), 0),
        cells_(cosines_.size()) {
    const f64 scale = 1 / rho;
    i64 total = 0;
    for (int n = 0; n < angles; n++) {
      cosines_[n] = std::cos(f64(n) * theta) * scale;
      sines_[n] = std::sin(f64(n) * theta) * scale;
      const f64 across = f64(cosines_[n]) * image.cols;
      const f64 down = f64(sines_[n]) * image.rows;
      const i64 margin = 2 + (std::abs(across) + std::abs(down)) * 1e-6;
      origins_[n] = total + margin - i64(std::min(across, 0.0) + std::min(down, 0.0));
      total = origins_[n] + margin + i64(std::max(across, 0.0) + std::max(down, 0.0)) + 1;
    }
    votes_ = Scratch<Count>(total, 0);
  }

  // Returns the angle that has most votes at `point` if they reach `threshold`, or else -1.
  int add(Point point, int threshold) {
    locate(point);
    Count* const votes = votes_.data();
    const i32* const cells = cells_.data();
    int most = INT32_MIN;
#pragma GCC unroll 4
    for (int n = 0; n < angles_; n++) most = std::max<int>(most, ++votes[cells[n]]);
    if (most < threshold) return -1;
    return std::find_if(cells, cells + angles_, [&](i32 cell) { return votes[cell] == most; }) -
           cells;
  }

  void remove(Point point) {
    locate(point);
    Count* const votes = votes_.data();
#pragma GCC unroll 4
    for (i32 cell : std::span(cells_.data(), angles_)) votes[cell]--;
  }

  f32 cosine(int angle) const { return cosines_[angle]; }
  f32 sine(int angle) const { return sines_[angle]; }

 private:
  void locate(Point point) {
    const Tag<f32> d;
    const Tag<i32> di;
    const auto x = hn::Set(d, point.x);
    const auto y = hn::Set(d, point.y);
    for (int n = 0; n < angles_; n += hn::Lanes(d)) {
      const auto bin = distanceBin(x, y, hn::Load(d, &cosines_[n]), hn::Load(d, &sines_[n]));
      hn::Store(hn::Add(bin, hn::Load(di, &origins_[n])), di, &cells_[n]);
    }
  }

  const int angles_;
  Scratch<f32> cosines_;
  Scratch<f32> sines_;
  Scratch<i32> origins_;
  Scratch<i32> cells_;
  Scratch<Count> votes_;
};

// The pixels along a line, one for each step on its longer axis.
class Ray {
 public:
  Ray(Point start, f32 dx, f32 dy) : start_(start) {
    const f32 longer = std::max(std::abs(dx), std::abs(dy));
    dx_ = saturate<i32>(dx * kOne / longer);
    dy_ = saturate<i32>(dy * kOne / longer);
  }

  Point operator[](i64 step) const {
    return {start_.x + i32((step * dx_ + kOne / 2) >> kFractionBits),
            start_.y + i32((step * dy_ + kOne / 2) >> kFractionBits)};
  }

 private:
  static constexpr int kFractionBits = 16;
  static constexpr int kOne = 1 << kFractionBits;
  Point start_;
  i32 dx_;
  i32 dy_;
};

bool isSet(const BitImage& image, Point at) {
  return image.row(at.y)[at.x / kWordBits] >> at.x % kWordBits & 1;
}

// The step of the last set pixel before a gap of more than `maxGap`, going the way of `sign`.
int findEnd(const BitImage& image, const Ray& ray, int sign, int maxGap) {
  int end = 0;
  for (int step = sign; sign * (step - end) - 1 <= maxGap; step += sign) {
    const Point at = ray[step];
    if (u32(at.x) >= u32(image.cols) || u32(at.y) >= u32(image.rows)) break;
    end = isSet(image, at) ? step : end;
  }
  return end;
}

// Gives x and y of both ends of each segment.
std::vector<i32> houghSegments(Input image, f64 rho, f64 theta, int angles, int threshold,
                               int minLength, int maxGap, int seed) {
  const f64 sides = f64(image.cols) + image.rows;
  require(f32(rho) > 0 && rho < 1e9 && std::abs(theta) < 1e6 && angles > 0 && sides <= 1 << 21 &&
              (sides / f32(rho) + 8) * angles <= 4 * kMaxHoughCells,
          "the accumulator is too large");
  const BitImage remaining(image);
  std::vector<Point> points;
  points.reserve(remaining.countPixels());
  remaining.forEachPixel([&](int x, int y) { points.push_back({x, y}); });

  // Seed 0 gives the order that OpenCV always takes.
  Generator random{~u64{0} - u32(seed)};
  std::vector<i32> segments;
  const auto search = [&](auto accumulator) {
    while (!points.empty()) {
      const Point point = std::exchange(points[random.next() % points.size()], points.back());
      points.pop_back();
      if (!isSet(remaining, point)) continue;
      const int angle = accumulator.add(point, threshold);
      if (angle < 0) continue;

      const Ray ray(point, -accumulator.sine(angle), accumulator.cosine(angle));
      const int ahead = findEnd(remaining, ray, 1, maxGap);
      const int behind = findEnd(remaining, ray, -1, maxGap);
      const bool isLong = ahead - behind >= minLength;
      for (int step = behind; step <= ahead; step++) {
        const Point at = ray[step];
        if (isLong && isSet(remaining, at)) accumulator.remove(at);
        remaining.row(at.y)[at.x / kWordBits] &= ~(u64{1} << at.x % kWordBits);
      }
      if (!isLong) continue;
      segments.insert(segments.end(), {ray[ahead].x, ray[ahead].y, ray[behind].x, ray[behind].y});
    }
  };
  const f64 mostInOneCell = (1.5 * rho + 2) * std::max(image.cols, image.rows);
  if (mostInOneCell <= INT16_MAX) search(Accumulator<i16>(remaining, rho, theta, angles));
  else search(Accumulator<i32>(remaining, rho, theta, angles));
  return segments;
}

CV_KERNEL(houghSegments);

}  // namespace
}  // namespace cv
