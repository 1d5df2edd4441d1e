// The blocked product of Goto and van de Geijn, "Anatomy of high-performance matrix multiplication"
// (2008). A block of b is packed into panels that stay in the second-level cache, and a few rows of
// a at a time meet each panel in a tile of registers.
#include "core/algebra/product.h"
#include "runtime/parallel.h"

namespace cv::algebra {
namespace {

// The largest tile that leaves registers for the operands. WebAssembly engines keep a few back.
constexpr size_t kTileRows = HWY_ARCH_WASM ? 4 : HWY_REGISTERS >= 32 ? 8 : 6;
constexpr size_t kTileVectors = !HWY_ARCH_WASM && HWY_REGISTERS >= 32 ? 3 : 2;

template <class T>
constexpr size_t kPanelWidth = kTileVectors * kLanes<T>;

// The rows and columns in a packed block of b: half a megabyte.
constexpr size_t kBlockDepth = 256;
template <class T>
constexpr size_t kBlockWidth = roundUp(2048 / sizeof(T), kPanelWidth<T>);

template <class T>
void storeScaled(View<T> c, T alpha, View<T> sums, bool accumulate) {
  const Tag<T> d;
  for (size_t y = 0; y < c.rows; y++) {
    forEachVector(d, c.cols, [&](size_t i, auto lanes) CV_INLINE {
      const auto before = accumulate ? lanes.load(d, c[y] + i) : hn::Zero(d);
      lanes.store(hn::MulAdd(hn::Set(d, alpha), lanes.load(d, sums[y] + i), before), c[y] + i);
    });
  }
}

// `panel` has a.cols rows of kVectors vectors.
template <class T, size_t kVectors>
HWY_NOINLINE void multiplyTile(const View<T>& c, T alpha, const View<T>& a, const T* panel,
                               bool accumulate) {
  constexpr size_t kWidth = kVectors * kLanes<T>;
  const Tag<T> d;
  using V = hn::Vec<decltype(d)>;
  const auto forEachSum = [](auto body) CV_INLINE {
    unrolled<kTileRows * kVectors>([&](size_t i) CV_INLINE { body(i / kVectors, i % kVectors); });
  };

  // A tile that hangs over the last row repeats it.
  const T* rows[kTileRows];
  unrolled<kTileRows>([&](size_t y) CV_INLINE { rows[y] = a[std::min(y, c.rows - 1)]; });
  V sums[kTileRows][kVectors];
  forEachSum([&](size_t y, size_t v) CV_INLINE { sums[y][v] = hn::Zero(d); });
  const size_t step = a.colStep, end = a.cols * step;
  for (size_t k = 0; k != end; k += step, panel += kWidth) {
    V b[kVectors];
    unrolled<kVectors>([&](size_t v) CV_INLINE { b[v] = hn::Load(d, panel + v * kLanes<T>); });
    forEachSum([&](size_t y, size_t v) CV_INLINE {
      sums[y][v] = hn::MulAdd(hn::Set(d, rows[y][k]), b[v], sums[y][v]);
    });
  }

  if (c.rows == kTileRows && c.cols == kWidth) {
    const View<T> target = c;
    forEachSum([&](size_t y, size_t v) CV_INLINE {
      T* const to = target[y] + v * kLanes<T>;
      const V before = accumulate ? hn::LoadU(d, to) : hn::Zero(d);
      hn::StoreU(hn::MulAdd(hn::Set(d, alpha), sums[y][v], before), d, to);
    });
  } else {
    HWY_ALIGN T spilled[kTileRows * kWidth];
    forEachSum([&](size_t y, size_t v)
                   CV_INLINE { hn::Store(sums[y][v], d, spilled + y * kWidth + v * kLanes<T>); });
    storeScaled(c, alpha, {spilled, kTileRows, kWidth, kWidth}, accumulate);
  }
}

template <class T>
void packPanels(View<T> b, T* packed) {
  for (size_t x = 0; x < b.cols; x += kPanelWidth<T>) {
    const size_t width = std::min(kPanelWidth<T>, b.cols - x);
    const size_t step = roundUp(width, kLanes<T>);
    T* const panel = packed + x * b.rows;
    if (width < step) std::fill_n(panel, b.rows * step, 0);
    copy(b.colRange(x, width), {panel, b.rows, width, step});
  }
}

template <class T>
void multiplyByPanels(View<T> c, T alpha, View<T> a, const T* packed, bool accumulate) {
  T gathered[kBlockDepth * kTileRows];
  for (size_t y = 0; y < c.rows; y += kTileRows) {
    const size_t height = std::min(kTileRows, c.rows - y);
    View<T> rows = a.rowRange(y, height);
    if (a.colStep != 1) {
      const View<T> columns{gathered, a.cols, height, kTileRows};
      copy(rows.t(), columns);
      rows = columns.t();
    }
    for (size_t x = 0; x < c.cols; x += kPanelWidth<T>) {
      const View<T> tile = c.part(y, x, height, std::min(kPanelWidth<T>, c.cols - x));
      const auto multiplyOne = tile.cols <= kLanes<T>       ? multiplyTile<T, 1>
                               : tile.cols <= 2 * kLanes<T> ? multiplyTile<T, 2>
                                                            : multiplyTile<T, kTileVectors>;
      multiplyOne(tile, alpha, rows, packed + x * a.cols, accumulate);
    }
  }
}

template <class T>
void multiplyBlocks(View<T> c, T alpha, View<T> a, View<T> b, bool accumulate) {
  const size_t depth = divideUp(b.rows, divideUp(b.rows, kBlockDepth));
  const size_t width = roundUp(divideUp(b.cols, divideUp(b.cols, kBlockWidth<T>)), kPanelWidth<T>);
  const Scratch<T> packed(depth * width);
  for (size_t x = 0; x < b.cols; x += width) {
    for (size_t k = 0; k < b.rows; k += depth) {
      const View<T> block = b.part(k, x, std::min(depth, b.rows - k), std::min(width, b.cols - x));
      packPanels(block, packed.data());
      multiplyByPanels(c.colRange(x, block.cols), alpha, a.colRange(k, block.rows), packed.data(),
                       accumulate || k > 0);
    }
  }
}

// A product with one column reads each value of `a` once, which does not repay packing.
template <class T>
void multiplyColumn(View<T> c, T alpha, View<T> a, View<T> b, bool accumulate) {
  const Scratch<T> gathered(b.rowStep == 1 ? 0 : b.rows);
  for (size_t k = 0; k < gathered.size(); k++) gathered[k] = b(k, 0);
  const T* const column = b.rowStep == 1 ? b.data : gathered.data();
  constexpr size_t kGroup = 64;
  const f64 work = kGroup * sizeof(T) * static_cast<f64>(a.cols);
  parallelFor(divideUp(c.rows, kGroup), work, [&](size_t begin, size_t end) {
    const size_t top = begin * kGroup, height = std::min(end * kGroup, c.rows) - top;
    const Scratch<T> sums(height, 0);
    if (a.colStep == 1) {
      for (size_t y = 0; y < height; y++) sums[y] = dot(a[top + y], column, a.cols);
    } else {
      for (size_t k = 0; k < a.cols; k++) addScaled(sums.data(), column[k], &a(top, k), height);
    }
    for (size_t y = 0; y < height; y++) {
      c(top + y, 0) = alpha * sums[y] + (accumulate ? c(top + y, 0) : 0);
    }
  });
}

}  // namespace

template <class T>
void multiply(View<T> c, T alpha, View<T> a, View<T> b, bool accumulate) {
  if (c.rows == 0 || c.cols == 0) return;
  if (a.cols == 0) return accumulate ? void() : clear(c);
  if (c.cols == 1) return multiplyColumn(c, alpha, a, b, accumulate);
  if (c.rows == 1) return multiplyColumn(c.t(), alpha, b.t(), a.t(), accumulate);

  // Threads that share out the columns pack nothing twice.
  const bool byColumns = 2 * c.cols >= c.rows && c.cols >= 2 * kPanelWidth<T>;
  const size_t length = byColumns ? c.cols : c.rows;
  const size_t unit = byColumns ? kLanes<T> : kTileRows;
  const size_t units = divideUp(length, unit);
  const f64 work = kWorkPerProduct<T> * c.rows * c.cols * a.cols;
  const f64 most = std::min<f64>(threadCount(), units);
  const int tasks = static_cast<int>(std::clamp(work / kWorkPerTask, 1.0, most));
  const auto edge = [&](u64 i) { return std::min<size_t>(units * i / tasks * unit, length); };
  parallelTasks(tasks, work, [&](int i) {
    const size_t first = edge(i), size = edge(i + 1) - first;
    multiplyBlocks(byColumns ? c.colRange(first, size) : c.rowRange(first, size), alpha,
                   byColumns ? a : a.rowRange(first, size), byColumns ? b.colRange(first, size) : b,
                   accumulate);
  });
}

template <class T>
void multiplyUpper(View<T> c, T alpha, View<T> a, View<T> b, bool accumulate) {
  if (c.rows <= 96) return multiply(c, alpha, a, b, accumulate);
  const size_t half = roundUp(c.rows / 2, 16), rest = c.rows - half;
  const View<T> top = a.rowRange(0, half), right = b.colRange(half, rest);
  multiplyUpper(c.part(0, 0, half, half), alpha, top, b.colRange(0, half), accumulate);
  multiply(c.part(0, half, half, rest), alpha, top, right, accumulate);
  multiplyUpper(c.from(half, half), alpha, a.rowRange(half, rest), right, accumulate);
}

template void multiply(View<f32>, f32, View<f32>, View<f32>, bool);
template void multiply(View<f64>, f64, View<f64>, View<f64>, bool);
template void multiplyUpper(View<f32>, f32, View<f32>, View<f32>, bool);
template void multiplyUpper(View<f64>, f64, View<f64>, View<f64>, bool);

}  // namespace cv::algebra
