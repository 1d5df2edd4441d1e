// Reduces a matrix to one row or one column.
#include "core/statistics/totals.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// OpenCV's REDUCE_* values.
enum Reduction { kSum, kAverage, kMax, kMin, kSumOfSquares };

class Reducer {
 public:
  Reducer(const Input& src, const Output& dst, int reduction, int count)
      : src_(src),
        dst_(dst),
        statistic_(statisticFor(reduction)),
        divisor_(reduction == kAverage ? count : 1),
        narrow_(narrowing(Depth::F64, dst.depth)) {}

  // Rows shorter than a few vectors count as pixels with that many channels.
  void shortRowsToRow() const {
    Input pixels = src_;
    pixels.channels *= std::exchange(pixels.cols, 1);
    std::vector<f64> totals = totalsOf(samplesOf(pixels), statistic_, pixels.channels);
    store(totals, 0, dst_.data, Scratch<f64>(2 * kShortRow));
  }

  void rowsToRow() const {
    if (src_.rowLength() < kShortRow) return shortRowsToRow();
    constexpr size_t kStripColumns = 2048;
    constexpr int kStripRows = 16;
    const size_t length = src_.rowLength();
    const size_t valueBytes = sizeOf(src_.depth);
    const auto reduceStrip = [&](size_t first, size_t end) {
      // A strip that is not whole vectors reaches back over the one before it.
      const size_t columns = roundUp(end - first, kPixelGroup);
      const size_t start = end - columns;
      ColumnTotals totals(statistic_, src_.depth, columns);
      for (int y = 0; y < src_.rows; y += kStripRows) {
        totals.add(src_.row<u8>(y) + start * valueBytes, src_.step,
                   std::min(kStripRows, src_.rows - y));
      }
      store(totals.take(), first - start, dst_.data + first * sizeOf(dst_.depth),
            Scratch<f64>(2 * columns));
    };
    const size_t groups = length / kPixelGroup;
    parallelFor(groups, 2.0 * kPixelGroup * valueBytes * src_.rows, [&](size_t begin, size_t end) {
      for (size_t x = begin * kPixelGroup; x < end * kPixelGroup; x += kStripColumns) {
        reduceStrip(x, std::min(x + kStripColumns, end * kPixelGroup));
      }
    });
    if (groups * kPixelGroup < length) reduceStrip(groups * kPixelGroup, length);
  }

  void columnsToColumn() const {
    const Samples samples = samplesOf(src_);
    const size_t cols = src_.cols;
    const size_t whole = cols / kPixelGroup * kPixelGroup;
    parallelFor(src_.rows, 2.0 * src_.rowBytes() + 8192, [&](size_t begin, size_t end) {
      BlockReader reader(samples);
      ChannelTotals totals(statistic_, src_.depth, src_.channels);
      const Scratch<f64> spare(2 * roundUp<size_t>(src_.channels, kPixelGroup));
      const auto add = [&](size_t, Block block) { totals.add(block); };
      for (size_t y = begin; y < end; y++) {
        reader.forEachBlock(y * cols, y * cols + whole, add);
        reader.forEachBlock(y * cols + whole, (y + 1) * cols, add);
        store(totals.take(), 0, dst_.row<u8>(y), spare);
      }
    });
  }

 private:
  static constexpr size_t kShortRow = 2 * kPixelGroup;

  static Statistic statisticFor(int reduction) {
    if (reduction == kMax) return Statistic::Greatest;
    if (reduction == kMin) return Statistic::Least;
    return reduction == kSumOfSquares ? Statistic::Moments : Statistic::Sum;
  }

  Samples samplesOf(const Input& pixels) const {
    return {.a = pixels, .filler = neutralValue(statistic_)};
  }

  // Writes all but the first `skipped` results. Each half of `spare` holds them, in whole vectors.
  void store(std::span<f64> totals, size_t skipped, u8* to, const Scratch<f64>& spare) const {
    if (statistic_ == Statistic::Moments) totals = totals.last(totals.size() / 2);
    totals = totals.subspan(skipped);
    for (size_t i = 0; i < totals.size(); i++) spare[i] = totals[i] / divisor_;
    const u8* results = reinterpret_cast<u8*>(spare.data());
    if (narrow_) {
      u8* const narrowed = reinterpret_cast<u8*>(spare.data() + spare.size() / 2);
      narrow_({{results}, {narrowed}, totals.size(), 1, {}});
      results = narrowed;
    }
    std::memcpy(to, results, totals.size() * sizeOf(dst_.depth));
  }

  Input src_;
  Output dst_;
  Statistic statistic_;
  f64 divisor_;
  RowFunction* narrow_;
};

void reduce(Input src, Output dst, bool toColumn, int reduction) {
  require(!src.empty() && src.channels == dst.channels && dst.rows == (toColumn ? src.rows : 1) &&
              dst.cols == (toColumn ? 1 : src.cols),
          "dst must be one row or column of src");
  if (toColumn) Reducer(src, dst, reduction, src.cols).columnsToColumn();
  else Reducer(src, dst, reduction, src.rows).rowsToRow();
}

CV_KERNEL(reduce);

}  // namespace
}  // namespace cv
