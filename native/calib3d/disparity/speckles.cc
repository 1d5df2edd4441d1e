// Removing small patches of disparity. Patches are found by joining runs of like pixels, and the
// runs by comparing whole vectors, so the work goes with the number of runs.
#include <bit>
#include <numeric>

#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Two neighbours are linked if both are blank, or neither is and they differ by at most maxDiff.
class Runs {
 public:
  Runs(int rows, int cols)
      : cols_(cols),
        words_(cols / 64 + 1),
        starts_(static_cast<u64>(rows) * words_),
        linksUp_(starts_.size()),
        firstRun_(rows + 1) {}

  template <class T>
  void findInRow(const InOut& image, int y, T blank, int maxDiff) {
    u64* const starts = &starts_[y * words_];
    const T* const row = image.row<T>(y);
    // Bit x first says whether x links to x + 1, and then whether x starts a run.
    link(row, row + 1, cols_ - 1, blank, maxDiff, starts);
    u32 count = 0;
    u64 carry = 0;
    for (size_t w = 0; w < words_; w++) {
      const u64 linksLeft = starts[w] << 1 | std::exchange(carry, starts[w] >> 63);
      starts[w] = ~linksLeft & (w + 1 < words_ ? ~u64{0} : (u64{1} << cols_ % 64) - 1);
      count += std::popcount(starts[w]);
    }
    firstRun_[y + 1] = count;
    if (y > 0) link(row, image.row<T>(y - 1), cols_, blank, maxDiff, &linksUp_[y * words_]);
  }

  // Numbers the runs of all rows, and returns how many there are.
  u32 number() {
    firstRun_[0] = 0;
    std::partial_sum(firstRun_.begin(), firstRun_.end(), firstRun_.begin());
    return firstRun_[firstRun_.size() - 1];
  }

  // Calls `visit(run, begin, end)` for each run of a row.
  void forEachRun(int y, auto&& visit) const {
    u32 run = firstRun_[y];
    int begin = 0;
    for (size_t w = 0; w < words_; w++) {
      for (u64 bits = starts_[y * words_ + w] & ~u64{w == 0}; bits != 0; bits &= bits - 1) {
        const int end = static_cast<int>(64 * w) + std::countr_zero(bits);
        visit(run++, std::exchange(begin, end), end);
      }
    }
    visit(run, begin, cols_);
  }

  // Calls `visit(run, runAbove)` for each pair of runs that are linked across the top of a row.
  void forEachContact(int y, auto&& visit) const {
    u32 run = firstRun_[y] - 1;
    u32 runAbove = firstRun_[y - 1] - 1;
    for (size_t w = 0; w < words_; w++) {
      const u64 links = linksUp_[y * words_ + w];
      const u64 starts = starts_[y * words_ + w];
      const u64 startsAbove = starts_[(y - 1) * words_ + w];
      for (u64 bits = links & (starts | startsAbove | ~(links << 1)); bits != 0; bits &= bits - 1) {
        const u64 soFar = bits ^ (bits - 1);
        visit(run + std::popcount(starts & soFar), runAbove + std::popcount(startsAbove & soFar));
      }
      run += std::popcount(starts);
      runAbove += std::popcount(startsAbove);
    }
  }

 private:
  template <class T>
  void link(const T* a, const T* b, size_t count, T blank, int maxDiff, u64* bits) const {
    const Tag<T> d;
    const hn::RebindToUnsigned<Tag<T>> du;
    const auto limit = hn::Set(du, saturate<std::make_unsigned_t<T>>(maxDiff));
    std::fill_n(bits, words_, 0);
    forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
      const auto first = lanes.load(d, a + x);
      const auto second = lanes.load(d, b + x);
      const auto gap = hn::BitCast(du, hn::Sub(hn::Max(first, second), hn::Min(first, second)));
      const auto oneIsBlank =
          hn::Xor(hn::Eq(first, hn::Set(d, blank)), hn::Eq(second, hn::Set(d, blank)));
      const auto linked = hn::AndNot(oneIsBlank, hn::RebindMask(d, hn::Le(gap, limit)));
      bits[x / 64] |= hn::BitsFromMask(d, hn::And(linked, hn::FirstN(d, lanes.count))) << x % 64;
    });
  }

  const int cols_;
  const size_t words_;
  Scratch<u64> starts_;
  Scratch<u64> linksUp_;
  Scratch<u32> firstRun_;
};

// Disjoint sets of runs, in which a parent never comes after its child.
class Patches {
 public:
  explicit Patches(u32 runs) : parents_(runs), sizes_(runs) {}

  void add(u32 run, u32 size) {
    parents_[run] = run;
    sizes_[run] = size;
  }

  void join(u32 a, u32 b) {
    a = shorten(a);
    b = shorten(b);
    if (a == b) return;
    if (a > b) std::swap(a, b);
    parents_[b] = a;
    sizes_[a] += sizes_[b];
  }

  // Gives every run the size of its patch.
  void settle() {
    for (size_t run = 0; run < sizes_.size(); run++) sizes_[run] = sizes_[parents_[run]];
  }

  u32 size(u32 run) const { return sizes_[run]; }

 private:
  u32 shorten(u32 run) {
    while (parents_[run] != run) run = parents_[run] = parents_[parents_[run]];
    return run;
  }

  Scratch<u32> parents_;
  Scratch<u32> sizes_;
};

template <class T>
void removeSpeckles(const InOut& image, T blank, u32 maxSize, int maxDiff) {
  Runs runs(image.rows, image.cols);
  parallelFor(image.rows, 6.0 * image.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) runs.findInRow(image, y, blank, maxDiff);
  });
  const u32 count = runs.number();
  const f64 workPerRow = 100.0 * count / image.rows;

  Patches patches(count);
  const auto joinUp = [&](int y) {
    runs.forEachContact(y, [&](u32 run, u32 above) { patches.join(run, above); });
  };
  const Scratch<bool> startsBand(image.rows, false);
  parallelFor(image.rows, 4 * workPerRow, [&](int begin, int end) {
    startsBand[begin] = true;
    for (int y = begin; y < end; y++) {
      runs.forEachRun(y, [&](u32 run, int from, int to) { patches.add(run, to - from); });
      if (y > begin) joinUp(y);
    }
  });
  for (int y = 1; y < image.rows; y++) {
    if (startsBand[y]) joinUp(y);
  }
  patches.settle();

  parallelFor(image.rows, workPerRow, [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      T* const row = image.row<T>(y);
      runs.forEachRun(y, [&](u32 run, int from, int to) {
        if (patches.size(run) <= maxSize) std::fill(row + from, row + to, blank);
      });
    }
  });
}

void filterSpeckles(InOut image, int newVal, int maxSpeckleSize, int maxDiff) {
  require(image.channels == 1 && image.total() < UINT32_MAX, "the image must have one channel");
  if (image.empty() || maxSpeckleSize <= 0) return;
  withDepth<u8, i16>(image.depth, [&]<class T>() {
    removeSpeckles(image, saturate<T>(newVal), maxSpeckleSize, maxDiff);
  });
}

CV_KERNEL(filterSpeckles);

}  // namespace
}  // namespace cv
