// Trees whose nodes each compare two pixels of a patch (Lepetit and Fua, "Keypoint recognition
// using randomized trees", 2006).
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// `patches` holds square patches, one below the other. `tests` has a row of nodes for each tree, in
// breadth-first order; a node is the numbers of two pixels.
class Forest {
 public:
  Forest(const Input& patches, const Input& tests) : patches_(patches), tests_(tests) {
    require(patches.is<u8>(1) && !patches.empty() && patches.packed() &&
                patches.rows % patches.cols == 0,
            "the patches must be grey, square and packed");
    require(tests.is<u16>(2) && !tests.empty() && (tests.cols & (tests.cols + 1u)) == 0 &&
                tests.total() + tests.rows <= INT32_MAX,
            "the trees must be complete");
    const Tag<u16> d;
    auto last = hn::Zero(d);
    for (int tree = 0; tree < tests.rows; tree++) {
      forEachVector(d, tests.rowLength(), [&](size_t i, auto lanes) CV_INLINE {
        last = hn::Max(last, lanes.load(d, tests.row<u16>(tree) + i));
      });
    }
    require(hn::ReduceMax(d, last) < i64{patches.cols} * patches.cols, "a test is off the patch");
  }

  int patchCount() const { return patches_.rows / patches_.cols; }
  int leafCount() const { return tests_.rows * (tests_.cols + 1); }

  // Writes the leaf that a patch reaches in each tree, counted over all trees. They descend
  // together, since each step of one has to wait for three loads.
  void drop(int patch, u32* HWY_RESTRICT leaves) const {
    const u8* const pixels = patches_.row<u8>(ptrdiff_t{patch} * patches_.cols);
    const u32 nodes = tests_.cols;
    const int trees = tests_.rows;
    std::fill_n(leaves, trees, 0);
    for (u32 above = 0; above < nodes; above = 2 * above + 1) {
      for (int tree = 0; tree < trees; tree++) {
        const u16* const test = tests_.row<u16>(tree) + 2 * leaves[tree];
        leaves[tree] = 2 * leaves[tree] + 1 + (pixels[test[0]] > pixels[test[1]]);
      }
    }
    for (int tree = 0; tree < trees; tree++) leaves[tree] += tree * (nodes + 1) - nodes;
  }

  f64 workPerPatch() const { return 500.0 * tests_.rows; }

 private:
  const Input patches_;
  const Input tests_;
};

// Adds to one row of `counts` how many of the patches reach each leaf.
void countLeaves(Input patches, Input tests, InOut counts, int row) {
  const Forest forest(patches, tests);
  require(counts.is<f32>(1) && counts.cols == forest.leafCount() && row >= 0 && row < counts.rows,
          "the counts do not fit the trees");
  const size_t trees = tests.rows;
  const Scratch<u32> leaves(u64{trees} * forest.patchCount());
  parallelFor(forest.patchCount(), forest.workPerPatch(), [&](int begin, int end) {
    for (int patch = begin; patch < end; patch++) forest.drop(patch, &leaves[patch * trees]);
  });
  for (const u32 leaf : leaves) counts.row<f32>(row)[leaf]++;
}

// For each patch, sums the rows of `table` of the leaves that it reaches, times `scale`.
void sumLeaves(Input patches, Input tests, Input table, f64 scale, Output sums) {
  const Forest forest(patches, tests);
  require(table.channels == 1 && table.rows == forest.leafCount() && sums.is<f32>(1) &&
              sums.rows == forest.patchCount() && sums.cols == table.cols,
          "the table or the sums do not fit the trees");
  withDepth<u8, f32>(table.depth, [&]<class T>() {
    const f64 work = forest.workPerPatch() + 1.0 * tests.rows * table.rowBytes();
    parallelFor(sums.rows, work, [&](int begin, int end) {
      const Tag<f32> d;
      const Scratch<u32> leaves(tests.rows);
      for (int patch = begin; patch < end; patch++) {
        forest.drop(patch, leaves.data());
        forEachVector(d, table.cols, [&](size_t i, auto lanes) CV_INLINE {
          auto sum = hn::Zero(d);
          for (const u32 leaf : leaves) sum = hn::Add(sum, lanes.load(d, table.row<T>(leaf) + i));
          lanes.store(hn::Mul(sum, hn::Set(d, scale)), sums.row<f32>(patch) + i);
        });
      }
    });
  });
}

CV_KERNEL(countLeaves);
CV_KERNEL(sumLeaves);

}  // namespace
}  // namespace cv
