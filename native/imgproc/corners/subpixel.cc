// Moves corners to where the gradients around them are at right angles to the lines that lead to
// them (Förstner and Gülch 1987).
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

struct Position {
  f32 x;
  f32 y;
};

// The window and a margin around it as one flat array, so that a single loop covers it whatever
// its width. The margin, which interpolation and differences read, has no weight.
struct Patch {
  Patch(int halfX, int halfY, int deadX, int deadY)
      : halfWidth(halfX),
        halfHeight(halfY),
        stride(2 * halfX + 4),
        size(stride * (2 * halfY + 4)),
        weights(size, 0),
        xs(size, 0),
        ys(size, 0) {
    const bool hasDeadZone = deadX >= 0 && deadY >= 0 && deadX < halfX && deadY < halfY;
    for (int y = -halfY; y <= halfY; y++) {
      for (int x = -halfX; x <= halfX; x++) {
        if (hasDeadZone && std::abs(x) <= deadX && std::abs(y) <= deadY) continue;
        const size_t i = (y + halfY) * stride + x + halfX;
        const f64 u = 1.0 * x / halfX, v = 1.0 * y / halfY;
        weights[i] = static_cast<f32>(std::exp(-u * u - v * v));
        xs[i] = static_cast<f32>(x);
        ys[i] = static_cast<f32>(y);
      }
    }
  }

  int halfWidth;
  int halfHeight;
  size_t stride;
  size_t size;
  // These three start at the window's first pixel, which is the margin's (1, 1).
  Scratch<f32> weights;
  Scratch<f32> xs;
  Scratch<f32> ys;
};

class Refiner {
 public:
  Refiner(const Input& image, const Patch& patch)
      : image_(image),
        patch_(patch),
        pixels_(patch.size + kMaxVectorBytes, 0),
        samples_(patch.size + kMaxVectorBytes, 0) {}

  Position refine(Position start, int iterations, f64 epsilon) {
    Position at = start;
    for (int i = 0; i < iterations && isInside(at); i++) {
      sampleAround(at);
      const Position step = solve();
      const Position next{at.x + step.x, at.y + step.y};
      if (!isInside(next)) break;
      const f64 dx = next.x - at.x, dy = next.y - at.y;
      at = next;
      if (dx * dx + dy * dy <= epsilon * epsilon) break;
    }
    const bool strayed =
        std::abs(at.x - start.x) > patch_.halfWidth || std::abs(at.y - start.y) > patch_.halfHeight;
    return strayed ? start : at;
  }

 private:
  bool isInside(Position at) const {
    return at.x >= 0 && at.y >= 0 && f64{at.x} < image_.cols && f64{at.y} < image_.rows;
  }

  template <class T>
  void copyAround(int centreX, int centreY) {
    f32* to = pixels_.data();
    for (i64 y = -patch_.halfHeight - 1; y <= patch_.halfHeight + 2; y++) {
      const T* const row = image_.row<T>(std::clamp<i64>(centreY + y, 0, image_.rows - 1));
      for (i64 x = -patch_.halfWidth - 1; x <= patch_.halfWidth + 2; x++)
        *to++ = row[std::clamp<i64>(centreX + x, 0, image_.cols - 1)];
    }
  }

  void sampleAround(Position at) {
    const int x = static_cast<int>(at.x), y = static_cast<int>(at.y);
    if (x != copiedX_ || y != copiedY_) {
      if (image_.depth == Depth::U8) copyAround<u8>(x, y);
      else copyAround<f32>(x, y);
      copiedX_ = x;
      copiedY_ = y;
    }
    const Tag<f32> d;
    const auto right = hn::Set(d, at.x - x), down = hn::Set(d, at.y - y);
    const auto between = [](auto a, auto b, auto share)
                             CV_INLINE { return hn::MulAdd(hn::Sub(b, a), share, a); };
    const auto across = [&](const f32* from) CV_INLINE {
      return between(hn::LoadU(d, from), hn::LoadU(d, from + 1), right);
    };
    for (size_t i = 0; i < patch_.size - patch_.stride; i += hn::Lanes(d)) {
      const auto sample = between(across(&pixels_[i]), across(&pixels_[i + patch_.stride]), down);
      hn::Store(sample, d, &samples_[i]);
    }
  }

  // The least-squares step, or none if the window has no corner.
  Position solve() const {
    const Tag<f32> d;
    const size_t stride = patch_.stride;
    auto xx = hn::Zero(d), xy = xx, yy = xx, pullX = xx, pullY = xx;
    forEachVector(d, patch_.size - 3 * stride, [&](size_t i, auto lanes) CV_INLINE {
      const f32* const middle = &samples_[i + stride + 1];
      const auto gx = hn::Sub(lanes.load(d, middle + 1), lanes.load(d, middle - 1));
      const auto gy = hn::Sub(lanes.load(d, middle + stride), lanes.load(d, middle - stride));
      const auto weight = lanes.load(d, &patch_.weights[i]);
      const auto wx = hn::Mul(gx, weight), wy = hn::Mul(gy, weight);
      const auto offset =
          hn::MulAdd(gx, lanes.load(d, &patch_.xs[i]), hn::Mul(gy, lanes.load(d, &patch_.ys[i])));
      xx = hn::MulAdd(wx, gx, xx);
      xy = hn::MulAdd(wx, gy, xy);
      yy = hn::MulAdd(wy, gy, yy);
      pullX = hn::MulAdd(wx, offset, pullX);
      pullY = hn::MulAdd(wy, offset, pullY);
    });
    const auto sum = [&](auto lanes) -> f64 { return hn::ReduceSum(d, lanes); };
    const f64 a = sum(xx), b = sum(xy), c = sum(yy), u = sum(pullX), v = sum(pullY);
    const f64 determinant = a * c - b * b;
    if (!(determinant > 1e-7 * a * c)) return {0, 0};
    return {static_cast<f32>((c * u - b * v) / determinant),
            static_cast<f32>((a * v - b * u) / determinant)};
  }

  const Input& image_;
  const Patch& patch_;
  Scratch<f32> pixels_;
  Scratch<f32> samples_;
  int copiedX_ = -1;
  int copiedY_ = -1;
};

// `corners` holds pairs of floats, in any shape.
void cornerSubPix(Input image, InOut corners, int halfWidth, int halfHeight, int deadX, int deadY,
                  int iterations, f64 epsilon) {
  require(image.is<u8>(1) || image.is<f32>(1), "the image must be grey, in bytes or floats");
  require(corners.depth == Depth::F32 && corners.rowLength() % 2 == 0, "corners must be pairs");
  require(
      halfWidth > 0 && halfHeight > 0 && halfWidth < image.cols / 2 && halfHeight < image.rows / 2,
      "the window must fit in the image");
  const Patch patch(halfWidth, halfHeight, deadX, deadY);
  const size_t perRow = corners.rowLength() / 2;
  parallelFor(corners.rows * perRow, 200.0 * patch.size, [&](size_t begin, size_t end) {
    Refiner refiner(image, patch);
    for (size_t i = begin; i < end; i++) {
      Position& corner = corners.row<Position>(i / perRow)[i % perRow];
      corner = refiner.refine(corner, iterations, epsilon);
    }
  });
}

CV_KERNEL(cornerSubPix);

}  // namespace
}  // namespace cv
