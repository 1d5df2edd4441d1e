// The median of bytes over a large square, from a histogram for each column (Perreault and Hébert,
// "Median filtering in constant time", 2007). The histograms here are cumulative, so that one
// comparison of vectors finds a rank.
#include <array>

#include "imgproc/filter/window.h"
#include "runtime/kernel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// The counts of a larger square would overflow.
constexpr int kMaxSize = 255;
constexpr int kBins = 16;

// For each of 16 bins, how many values are in it or below it.
struct alignas(32) Counts {
  using D = hn::CappedTag<u16, kBins>;
  static constexpr size_t kLanes = hn::MaxLanes(D{});

  // Adds `more` and takes away `less`.
  HWY_INLINE void exchange(const Counts& more, const Counts& less) {
    unrolled<kBins / kLanes>([&](size_t v) CV_INLINE {
      const auto change = hn::Sub(more.part(v), less.part(v));
      hn::Store(hn::Add(part(v), change), D{}, upTo + v * kLanes);
    });
  }

  // The bin of the value that has `rank` values before it.
  HWY_INLINE size_t binOf(u16 rank) const {
    size_t above = 0;
    unrolled<kBins / kLanes>([&](size_t v) CV_INLINE {
      above += hn::CountTrue(D{}, hn::Gt(part(v), hn::Set(D{}, rank)));
    });
    return kBins - above;
  }

  HWY_INLINE hn::VFromD<D> part(size_t v) const { return hn::Load(D{}, upTo + v * kLanes); }

  u16 upTo[kBins];
};

constexpr Counts kNone{};

// The counts of one value in each bin.
constexpr auto kOne = [] {
  std::array<Counts, kBins> ones{};
  for (int bin = 0; bin < kBins; bin++) std::fill(ones[bin].upTo + bin, ones[bin].upTo + kBins, 1);
  return ones;
}();

// The histograms of a tile's columns: by the high four bits, and within each of those by the low.
class Columns {
 public:
  Columns(size_t count, int size)
      : count_(count), size_(size), counts_(u64{count} * (1 + kBins), kNone) {}

  void add(size_t x, u8 value) {
    coarse()[x].exchange(kOne[value / kBins], kNone);
    fine(value / kBins)[x].exchange(kOne[value % kBins], kNone);
  }

  void replace(size_t x, u8 old, u8 value) {
    coarse()[x].exchange(kOne[value / kBins], kOne[old / kBins]);
    fine(old / kBins)[x].exchange(kNone, kOne[old % kBins]);
    fine(value / kBins)[x].exchange(kOne[value % kBins], kNone);
  }

  // Writes the median of each `size` neighbouring columns.
  void writeMedians(u8* to, size_t stride) const {
    const int size = size_;
    const u16 rank = static_cast<u16>(size * size / 2);
    const Counts* const coarseColumns = coarse();
    Counts high = kNone;
    for (int x = 0; x < size - 1; x++) high.exchange(coarseColumns[x], kNone);
    // The fine histograms of the window are brought up to date only when the median is in them.
    Counts low[kBins];
    int validAt[kBins];
    std::fill_n(validAt, kBins, -size);

    const int outputs = static_cast<int>(count_) - size + 1;
    for (int x = 0; x < outputs; x++) {
      high.exchange(coarseColumns[x + size - 1], x > 0 ? coarseColumns[x - 1] : kNone);
      const size_t bin = high.binOf(rank);
      const Counts* const columns = fine(bin);
      Counts within = kNone;
      if (2 * (x - validAt[bin]) > size) {
        for (int i = x; i < x + size; i++) within.exchange(columns[i], kNone);
      } else {
        within = low[bin];
        for (int i = validAt[bin]; i < x; i++) within.exchange(columns[i + size], columns[i]);
      }
      low[bin] = within;
      validAt[bin] = x;
      const u16 below = bin > 0 ? high.upTo[bin - 1] : 0;
      to[x * stride] = static_cast<u8>(bin * kBins + within.binOf(rank - below));
    }
  }

 private:
  Counts* coarse() const { return counts_.data(); }
  Counts* fine(size_t bin) const { return counts_.data() + (1 + bin) * count_; }

  size_t count_;
  int size_;
  Scratch<Counts> counts_;
};

void filterChannel(const Input& src, const Output& dst, int size, Tile tile, int channel) {
  const SourceRows source(src, Border::Replicate);
  const int radius = size / 2;
  const Scratch<size_t> places(tile.width() + size - 1);
  for (int i = 0; i < static_cast<int>(places.size()); i++) {
    const size_t x = borderIndex(tile.left + i - radius, src.cols, Border::Replicate);
    places[i] = x * src.channels + channel;
  }

  Columns columns(places.size(), size);
  for (int y = tile.top - radius; y <= tile.top + radius; y++) {
    const u8* const row = source.at(y);
    for (size_t i = 0; i < places.size(); i++) columns.add(i, row[places[i]]);
  }
  for (int y = tile.top; y < tile.bottom; y++) {
    columns.writeMedians(dst.row<u8>(y) + tile.left * dst.pixelBytes() + channel, dst.channels);
    const u8* const leaving = source.at(y - radius);
    const u8* const entering = source.at(y + radius + 1);
    for (size_t i = 0; i < places.size(); i++)
      columns.replace(i, leaving[places[i]], entering[places[i]]);
  }
}

void medianByHistogram(Input src, Output dst, int size) {
  require(sameSizeAndType(src, dst) && src.depth == Depth::U8, "src and dst must match, in bytes");
  require(size >= 3 && size <= kMaxSize && size % 2 == 1, "the size is not supported");
  const Window window{Reach::centred(size), Reach::centred(size), Border::Replicate};
  requireFilterable(src, window);
  forEachTile(dst, window, sizeof(Counts) * (1 + kBins), 300, [&](Tile tile) {
    for (int channel = 0; channel < src.channels; channel++)
      filterChannel(src, dst, size, tile, channel);
  });
}

CV_KERNEL(medianByHistogram);

}  // namespace
}  // namespace cv
