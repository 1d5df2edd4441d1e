// The tests at the nodes of a cascade, each made on a vector of neighbouring windows at once.
#pragma once

#include <bit>

#include "runtime/simd.h"

namespace cv {

using Ints = hn::Vec<Tag<i32>>;
using IntMask = hn::Mask<Tag<i32>>;

// A row of the matrix of nodes. The trees of a stage form one list, in which a leaf leads on to the
// next tree's root.
struct Node {
  i32 next[2];   // left, then right; only ever compared
  i32 votes[2];  // in the stage's fixed point, and 0 on the way to another node
  i32 test[8];   // what it holds is up to the kind of feature
};

// Weighted sums of two or three rectangles (Viola and Jones, 2001; Lienhart and Maydt, 2002).
// `test` holds floats: the threshold, then the three weights.
struct Haar {
  static constexpr int kCorners = 12;
  static constexpr bool kNormalised = true;

  static HWY_INLINE Ints rectangle(const i32* window, const i32* corners) {
    const auto at = [&](int i) CV_INLINE { return hn::LoadU(Tag<i32>(), window + corners[i]); };
    return hn::Sub(hn::Sub(at(0), at(1)), hn::Sub(at(2), at(3)));
  }

  template <size_t N>
  static HWY_INLINE void goLeft(const Node& node, const i32* corners,
                                const i32* const (&windows)[N], const Ints (&norms)[N],
                                IntMask (&left)[N]) {
    const Tag<f32> d;
    const auto number = [&](int i)
                            CV_INLINE { return hn::Set(d, std::bit_cast<f32>(node.test[i])); };
    const auto area = [&](size_t n, int i) CV_INLINE {
      return hn::ConvertTo(d, rectangle(windows[n], corners + 4 * i));
    };
    hn::Vec<Tag<f32>> values[N];
    unrolled<N>([&](size_t n) CV_INLINE {
      values[n] = hn::MulAdd(area(n, 1), number(2), hn::Mul(area(n, 0), number(1)));
    });
    if (node.test[3] != 0) {
      unrolled<N>([&](size_t n)
                      CV_INLINE { values[n] = hn::MulAdd(area(n, 2), number(3), values[n]); });
    }
    unrolled<N>([&](size_t n) CV_INLINE {
      const auto value = hn::Mul(values[n], hn::BitCast(d, norms[n]));
      left[n] = hn::RebindMask(Tag<i32>(), hn::Lt(value, number(0)));
    });
  }
};

// Multi-block local binary patterns (Liao et al., 2007): which of eight cells are at least as
// bright as the one that they surround. `test` has a bit for each pattern, set if it goes left.
struct Lbp {
  static constexpr int kCorners = 16;
  static constexpr bool kNormalised = false;

  template <size_t N>
  static HWY_INLINE void goLeft(const Node& node, const i32* corners,
                                const i32* const (&windows)[N], const Ints (&)[N],
                                IntMask (&left)[N]) {
    unrolled<N>([&](size_t n) CV_INLINE { left[n] = isInSubset(node, corners, windows[n]); });
  }

 private:
  static HWY_INLINE IntMask isInSubset(const Node& node, const i32* corners, const i32* window) {
    const Tag<i32> d;
    const auto at = [&](size_t i) CV_INLINE { return hn::LoadU(d, window + corners[i]); };
    Ints edges[12];
    unrolled<12>([&](size_t i) CV_INLINE { edges[i] = hn::Sub(at(i + i / 3 + 1), at(i + i / 3)); });
    const auto cell = [&](int i) CV_INLINE { return hn::Sub(edges[i + 3], edges[i]); };
    const auto isDarker = [&](int i) CV_INLINE { return hn::Lt(cell(i), cell(4)); };

    // The pattern's bits run clockwise from the top left. Three choose a word, and five a bit of
    // it.
    Ints words[4];
    unrolled<4>([&](size_t i) CV_INLINE {
      words[i] =
          hn::IfThenElse(isDarker(0), hn::Set(d, node.test[i]), hn::Set(d, node.test[i + 4]));
    });
    Ints word = hn::IfThenElse(isDarker(2), hn::IfThenElse(isDarker(1), words[0], words[2]),
                               hn::IfThenElse(isDarker(1), words[1], words[3]));
    unrolled<5>([&](auto i) CV_INLINE {
      constexpr int kCells[] = {5, 8, 7, 6, 3};
      word = hn::IfThenElse(isDarker(kCells[i]), hn::ShiftLeft<(16 >> i)>(word), word);
    });
    return hn::IsNegative(word);
  }
};

}  // namespace cv
