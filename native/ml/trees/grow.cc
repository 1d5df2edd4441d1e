// Grows several trees on the same samples, and draws the samples for them.
#include "ml/trees/grower.h"
#include "runtime/kernel.h"

namespace cv::trees {
namespace {

// A tree as `growTrees` returns it: the number of its nodes and of its words; for each node, level
// by level, the fields below; then the words, with a bit for each category that goes left.
enum Field { kVariable, kTest, kLeft, kMissingGoesLeft, kValue, kGain, kMerit, kFields };

// Also writes the leaf of each sample.
std::vector<f64> flatten(const Binned& data, const Node& root, i32* leaves, int threads) {
  std::vector<const Node*> nodes{&root};
  std::vector<f64> record(2), words;
  for (size_t i = 0; i < nodes.size(); i++) {
    const Node& node = *nodes[i];
    f64 fields[kFields] = {};
    fields[kVariable] = node.variable;
    fields[kValue] = node.value;
    fields[kMerit] = node.merit;
    if (node.variable >= 0) {
      const auto [categories, isCategorical] = data.variables[node.variable];
      fields[kTest] = isCategorical ? words.size() : node.lastLeftBin;
      fields[kLeft] = nodes.size();
      fields[kMissingGoesLeft] = node.missingGoesLeft;
      fields[kGain] = node.gain;
      const auto first = node.leftCategories.begin();
      if (isCategorical) words.insert(words.end(), first, first + divideUp(categories, 32));
      nodes.insert(nodes.end(), node.children, node.children + 2);
    }
    record.insert(record.end(), fields, fields + kFields);
  }
  record[0] = nodes.size();
  record[1] = words.size();
  record.insert(record.end(), words.begin(), words.end());

  // A leaf's rows are in order, so each thread finds those of its own stretch of `leaves`.
  const int samples = data.sampleCount();
  parallelTasks(threads, 30.0 * samples, [&](int part) {
    const u32 begin = i64{samples} * part / threads, end = i64{samples} * (part + 1) / threads;
    for (size_t i = 0; i < nodes.size(); i++) {
      if (nodes[i]->variable >= 0) continue;
      for (const Rows rows : {nodes[i]->bag, nodes[i]->spare}) {
        auto row = begin == 0 ? rows.begin() : std::lower_bound(rows.begin(), rows.end(), begin);
        for (; row != rows.end() && *row < end; ++row) leaves[*row] = static_cast<i32>(i);
      }
    }
  });
  return record;
}

// Lists each sample as often as it is in the bag, and then those that are not or have no weight.
struct RowList {
  RowList(std::span<const Target> targets, const u8* bag) {
    const u32 samples = targets.size();
    const auto copiesOf = [&](u32 row) -> u32 { return (targets[row].weight > 0) * bag[row]; };
    u64 copies = 0;
    size_t spares = 0;
    for (u32 row = 0; row < samples; row++) {
      copies += copiesOf(row);
      spares += copiesOf(row) == 0;
    }
    // Each list is written one past its end, for which the second has the slack of a Scratch.
    rows = Scratch<u32>(copies + spares);
    bagSize = copies;
    u32 *inside = rows.data(), *outside = inside + bagSize;
    const u32* const end = outside;
    u32 row = 0;
    for (; inside < end; row++) {
      const u32 count = copiesOf(row);
      *inside = *outside = row;
      if (count > 1) std::fill_n(inside, count, row);
      inside += count;
      outside += count == 0;
    }
    while (row < samples) *outside++ = row++;
  }

  Scratch<u32> rows;
  size_t bagSize;
};

}  // namespace

// Grows a tree for each row of `leaves`, which receives the node that each sample ends in.
// `targets` and `bags` have a row for each tree, or one for all. With `classes` the targets are
// classes and weights, and with 0 they are negative gradients and hessians.
std::vector<f64> growTrees(Input bins, Input transposedBins, Input layout, Input targets,
                           Input bags, Output leaves, int classes, int maxDepth, int minSplit,
                           int activeVariables, f64 minGain, f64 l2, f64 minWeight, f64 tolerance,
                           bool learnsMissing, int seed, int firstTree) {
  const Binned data(bins, transposedBins, layout);
  const int trees = leaves.rows, samples = data.sampleCount();
  const auto fits = [&](const Input& mat) {
    return mat.cols == samples && (mat.rows == 1 || mat.rows == trees);
  };
  require(targets.is<f32>(2) && fits(targets) && bags.is<u8>(1) && fits(bags) &&
              leaves.is<i32>(1) && leaves.cols == samples,
          "targets, bags and leaves must have a column for each sample");
  require(classes >= 0 && classes <= 1 << 16, "there are too many classes");
  const Limits limits{maxDepth, minSplit, activeVariables, minGain, learnsMissing};
  const int threads = trees >= threadCount() ? 1 : threadCount();

  std::vector<std::vector<f64>> records(trees);
  const f64 work = threads == 1 ? 100.0 * trees * bins.total() : 0;
  parallelTasks(trees, work, [&](int tree) {
    const std::span<const Target> own(targets.row<Target>(tree % targets.rows), samples);
    const RowList list(own, bags.row<u8>(tree % bags.rows));
    const auto grow = [&](const auto& criterion) {
      Grower grower(data, criterion, limits, {list.rows.data(), list.rows.size()}, list.bagSize);
      const Node& root = grower.grow(randomAt(randomAt(seed, 0), i64{firstTree} + tree), threads);
      records[tree] = flatten(data, root, leaves.row<i32>(tree), threads);
    };
    if (classes > 0) grow(Classes(own, list.bagSize, classes));
    else grow(Gradients(own, list.bagSize, {l2, minWeight, tolerance}));
  });
  std::vector<f64> all;
  for (const auto& record : records) all.insert(all.end(), record.begin(), record.end());
  return all;
}
CV_KERNEL(growTrees);

// Each row of `bags` says how often each sample is drawn: as many draws as samples, `withRepeats`,
// or else each sample with the chance `portion`.
void drawBags(Output bags, bool withRepeats, f64 portion, int seed, int firstBag) {
  require(bags.is<u8>(1), "bags must be bytes");
  const u32 samples = bags.cols;
  const u64 bound = saturate<u32>(portion * 0x1p31) * u64{2};
  parallelTasks(bags.rows, 60.0 * bags.total(), [&](int y) {
    const u64 stream = randomAt(randomAt(seed, 1), i64{firstBag} + y);
    u8* bag = bags.row<u8>(y);
    if (withRepeats) {
      std::fill_n(bag, samples, 0);
      for (u32 i = 0; i < samples; i++) bag[randomBelow(samples, stream, i)]++;
      return;
    }
    parallelFor(samples, 30, [&](u32 begin, u32 end) {
      for (u32 i = begin; i < end; i++) bag[i] = randomAt(stream, i) >> 32 < bound;
    });
  });
}
CV_KERNEL(drawBags);

}  // namespace cv::trees
