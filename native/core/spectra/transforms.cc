// The Fourier and cosine transforms of a matrix: of its rows, and then of its columns.
#include "core/spectra/line_transforms.h"
#include "core/spectra/lines.h"
#include "core/spectra/packing.h"
#include "runtime/kernel.h"

namespace cv::spectra {
namespace {

// OpenCV's DFT_* values.
enum Flags { kInverse = 1, kScale = 2, kRowsOnly = 4 };

// It keeps the number of a slot within 32 bits.
constexpr size_t kLongestLine = 1 << 27;

// Past this, a batch does not stay in the cache.
constexpr size_t kLongestBatch = 65536;

template <class D, class T>
void runPlan(const auto& plan, const Passage<T>& passage) {
  forEachBatch<D>(passage, {plan.slots, plan.input, plan.order},
                  [&](T* batch, size_t) { plan.run(batch); });
}

// Transforms lines of `length` elements. The passages have as many lines each, and share a plan.
template <template <class> class Transform, class T>
void run(size_t length, bool inverse, std::initializer_list<Passage<T>> passages) {
  const size_t count = passages.begin()->count;
  if (count == 0) return;
  require(length <= kLongestLine, "a line is too long");
  const auto runWith = [&]<class D>(D) {
    const Transform<D> plan(length, inverse);
    for (const Passage<T>& passage : passages) runPlan<D>(plan, passage);
  };
  // Lines that are too few to fill the lanes, or too long, are folded one at a time.
  const bool few = count <= std::max<size_t>(1, kLanes<T> / 4) && length >= 512;
  const bool vast =
      length > kLongestBatch && (passages.begin()->from.along == Along::kRows || count < kLanes<T>);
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
  bool rowsOnly;

  void rows(const Input& src, const Output& dst, size_t count, T scale) const {
    const size_t length = src.cols;
    const auto some = [&](Along along, size_t first, size_t lines) {
      const size_t offset = first * src.step / sizeof(T), to = first * dst.step / sizeof(T);
      return Passage<T>{linesOf<T>(src, along, offset), linesOf<T>(dst, along, to), lines, scale};
    };
    // Rows may share their errors only if the columns will mix them anyway.
    const bool pairs = src.channels == 1 && length % 2 == 1 && !rowsOnly && count > 2 * kLanes<T> &&
                       length <= kLongestBatch;
    const size_t paired = pairs ? count / 2 * 2 : 0;
    if (pairs)
      runPlan<Tag<T>>(PairedRealTransform<T>(length, inverse),
                      some(Along::kRowPairs, 0, count / 2));
    if (src.channels == 2) run<ComplexTransform>(length, inverse, {some(Along::kRows, 0, count)});
    else if (paired < count)
      run<RealTransform>(length, inverse, {some(Along::kRows, paired, count - paired)});
    for (int y = count; y < dst.rows; y++) std::fill_n(dst.row<T>(y), dst.rowLength(), 0);
  }

  void columns(const Input& src, const Output& dst, T scale) const {
    const auto some = [&](Along along, size_t first, size_t count) {
      return Passage<T>{linesOf<T>(src, along, first), linesOf<T>(dst, along, first), count, scale};
    };
    const size_t length = src.rows;
    if (src.channels == 2)
      return run<ComplexTransform>(length, inverse, {some(Along::kComplexColumns, 0, src.cols)});
    // Packed rows begin with a real value and, if their length is even, end with one.
    const Passage<T> first = some(Along::kRealColumns, 0, 1),
                     last = some(Along::kRealColumns, src.cols - 1, 1);
    if (src.cols % 2 == 0) run<RealTransform>(length, inverse, {first, last});
    else run<RealTransform>(length, inverse, {first});
    run<ComplexTransform>(length, inverse, {some(Along::kComplexColumns, 1, (src.cols - 1) / 2)});
  }

  void transform(const Input& src, const Output& dst, int flags, int usedRows) const {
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
    const Fourier<T> fourier{inverse, flags & kRowsOnly || src.rows == 1};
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
    const Passage<T> across{linesOf<T>(src, Along::kRows), linesOf<T>(dst, Along::kRows), rows, 1};
    const Passage<T> down{linesOf<T>(ofRows ? dst.asInput() : src, Along::kRealColumns),
                          linesOf<T>(dst, Along::kRealColumns), cols, 1};
    if (ofColumns && rows == cols) return run<CosineTransform>(rows, inverse, {across, down});
    if (ofRows) run<CosineTransform>(cols, inverse, {across});
    if (ofColumns) run<CosineTransform>(rows, inverse, {down});
  });
}

// They read each line whole before they write it, so they too can run in place.
CV_POINTWISE_KERNEL(fourierTransform);
CV_POINTWISE_KERNEL(cosineTransform);

}  // namespace
}  // namespace cv::spectra
