// Training samples, with each value replaced by the number of its bin.
#pragma once

#include <vector>

#include "runtime/matrix.h"

namespace cv::trees {

// A bin's number is a byte. A variable's last bin holds its missing values.
constexpr int kMaxBins = 256;

// The largest value that trees tell apart, which leaves a float above it to stand for "missing".
constexpr f32 kLargestValue = 0x1.fffffcp127f;

// A row of the `layout` matrix.
struct Variable {
  i32 missingBin;  // also the number of other bins
  i32 isCategorical;
};

inline std::vector<Variable> readLayout(const Input& layout) {
  require(layout.is<i32>(1) && layout.cols == 2 && layout.rows > 0, "the layout must be N×2");
  std::vector<Variable> variables(layout.rows);
  for (int v = 0; v < layout.rows; v++) {
    variables[v] = {layout.row<i32>(v)[0], layout.row<i32>(v)[1]};
    require(static_cast<u32>(variables[v].missingBin) < kMaxBins, "a variable has too many bins");
  }
  return variables;
}

struct Binned {
  Binned(const Input& rows, const Input& columns, const Input& layout)
      : bySample(rows), byVariable(columns), variables(readLayout(layout)) {
    require(rows.is<u8>(1) && columns.is<u8>(1) && rows.rows > 0 && rows.cols == layout.rows &&
                columns.rows == rows.cols && columns.cols == rows.rows,
            "the bins, their transpose and their layout must agree");
    firstBin.push_back(0);
    for (const Variable& variable : variables) {
      firstBin.push_back(firstBin.back() + variable.missingBin + 1);
    }
  }

  int sampleCount() const { return bySample.rows; }
  int variableCount() const { return bySample.cols; }
  size_t binCount() const { return firstBin.back(); }

  Input bySample;    // for histograms of all variables at once
  Input byVariable;  // for work on one variable
  std::vector<Variable> variables;
  std::vector<size_t> firstBin;  // of each variable, where all lie end to end
};

// Steele and Vigna's SplitMix64: the random number at `position` in the sequence of `seed`.
constexpr u64 randomAt(u64 seed, u64 position) {
  u64 z = seed + (position + 1) * 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

// The same, as an integer below `count`.
constexpr u32 randomBelow(u32 count, u64 seed, u64 position) {
  return static_cast<u32>((randomAt(seed, position) >> 32) * count >> 32);
}

}  // namespace cv::trees
