// A binary image at one bit a pixel, on which 64 pixels are compared in one instruction.
#pragma once

#include <bit>

#include "runtime/parallel.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {

constexpr int kWordBits = 64;

// A word whose lowest `count` bits are set, for a count from 0 to 64.
constexpr u64 lowBits(size_t count) { return count < kWordBits ? (u64{1} << count) - 1 : ~u64{0}; }

// Each pixel's left neighbour, for a word of a row.
inline u64 leftNeighbours(const u64* word) { return word[0] << 1 | word[-1] >> 63; }

// The pixels of a word that begin a horizontal run.
inline u64 runStarts(const u64* word) { return *word & ~leftNeighbours(word); }

// Bit i tells whether `bytes[i]` is not zero, for up to 64 of them.
HWY_INLINE u64 nonZeroBits(const u8* bytes, size_t count) {
  const Tag<u8> d;
  u64 zeros = 0;
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    zeros |= hn::BitsFromMask(d, hn::Eq(lanes.load(d, bytes + i), hn::Zero(d))) << i;
  });
  return ~zeros & lowBits(count);
}

// The rows follow each other as one string of bits, in which every pixel has eight neighbours:
// each row ends in zeros, and rows of zeros lie above and below.
class BitImage {
 public:
  BitImage(int rowCount, int colCount)
      : rows(rowCount), cols(colCount), words(colCount / kWordBits + 1) {
    const u64 total = (u64{3} + rows) * words + 1;
    require(total * kWordBits <= INT32_MAX, "the image is too large");
    bits_ = Scratch<u64>(total);
    std::fill(bits_.data(), row(0), 0);
    std::fill(row(rows), bits_.end(), 0);
  }

  // The pixels of `image` that are not zero.
  explicit BitImage(const Input& image) : BitImage(image.rows, image.cols) {
    require(image.is<u8>(1), "the image must be CV_8UC1");
    parallelFor(rows, cols, [&](int begin, int end) {
      const int whole = words - 1;
      for (int y = begin; y < end; y++) {
        const u8* from = image.row<u8>(y);
        u64* const to = row(y);
        for (int i = 0; i < whole; i++, from += kWordBits) to[i] = nonZeroBits(from, kWordBits);
        to[whole] = nonZeroBits(from, cols % kWordBits);
      }
    });
  }

  // `y` may be from -1 to `rows` + 1.
  u64* row(int y) const { return bits_.data() + 1 + (y + 1) * words; }
  int bitsPerRow() const { return words * kWordBits; }

  // Calls `visit(x, y)` for each set pixel, in reading order.
  void forEachPixel(auto&& visit) const {
    for (int y = 0; y < rows; y++) {
      for (int i = 0; i < words; i++) {
        for (u64 bits = row(y)[i]; bits != 0; bits &= bits - 1) {
          visit(i * kWordBits + std::countr_zero(bits), y);
        }
      }
    }
  }

  size_t countPixels() const {
    size_t count = 0;
    for (u64 word : bits_) count += std::popcount(word);
    return count;
  }

  const int rows;
  const int cols;
  const int words;  // in a row

 private:
  Scratch<u64> bits_;
};

// Numbers the horizontal runs of a BitImage from 1, in reading order. Words are counted from the
// start of its first row.
class RunNumbers {
 public:
  struct Word {
    u64 starts;
    u32 runsBefore;

    // The last run that starts at or before this bit.
    u32 runAt(int bit) const { return runsBefore + std::popcount(starts << (63 - bit)); }
  };

  explicit RunNumbers(const BitImage& image) : words_(image.rows * image.words + 1) {
    const u64* bits = image.row(0);
    u32 runs = 0;
    for (Word& word : words_) {
      word = {runStarts(bits++), runs};
      runs += std::popcount(word.starts);
    }
  }

  const Word& operator[](size_t word) const { return words_[word]; }
  u32 count() const { return words_.end()[-1].runsBefore; }

 private:
  Scratch<Word> words_;
};

}  // namespace cv
