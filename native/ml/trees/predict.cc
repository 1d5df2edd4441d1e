// Sends samples through trees, a block at a time. The top of a tree is decided for whole vectors of
// samples by testing all its nodes (Lucchese and others, "QuickScorer", 2015). The samples that are
// not at a leaf by then step down together, so that their loads overlap.
#include <bit>
#include <span>

#include "ml/trees/binned.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv::trees {
namespace {

constexpr Tag<f32> d;
constexpr Tag<u32> du;
constexpr size_t kLanes = hn::MaxLanes(d);
constexpr size_t kTogether = 4;  // vectors that share the loads of a test
constexpr size_t kBlock = 128;

enum Flags { kMissingGoesLeft = 1, kCategorical = 2 };

struct Node {
  i32 variable;  // negative in a leaf
  u32 test;      // the bits of a threshold, or the first word of the categories that go left
  u32 left;      // the right child follows it
  u32 flags;
};

struct Tree {
  std::span<const Node> nodes;
  const f64* values;
  std::span<const u32> words;

  // Nodes are checked as they are met, so that one sample costs no pass over the whole model.
  void check(u32 index, u32 variables) const {
    const Node& node = nodes[index];
    require(static_cast<u32>(node.variable) < variables && node.left > index &&
                node.left < nodes.size() - 1,
            "a tree points outside itself");
  }

  bool goesRight(const Node& node, f32 value) const {
    if (std::isnan(value)) [[unlikely]]
      return !(node.flags & kMissingGoesLeft);
    if (node.flags & kCategorical) [[unlikely]] {
      const u32 category = saturate<u32>(value);
      const u64 word = u64{node.test} + category / 32;
      require(word < words.size(), "a tree points outside itself");
      return !(words[word] >> category % 32 & 1);
    }
    return value > std::bit_cast<f32>(node.test);
  }
};

// The top of a tree, with a bit for each of its exits from left to right. A test that sends a
// sample right closes the exits on its left, and the first that stays open is the sample's.
class Crown {
 public:
  Crown(const Tree& tree, u32 variables) {
    // A level of more nodes than this is quicker to step through.
    constexpr size_t kMostExits = std::min<size_t>(32, 4 * kLanes);
    u32 queue[2 * kMostExits] = {0};
    size_t tests = 0;
    for (size_t next = 0, end = 1; next < end && tests + 1 < kMostExits; next++) {
      const Node& node = tree.nodes[queue[next]];
      if (node.variable < 0 || node.flags & kCategorical) continue;
      tree.check(queue[next], variables);
      firstChild_[next] = end;
      queue[end++] = node.left;
      queue[end++] = node.left + 1;
      tests++;
    }
    collect(tree, queue, 0);
  }

  // Writes the node by which each of `count` samples leaves, and some more up to a whole step.
  void pass(const f32* block, size_t count, u32* at) const {
    for (size_t i = 0; i < count; i += kTogether * kLanes) {
      hn::Vec<Tag<u32>> open[kTogether];
      unrolled<kTogether>([&](size_t j) CV_INLINE { open[j] = hn::Set(du, ~0u); });
      const auto apply = [&](const Test& test, const auto& goesRight) CV_INLINE {
        const auto threshold = hn::Set(d, test.threshold);
        const auto kept = hn::Set(du, test.kept);
        unrolled<kTogether>([&](size_t j) CV_INLINE {
          const auto value = hn::Load(d, block + test.column + i + j * kLanes);
          const auto closes = hn::RebindMask(du, goesRight(value, threshold));
          open[j] = hn::IfThenElse(closes, hn::And(open[j], kept), open[j]);
        });
      };
      for (size_t t = 0; t < missingLeft_; t++) {
        apply(tests_[t], [](auto a, auto b) CV_INLINE { return hn::Gt(a, b); });
      }
      for (size_t t = missingRight_; t < kMostTests; t++) {
        apply(tests_[t], [](auto a, auto b) CV_INLINE { return hn::Not(hn::Le(a, b)); });
      }
      unrolled<kTogether>([&](size_t j) CV_INLINE { hn::Store(open[j], du, at + i + j * kLanes); });
    }
    for (size_t i = 0; i < count; i++) at[i] = exits_[std::countr_zero(at[i])];
  }

 private:
  static constexpr size_t kMostTests = 31;

  struct Test {
    u32 column;
    f32 threshold;
    u32 kept;
  };

  void collect(const Tree& tree, const u32* queue, size_t place) {
    if (firstChild_[place] == 0) {
      exits_[exitCount_++] = queue[place];
      return;
    }
    const Node& node = tree.nodes[queue[place]];
    const u32 first = exitCount_;
    collect(tree, queue, firstChild_[place]);
    tests_[node.flags & kMissingGoesLeft ? missingLeft_++ : --missingRight_] = {
        static_cast<u32>(node.variable * kBlock), std::bit_cast<f32>(node.test),
        ~((1u << exitCount_) - (1u << first))};
    collect(tree, queue, firstChild_[place] + 1);
  }

  Test tests_[kMostTests];  // from the front those that send missing values left, from the back the
                            // rest
  u32 exits_[kMostTests + 1];
  u8 firstChild_[2 * kMostTests + 2] = {};
  u8 exitCount_ = 0, missingLeft_ = 0, missingRight_ = kMostTests;
};

// Moves each sample from its node in `at` down to a leaf. `stride` parts the variables in `block`.
HWY_NOINLINE void descend(const Tree tree, const f32* block, size_t stride, u32 variables,
                          size_t count, u32* at) {
  u32 moving[kBlock];
  size_t left = 0;
  for (size_t i = 0; i < count; i++) {
    moving[left] = i;
    left += tree.nodes[at[i]].variable >= 0;
  }
  while (left > 0) {
    const size_t before = std::exchange(left, 0);
    for (size_t j = 0; j < before; j++) {
      const u32 i = moving[j];
      tree.check(at[i], variables);
      const Node& node = tree.nodes[at[i]];
      const u32 next = node.left + tree.goesRight(node, block[node.variable * stride + i]);
      at[i] = next;
      moving[left] = i;
      left += tree.nodes[next].variable >= 0;
    }
  }
}

// For each variable, where its sorted categories start and how many they are; -1 if it is ordered.
class Categories {
 public:
  Categories(const Input& ranges, const Input& values) : ranges_(ranges), values_(values) {
    require(ranges.is<i32>(1) && ranges.cols == 2 && values.is<i32>(1) && values.rows == 1,
            "the categories must be integers");
    for (int v = 0; v < ranges.rows; v++) {
      const i32* range = ranges.row<i32>(v);
      require(range[1] < 0 || (range[0] >= 0 && range[1] <= values.cols - range[0]),
              "the categories are out of range");
    }
  }

  // Copies a variable of some samples. A category becomes its number, or NaN if it is unknown.
  void read(const Input& samples, int first, size_t count, int variable, f32* to) const {
    const i32* range = ranges_.row<i32>(variable);
    const auto given = [&](size_t i) { return samples.row<f32>(first + i)[variable]; };
    if (range[1] < 0) {
      for (size_t i = 0; i < count; i++) to[i] = std::min(given(i), kLargestValue);
      return;
    }
    const i32 *begin = values_.row<i32>(0) + range[0], *end = begin + range[1];
    for (size_t i = 0; i < count; i++) {
      const f64 value = given(i);
      const i32* found = std::lower_bound(begin, end, value);
      to[i] = found != end && *found == value ? static_cast<f32>(found - begin) : NAN;
    }
  }

 private:
  Input ranges_, values_;
};

std::vector<Tree> readTrees(const Input& spans, const Input& nodes, const Input& values,
                            const Input& words) {
  require(spans.is<i32>(1) && (spans.empty() || spans.cols == 3) && nodes.is<i32>(1) &&
              nodes.cols == 4 && nodes.packed() && values.is<f64>(1) && values.rows == 1 &&
              values.cols == nodes.rows && words.is<i32>(1) && words.rows == 1,
          "the parts of the forest must agree");
  std::vector<Tree> trees(spans.empty() ? 0 : spans.rows);
  for (size_t t = 0; t < trees.size(); t++) {
    const i32 first = spans.row<i32>(t)[0], count = spans.row<i32>(t)[1];
    const i32 word = spans.row<i32>(t)[2];
    require(
        first >= 0 && count > 0 && count <= nodes.rows - first && word >= 0 && word <= words.cols,
        "a tree lies outside the forest");
    trees[t] = {{nodes.row<Node>(first), static_cast<size_t>(count)},
                values.row<f64>(0) + first,
                {words.row<u32>(0) + word, static_cast<size_t>(words.cols - word)}};
  }
  return trees;
}

}  // namespace

// `spans` has a row for each tree: its first node, its number of nodes and its first word. Trees
// add their leaves' values to the columns of `sums` in turn or, if they `vote`, add 1 to the column
// that the value names.
void sumTrees(Input samples, Input spans, Input nodes, Input values, Input words,
              Input categoryRanges, Input categoryValues, Output sums, bool vote) {
  require(samples.is<f32>(1) && samples.cols == categoryRanges.rows && samples.cols < 1 << 23 &&
              sums.is<f64>(1) && sums.rows == samples.rows && sums.cols > 0,
          "samples, variables and sums must agree");
  const std::vector<Tree> trees = readTrees(spans, nodes, values, words);
  const Categories categories(categoryRanges, categoryValues);
  const u32 variables = samples.cols;
  const size_t outputs = sums.cols;
  std::vector<Crown> crowns;
  const bool isBatch = samples.rows >= 32;
  if (isBatch) crowns.reserve(trees.size());
  for (size_t t = 0; isBatch && t < trees.size(); t++) crowns.emplace_back(trees[t], variables);

  // Several blocks go through a tree while it is in the cache, as many as fit there themselves.
  const size_t stride = isBatch ? kBlock : samples.rows;
  const size_t blocks = isBatch ? std::clamp<size_t>(512 / (variables + 2 * outputs), 1, 8) : 1;
  const f64 workPerBlock = 50.0 * kBlock * (variables + 2 * trees.size());
  parallelFor(divideUp<size_t>(samples.rows, kBlock), workPerBlock, [&](size_t begin, size_t end) {
    const Scratch<f32> columns(u64{blocks} * variables * stride, 0);
    const Scratch<f64> totals(u64{blocks} * outputs * stride);
    HWY_ALIGN u32 at[kBlock];
    for (size_t start = begin; start < end; start += blocks) {
      const auto forEachBlock = [&](const auto& body) CV_INLINE {
        for (size_t b = 0; b < std::min(blocks, end - start); b++) {
          const size_t first = (start + b) * kBlock;
          body(first, std::min(kBlock, samples.rows - first), &columns[b * variables * stride],
               &totals[b * outputs * stride]);
        }
      };
      forEachBlock([&](size_t first, size_t count, f32* block, f64* total) {
        for (u32 v = 0; v < variables; v++) {
          categories.read(samples, first, count, v, block + v * stride);
        }
        std::fill_n(total, outputs * stride, 0.0);
      });
      for (size_t t = 0, turn = 0; t < trees.size();
           t++, turn = turn + 1 < outputs ? turn + 1 : 0) {
        const f64* leaves = trees[t].values;
        forEachBlock([&](size_t, size_t count, const f32* block, f64* total) {
          if (isBatch) crowns[t].pass(block, count, at);
          else std::fill_n(at, count, 0);
          descend(trees[t], block, stride, variables, count, at);
          if (!vote) {
            for (size_t i = 0; i < count; i++) total[turn * stride + i] += leaves[at[i]];
            return;
          }
          for (size_t i = 0; i < count; i++) {
            const f64 choice = leaves[at[i]];
            require(choice >= 0 && choice < sums.cols, "a class is out of range");
            total[static_cast<int>(choice) * stride + i]++;
          }
        });
      }
      forEachBlock([&](size_t first, size_t count, const f32*, const f64* total) {
        for (size_t i = 0; i < count; i++) {
          for (size_t k = 0; k < outputs; k++) sums.row<f64>(first + i)[k] = total[k * stride + i];
        }
      });
    }
  });
}
CV_KERNEL(sumTrees);

}  // namespace cv::trees
