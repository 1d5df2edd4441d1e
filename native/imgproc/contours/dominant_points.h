// Teh and Chin, "On the detection of dominant points on digital curves", 1989.
#pragma once

#include <span>
#include <vector>

#include "runtime/base.h"

namespace cv {

struct Pixel {
  i32 x;
  i32 y;
};

class DominantPoints {
 public:
  // `chain` is closed, and each of its pixels touches the next.
  DominantPoints(std::span<const Pixel> chain, bool usesCosine)
      : chain_(chain), length_(chain.size()), points_(chain.size()) {
    for (int i = 0; i < length_; i++) {
      const int turn = turnAt(i);
      if (turn == 0) continue;
      const int support = supportOf(i);
      points_[i] = {usesCosine ? cosineAt(i, support) : turn, support};
    }
    suppressNonMaxima();
    if (!usesCosine) thinClusters();
  }

  bool has(int i) const { return strength(i) > 0; }

 private:
  struct Candidate {
    f32 strength = 0;  // 0 once it is dropped
    int support = 0;   // how many pixels on each side describe the curve here
  };
  struct Vector {
    f64 x;
    f64 y;
  };

  static f64 dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }
  static f64 cross(Vector a, Vector b) { return a.x * b.y - a.y * b.x; }

  // For an index less than one lap outside the chain.
  int wrap(int i) const { return i < 0 ? i + length_ : i >= length_ ? i - length_ : i; }
  f32 strength(int i) const { return points_[wrap(i)].strength; }
  void drop(int i) { points_[wrap(i)].strength = 0; }

  Vector between(int from, int to) const {
    const Pixel a = chain_[wrap(from)];
    const Pixel b = chain_[wrap(to)];
    return {static_cast<f64>(b.x - a.x), static_cast<f64>(b.y - a.y)};
  }

  // The change of direction, in eighths of a full turn.
  int turnAt(int i) const {
    const Vector in = between(i - 1, i);
    const Vector out = between(i, i + 1);
    const f64 along = dot(in, out);
    if (cross(in, out) == 0) return along > 0 ? 0 : 4;
    return along > 0 ? 1 : along == 0 ? 2 : 3;
  }

  // The region grows while its chord gets longer and the point stands out further from it.
  int supportOf(int i) const {
    f64 lastChord = 0;
    f64 lastHeight = 0;
    for (int k = 1; k < length_; k++) {
      const Vector across = between(i - k, i + k);
      const f64 chord = dot(across, across);
      const f64 height = cross(between(i - k, i), across);
      const f64 change = lastHeight * chord - height * lastChord;
      const bool flattens = lastHeight != 0 && lastHeight * change <= 0;
      if (k > 1 && (chord <= lastChord || flattens)) return k - 1;
      lastChord = chord;
      lastHeight = height;
    }
    return 1;
  }

  // The k-cosine, made positive, at the first peak as k shrinks from `support`.
  f32 cosineAt(int i, int support) const {
    f32 best = 0;
    for (int k = support; k > 0; k--) {
      const Vector back = between(i, i - k);
      const Vector ahead = between(i, i + k);
      const f64 lengths = dot(back, back) * dot(ahead, ahead);
      if (lengths == 0) break;
      const f32 value = static_cast<f32>(dot(back, ahead) / std::sqrt(lengths)) + 1.1;
      if (value <= best) break;
      best = value;
    }
    return best;
  }

  void suppressNonMaxima() {
    for (int i = 0; i < length_; i++) {
      for (int k = 1; has(i) && k <= points_[i].support / 2; k++) {
        if (std::max(strength(i - k), strength(i + k)) > strength(i)) drop(i);
      }
    }
    for (int i = 0; i < length_; i++) {
      const bool isPeak = strength(i) > std::max(strength(i - 1), strength(i + 1));
      if (points_[i].support == 1 && !isPeak) drop(i);
    }
  }

  // Of two survivors in a row the stronger stays; of more, the two at the ends.
  void thinClusters() {
    for (int first = 0; first < length_; first++) {
      if (!has(first) || has(first - 1)) continue;
      int last = first;
      while (has(last + 1)) last++;
      if (last == first + 1) {
        const Candidate a = points_[first];
        const Candidate b = points_[wrap(last)];
        const bool firstWins =
            a.strength == b.strength ? a.support <= b.support : a.strength > b.strength;
        drop(firstWins ? last : first);
      }
      for (int i = first + 1; i < last; i++) drop(i);
    }
  }

  std::span<const Pixel> chain_;
  int length_;
  std::vector<Candidate> points_;
};

// Moves the dominant points to the front of `chain`, and returns their number, at least 1.
inline size_t keepDominantPoints(std::span<Pixel> chain, bool usesCosine) {
  if (chain.size() == 1) return 1;
  const DominantPoints dominant(chain, usesCosine);
  size_t count = 0;
  for (size_t i = 0; i < chain.size(); i++) {
    if (dominant.has(i)) chain[count++] = chain[i];
  }
  return std::max<size_t>(count, 1);
}

}  // namespace cv
