// The descriptors of a grid of windows, or their scores under a linear classifier.
#include "objdetect/hog/block_rows.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr size_t kLanes = hn::MaxLanes(Tag<f32>());

// A row of a window's blocks.
struct Use {
  int index;
  int window;
};

// Calls `body(blocks, pitch, uses)` for each line of the grid that some window has blocks on.
void forEachLine(const Input& image, const HogSettings& settings, const auto& body) {
  parallelFor(settings.y.lines(), settings.workPerLine(), [&](int begin, int end) {
    BlockRows rows(image, settings);
    std::vector<Use> uses;
    for (int line = begin; line < end; line++) {
      uses.clear();
      for (int index = 0; index < settings.y.blocks; index++) {
        const int window = settings.y.windowWith(index, line);
        if (window >= 0) uses.push_back({index, window});
      }
      if (!uses.empty()) body(rows.at(line), rows.pitch(), std::span<const Use>(uses));
    }
  });
}

// Writes a row for each window. Its blocks, and the cells of each, go column by column.
void hogDescriptors(Input image, Numbers across, Numbers down, Numbers histogram, Output dst) {
  const HogSettings settings(image, across, down, histogram);
  const HogAxis &x = settings.x, &y = settings.y;
  require(dst.is<f32>(1) && dst.rows == i64{x.windows} * y.windows &&
              static_cast<u64>(dst.cols) == settings.descriptorLength(),
          "dst needs a row for each window");
  const size_t length = settings.blockLength();
  forEachLine(image, settings, [&](const f32* blocks, size_t pitch, std::span<const Use> uses) {
    const Scratch<f32> packed(u64{1} * x.lines() * length);
    for (size_t k = 0; k < length; k++) {
      for (int i = 0; i < x.lines(); i++) packed[i * length + k] = blocks[k * pitch + i];
    }
    for (const auto [index, window] : uses) {
      for (int i = 0; i < x.windows; i++) {
        f32* const to = dst.row<f32>(window * x.windows + i) + index * length;
        for (int column = 0; column < x.blocks; column++) {
          const size_t line = i * x.windowStep + column * x.blockStep;
          std::copy_n(&packed[line * length], length, to + column * length * y.blocks);
        }
      }
    }
  });
}

// The dot products of one line of blocks with a few rows of the classifier, for a window at each
// column of the grid. Each vector of blocks that is loaded serves all the rows.
template <size_t kRows, size_t kVectors>
void correlate(const f32* blocks, size_t pitch, const HogSettings& settings,
               const f32* const (&weights)[kRows], f32* const (&products)[kRows], size_t start) {
  const Tag<f32> d;
  const size_t length = settings.blockLength();
  hn::Vec<Tag<f32>> sums[kRows * kVectors];
  unrolled<kRows * kVectors>([&](size_t i) CV_INLINE { sums[i] = hn::Zero(d); });
  for (int column = 0; column < settings.x.blocks; column++) {
    const f32* values = blocks + start + column * settings.x.blockStep;
    const size_t first = column * length * settings.y.blocks;
    for (size_t k = first; k < first + length; k++, values += pitch) {
      unrolled<kRows * kVectors>([&](size_t i) CV_INLINE {
        const auto value = hn::LoadU(d, values + i % kVectors * kLanes);
        sums[i] = hn::MulAdd(value, hn::Set(d, weights[i / kVectors][k]), sums[i]);
      });
    }
  }
  unrolled<kRows * kVectors>([&](size_t i) CV_INLINE {
    hn::Store(sums[i], d, products[i / kVectors] + start + i % kVectors * kLanes);
  });
}

// Gives the column, row and score of each window that scores at least `threshold`, in reading
// order.
std::vector<f64> hogDetect(Input image, Numbers across, Numbers down, Numbers histogram,
                           Input detector, f64 bias, f64 threshold) {
  constexpr size_t kRows = 4;
  const HogSettings settings(image, across, down, histogram);
  const HogAxis &x = settings.x, &y = settings.y;
  require(
      detector.is<f32>(1) && detector.packed() && detector.total() == settings.descriptorLength(),
      "the detector needs a weight for each value of a descriptor");

  // What each row of blocks adds to each window is kept apart, so that lines share no memory.
  const size_t width = roundUp<size_t>((x.windows - 1) * x.windowStep + 1, kLanes);
  require(1.0 * y.windows * y.blocks * width < 0x1p40, "out of memory");
  const Scratch<f32> parts(u64{1} * y.windows * y.blocks * width);
  const auto part = [&](size_t window, size_t index) {
    return &parts[(window * y.blocks + index) * width];
  };
  forEachLine(image, settings, [&](const f32* blocks, size_t pitch, std::span<const Use> uses) {
    for (size_t first = 0; first < uses.size(); first += kRows) {
      const f32* weights[kRows];
      f32* products[kRows];
      for (size_t i = 0; i < kRows; i++) {
        const auto [index, window] = uses[std::min(first + i, uses.size() - 1)];
        weights[i] = detector.row<f32>(0) + static_cast<size_t>(index) * settings.blockLength();
        products[i] = part(window, index);
      }
      size_t i = 0;
      for (; i + 2 * kLanes <= width; i += 2 * kLanes) {
        correlate<kRows, 2>(blocks, pitch, settings, weights, products, i);
      }
      if (i < width) correlate<kRows, 1>(blocks, pitch, settings, weights, products, i);
    }
  });

  const Tag<f32> d;
  std::vector<f64> found;
  for (int row = 0; row < y.windows; row++) {
    f32* const scores = part(row, 0);
    for (size_t i = 0; i < width; i += kLanes) {
      auto sum = hn::Zero(d);
      for (int index = 0; index < y.blocks; index++) {
        sum = hn::Add(sum, hn::Load(d, part(row, index) + i));
      }
      hn::Store(sum, d, scores + i);
    }
    for (int column = 0; column < x.windows; column++) {
      const f64 score = scores[column * x.windowStep] + bias;
      if (score >= threshold) found.insert(found.end(), {f64(column), f64(row), score});
    }
  }
  return found;
}

CV_KERNEL(hogDescriptors);
CV_KERNEL(hogDetect);

}  // namespace
}  // namespace cv
