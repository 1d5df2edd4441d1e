// The values that a statistic is taken over, in blocks of whole vectors.
#pragma once

#include "runtime/pointwise.h"

namespace cv {

// The pixels of `a`, or a function of those of `a` and `b`. Wherever `mask` is zero, and past the
// end, each value is `filler`, which must leave the statistic unchanged.
struct Samples {
  Input a;
  Input b = {};
  Input mask = {};
  RowFunction* prepare = nullptr;
  Depth depth = a.depth;  // after `prepare`
  f64 filler = 0;

  size_t pixelBytes() const { return a.channels * sizeOf(depth); }

  // As many pixels as stay in the first-level cache.
  size_t blockPixels() const {
    constexpr size_t kBlockBytes = 16 * 1024;
    const size_t groups = std::max<size_t>(kBlockBytes / pixelBytes() / kPixelGroup, 1);
    return std::min(groups * kPixelGroup, roundUp(a.total(), kPixelGroup));
  }
};

// Packed values, a multiple of kPixelGroup pixels long.
struct Block {
  const u8* data;
  size_t values;
};

class BlockReader {
 public:
  explicit BlockReader(const Samples& samples)
      : samples_(samples),
        pixels_(samples.blockPixels()),
        slotBytes_(pixels_ * samples.pixelBytes()),
        slots_(u64{kSlots} * slotBytes_) {
    if (!samples.mask.empty()) select_.emplace(samples.pixelBytes());
  }

  // Up to a block of pixels from `first` on, none past `end`. It is good until the next one.
  Block read(size_t first, size_t end) {
    const auto& [a, b, mask, prepare, depth, filler] = samples_;
    const size_t pixels = std::min(pixels_, end - first);
    const size_t padded = roundUp(pixels, kPixelGroup);
    const auto fetch = [&](const Input& matrix, Slot buffer) -> const u8* {
      const Run run{first / a.cols, first % a.cols, pixels};
      const bool isGapless = matrix.packed() || run.x + pixels <= static_cast<size_t>(a.cols);
      if (matrix.empty() || (isGapless && pixels == padded)) return run.in<u8>(matrix);
      return gatherPixels(matrix, first, pixels, slot(buffer));
    };

    const u8* data = fetch(a, kFirst);
    if (prepare) {
      const size_t channels = a.channels;
      prepare({{data, fetch(b, kSecond)}, {slot(kPrepared)}, pixels, channels, {}});
      data = slot(kPrepared);
    }
    const size_t bytes = samples_.pixelBytes();
    if (select_) {
      (*select_)(fetch(mask, kSecond), data, fillers(), slot(kPrepared), pixels);
      data = slot(kPrepared);
    }
    if (pixels < padded) {
      u8* const copy = slot(prepare || select_ ? kPrepared : kFirst);
      std::memcpy(copy + pixels * bytes, fillers(), (padded - pixels) * bytes);
    }
    return {data, padded * a.channels};
  }

  // Calls `visit(first, block)` over the pixels from `begin` to `end`.
  void forEachBlock(size_t begin, size_t end, auto&& visit) {
    for (size_t first = begin; first < end; first += pixels_) visit(first, read(first, end));
  }

 private:
  enum Slot { kFirst, kSecond, kPrepared, kFillers, kSlots };

  u8* slot(Slot index) const { return slots_.data() + index * slotBytes_; }

  const u8* fillers() {
    if (!std::exchange(hasFillers_, true)) {
      const size_t values = (select_ ? pixels_ : kPixelGroup) * samples_.a.channels;
      fillPixels(slot(kFillers), values, {&samples_.filler, 1}, samples_.depth);
    }
    return slot(kFillers);
  }

  const Samples& samples_;
  size_t pixels_;
  size_t slotBytes_;
  Scratch<u8> slots_;
  std::optional<PixelSelector> select_;
  bool hasFillers_ = false;
};

// The results of `measure(reader, begin, end)` on consecutive ranges of pixels. The ranges are the
// same for any number of threads.
template <class Measure>
auto measureInParts(const Samples& samples, const Measure& measure) {
  const auto& a = samples.a;
  require((samples.b.empty() || sameSizeAndType(a, samples.b)) && masks(samples.mask, a),
          "the arrays must match");
  std::vector<std::invoke_result_t<Measure, BlockReader&, size_t, size_t>> results;
  if (a.empty()) return results;

  constexpr f64 kMostParts = 32;
  const f64 work = 1.5 * a.total() * a.pixelBytes() * (samples.prepare ? 2 : 1);
  const size_t wanted = static_cast<size_t>(std::clamp(work / kWorkPerTask, 1.0, kMostParts));
  const size_t part = roundUp(divideUp(a.total(), wanted), samples.blockPixels());
  results.resize(divideUp(a.total(), part));
  parallelTasks(static_cast<int>(results.size()), work, [&](int i) {
    BlockReader reader(samples);
    results[i] = measure(reader, i * part, std::min((i + 1) * part, a.total()));
  });
  return results;
}

}  // namespace cv
