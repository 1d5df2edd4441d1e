// Rother, Kolmogorov and Blake, "GrabCut: interactive foreground extraction using iterated graph
// cuts", 2004.
#include <numbers>
#include <numeric>

#include "imgproc/grab-cut/min_cut.h"
#include "imgproc/grab-cut/mixture.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

using D = Mixture::D;
using V = Mixture::V;

// The bits of OpenCV's GC_* labels.
constexpr u8 kForeground = 1;
constexpr u8 kUndecided = 2;

// Energies are counted in whole units, so that flows are exact. Twice an edge fits 16 bits.
constexpr f32 kUnitsPerNat = 512;
constexpr f32 kSmoothness = 50 * kUnitsPerNat;  // the paper's γ
constexpr f32 kDecisive = 9 * kSmoothness;      // more than all the edges of a pixel

void requireLabelled(const Input& image, const auto& mask) {
  require(image.depth == Depth::U8 && (image.channels == 3 || image.channels == 4) &&
              mask.template is<u8>(1) && sameSize(image, mask) && !image.empty(),
          "needs a colour image and a label for each pixel");
}

// A row of the image as three rows of floats, which can be read a little past both ends.
class ColourRow {
 public:
  explicit ColourRow(const Input& image)
      : image_(image), stride_(image.cols + kMaxVectorBytes), values_(3 * u64{stride_} + 1, 0) {}

  HWY_NOINLINE void read(int y) {
    withConstant<3, 4>(image_.channels, [&]<int kChannels>() {
      const u8* const from = image_.row<u8>(std::clamp(y, 0, image_.rows - 1));
      forEachVector(D{}, image_.cols, [&](size_t x, auto lanes) CV_INLINE {
        V colours[kChannels];
        lanes.loadPixels(from + x * kChannels, colours);
        unrolled<3>([&](size_t c) CV_INLINE { hn::StoreU(colours[c], D{}, plane(c) + x); });
      });
    });
  }

  HWY_INLINE void load(int x, Mixture::Colours& colours) const {
    unrolled<3>([&](size_t c) CV_INLINE { colours[c] = hn::LoadU(D{}, plane(c) + x); });
  }

  // The squared differences between pixels here and those of `other`, `dx` further on.
  HWY_INLINE V contrast(int x, const ColourRow& other, int dx) const {
    V sum = hn::Zero(D{});
    unrolled<3>([&](size_t c) CV_INLINE {
      const V difference = hn::LoadU(D{}, plane(c) + x) - hn::LoadU(D{}, other.plane(c) + x + dx);
      sum += difference * difference;
    });
    return sum;
  }

 private:
  f32* plane(size_t c) const { return &values_[c * stride_ + 1]; }

  const Input& image_;
  const size_t stride_;
  Scratch<f32> values_;
};

// Calls `visit(y, above, here, below)` for each row in a range, on any thread.
void forEachRow(const Input& image, int top, int count, const auto& visit) {
  parallelFor(count, 300.0 * image.cols, [&](int begin, int end) {
    ColourRow rows[3] = {ColourRow(image), ColourRow(image), ColourRow(image)};
    const auto at = [&](int y) -> ColourRow& { return rows[(y + 3) % 3]; };
    for (int y = top + begin - 1; y <= top + end; y++) {
      at(y).read(y);
      if (y > top + begin) visit(y - 1, at(y - 2), at(y - 1), at(y));
    }
  });
}

// The paper's β: the inverse of twice the mean contrast between neighbours.
f32 contrastScale(const Input& image) {
  const Tag<i32> di;
  std::vector<u64> sums(image.rows);
  forEachRow(
      image, 0, image.rows, [&](int y, const ColourRow& above, const ColourRow& here, auto&) {
        for (int direction = y > 0 ? 0 : 3; direction < 4; direction++) {
          const int dx = kGridDx[direction];
          const int end = image.cols - (dx > 0);
          for (int x = dx < 0; x < end; x += hn::Lanes(di)) {
            const V contrast = here.contrast(x, kGridDy[direction] ? above : here, dx);
            sums[y] += hn::ReduceSum(di, hn::IfThenElseZero(hn::FirstN(di, std::min(end - x, 64)),
                                                            hn::ConvertTo(di, contrast)));
          }
        }
      });
  const f64 total = std::accumulate(sums.begin(), sums.end(), u64{0});
  const f64 pairs = 4.0 * image.total() - 3.0 * image.rows - 3.0 * image.cols + 2;
  return total > 0 ? pairs / (2 * total) : 0;
}

// Gives each pixel to a component of its side's mixture, and learns both mixtures from that.
void learnMixtures(const Input& image, const Output& mask, std::array<StoredMixture*, 2> stored) {
  const Mixture mixtures[2] = {Mixture(*stored[0]), Mixture(*stored[1])};
  constexpr int kBand = 32;
  std::vector<std::array<MixtureSums, 2>> bands(divideUp(image.rows, kBand));
  parallelTasks(bands.size(), 200.0 * image.total(), [&](int band) {
    const D d;
    const Tag<i32> di;
    ColourRow row(image);
    const Scratch<i32> components(image.cols);
    for (int y = band * kBand; y < std::min(image.rows, (band + 1) * kBand); y++) {
      row.read(y);
      const u8* const labels = mask.row<u8>(y);
      forEachVector(d, image.cols, [&](size_t x, auto lanes) CV_INLINE {
        Mixture::Colours colours;
        row.load(x, colours);
        const auto isForeground =
            hn::RebindMask(d, hn::TestBit(lanes.load(di, labels + x), hn::Set(di, kForeground)));
        V which = hn::Zero(d);
        if (!hn::AllTrue(d, isForeground)) which = mixtures[0].likeliest(colours);
        if (!hn::AllFalse(d, isForeground)) {
          which = hn::IfThenElse(isForeground, mixtures[1].likeliest(colours), which);
        }
        hn::Store(hn::ConvertTo(di, which), di, &components[x]);
      });
      const u8* colour = image.row<u8>(y);
      for (int x = 0; x < image.cols; x++, colour += image.channels) {
        bands[band][labels[x] & kForeground][components[x]].add(colour);
      }
    }
  });
  for (int side = 0; side < 2; side++) {
    MixtureSums sums;
    for (const auto& band : bands) {
      for (size_t k = 0; k < kComponents; k++) {
        auto& total = sums[k].values;
        std::ranges::transform(total, band[side][k].values, total.begin(), std::plus{});
      }
    }
    stored[side]->learn(sums);
  }
}

struct Box {
  int left;
  int top;
  int width;
  int height;
};

// The graph of the undecided pixels, which lie within a box. The source is the foreground.
class Segmenter {
 public:
  Segmenter(const Input& image, const Output& mask, Box box)
      : image_(image),
        mask_(mask),
        box_(box),
        graph_(box.height, box.width),
        evidence_(u64{1} * box.width * box.height, 0) {
    const f32 scale = contrastScale(image);
    forEachRow(image, box.top, box.height, [&](int y, auto& above, auto& here, auto& below) {
      connectRow(y, {&above, &here, &below}, scale);
    });
  }

  void segment(const Mixture& background, const Mixture& foreground) {
    forEachRow(image_, box_.top, box_.height, [&](int y, auto&, const ColourRow& here, auto&) {
      weighRow(y - box_.top, here, background, foreground);
    });
    graph_.cut();
    for (int y = 0; y < box_.height; y++) {
      u8* const labels = mask_.row<u8>(box_.top + y) + box_.left;
      for (int x = 0; x < box_.width; x++) {
        const Side side = graph_.row(y)[x].side;
        if (side != Side::Wall) labels[x] = kUndecided | (side == Side::Source);
      }
    }
  }

 private:
  static constexpr int kLanes = hn::MaxLanes(D{});

  // An edge to a pixel that is decided becomes one to that pixel's terminal.
  void connectRow(int y, std::array<const ColourRow*, 3> rows, f32 scale) const {
    const D d;
    for (int first = 0; first < box_.width; first += kLanes) {
      HWY_ALIGN i32 weights[8][kLanes];
      for (int i = 0; i < 8; i++) {
        const V contrast = rows[1]->contrast(box_.left + first, *rows[1 + kGridDy[i]], kGridDx[i]);
        const f32 length = kGridDx[i] && kGridDy[i] ? std::numbers::sqrt2_v<f32> : 1;
        const V likeness = vectorExp(hn::Max(contrast * hn::Set(d, -scale), hn::Set(d, -30)));
        hn::Store(roundSmall(likeness * hn::Set(d, kSmoothness / length)), Tag<i32>{}, weights[i]);
      }
      for (int lane = 0; lane < std::min(kLanes, box_.width - first); lane++) {
        const int x = box_.left + first + lane;
        if (!(mask_.row<u8>(y)[x] & kUndecided)) continue;
        GridNode& node = graph_.row(y - box_.top)[first + lane];
        node.side = Side::Free;
        unrolled<8>([&](size_t i) CV_INLINE {
          const int nextX = x + kGridDx[i], nextY = y + kGridDy[i];
          if (u32(nextX) >= u32(mask_.cols) || u32(nextY) >= u32(mask_.rows)) return;
          const u8 label = mask_.row<u8>(nextY)[nextX];
          if (label & kUndecided) node.capacities[i] = weights[i][lane];
          else node.supply += label & kForeground ? weights[i][lane] : -weights[i][lane];
        });
      }
    }
  }

  void weighRow(size_t y, const ColourRow& row, const Mixture& background,
                const Mixture& foreground) const {
    const D d;
    for (int first = 0; first < box_.width; first += kLanes) {
      Mixture::Colours colours;
      row.load(box_.left + first, colours);
      const V odds = foreground.logLikelihood(colours) - background.logLikelihood(colours);
      const V limit = hn::Set(d, kDecisive);
      HWY_ALIGN i32 fresh[kLanes];
      Lanes<true>{kLanes}.store(hn::Clamp(odds * hn::Set(d, kUnitsPerNat), hn::Neg(limit), limit),
                                fresh);
      for (int lane = 0; lane < std::min(kLanes, box_.width - first); lane++) {
        const i32 old = std::exchange(evidence_[y * box_.width + first + lane], fresh[lane]);
        graph_.row(y)[first + lane].supply += fresh[lane] - old;
      }
    }
  }

  const Input& image_;
  const Output& mask_;
  const Box box_;
  GridGraph graph_;
  Scratch<i32> evidence_;  // the part of each supply that comes from the mixtures
};

Box undecidedBox(const Output& mask) {
  int left = mask.cols, right = 0, top = mask.rows, bottom = 0;
  const auto isUndecided = [](u8 label) { return label & kUndecided; };
  for (int y = 0; y < mask.rows; y++) {
    const std::span row(mask.row<u8>(y), mask.cols);
    const int first = std::ranges::find_if(row, isUndecided) - row.begin();
    if (first == mask.cols) continue;
    left = std::min(left, first);
    right = std::max<int>(right, row.rend() - std::find_if(row.rbegin(), row.rend(), isUndecided));
    top = std::min(top, y);
    bottom = y + 1;
  }
  return {left, top, right - left, bottom - top};
}

// If the models are only `seeded` with their means, they are first learned once.
void grabCut(Input image, InOut mask, InOut backgroundModel, InOut foregroundModel, int iterations,
             bool seeded, bool learns) {
  requireLabelled(image, mask);
  const std::array models{&StoredMixture::in(backgroundModel), &StoredMixture::in(foregroundModel)};
  if (seeded) learnMixtures(image, mask, models);
  const Box box = undecidedBox(mask);
  if (iterations <= 0 || box.width <= 0) return;
  Segmenter segmenter(image, mask, box);
  for (int i = 0; i < iterations; i++) {
    if (learns) learnMixtures(image, mask, models);
    segmenter.segment(Mixture(*models[0]), Mixture(*models[1]));
  }
}

// Gives up to `most` colours, spread evenly over the foreground or the background.
std::vector<f32> sampleColours(Input image, Input mask, bool foreground, int most) {
  requireLabelled(image, mask);
  const auto isWanted = [=](u8 label) { return (label & kForeground) == foreground; };
  i64 total = 0;
  for (int y = 0; y < mask.rows; y++) {
    total += std::count_if(mask.row<u8>(y), mask.row<u8>(y) + mask.cols, isWanted);
  }
  std::vector<f32> samples;
  i64 credit = 0;
  for (int y = 0; y < mask.rows; y++) {
    for (int x = 0; x < mask.cols; x++) {
      credit += isWanted(mask.row<u8>(y)[x]) ? std::min<i64>(most, total) : 0;
      if (credit < total || total == 0) continue;
      credit -= total;
      const u8* const colour = image.row<u8>(y) + size_t(x) * image.channels;
      samples.insert(samples.end(), colour, colour + 3);
    }
  }
  return samples;
}

CV_KERNEL(grabCut);
CV_KERNEL(sampleColours);

}  // namespace
}  // namespace cv
