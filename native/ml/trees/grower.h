// The one tree learner. The largest nodes are split one by one on all threads; the subtrees below
// them are then grown depth first, each on one thread. The tree does not depend on that division.
#pragma once

#include <deque>

#include "ml/trees/histogram.h"
#include "ml/trees/split.h"

namespace cv::trees {

struct Limits {
  int maxDepth;
  int minSplit;         // the fewest samples in a node that is split
  int activeVariables;  // how many are drawn for each node; 0 for all
  f64 minGain;
  bool learnsMissing;
};

struct Node {
  std::span<u32> bag;    // the samples that it learns from
  std::span<u32> spare;  // those that only follow the splits
  f64 value = 0, merit = 0, gain = 0;
  int variable = -1;
  int lastLeftBin = 0;
  bool missingGoesLeft = false;
  std::array<u32, kMaxBins / 32> leftCategories = {};
  Node* children[2] = {};
};

template <class Criterion>
class Grower {
 public:
  // The first `bagSize` of `rows` are learned from. They are all reordered, leaf by leaf.
  Grower(const Binned& data, const Criterion& criterion, const Limits& limits, std::span<u32> rows,
         size_t bagSize)
      : data_(data),
        criterion_(criterion),
        limits_(limits),
        rows_(rows),
        moved_(rows.size()),
        root_{rows.first(bagSize), rows.subspan(bagSize)} {}

  // The nodes live as long as the grower.
  const Node& grow(u64 seed, int threads) {
    Worker& top = workers_.emplace_back(*this, threads);
    std::vector<Task> tasks;
    top.open(rootTask(seed, threads), tasks);
    const auto isSmaller = [](const Task& a, const Task& b) { return a.size() < b.size(); };
    const size_t share = root_.bag.size() / (2 * threads);
    while (threads > 1 && !tasks.empty() && tasks.size() < 8u * threads) {
      std::iter_swap(std::max_element(tasks.begin(), tasks.end(), isSmaller), tasks.end() - 1);
      if (tasks.back().size() <= share) break;
      top.splitLast(tasks);
    }
    std::vector<std::vector<Task>> subtrees;
    while (!tasks.empty()) {
      std::iter_swap(std::max_element(tasks.begin(), tasks.end(), isSmaller), tasks.end() - 1);
      subtrees.emplace_back().push_back(std::move(tasks.back()));
      tasks.pop_back();
      if (threads > 1) workers_.emplace_back(*this, 1);
    }
    const f64 work = 100.0 * root_.bag.size() * data_.variableCount();
    parallelTasks(subtrees.size(), work, [&](int i) {
      Worker& worker = workers_[threads > 1 ? i + 1 : 0];
      while (!subtrees[i].empty()) worker.splitLast(subtrees[i]);
    });
    return root_;
  }

 private:
  static constexpr bool kHasHistograms = std::is_same_v<Criterion, Gradients>;

  // A node that may yet be split.
  struct Task {
    Node* node;
    int depth;
    u64 seed;
    Scratch<f64> sums;
    Histogram histogram = {};

    size_t size() const { return node->bag.size(); }
  };

  class Worker {
   public:
    Worker(Grower& grower, int threads)
        : grower_(grower), threads_(threads), variables_(grower.data_.variableCount()) {
      std::iota(variables_.begin(), variables_.end(), 0);
      searches_.reserve(threads);
      for (int i = 0; i < threads; i++) {
        searches_.emplace_back(grower.data_, grower.criterion_, grower.limits_.learnsMissing);
      }
    }

    // Gives a node its value, and adds it to `tasks` unless it must stay a leaf.
    void open(Task task, std::vector<Task>& tasks) const {
      task.node->value = grower_.criterion_.value(task.sums.data());
      task.node->merit = grower_.criterion_.merit(task.sums.data());
      if (grower_.maySplit(task)) tasks.push_back(std::move(task));
    }

    // Replaces the last task with its children, the smaller last, which keeps the list short.
    void splitLast(std::vector<Task>& tasks) {
      const Criterion& criterion = grower_.criterion_;
      Task task = std::move(tasks.back());
      tasks.pop_back();
      const SplitSearch<Criterion>& search = findSplit(task);
      const f64 gain = search.best().score - criterion.score(task.sums.data());
      if (search.best().variable < 0 || !(gain > grower_.limits_.minGain)) return;

      Node& node = *task.node;
      node.gain = std::max(gain, 0.0);
      for (Node*& child : node.children) child = &nodes_.emplace_back();
      grower_.divide(node, search.best(), threads_);
      Task larger{node.children[0], task.depth + 1, randomAt(~task.seed, 0),
                  Scratch<f64>(criterion.width())};
      Task smaller{node.children[1], task.depth + 1, randomAt(~task.seed, 1), std::move(task.sums)};
      for (size_t k = 0; k < criterion.width(); k++) {
        smaller.sums[k] -= larger.sums[k] = search.leftSums()[k];
      }
      if (larger.size() < smaller.size()) std::swap(larger, smaller);
      if (task.histogram && (grower_.wantsHistogram(larger) || grower_.wantsHistogram(smaller))) {
        smaller.histogram = grower_.histogramOf(smaller, threads_);
        larger.histogram = std::move(task.histogram);
        larger.histogram.add(smaller.histogram, -1);
      }
      open(std::move(larger), tasks);
      open(std::move(smaller), tasks);
    }

   private:
    const SplitSearch<Criterion>& findSplit(const Task& task) {
      const Binned& data = grower_.data_;
      const int count = data.variableCount();
      const bool isDense = task.histogram && grower_.isDense(task);
      const auto tryVariable = [&](SplitSearch<Criterion>& search, int variable) {
        if (isDense) search.tryHistogram(variable, task.histogram.of(data, variable));
        else search.trySamples(variable, task.node->bag);
      };
      const bool draws = !grower_.usesAllVariables();
      const int active = draws ? grower_.limits_.activeVariables : count;
      int drawn = 0;
      const auto partner = [&](int i) { return i + randomBelow(count - i, task.seed, i); };
      const auto draw = [&] {
        std::swap(variables_[drawn], variables_[partner(drawn)]);
        return variables_[drawn++];
      };
      while (draws && drawn < active) draw();

      const int parts = std::min(threads_, active);
      parallelTasks(parts, 100.0 * (isDense ? data.binCount() : task.size() * active), [&](int i) {
        searches_[i].start(task.sums.data());
        const int begin = i64{active} * i / parts, end = i64{active} * (i + 1) / parts;
        for (int j = begin; j < end; j++) tryVariable(searches_[i], variables_[j]);
      });
      auto& best = *std::max_element(&searches_[0], &searches_[0] + parts, [](auto& a, auto& b) {
        return a.best().score < b.best().score;
      });
      // Where all the drawn variables are constant, others get their turn.
      while (draws && drawn < count && best.best().variable < 0) tryVariable(best, draw());
      while (drawn-- > 0) std::swap(variables_[drawn], variables_[partner(drawn)]);
      return best;
    }

    Grower& grower_;
    int threads_;
    std::vector<int> variables_;  // in order between searches
    std::vector<SplitSearch<Criterion>> searches_;
    std::deque<Node> nodes_;
  };

  Task rootTask(u64 seed, int threads) {
    Task task{&root_, 0, seed, Scratch<f64>(criterion_.width(), 0)};
    if (kHasHistograms && usesAllVariables()) {
      task.histogram = histogramOf(task, threads);
      for (int bin = 0; bin <= data_.variables[0].missingBin; bin++) {
        criterion_.merge(task.sums.data(), task.histogram.of(data_, 0) + 2 * bin);
      }
    } else {
      for (const u32 row : root_.bag) criterion_.add(task.sums.data(), row);
    }
    return task;
  }

  bool usesAllVariables() const {
    return limits_.activeVariables <= 0 || limits_.activeVariables >= data_.variableCount();
  }

  bool maySplit(const Task& task) const {
    return task.depth < limits_.maxDepth && std::cmp_greater_equal(task.size(), limits_.minSplit) &&
           task.size() >= 2 && !criterion_.isSettled(task.sums.data(), task.node->bag);
  }

  // Whether it is quicker to go through all the bins than through the samples.
  bool isDense(const Task& task) const {
    return 4.0 * task.size() * data_.variableCount() >= data_.binCount();
  }

  bool wantsHistogram(const Task& task) const { return isDense(task) && maySplit(task); }

  Histogram histogramOf([[maybe_unused]] const Task& task, [[maybe_unused]] int threads) const {
    if constexpr (kHasHistograms) return Histogram(data_, criterion_, task.node->bag, threads);
    else return {};
  }

  // Records a split in its node, and deals the samples out to the children.
  void divide(Node& node, const Split& split, int threads) {
    const auto [missingBin, isCategorical] = data_.variables[split.variable];
    node.variable = split.variable;
    node.lastLeftBin = split.lastLeftBin;
    node.missingGoesLeft = split.goesLeft[missingBin];
    for (int bin = 0; isCategorical && bin < missingBin; bin++) {
      node.leftCategories[bin / 32] |= u32{split.goesLeft[bin]} << bin % 32;
    }
    for (const auto part : {&Node::bag, &Node::spare}) {
      const size_t left = partition(node.*part, split, threads);
      node.children[0]->*part = (node.*part).first(left);
      node.children[1]->*part = (node.*part).subspan(left);
    }
    require(!node.children[0]->bag.empty() && !node.children[1]->bag.empty(),
            "the bins and their transpose must agree");
  }

  // Moves the rows that go left to the front, keeping their order, and gives their number.
  size_t partition(std::span<u32> rows, const Split& split, int threads) {
    constexpr int kMostParts = 16;
    constexpr size_t kLeastPart = 1 << 15;
    const int parts =
        std::clamp<size_t>(rows.size() / kLeastPart, 1, std::min(threads, kMostParts));
    const auto edge = [&](int i) -> size_t { return u64{rows.size()} * i / parts; };
    const u8* bins = data_.byVariable.row<u8>(split.variable);
    u32* moved = moved_.data() + (rows.data() - rows_.data());
    size_t lefts[kMostParts];
    parallelTasks(parts, 25.0 * rows.size(), [&](int i) {
      lefts[i] = deal(rows.subspan(edge(i), edge(i + 1) - edge(i)), bins, split.goesLeft.data(),
                      moved + edge(i));
    });
    u32* next = rows.data() + lefts[0];
    for (int i = 1; i < parts; next += lefts[i++]) {
      std::memmove(next, rows.data() + edge(i), lefts[i] * sizeof(u32));
    }
    const size_t left = next - rows.data();
    for (int i = 0; i < parts; i++) {
      next = std::copy_n(moved + edge(i), edge(i + 1) - edge(i) - lefts[i], next);
    }
    return left;
  }

  // Packs the rows that go left in place, and the others into `right`, without a branch.
  static HWY_NOINLINE size_t deal(std::span<u32> rows, const u8* bins, const u8* goesLeft,
                                  u32* right) {
    size_t lefts = 0;
    for (size_t i = 0; i < rows.size(); i++) {
      const u32 row = rows[i];
      const size_t isLeft = goesLeft[bins[row]];
      rows[lefts] = right[i - lefts] = row;
      lefts += isLeft;
    }
    return lefts;
  }

  const Binned& data_;
  const Criterion& criterion_;
  const Limits& limits_;
  std::span<u32> rows_;
  Scratch<u32> moved_;
  Node root_;
  std::deque<Worker> workers_;
};

}  // namespace cv::trees
