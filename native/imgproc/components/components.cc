// Connected components, by joining horizontal runs.
//
// With eight neighbours, the pixels of a strip two rows high are connected exactly where the union
// of its rows has a run. That halves the work, and numbers the components as OpenCV's 2×2 blocks
// do.
#include "imgproc/components/disjoint_sets.h"
#include "imgproc/contours/bit_image.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

BitImage mergeRowPairs(const BitImage& image) {
  BitImage strips(divideUp(image.rows, 2), image.cols);
  for (int y = 0; y < strips.rows; y++) {
    const u64* const upper = image.row(2 * y);
    const u64* const lower = image.row(2 * y + 1);
    std::transform(upper, lower, lower, strips.row(y), std::bit_or{});
  }
  return strips;
}

// Joins the runs of a strip to those that they touch in the strip above.
void joinToAbove(const BitImage& image, const RunNumbers& runs, int strip, bool diagonal,
                 DisjointSets& sets) {
  const u64* lower = image.row(strip << diagonal);
  const u64* upper = lower - image.words;
  const RunNumbers::Word* const lowerRuns = &runs[strip * image.words];
  const RunNumbers::Word* const upperRuns = lowerRuns - image.words;
  const auto reach = [=](const u64* word) { return *word | (diagonal ? leftNeighbours(word) : 0); };
  for (int i = 0; i < image.words; i++, upper++, lower++) {
    // Two runs that touch do so where the later one starts.
    u64 contacts = reach(upper) & reach(lower) & (runStarts(upper) | runStarts(lower));
    // Where neither strip starts a run, all the contacts are between the same two.
    if ((upperRuns[i].starts | lowerRuns[i].starts) == 0) contacts &= -contacts;
    for (; contacts != 0; contacts &= contacts - 1) {
      const int bit = std::countr_zero(contacts);
      sets.join(upperRuns[i].runAt(bit), lowerRuns[i].runAt(bit));
    }
  }
}

template <class T>
void paintRow(const u64* bits, const RunNumbers::Word* runs, const u32* labelOfRun, T* to,
              size_t cols) {
  const Tag<u32> d;
  const hn::RebindToSigned<decltype(d)> di;
  const auto laneBit = hn::Shl(hn::Set(d, 1), hn::Iota(d, 0));
  const auto upToLane = hn::Sub(hn::Add(laneBit, laneBit), hn::Set(d, 1));
  for (size_t x = 0; x < cols; x += kWordBits, bits++, runs++) {
    const size_t count = std::min<size_t>(kWordBits, cols - x);
    const u64 pixels = *bits;
    const u64 starts = runs->starts;
    const u32* labels = labelOfRun + runs->runsBefore;
    const auto paint = [&](auto labelsAt) CV_INLINE {
      forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
        const auto isSet = hn::TestBit(hn::Set(d, static_cast<u32>(pixels >> i)), laneBit);
        lanes.store(hn::BitCast(di, hn::IfThenElseZero(isSet, labelsAt(i))), to + x + i);
      });
    };
    if (starts == 0) {
      paint([label = hn::Set(d, *labels)](size_t) CV_INLINE { return label; });
      continue;
    }
    // Fewer runs start within a vector than it has lanes, so one load holds all their labels.
    paint([&](size_t i) CV_INLINE {
      const u32 here = starts >> i & lowBits(hn::Lanes(d));
      const auto started = hn::PopulationCount(hn::And(hn::Set(d, here), upToLane));
      const auto found = hn::TableLookupLanes(hn::LoadU(d, labels), hn::IndicesFromVec(d, started));
      labels += std::popcount(here);
      return found;
    });
  }
}

// Returns the number of labels, the background's included. If they do not fit the type of
// `labels`, what it holds is of no use.
int connectedComponents(Input src, Output labels, bool diagonal) {
  require(sameSize(src, labels) && (labels.is<i32>(1) || labels.is<u16>(1)), "labels do not fit");
  const BitImage image(src);
  const RunNumbers runs = diagonal ? RunNumbers(mergeRowPairs(image)) : RunNumbers(image);
  const int strips = divideUp(image.rows, 1 + diagonal);

  constexpr int kBand = 64;
  constexpr f64 kWorkPerRun = 300;
  DisjointSets sets(runs.count() + 1);
  parallelTasks(divideUp(strips, kBand), kWorkPerRun * runs.count(), [&](int band) {
    for (int strip = band * kBand + 1; strip < std::min(strips, (band + 1) * kBand); strip++) {
      joinToAbove(image, runs, strip, diagonal, sets);
    }
  });
  for (int strip = kBand; strip < strips; strip += kBand) {
    joinToAbove(image, runs, strip, diagonal, sets);
  }

  const DisjointSets::Numbering numbering = std::move(sets).number();
  withDepth<i32, u16>(labels.depth, [&]<class T>() {
    parallelFor(image.rows, 2 * labels.rowBytes(), [&](int begin, int end) {
      for (int y = begin; y < end; y++) {
        paintRow(image.row(y), &runs[(y >> diagonal) * image.words], numbering.ofMember.data(),
                 labels.row<T>(y), image.cols);
      }
    });
  });
  return numbering.sets;
}

CV_KERNEL(connectedComponents);

}  // namespace
}  // namespace cv
