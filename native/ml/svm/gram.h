// The similarities between the samples of one training problem, computed by the row on demand.
#pragma once

#include "ml/svm/similarity.h"
#include "runtime/parallel.h"

namespace cv::svm {

// Consecutive rows of the training samples.
struct Rows {
  size_t first, count;

  size_t padded() const { return roundUp(count, kTileWidth); }
};

// Its columns are the samples of `first` and then those of `second`, each padded to whole tiles.
// When its memory is full, the row that was used longest ago makes way.
class Gram {
 public:
  Gram(const Input& samples, Rows first, Rows second, const Similarity& similarity, f64 maxBytes)
      : samples_(samples),
        first_(first),
        second_(second),
        similarity_(similarity),
        width_(first.padded() + second.padded()),
        slots_(static_cast<size_t>(std::max(2.0, std::min<f64>(maxBytes / 4 / width_, width_)))),
        tiles_(u64{width_} * samples.cols),
        diagonal_(width_),
        rows_(u64{slots_} * width_),
        slotOf_(width_, kNone),
        ownerOf_(slots_),
        lastUse_(slots_) {
    packTiles(samples, first.first, first.count, tiles_.data());
    packTiles(samples, second.first, second.count, tiles_.data() + first.padded() * samples.cols);
    similarity.tilesToThemselves(tiles_.data(), width_ / kTileWidth, diagonal_.data());
  }

  const f32* diagonal() const { return diagonal_.data(); }

  // The two rows that were asked for last stay valid.
  const f32* row(size_t column) {
    if (slotOf_[column] == kNone) compute(column);
    lastUse_[slotOf_[column]] = clock_++;
    return &rows_[slotOf_[column] * width_];
  }

 private:
  static constexpr size_t kNone = SIZE_MAX;

  void compute(size_t column) {
    size_t slot = used_;
    if (used_ < slots_) {
      used_++;
    } else {
      slot = std::min_element(lastUse_.begin(), lastUse_.end()) - lastUse_.begin();
      slotOf_[ownerOf_[slot]] = kNone;
    }
    slotOf_[column] = slot;
    ownerOf_[slot] = column;

    const size_t split = first_.padded();
    const f32* const sample =
        samples_.row<f32>(column < split ? first_.first + column : second_.first + column - split);
    parallelFor(width_ / kTileWidth, similarity_.work(), [&](size_t begin, size_t end) {
      similarity_.tilesToRow(&tiles_[begin * kTileWidth * samples_.cols], end - begin, sample,
                             &rows_[slot * width_ + begin * kTileWidth]);
    });
  }

  const Input& samples_;
  const Rows first_, second_;
  const Similarity& similarity_;
  const size_t width_, slots_;
  const Scratch<f32> tiles_, diagonal_, rows_;
  const Scratch<size_t> slotOf_, ownerOf_;
  const Scratch<u64> lastUse_;
  size_t used_ = 0;
  u64 clock_ = 0;
};

}  // namespace cv::svm
