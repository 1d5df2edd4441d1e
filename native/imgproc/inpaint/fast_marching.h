// The order in which a hole is filled: Sethian, "A fast marching level set method for monotonically
// advancing fronts", 1996.
#pragma once

#include <array>
#include <vector>

#include "imgproc/contours/bit_image.h"

namespace cv {

// Pixels in order of their time, and of their arrival among equals. A new time is always from 0.7
// to 1 later than the current one, so a ring of short lists holds them all.
class Front {
 public:
  void push(f32 time, u32 pixel) {
    const u64 slot = std::clamp<u64>(time * kSlotsPerUnit, current_ + 1, current_ + kSlots - 1);
    std::vector<Entry>& entries = slots_[slot % kSlots];
    entries.push_back({u64{std::bit_cast<u32>(time)} << 32 | entries.size(), pixel});
    waiting_++;
  }

  // Calls `visit(pixel)` on each, those that it pushes included.
  void drain(auto&& visit) {
    while (waiting_ > 0) {
      std::vector<Entry>& entries = slots_[++current_ % kSlots];
      if (!std::ranges::is_sorted(entries, {}, &Entry::key))
        std::ranges::sort(entries, {}, &Entry::key);
      for (const Entry& entry : entries) visit(entry.pixel);
      waiting_ -= entries.size();
      entries.clear();
    }
  }

 private:
  static constexpr u64 kSlotsPerUnit = 64;
  static constexpr u64 kSlots = 2 * kSlotsPerUnit;

  struct Entry {
    u64 key;
    u32 pixel;
  };
  std::array<std::vector<Entry>, kSlots> slots_;
  u64 current_ = 0;
  size_t waiting_ = 0;
};

// The state and time of each pixel of an image and of a margin around it.
class Field {
 public:
  // Bit 0 says that the pixel has a colour.
  enum State : u8 { kOutside = 0, kUntimed = 1, kHole = 2, kTimed = 3 };

  Field(const Input& mask, int marginWidth) : margin(marginWidth), stride(mask.cols + margin) {
    const u64 count = (u64{1} + mask.rows + 2 * margin) * stride;
    require(count <= INT32_MAX, "the image is too large");
    states = Scratch<u8>(count, kOutside);
    times = Scratch<f32>(count);
    const Tag<u8> d;
    for (int y = 0; y < mask.rows; y++) {
      forEachVector(d, mask.cols, [&](size_t x, auto lanes) CV_INLINE {
        const auto isKnown = hn::Eq(lanes.load(d, mask.row<u8>(y) + x), hn::Zero(d));
        lanes.store(hn::IfThenElse(isKnown, hn::Set(d, kUntimed), hn::Set(d, kHole)),
                    &states[pixelAt(x, y)]);
      });
    }
    findRim(BitImage(mask));
  }

  u32 pixelAt(int x, int y) const { return (y + margin) * stride + x + margin; }

  // Advances from the rim of the holes through the pixels that are in `state`, as far as `limit`.
  // `reach(pixel)` is called when a pixel has its time, and before its state changes.
  void march(State state, f32 limit, auto&& reach) {
    Front front;
    const auto advance = [&](u32 from) {
      for (const u32 pixel : {from - stride, from - 1, from + stride, from + 1}) {
        if (states[pixel] != state) continue;
        const f32 time = times[pixel] = arrivalAt(pixel);
        reach(pixel);
        states[pixel] = kTimed;
        if (time < limit) front.push(time, pixel);
      }
    };
    for (u32 pixel : rim_) advance(pixel);
    front.drain(advance);
  }

  const int margin;
  const u32 stride;
  Scratch<u8> states;
  Scratch<f32> times;

 private:
  // The known pixels that share a side with a hole.
  void findRim(const BitImage& holes) {
    for (int y = 0; y < holes.rows; y++) {
      for (int i = 0; i < holes.words; i++) {
        const u64* const word = holes.row(y) + i;
        const u64 sideways = leftNeighbours(word) | word[0] >> 1 | word[1] << 63;
        const u64 beside = sideways | word[-holes.words] | word[holes.words];
        u64 bits = beside & ~*word & lowBits(holes.cols - i * kWordBits);
        for (; bits != 0; bits &= bits - 1) {
          const u32 pixel = pixelAt(i * kWordBits + std::countr_zero(bits), y);
          states[pixel] = kTimed;
          times[pixel] = 0;
          rim_.push_back(pixel);
        }
      }
    }
  }

  // Solves |∇time| = 1 from the earlier neighbour on each axis.
  f32 arrivalAt(u32 pixel) const {
    const auto timeOf = [&](u32 at) { return states[at] == kTimed ? times[at] : INFINITY; };
    const f64 a = std::min(timeOf(pixel - 1), timeOf(pixel + 1));
    const f64 b = std::min(timeOf(pixel - stride), timeOf(pixel + stride));
    if (std::abs(a - b) >= 1) return 1 + std::min(a, b);
    return (a + b + std::sqrt(2 - (a - b) * (a - b))) / 2;
  }

  std::vector<u32> rim_;
};

}  // namespace cv
