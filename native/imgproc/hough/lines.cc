// The standard Hough transform: Duda and Hart, "Use of the Hough transformation to detect lines and
// curves in pictures", 1972. It takes one angle at a time, whose votes stay in the nearest cache.
#include "imgproc/hough/voting.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Normal {
  f32 cosine;
  f32 sine;
};

// `votes` is the cell of distance 0. Without `weights`, each point has one vote.
void vote(const EdgePoints& points, const u8* weights, Normal normal, i32* votes) {
  constexpr size_t kBlock = 512;
  const Tag<f32> d;
  const Tag<i32> di;
  const auto cosine = hn::Set(d, normal.cosine);
  const auto sine = hn::Set(d, normal.sine);
  HWY_ALIGN i32 bins[kBlock];
  for (size_t first = 0; first < points.size(); first += kBlock) {
    const size_t count = std::min(kBlock, points.size() - first);
    for (size_t i = 0; i < count; i += hn::Lanes(d)) {
      const auto x = hn::Load(d, &points.x[first + i]);
      const auto y = hn::Load(d, &points.y[first + i]);
      hn::Store(distanceBin(x, y, cosine, sine), di, bins + i);
    }
    if (weights) {
      for (size_t i = 0; i < count; i++) votes[bins[i]] += weights[first + i];
      continue;
    }
    // Neighbours often vote for one cell, and would wait for each other.
    constexpr size_t kWays = 4;
    const size_t part = count / kWays;
    for (size_t i = 0; i < part; i++) {
      unrolled<kWays>([&](size_t way) CV_INLINE { votes[bins[way * part + i]]++; });
    }
    for (size_t i = kWays * part; i < count; i++) votes[bins[i]]++;
  }
}

// Gives the distance and angle of each line, strongest first.
std::vector<f32> houghLines(Input image, f64 rho, f64 theta, f64 firstAngle, int angles,
                            int threshold, bool weighted) {
  const f64 span = (2 * (f64(image.cols) + image.rows) + 1) / f32(rho);
  require(f32(rho) > 0 && angles > 0 && (span + 1) * angles <= 2 * kMaxHoughCells &&
              std::abs(firstAngle) + std::abs(theta) < 1e6 && threshold >= 0,
          "the accumulator is too large");
  const EdgePoints points(image);
  std::vector<u8> weights(weighted ? points.size() : 0);
  for (size_t i = 0; i < weights.size(); i++) {
    weights[i] = image.row<u8>(points.y[i])[static_cast<size_t>(points.x[i])];
  }

  // Single precision throughout, so that points fall in the cells that OpenCV puts them in.
  std::vector<Normal> normals(angles);
  const f64 scale = 1 / f32(rho);
  f32 angle = firstAngle;
  for (Normal& normal : normals) {
    normal = {f32(std::cos(f64(angle)) * scale), f32(std::sin(f64(angle)) * scale)};
    angle += f32(theta);
  }

  const int reach = 1.001 * std::hypot(image.cols, image.rows) * scale + 2;
  const size_t length = 2 * size_t(reach) + 1;

  std::vector<std::vector<Peak>> peaks(angles);
  // Each task also counts the angles on both sides of its own, so tasks are few.
  const int tasks = std::min(threadCount(), divideUp(angles, 8));
  parallelTasks(tasks, (25.0 * points.size() + 10 * length) * angles, [&](int task) {
    const int begin = i64{angles} * task / tasks;
    const int end = i64{angles} * (task + 1) / tasks;
    const Scratch<i32> rows(3 * u64{length});
    const auto votesAt = [&](int n) { return &rows[(n + 3) % 3 * length]; };
    for (int n = begin - 1; n <= end; n++) {
      std::fill_n(votesAt(n), length, 0);
      if (n >= 0 && n < angles) {
        vote(points, weighted ? weights.data() : nullptr, normals[n], votesAt(n) + reach);
      }
      if (n <= begin) continue;
      findPeaks(votesAt(n - 2) + 1, votesAt(n - 1) + 1, votesAt(n) + 1, length - 2, threshold,
                n - 1, peaks[n - 1]);
    }
  });

  std::vector<f32> lines;
  for (const Peak& peak : rankPeaks(peaks)) {
    lines.push_back((peak.column + 1 - reach) * f32(rho));
    lines.push_back(f32(firstAngle) + peak.row * f32(theta));
  }
  return lines;
}

CV_KERNEL(houghLines);

}  // namespace
}  // namespace cv
