// Histograms of oriented gradients (Dalal and Triggs, 2005), a row of blocks at a time.
//
// The weights of a block are separable, so nothing is scattered: each orientation bin gets a plane
// of votes, which is filtered down and then across. The lanes of a vector are neighbouring blocks.
#pragma once

#include <vector>

#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv {

// One direction of a grid of windows, and of the finer grid on which all their blocks lie.
struct HogAxis {
  int block;       // pixels in a block
  int cells;       // in a block
  int blocks;      // in a window
  int windows;     // in all
  int origin;      // the first window's first pixel
  int spacing;     // pixels between the lines of the grid
  int blockStep;   // lines from one block of a window to the next
  int windowStep;  // lines from one window to the next

  // Reads the window, block, block stride, cell, window stride, origin and number of windows.
  static HogAxis from(Numbers numbers);

  int lines() const { return (windows - 1) * windowStep + (blocks - 1) * blockStep + 1; }

  // The window that has its `index`th block on `line`, or -1.
  int windowWith(int index, int line) const {
    const int start = line - index * blockStep;
    return start >= 0 && start % windowStep == 0 && start / windowStep < windows
               ? start / windowStep
               : -1;
  }
};

struct HogSettings {
  HogAxis x;
  HogAxis y;
  int bins;
  f32 sigma;
  f32 clip;
  bool gamma;
  bool isSigned;

  // `histogram` holds the last five fields, in order.
  HogSettings(const Input& image, Numbers across, Numbers down, Numbers histogram);

  int blockLength() const { return x.cells * y.cells * bins; }
  u64 descriptorLength() const { return u64{1} * x.blocks * y.blocks * blockLength(); }
  f64 workPerLine() const { return 100.0 * x.lines() * std::min(x.spacing * y.spacing, 256); }
};

// Gives the normalised blocks on lines of the grid, which must be asked for in ascending order.
class BlockRows {
 public:
  BlockRows(const Input& image, const HogSettings& settings);

  // Value k of the block in column i is at k × pitch() + i. Vectors may be read past the last
  // block.
  const f32* at(int line);
  size_t pitch() const { return pitch_; }

 private:
  // What a pixel of a block, by its place along one axis, adds to one cell.
  struct Tap {
    int place;
    f32 weight;
  };
  using Taps = std::vector<std::vector<Tap>>;

  static Taps tapsOf(const HogAxis& axis, f32 sigma);
  const f32* levelsOf(int y);
  template <int kChannels>
  void differentiate(int y);
  void vote(f32* votes) const;
  void sumCells(int top);
  void normalise();

  const Input image_;
  const HogSettings& settings_;
  const int channels_;
  // Pixel x of a row is kept at (x mod spacing) × columns_ + x div spacing.
  const size_t columns_;
  const size_t length_;      // of such a row, in whole vectors
  const size_t levelPitch_;  // of one with an extra phase on each side, for the gradient
  const size_t pitch_;
  const Taps across_;
  const Taps down_;
  f32 levelOfByte_[256];
  Scratch<i32> sources_;  // for each place of a row of levels, its offset in the image's row
  Scratch<f32> levels_;   // three rows
  int levelRows_[3] = {-1, -1, -1};
  Scratch<f32> gradients_;  // a row of lengths, and one of directions
  Scratch<f32> votes_;      // a ring of a block's rows, each with a plane for each bin
  int votedUpTo_ = 0;
  Scratch<f32> columnSums_;
  Scratch<f32> blocks_;
};

}  // namespace cv
