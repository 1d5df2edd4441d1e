// Canny's hysteresis, on one bit for each pixel, so that 64 pixels are followed at a time.
#pragma once

#include <vector>

#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {

class EdgeMap {
 public:
  static constexpr size_t kWordBits = 64;

  // 64 pixels of a row, from the lowest bit up. None is in both sets.
  struct Word {
    u64 edges;
    u64 weak;  // edges only if they are connected to one
  };

  // Each row ends with an empty word, which is also the neighbour of the next row's first.
  EdgeMap(int rows, int cols)
      : cols_(cols),
        stride_(divideUp<size_t>(cols, kWordBits) + 1),
        words_(static_cast<u64>(rows) * stride_ + 1) {
    for (size_t i = 0; i < words_.size(); i += stride_) words_[i] = {};
  }

  Word* row(int y) const { return words_.data() + 1 + y * stride_; }

  // Follows the edges that lie in the rows [from, to) as far as the rows [top, bottom) take them.
  void follow(int from, int to, int top, int bottom) const {
    std::vector<Word*> pending;
    Word* const second = row(top) + stride_;
    Word* const last = row(bottom - 1);
    const auto reach = [&](Word* word, u64 touched) CV_INLINE {
      const u64 gained = word->weak & touched;
      if (!gained) return;
      word->weak ^= gained;
      word->edges |= gained;
      pending.push_back(word);
    };
    const auto spread = [&](Word* word) CV_INLINE {
      u64 edges = word->edges;
      while (const u64 gained = word->weak & (edges << 1 | edges >> 1)) {
        word->weak ^= gained;
        edges |= gained;
      }
      word->edges = edges;
      const auto reachAround = [&](Word* middle) CV_INLINE {
        reach(middle, edges | edges << 1 | edges >> 1);
        reach(middle - 1, edges << (kWordBits - 1));
        reach(middle + 1, edges >> (kWordBits - 1));
      };
      reachAround(word);
      if (word >= second) reachAround(word - stride_);
      if (word < last) reachAround(word + stride_);
    };
    for (Word *word = row(from), *end = row(to); word != end; word++) {
      if (!word->edges) continue;
      pending.push_back(word);
      while (!pending.empty()) {
        Word* const next = pending.back();
        pending.pop_back();
        spread(next);
      }
    }
  }

  // Writes a row as bytes of 255 and 0.
  void draw(int y, u8* to) const {
    const Tag<u8> d;
    const Word* const words = row(y);
    forEachVector(d, cols_, [&](size_t x, auto lanes) CV_INLINE {
      const u64 bits = words[x / kWordBits].edges >> x % kWordBits;
      const auto mask = hn::LoadMaskBits(d, reinterpret_cast<const u8*>(&bits));
      lanes.store(hn::VecFromMask(d, mask), to + x);
    });
  }

 private:
  size_t cols_;
  size_t stride_;
  Scratch<Word> words_;
};

}  // namespace cv
