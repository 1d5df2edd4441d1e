// The Fourier and cosine transforms of a matrix: of its rows, and then of its columns.
#include "core/spectra/line_transforms.h"
#include "core/spectra/lines.h"
#include "core/spectra/packing.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv::spectra {
namespace {

// OpenCV's DFT_* values.
enum Flags { kInverse = 1, kScale = 2, kRowsOnly = 4 };

// It keeps the number of a slot within 32 bits.
constexpr size_t kLongestLine = 1 << 27;

// `count` lines of `length` elements to transform.
template <class T>
struct Job {
  Lines<T> from, to;
  size_t count, length;
  bool inverse;
  T scale;
};

template <class D, class T>
void runBatches(const Job<T>& job, const SlotPlan& plan, void (*transform)(const SlotPlan&, T*)) {
  constexpr size_t kWidth = hn::MaxLanes(D());
  const size_t values = plan.order.size();
  const f64 work = (kWidth == 1 ? 60.0 : 400.0) * values;
  parallelFor(divideUp(job.count, kWidth), work, [&](size_t begin, size_t end) {
    const Scratch<T> batch((static_cast<u64>(plan.slots) + kWidth) * kWidth);
    for (size_t first = begin * kWidth; first < end * kWidth; first += kWidth) {
      const size_t count = std::min(kWidth, job.count - first);
      loadBatch<T>(D(), job.from.from(first), count, values, batch.data() + plan.input * kWidth);
      transform(plan, batch.data());
      storeBatch<T>(D(), batch.data(), plan.order, job.scale, job.to.from(first), count);
    }
  });
}

template <template <class> class Transform, class T>
void run(const Job<T>& job) {
  if (job.count == 0) return;
  require(job.length <= kLongestLine, "a line is too long");
  const auto runWith = [&]<class D>(D) {
    runBatches<D, T>(
        job, Transform<D>(job.length, job.inverse),
        [](const SlotPlan& plan, T* batch) { static_cast<const Transform<D>&>(plan).run(batch); });
  };
  // Lines that are too few to fill the lanes, or too long for a batch to stay in the cache, are
  // folded one at a time.
  const bool few = job.count <= std::max<size_t>(1, kLanes<T> / 4) && job.length >= 256;
  const bool vast = job.length > 65536 && (job.from.along == Along::kRows || job.count < kLanes<T>);
  if (few || vast) runWith(SingleTag<T>());
  else runWith(Tag<T>());
}

template <class T>
Lines<T> linesOf(const auto& matrix, Along along, size_t firstValue = 0) {
  return {const_cast<T*>(matrix.template row<T>(0)) + firstValue, matrix.step / sizeof(T), along};
}

// Between matrices of one type: complex values both, or real values and their packed spectrum.
template <class T>
struct Fourier {
  bool inverse;

  void rows(const Input& src, const Output& dst, size_t count, T scale) const {
    const Job<T> job{linesOf<T>(src, Along::kRows),
                     linesOf<T>(dst, Along::kRows),
                     count,
                     static_cast<size_t>(src.cols),
                     inverse,
                     scale};
    if (src.channels == 2) run<ComplexTransform>(job);
    else run<RealTransform>(job);
    for (int y = count; y < dst.rows; y++) std::fill_n(dst.row<T>(y), dst.rowLength(), 0);
  }

  void columns(const Input& src, const Output& dst, T scale) const {
    const auto job = [&](Along along, size_t first, size_t count) {
      return Job<T>{linesOf<T>(src, along, first),
                    linesOf<T>(dst, along, first),
                    count,
                    static_cast<size_t>(src.rows),
                    inverse,
                    scale};
    };
    if (src.channels == 2) return run<ComplexTransform>(job(Along::kComplexColumns, 0, src.cols));
    // Packed rows begin with a real value and, if their length is even, end with one.
    run<RealTransform>(job(Along::kRealColumns, 0, 1));
    run<ComplexTransform>(job(Along::kComplexColumns, 1, (src.cols - 1) / 2));
    if (src.cols % 2 == 0) run<RealTransform>(job(Along::kRealColumns, src.cols - 1, 1));
  }

  void transform(const Input& src, const Output& dst, int flags, int usedRows) const {
    const bool rowsOnly = flags & kRowsOnly || src.rows == 1;
    const T scale = flags & kScale ? 1.0 / (rowsOnly ? src.cols : src.total()) : 1;
    if (rowsOnly) {
      rows(src, dst, usedRows, scale);
    } else if (src.cols == 1 && usedRows == src.rows) {
      columns(src, dst, scale);
    } else if (inverse) {
      columns(src, dst, 1);
      rows(dst.asInput(), dst, usedRows, scale);
    } else {
      rows(src, dst, usedRows, 1);
      columns(dst.asInput(), dst, scale);
    }
  }
};

// A real matrix stands for real values or a packed spectrum, whichever the direction calls for.
// Past `usedRows`, the input of a forward transform and the output of an inverse one are zeros.
void fourierTransform(Input src, Output dst, int flags, int usedRows) {
  const bool inverse = flags & kInverse;
  require(!src.empty() && sameSize(src, dst) && src.depth == dst.depth, "src and dst must match");
  require(src.channels <= 2 && dst.channels <= 2 &&
              (src.channels == dst.channels || src.channels == 1 + inverse),
          "the channels do not fit the direction");
  require(usedRows > 0 && usedRows <= src.rows, "usedRows is out of range");
  withDepth<f32, f64>(src.depth, [&]<class T>() {
    const Fourier<T> fourier{inverse};
    if (src.channels == dst.channels) return fourier.transform(src, dst, flags, usedRows);
    if (inverse) {
      packSpectrum<T>(src, dst, flags & kRowsOnly);
      return fourier.transform(dst.asInput(), dst, flags, usedRows);
    }
    // The packed spectrum fits in the left half of dst.
    Output packed = dst;
    packed.channels = 1;
    fourier.transform(src, packed, flags, usedRows);
    unpackSpectrum<T>(dst, flags & kRowsOnly);
  });
}

void cosineTransform(Input src, Output dst, int flags) {
  require(!src.empty() && sameSizeAndType(src, dst) && src.channels == 1, "src and dst must match");
  const size_t rows = src.rows, cols = src.cols;
  const bool inverse = flags & kInverse;
  const bool ofColumns = !(flags & kRowsOnly) && rows > 1, ofRows = cols > 1 || !ofColumns;
  withDepth<f32, f64>(src.depth, [&]<class T>() {
    const auto transform = [&](const Input& from, Along along, size_t count, size_t length) {
      run<CosineTransform, T>(
          {linesOf<T>(from, along), linesOf<T>(dst, along), count, length, inverse, 1});
    };
    if (ofRows) transform(src, Along::kRows, rows, cols);
    if (ofColumns) transform(ofRows ? dst.asInput() : src, Along::kRealColumns, cols, rows);
  });
}

// They read each line whole before they write it, so they too can run in place.
CV_POINTWISE_KERNEL(fourierTransform);
CV_POINTWISE_KERNEL(cosineTransform);

}  // namespace
}  // namespace cv::spectra
