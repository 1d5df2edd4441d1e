// Flood fill on words of 64 pixels. Colours are compared only in the words that the flood reaches,
// once each; from then on it spreads by operations on bits.
#include <array>

#include "imgproc/contours/bit_image.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

constexpr int kMaxChannels = 4;
constexpr size_t kMaxPixelBytes = kMaxChannels * sizeof(f32);

// How far a channel may lie from the one that it is compared with, for floats and for integers.
struct Limit {
  f32 real;
  u32 whole;
};

struct Tolerance {
  Tolerance(Numbers lower, Numbers upper, Depth depth) {
    const f64 most = depth == Depth::U8 ? UINT8_MAX : UINT32_MAX;
    const auto limit = [=](f64 value) { return Limit{f32(value), u32(std::min(value, most))}; };
    std::ranges::transform(lower, below, limit);
    std::ranges::transform(upper, above, limit);
  }

  Limit below[kMaxChannels]{};
  Limit above[kMaxChannels]{};
};

template <class V>
HWY_INLINE auto isWithin(V value, V reference, const Limit& below, const Limit& above) {
  const hn::DFromV<V> d;
  if constexpr (hwy::IsFloat<hn::TFromV<V>>()) {
    const V rise = hn::Sub(value, reference);
    return hn::And(hn::Ge(rise, hn::Set(d, -below.real)), hn::Le(rise, hn::Set(d, above.real)));
  } else {
    // As unsigned numbers, these differences cannot overflow.
    const hn::RebindToUnsigned<decltype(d)> du;
    const auto top = hn::BitCast(du, hn::Max(value, reference));
    const auto reaches = [&](V from, const Limit& limit) CV_INLINE {
      return hn::Le(hn::Sub(top, hn::BitCast(du, from)), hn::Set(du, limit.whole));
    };
    return hn::RebindMask(d, hn::And(reaches(value, below), reaches(reference, above)));
  }
}

// Bit i tells whether pixel i is within the tolerance of reference i, for up to 64 of them.
template <class T, size_t kChannels>
u64 compare(const u8* pixels, const u8* references, size_t count, const Tolerance& tolerance) {
  const Tag<T> d;
  u64 bits = 0;
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    hn::VFromD<Tag<T>> values[kChannels], others[kChannels];
    lanes.loadPixels(reinterpret_cast<const T*>(pixels) + i * kChannels, values);
    lanes.loadPixels(reinterpret_cast<const T*>(references) + i * kChannels, others);
    auto all = hn::FirstN(d, lanes.count);
    unrolled<kChannels>([&](size_t c) CV_INLINE {
      all = hn::And(all, isWithin(values[c], others[c], tolerance.below[c], tolerance.above[c]));
    });
    bits |= hn::BitsFromMask(d, all) << i;
  });
  return bits;
}

// One pixel, repeated for the length of a word.
struct Swatch {
  Swatch(const void* pixel, size_t size) : pixelBytes(size) {
    std::memcpy(bytes, pixel, size);
    for (size_t n = size; n < kWordBits * size; n *= 2) std::memcpy(bytes + n, bytes, n);
  }

  // Writes it to the pixels whose bits are set.
  void paint(u8* to, u64 bits) const {
    if (~bits == 0) {
      for (size_t i = 0; i < pixelBytes * kWordBits; i += kWordBits)
        std::memcpy(to + i, bytes + i, kWordBits);
      return;
    }
    while (bits != 0) {
      const int first = std::countr_zero(bits);
      const int length = std::countr_one(bits >> first);
      std::memcpy(to + first * pixelBytes, bytes, length * pixelBytes);
      bits &= ~lowBits(first + length);
    }
  }

  size_t pixelBytes;
  alignas(kMaxVectorBytes) u8 bytes[kWordBits * kMaxPixelBytes];
};

struct Move {
  int dx;
  int dy;
};

enum Direction { kUp, kDown, kRight, kLeft, kUpLeft, kUpRight, kDownLeft, kDownRight };
constexpr Move kMoves[] = {{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};

// Spreads `bits` towards higher bits through those that are open to such a move.
u64 spreadRight(u64 bits, u64 open) {
  const u64 entered = bits << 1 & open;
  return bits | entered | (((open + entered) ^ open) & open);
}

u64 spreadLeft(u64 bits, u64 open) {
  if ((bits >> 1 & open) == 0) return bits;
  for (int shift = 1; shift < kWordBits; shift *= 2) {
    bits |= open & bits >> shift;
    open &= open >> shift;
  }
  return bits;
}

class Flood {
 public:
  struct Place {
    int word;
    int y;
  };

  // With a `seedColour`, pixels are compared with that; without, with the pixel that they touch.
  Flood(const Output& image, const Output& mask, Tolerance tolerance, bool diagonal,
        const Swatch* seedColour)
      : image_(image),
        mask_(mask),
        tolerance_(tolerance),
        directions_(diagonal ? 8 : 4),
        seedColour_(seedColour),
        words_(divideUp<i64>(image.cols, kWordBits)),
        cellAt_(static_cast<u64>(words_) * image.rows, 0),
        cells_(cellAt_.size() + 1),
        pendingIn_(image.rows, nullptr) {
    withDepth<u8, i32, f32>(image.depth, [&]<class T>() {
      withConstant<1, 3, 4>(image.channels, [&]<int N>() { compare_ = compare<T, N>; });
    });
  }

  void spreadFrom(int x, int y) {
    const u64 seed = u64{1} << x % kWordBits;
    if (blockedAt({x / kWordBits, y}) & seed) return;
    add(cell({x / kWordBits, y}), seed);
    // A row is finished before the next, so memory is read along rows, and what reaches a word from
    // several sides spreads on together.
    while (!pendingRows_.empty()) {
      currentRow_ = pendingRows_.back();
      Cell*& first = pendingIn_[currentRow_];
      pendingRows_.pop_back();
      while (first) spread(*std::exchange(first, first->next));
    }
  }

  // Calls `visit(x, y, bits)` for each word that has filled pixels.
  void forEachWord(auto&& visit) const {
    for (u32 i = 1; i <= cellCount_; i++) {
      const Cell& at = cells_[i];
      if (at.filled != 0) visit(at.place.word * kWordBits, at.place.y, at.filled);
    }
  }

 private:
  struct Cell {
    Place place;
    Cell* next;  // of those in its row that have pixels pending
    u64 filled;
    u64 pending;              // filled, but yet to spread
    std::array<u64, 8> open;  // the pixels that a move in each direction may enter
  };

  void spread(Cell& from) {
    const Place place = from.place;
    u64 fresh = spreadRight(std::exchange(from.pending, 0), from.open[kRight] & ~from.filled);
    fresh = spreadLeft(fresh, from.open[kLeft] & ~(from.filled | fresh));
    from.filled |= fresh;
    unrolled<4>([&](int direction) CV_INLINE { move(place, fresh, direction); });
    if (directions_ == 8) unrolled<4>([&](int i) CV_INLINE { move(place, fresh, kUpLeft + i); });
  }

  HWY_INLINE void move(Place from, u64 bits, int direction) {
    const auto [dx, dy] = kMoves[direction];
    const int y = from.y + dy;
    if (y < 0 || y >= image_.rows) return;
    const auto enter = [&](int word, u64 arriving) CV_INLINE {
      if (arriving == 0 || word < 0 || word >= words_) return;
      Cell& to = cell({word, y});
      add(to, arriving & to.open[direction] & ~to.filled);
    };
    if (dy != 0) enter(from.word, dx > 0 ? bits << 1 : bits >> -dx);
    if (dx != 0) enter(from.word + dx, dx > 0 ? bits >> 63 : bits << 63);
  }

  HWY_INLINE void add(Cell& to, u64 bits) {
    if (bits == 0) return;
    if (to.pending == 0) {
      to.next = std::exchange(pendingIn_[to.place.y], &to);
      if (!to.next && to.place.y != currentRow_) pendingRows_.push_back(to.place.y);
    }
    to.pending |= bits;
    to.filled |= bits;
  }

  HWY_INLINE Cell& cell(Place place) {
    u32& index = cellAt_[static_cast<size_t>(place.y) * words_ + place.word];
    if (index == 0) survey(cells_[index = ++cellCount_], place);
    return cells_[index];
  }

  int widthOf(Place place) const {
    return std::min(kWordBits, image_.cols - place.word * kWordBits);
  }

  const u8* pixel(int x, int y) const { return image_.row<u8>(y) + x * image_.pixelBytes(); }

  u64 blockedAt(Place place) const {
    if (mask_.empty()) return 0;
    return nonZeroBits(mask_.row<u8>(place.y + 1) + place.word * kWordBits + 1, widthOf(place));
  }

  HWY_NOINLINE void survey(Cell& cell, Place place) const {
    cell.place = place;
    cell.filled = cell.pending = 0;
    const int x = place.word * kWordBits;
    const int width = widthOf(place);
    const u64 free = ~blockedAt(place);
    if (seedColour_) {
      cell.open.fill(free & compare_(pixel(x, place.y), seedColour_->bytes, width, tolerance_));
      return;
    }
    cell.open.fill(0);
    for (int direction = 0; direction < directions_; direction++) {
      const auto [dx, dy] = kMoves[direction];
      if (place.y - dy < 0 || place.y - dy >= image_.rows) continue;
      // The pixels whose source lies inside the image.
      const int first = std::max(x, dx);
      const int end = std::min(x + width, image_.cols + std::min(dx, 0));
      if (first >= end) continue;
      const u8* const sources = pixel(first - dx, place.y - dy);
      const u64 bits = compare_(pixel(first, place.y), sources, end - first, tolerance_);
      cell.open[direction] = free & bits << (first - x);
    }
  }

  const Output image_;
  const Output mask_;
  const Tolerance tolerance_;
  const int directions_;
  const Swatch* const seedColour_;
  const int words_;
  decltype(&compare<u8, 1>) compare_ = nullptr;
  Scratch<u32> cellAt_;  // 0 until the word is reached
  Scratch<Cell> cells_;
  u32 cellCount_ = 0;
  Scratch<Cell*> pendingIn_;  // by row
  std::vector<int> pendingRows_;
  int currentRow_ = -1;
};

void setFrame(const Output& mask) {
  for (int y = 0; y < mask.rows; y++) mask.row<u8>(y)[0] = mask.row<u8>(y)[mask.cols - 1] = 1;
  for (int y : {0, mask.rows - 1}) std::fill_n(mask.row<u8>(y), mask.cols, 1);
}

Swatch swatchOf(Numbers colour, const Output& image) {
  alignas(f32) u8 pixel[kMaxPixelBytes];
  withDepth<u8, i32, f32>(image.depth, [&]<class T>() {
    std::ranges::transform(colour, reinterpret_cast<T*>(pixel), saturate<T, f64>);
  });
  return {pixel, image.pixelBytes()};
}

// Gives the area, then the left, top, right and bottom pixel. An empty `colour` leaves the image.
std::vector<f64> floodFill(InOut image, InOut mask, int seedX, int seedY, Numbers colour,
                           int maskValue, Numbers below, Numbers above, bool diagonal,
                           bool fixedRange) {
  const size_t channels = image.channels;
  const auto isTolerance = [&](Numbers limits) {
    return limits.size() == channels && std::ranges::all_of(limits, [](f64 v) { return v >= 0; });
  };
  require(channels <= kMaxChannels && image.pixelBytes() <= kMaxPixelBytes, "too many channels");
  require(isTolerance(below) && isTolerance(above), "each channel needs its tolerances");
  require(colour.empty() || colour.size() == channels, "each channel needs its value");
  require(seedX >= 0 && seedX < image.cols && seedY >= 0 && seedY < image.rows, "no such seed");
  require(mask.empty() ||
              (mask.is<u8>(1) && mask.rows - 2 == image.rows && mask.cols - 2 == image.cols),
          "the mask must be two pixels wider and higher than the image");

  const Swatch seed(image.row<u8>(seedY) + seedX * image.pixelBytes(), image.pixelBytes());
  Flood flood(image, mask, {below, above, image.depth}, diagonal, fixedRange ? &seed : nullptr);
  flood.spreadFrom(seedX, seedY);

  if (!colour.empty()) {
    const Swatch ink = swatchOf(colour, image);
    flood.forEachWord(
        [&](int x, int y, u64 bits) { ink.paint(image.row<u8>(y) + x * ink.pixelBytes, bits); });
  }
  if (!mask.empty()) {
    const u8 value = maskValue;
    const Swatch ink(&value, 1);
    setFrame(mask);
    flood.forEachWord(
        [&](int x, int y, u64 bits) { ink.paint(mask.row<u8>(y + 1) + x + 1, bits); });
  }
  u64 area = 0;
  int left = seedX, top = seedY, right = seedX, bottom = seedY;
  flood.forEachWord([&](int x, int y, u64 bits) {
    area += std::popcount(bits);
    left = std::min(left, x + std::countr_zero(bits));
    right = std::max(right, x + 63 - std::countl_zero(bits));
    top = std::min(top, y);
    bottom = std::max(bottom, y);
  });
  return {f64(area), f64(left), f64(top), f64(right), f64(bottom)};
}

CV_KERNEL(floodFill);

}  // namespace
}  // namespace cv
