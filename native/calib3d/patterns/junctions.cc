// Finds the places where four squares of a chessboard meet, from a ring of 16 pixels around each.
// The ring is that of Bennett and Lasenby's ChESS (2014); the response is one that survives the
// narrow angles of a steeply tilted board.
#include <array>
#include <optional>

#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<u8> d;
using V = hn::Vec<Tag<u8>>;

struct Direction {
  f32 x, y;
};

// Half of the ring. Each of its pixels is paired with the one opposite.
constexpr int kPairs = 8;

struct Ring {
  Ring(int r, size_t step) : radius(r) {
    const int side = (r - 1) / 2, slant = r - 1;
    const int quarter[4][2] = {{r, 0}, {r, side}, {slant, slant}, {side, r}};
    for (int i = 0; i < kPairs; i++) {
      const auto [a, b] = quarter[i % 4];
      const int x = i < 4 ? a : -b, y = i < 4 ? b : a;
      offsets[i] = y * static_cast<ptrdiff_t>(step) + x;
      directions[i] = {static_cast<f32>(x), static_cast<f32>(y)};
    }
    directions[kPairs] = {-directions[0].x, -directions[0].y};
  }

  int radius;
  ptrdiff_t offsets[kPairs];
  Direction directions[kPairs + 1];
};

// What the operation reads, as seven floats.
struct Junction {
  f32 x, y, strength;
  // Unit vectors along the edge at which the ring turns from dark to light, and along the other.
  Direction rising, falling;
};

HWY_INLINE V distance(V a, V b) { return hn::Or(hn::SaturatedSub(a, b), hn::SaturatedSub(b, a)); }

// The ring's contrast, less what an edge or a blob adds (opposite pixels differ), and less what a
// line adds (the centre is as dark or as light as the ring gets).
HWY_INLINE V respond(const Ring& ring, const u8* centre, auto lanes) {
  V lightest = hn::Zero(d), darkest = hn::Set(d, 255), differences[kPairs];
  unrolled<kPairs>([&](size_t i) CV_INLINE {
    const V a = lanes.load(d, centre + ring.offsets[i]),
            b = lanes.load(d, centre - ring.offsets[i]);
    const V both = hn::AverageRound(a, b);
    lightest = hn::Max(lightest, both);
    darkest = hn::Min(darkest, both);
    differences[i] = distance(a, b);
  });
  const auto meanOfFour = [&](const V* v) CV_INLINE {
    return hn::AverageRound(hn::AverageRound(v[0], v[1]), hn::AverageRound(v[2], v[3]));
  };
  const V asymmetry = hn::SaturatedAdd(meanOfFour(differences), meanOfFour(differences + 4));
  const V offCentre = distance(hn::AverageRound(lightest, darkest), lanes.load(d, centre));
  const V faults = hn::SaturatedAdd(asymmetry, hn::SaturatedAdd(offCentre, offCentre));
  return hn::SaturatedSub(hn::Sub(lightest, darkest), faults);
}

// The responses of a band of rows, with a frame of zeros or of real neighbours around it.
class Band {
 public:
  static constexpr int kRows = 64;
  static constexpr int kReach = 2;  // of the search for peaks

  Band(const Input& image, const Ring& ring, int top, int bottom)
      : image_(image),
        ring_(ring),
        top_(top),
        bottom_(bottom),
        step_(image.cols),
        responses_(static_cast<u64>(step_) * (bottom - top + 2 * kReach), 0) {
    const Ring local = ring;  // which the stores below cannot change
    const int r = ring.radius;
    for (int y = std::max(top - kReach, r); y < std::min(bottom + kReach, image.rows - r); y++) {
      const u8* const from = image.row<u8>(y) + r;
      u8* const to = row(y) + r;
      forEachVector(d, image.cols - 2 * r, [&](size_t x, auto lanes) CV_INLINE {
        lanes.store(respond(local, from + x, lanes), to + x);
      });
    }
  }

  void collect(int least, std::vector<Junction>& junctions) const {
    const int r = ring_.radius;
    for (int y = top_; y < bottom_; y++) {
      forEachVector(d, image_.cols - 2 * r, [&](size_t i, auto lanes) CV_INLINE {
        const u8* const at = row(y) + r + i;
        const V here = lanes.load(d, at);
        V most = hn::Set(d, least);
        if (hn::AllTrue(d, hn::Lt(here, most))) return;
        for (const ptrdiff_t offset : {ptrdiff_t{-1}, ptrdiff_t{1}, -step_, step_})
          most = hn::Max(most, lanes.load(d, at + offset));
        forEachTrue(d, hn::Ge(here, most), [&](int lane) {
          if (!isPeak(at + lane)) return;
          if (const auto junction = describe(r + i + lane, y)) junctions.push_back(*junction);
        });
      });
    }
  }

 private:
  u8* row(int y) const { return &responses_[(y - top_ + kReach) * step_]; }

  // Of equal responses, the first wins.
  bool isPeak(const u8* at) const {
    for (int y = -kReach; y <= kReach; y++) {
      for (int x = -kReach; x <= kReach; x++) {
        const u8* const other = at + y * step_ + x;
        if (*other + (other < at) > *at) return false;
      }
    }
    return true;
  }

  // Nothing unless the ring has just two dark arcs and two light ones.
  std::optional<Junction> describe(int x, int y) const {
    const u8* const centre = image_.row<u8>(y) + x;
    std::array<f32, kPairs + 1> shades;
    for (int i = 0; i <= kPairs; i++)
      shades[i] = centre[ring_.offsets[i % kPairs]] + centre[-ring_.offsets[i % kPairs]];
    const auto [darkest, lightest] = std::ranges::minmax(shades);
    const f32 middle = (darkest + lightest) / 2;

    Junction junction;
    int edges = 0;
    for (int i = 0; i < kPairs; i++) {
      const f32 before = shades[i] - middle, after = shades[i + 1] - middle;
      if ((before < 0) == (after < 0)) continue;
      edges++;
      const f32 share = before / (before - after);
      const Direction a = ring_.directions[i], b = ring_.directions[i + 1];
      const f32 dx = a.x + share * (b.x - a.x), dy = a.y + share * (b.y - a.y);
      const f32 length = std::sqrt(dx * dx + dy * dy);
      (before < 0 ? junction.rising : junction.falling) = {dx / length, dy / length};
    }
    if (edges != 2) return std::nullopt;

    const u8* const peak = row(y) + x;
    int total = 0, momentX = 0, momentY = 0;
    for (int dy = -1; dy <= 1; dy++) {
      for (int dx = -1; dx <= 1; dx++) {
        const int weight = peak[dy * step_ + dx];
        total += weight;
        momentX += dx * weight;
        momentY += dy * weight;
      }
    }
    junction.x = x + static_cast<f32>(momentX) / total;
    junction.y = y + static_cast<f32>(momentY) / total;
    junction.strength = *peak;
    return junction;
  }

  const Input& image_;
  const Ring& ring_;
  const int top_, bottom_;
  const ptrdiff_t step_;
  Scratch<u8> responses_;
};

// Keeps the `most` strongest, in their order.
void keepStrongest(std::vector<Junction>& junctions, size_t most) {
  if (junctions.size() <= most) return;
  size_t counts[256] = {};
  for (const Junction& junction : junctions) counts[static_cast<u8>(junction.strength)]++;
  int weakest = 255;
  for (; counts[weakest] < most; weakest--) most -= counts[weakest];
  size_t kept = 0;
  for (const Junction& junction : junctions) {
    const bool tied = junction.strength == weakest && most > 0;
    most -= tied;
    if (tied || junction.strength > weakest) junctions[kept++] = junction;
  }
  junctions.resize(kept);
}

// The `most` strongest junctions whose response is at least `least` grey levels.
std::vector<f32> chessJunctions(Input image, int radius, int least, int most) {
  require(image.is<u8>(1), "the image must be grey, in bytes");
  require(radius == 3 || radius == 5, "the ring's radius is 3 or 5");
  require(least > 0 && least < 256 && most > 0, "the limits must be above 0");
  if (std::min(image.rows, image.cols) <= 2 * radius) return {};
  const Ring ring(radius, image.step);
  const int end = image.rows - radius;
  std::vector<std::vector<Junction>> bands(divideUp(end - radius, Band::kRows));
  parallelTasks(bands.size(), 20.0 * image.total(), [&](int i) {
    const int top = radius + i * Band::kRows;
    Band(image, ring, top, top + std::min(Band::kRows, end - top)).collect(least, bands[i]);
  });
  std::vector<Junction> junctions;
  for (const auto& band : bands) junctions.insert(junctions.end(), band.begin(), band.end());
  keepStrongest(junctions, most);
  const f32* const values = reinterpret_cast<const f32*>(junctions.data());
  return {values, values + junctions.size() * sizeof(Junction) / sizeof(f32)};
}

CV_KERNEL(chessJunctions);

}  // namespace
}  // namespace cv
