// Fills holes from the rim inwards, each pixel with a weighted mean of the known ones around it.
// The channels of a pixel are the lanes of one vector.
#include "imgproc/inpaint/fast_marching.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

constexpr int kMaxRadius = 100;

using D = hn::FixedTag<f32, 4>;
using V = hn::VFromD<D>;

// A place in the disc around the pixel that is being filled.
struct Tap {
  i32 offset;
  f32 dx;  // from there to the centre
  f32 dy;
  f32 weight;
};

std::vector<Tap> discOf(int radius, int stride, bool isTelea) {
  std::vector<Tap> taps;
  for (int y = -radius; y <= radius; y++) {
    for (int x = -radius; x <= radius; x++) {
      const f64 square = x * x + y * y;
      if (square == 0 || square > radius * radius) continue;
      const f64 weight = 1 / (isTelea ? square * std::sqrt(square) : square * square + 1);
      taps.push_back({y * stride + x, f32(-x), f32(-y), f32(weight)});
    }
  }
  return taps;
}

// A neighbour that lies across the direction of flow has this weight in place of none.
constexpr f32 kAcross = 0.01f;
constexpr f32 kLeastWeight = 1e-6f;

template <class T>
class Painter {
 public:
  Painter(const Input& src, const Field& field, std::vector<Tap> disc)
      : field_(field),
        channels_(src.channels),
        colours_(u64{field.states.size()} * channels_),
        disc_(std::move(disc)),
        known_(disc_.size() + 1) {
    for (int y = 0; y < src.rows; y++) {
      T* const row = colourOf(field.pixelAt(0, y));
      std::fill_n(std::copy_n(src.row<T>(y), src.rowLength(), row), channels_, 0);
    }
  }

  // Telea, "An image inpainting technique based on the fast marching method", 2004, with OpenCV's
  // weights. Neighbours count most that are near, on the front's normal and at a similar time.
  void paintTelea(u32 pixel) {
    const D d;
    const f32* const times = field_.times.data();
    const auto timeSlope = [&](u32 step) {
      const Span span = spanAt(pixel, step);
      return (times[span.after] - times[span.before]) * (span.isWhole ? 0.5f : 1);
    };
    const f32 normalX = timeSlope(1);
    const f32 normalY = timeSlope(field_.stride);
    V sum = hn::Zero(d), alongX = sum, alongY = sum;
    f32 total = 0;
    for (const Tap& tap : knownAround(pixel)) {
      const u32 at = pixel + tap.offset;
      const f32 alignment = std::abs(tap.dx * normalX + tap.dy * normalY);
      const f32 weight = (alignment <= kAcross ? kLeastWeight : alignment) * tap.weight /
                         (1 + std::abs(times[at] - times[pixel]));
      total += weight;
      sum = hn::Add(sum, hn::Mul(load(at), hn::Set(d, weight)));
      if constexpr (std::is_integral_v<T>) {
        const auto trend = [&](V so, u32 step, f32 distance) CV_INLINE {
          const Span span = spanAt(at, step);
          const V rise = hn::Sub(load(span.after), load(span.before));
          return hn::Sub(so, hn::Mul(rise, hn::Set(d, weight * distance * (1 + span.isWhole))));
        };
        alongX = trend(alongX, 1, tap.dx);
        alongY = trend(alongY, field_.stride, tap.dy);
      }
    }
    // The trend moves the mean by about one level, which means nothing for floats.
    const V length = hn::Add(hn::Sqrt(squareOf(alongX, alongY)), hn::Set(d, 1e-20f));
    const V nudge = hn::Div(hn::Add(alongX, alongY), length);
    store(hn::Add(hn::Div(sum, hn::Set(d, total)), nudge), pixel);
  }

  // After Bertalmío, Bertozzi and Sapiro, "Navier–Stokes, fluid dynamics, and image and video
  // inpainting", 2001, as OpenCV has it: neighbours count most whose isophote leads here.
  void paintNavierStokes(u32 pixel) {
    const D d;
    V sum = hn::Zero(d), total = sum;
    for (const Tap& tap : knownAround(pixel)) {
      const u32 at = pixel + tap.offset;
      const V colour = load(at);
      const auto variation = [&](u32 step) CV_INLINE {
        const Span span = spanAt(at, step);
        const V both =
            hn::Add(hn::AbsDiff(load(span.after), colour), hn::AbsDiff(load(span.before), colour));
        return hn::Mul(both, hn::Set(d, 2 - span.isWhole));
      };
      const V across = variation(1);
      const V down = variation(field_.stride);
      const V flow =
          hn::AbsDiff(hn::Mul(across, hn::Set(d, tap.dy)), hn::Mul(down, hn::Set(d, tap.dx)));
      const V lengths =
          hn::Mul(squareOf(across, down), hn::Set(d, tap.dx * tap.dx + tap.dy * tap.dy));
      const V cosine = hn::IfThenElse(hn::Le(flow, hn::Set(d, kAcross)), hn::Set(d, kLeastWeight),
                                      hn::Div(flow, hn::Sqrt(lengths)));
      const V weight = hn::Mul(cosine, hn::Set(d, tap.weight));
      sum = hn::Add(sum, hn::Mul(colour, weight));
      total = hn::Add(total, weight);
    }
    store(hn::Div(sum, total), pixel);
  }

  void copyTo(const Output& dst) const {
    for (int y = 0; y < dst.rows; y++) {
      std::copy_n(colourOf(field_.pixelAt(0, y)), dst.rowLength(), dst.row<T>(y));
    }
  }

 private:
  // A pixel's neighbours on one axis, or the pixel itself in place of one that has no colour.
  struct Span {
    u32 before;
    u32 after;
    int isWhole;
  };

  HWY_INLINE Span spanAt(u32 pixel, u32 step) const {
    const u32 hasBefore = field_.states[pixel - step] & 1;
    const u32 hasAfter = field_.states[pixel + step] & 1;
    return {pixel - hasBefore * step, pixel + hasAfter * step, int(hasBefore & hasAfter)};
  }

  std::span<const Tap> knownAround(u32 pixel) {
    const u8* const states = &field_.states[pixel];
    Tap* next = known_.data();
    for (const Tap& tap : disc_) {
      *next = tap;
      next += states[tap.offset] & 1;
    }
    return {known_.data(), next};
  }

  static HWY_INLINE V squareOf(V x, V y) { return hn::Add(hn::Mul(x, x), hn::Mul(y, y)); }

  T* colourOf(size_t pixel) const { return &colours_[pixel * channels_]; }
  // The lanes past the last channel hold whatever follows, and are never stored.
  HWY_INLINE V load(u32 pixel) const { return Lanes<true>{4}.load(D{}, colourOf(pixel)); }
  void store(V colour, u32 pixel) { Lanes<false>{channels_}.store(colour, colourOf(pixel)); }

  const Field& field_;
  const size_t channels_;
  Scratch<T> colours_;
  const std::vector<Tap> disc_;
  std::vector<Tap> known_;
};

// Gives the known pixels that a disc can reach their distance from the rim, as a negative time.
void timeSurroundings(Field& field, int radius) {
  std::vector<u32> reached;
  field.march(Field::kUntimed, 1.5f * radius, [&](u32 pixel) { reached.push_back(pixel); });
  for (u32 pixel : reached) field.times[pixel] = -field.times[pixel];
}

void inpaint(Input src, Input mask, Output dst, int radius, bool isTelea) {
  require(sameSizeAndType(src, dst) && src.channels <= 4 && !mask.empty() && masks(mask, src),
          "src, mask and dst must match");
  require(radius >= 1 && radius <= kMaxRadius && src.cols < 1 << 24, "the radius is out of range");
  Field field(mask, radius + 1);
  if (isTelea) timeSurroundings(field, radius);
  withDepth<u8, u16, f32>(src.depth, [&]<class T>() {
    Painter<T> painter(src, field, discOf(radius, field.stride, isTelea));
    field.march(Field::kHole, INFINITY, [&](u32 pixel) {
      if (isTelea) painter.paintTelea(pixel);
      else painter.paintNavierStokes(pixel);
    });
    painter.copyTo(dst);
  });
}

CV_KERNEL(inpaint);

}  // namespace
}  // namespace cv
