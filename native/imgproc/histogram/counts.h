// Counting on several threads.
#pragma once

#include "runtime/blocks.h"
#include "runtime/parallel.h"

namespace cv {

// Calls `count(first, pixels, counts)` on stretches that tile an image of `total` pixels, each with
// `bins` zeros of its own, and returns their sum.
Scratch<u32> countInParallel(size_t total, size_t bins, f64 workPerPixel, const auto& count) {
  require(u64{total} <= 0xFFFFFFFF, "an image must have under 2^32 pixels");
  const f64 work = workPerPixel * total;
  const f64 repaid = work / std::max(kWorkPerTask, 16.0 * bins);
  const int tasks = static_cast<int>(std::clamp<f64>(repaid, 1, threadCount()));
  Scratch<u32> counts(u64{bins} * tasks, 0);
  parallelTasks(tasks, work, [&](int task) {
    const size_t first = u64{total} * task / tasks;
    count(first, static_cast<size_t>(u64{total} * (task + 1) / tasks - first),
          &counts[task * bins]);
  });
  for (int task = 1; task < tasks; task++) {
    for (size_t i = 0; i < bins; i++) counts[i] += counts[task * bins + i];
  }
  return counts;
}

// Counting each two bytes as one value halves the steps, which are what WebAssembly pays for.
inline void countBytePairs(const Input& image, size_t first, size_t pixels, u32* counts) {
  const Scratch<u32> table(256 * 256, 0);
  forEachPiece(image, first, pixels, [&](const u8* from, size_t, size_t count) {
    u32* const pairs = table.data();
    const u8* const end = from + count;
    for (; end - from >= 16; from += 16) {
      u32 words[4];
      std::memcpy(words, from, sizeof(words));
      unrolled<4>([&](size_t k) CV_INLINE {
        pairs[words[k] & 0xFFFF]++;
        pairs[words[k] >> 16]++;
      });
    }
    for (; from < end; from++) counts[*from]++;
  });
  for (size_t high = 0; high < 256; high++) {
    u32 total = 0;
    for (size_t low = 0; low < 256; low++) {
      total += table[high * 256 + low];
      counts[low] += table[high * 256 + low];
    }
    counts[high] += total;
  }
}

// How often each value occurs in one channel of an image of 8 or 16 unsigned bits.
template <class T>
Scratch<u32> countValues(const Input& image, int channel = 0) {
  constexpr size_t kValues = size_t{1} << 8 * sizeof(T);
  // Neighbours are often equal. With a table each, one's count need not wait for the other's.
  constexpr size_t kTables = sizeof(T) == 1 ? 8 : 1;
  constexpr size_t kStride = kValues + 16;
  return countInParallel(image.total(), kValues, 16, [&](size_t first, size_t pixels, u32* counts) {
    if (HWY_ARCH_WASM && image.pixelBytes() == 1 && pixels >= 1 << 18)
      return countBytePairs(image, first, pixels, counts);
    const bool isShort = kTables == 1 || pixels < 4 * kValues;
    const Scratch<u32> spare(isShort ? 0 : kTables * kStride, 0);
    forEachPiece(image, first, pixels, [&](const u8* bytes, size_t, size_t count) {
      const size_t step = image.channels;
      const T* from = reinterpret_cast<const T*>(bytes) + channel;
      u32* const tables = spare.data();
      size_t i = 0;
      const auto inTurn = [&](auto stride) CV_INLINE {
        for (; i + kTables <= count; i += kTables) {
          unrolled<kTables>([&](size_t k)
                                CV_INLINE { tables[k * kStride + from[(i + k) * stride]]++; });
        }
      };
      if (!isShort && step == 1) inTurn(std::integral_constant<size_t, 1>());
      else if (!isShort) inTurn(step);
      for (; i < count; i++) counts[from[i * step]]++;
    });
    for (size_t table = 0; table < spare.size(); table += kStride) {
      for (size_t value = 0; value < kValues; value++) counts[value] += spare[table + value];
    }
  });
}

}  // namespace cv
