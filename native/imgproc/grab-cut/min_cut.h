// The minimum cut of a grid of pixels: Boykov and Kolmogorov, "An experimental comparison of
// min-cut/max-flow algorithms for energy minimization in vision", 2004.
#pragma once

#include <array>
#include <vector>

#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace cv {

// Direction 7 - i is the opposite of direction i.
constexpr int kGridDx[8] = {-1, 0, 1, -1, 1, -1, 0, 1};
constexpr int kGridDy[8] = {-1, -1, -1, 0, 0, 1, 1, 1};

// A wall takes no part in the flow.
enum class Side : u8 { Free, Source, Sink, Wall };

struct alignas(32) GridNode {
  std::array<u16, 8> capacities{};  // what is left on the way to each neighbour
  i32 supply = 0;                   // what is left from the source or, if negative, to the sink
  u32 checkedAt = 0;                // the last augmentation after which `depth` was known
  u32 depth = 0;
  u8 parent = 0;  // a direction, or one of the two values below
  Side side = Side::Wall;
  bool isActive = false;

  static constexpr u8 kRoot = 8;
  static constexpr u8 kOrphan = 9;
};

// Saturates every path through a range of nodes, whose neighbours outside it are all walls.
class FlowSolver {
 public:
  FlowSolver(GridNode* begin, GridNode* end, ptrdiff_t stride) : begin_(begin), end_(end) {
    for (int i = 0; i < 8; i++) offsets_[i] = kGridDy[i] * stride + kGridDx[i];
  }

  void solve() {
    plantTrees();
    std::vector<GridNode*> turn;
    while (!active_.empty()) {
      turn.swap(active_);
      active_.clear();
      for (GridNode* node : turn) {
        if (node->side == Side::Source) grow<Side::Source>(node);
        else if (node->side == Side::Sink) grow<Side::Sink>(node);
        else node->isActive = false;
      }
    }
  }

 private:
  static constexpr int opposite(int direction) { return 7 - direction; }

  // What can flow along the edge, the way that the tree of `kSide` would use it from parent to
  // child.
  template <Side kSide>
  static u16& capacity(GridNode* parent, GridNode* child, int toChild) {
    return kSide == Side::Source ? parent->capacities[toChild]
                                 : child->capacities[opposite(toChild)];
  }

  void activate(GridNode* node) {
    if (!std::exchange(node->isActive, true)) active_.push_back(node);
  }

  void plantTrees() {
    for (GridNode* node = begin_; node < end_; node++) {
      if (node->side == Side::Wall) continue;
      node->side = node->supply > 0 ? Side::Source : node->supply < 0 ? Side::Sink : Side::Free;
      node->parent = GridNode::kRoot;
      node->checkedAt = 0;
      node->depth = 1;
    }
    for (GridNode* node = begin_; node < end_; node++) {
      if (node->side == Side::Wall || node->side == Side::Free) continue;
      bool bordersOther = false;
      for (ptrdiff_t offset : offsets_) bordersOther |= node[offset].side != node->side;
      if (bordersOther) activate(node);
    }
  }

  // Adopts free neighbours, and sends flow through each neighbour of the other tree.
  template <Side kSide>
  void grow(GridNode* node) {
    node->isActive = false;
    for (int direction = 0; direction < 8; direction++) {
      GridNode* const next = node + offsets_[direction];
      while (next->side != Side::Wall && capacity<kSide>(node, next, direction) > 0) {
        const bool isShortcut = next->side == kSide && next->checkedAt <= node->checkedAt &&
                                next->depth > node->depth + 1;
        if (next->side == Side::Free || isShortcut) {
          if (!isShortcut) activate(next);
          next->side = kSide;
          next->parent = opposite(direction);
          next->checkedAt = node->checkedAt;
          next->depth = node->depth + 1;
        }
        if (next->side == kSide) break;
        if constexpr (kSide == Side::Source) augment(node, next, direction);
        else augment(next, node, opposite(direction));
        if (node->side != kSide) return;
      }
    }
  }

  void augment(GridNode* from, GridNode* to, int direction) {
    const i32 flow = std::min({i32{from->capacities[direction]}, bottleneck<Side::Source>(from),
                               bottleneck<Side::Sink>(to)});
    from->capacities[direction] -= flow;
    to->capacities[opposite(direction)] += flow;
    now_++;
    send<Side::Source>(from, flow);
    send<Side::Sink>(to, flow);
  }

  template <Side kSide>
  i32 bottleneck(GridNode* node) const {
    i32 least = INT32_MAX;
    while (node->parent != GridNode::kRoot) {
      GridNode* const parent = node + offsets_[node->parent];
      least = std::min<i32>(least, capacity<kSide>(parent, node, opposite(node->parent)));
      node = parent;
    }
    return std::min(least, std::abs(node->supply));
  }

  // Sends `flow` between a node and its root, and mends the tree where that saturates it.
  template <Side kSide>
  void send(GridNode* node, i32 flow) {
    const auto cutOff = [&](GridNode* orphan) {
      orphan->parent = GridNode::kOrphan;
      orphans_.push_back(orphan);
    };
    while (node->parent != GridNode::kRoot) {
      const int up = node->parent;
      GridNode* const parent = node + offsets_[up];
      capacity<kSide>(node, parent, up) += flow;
      if ((capacity<kSide>(parent, node, opposite(up)) -= flow) == 0) cutOff(node);
      node = parent;
    }
    node->supply -= kSide == Side::Source ? flow : -flow;
    if (node->supply == 0) cutOff(node);

    std::ranges::reverse(orphans_);
    for (size_t i = 0; i < orphans_.size(); i++) {
      GridNode* const orphan = orphans_[i];
      if (findParent<kSide>(orphan)) continue;
      orphan->side = Side::Free;
      for (int direction = 0; direction < 8; direction++) {
        GridNode* const next = orphan + offsets_[direction];
        if (next->side != kSide) continue;
        if (capacity<kSide>(next, orphan, opposite(direction)) > 0) activate(next);
        if (next->parent == opposite(direction)) cutOff(next);
      }
    }
    orphans_.clear();
  }

  template <Side kSide>
  bool findParent(GridNode* orphan) {
    u32 least = UINT32_MAX;
    int best = GridNode::kOrphan;
    for (int direction = 0; direction < 8; direction++) {
      GridNode* const next = orphan + offsets_[direction];
      if (next->side != kSide || capacity<kSide>(next, orphan, opposite(direction)) == 0) continue;
      const u32 depth = depthOf(next);
      if (depth >= least) continue;
      least = depth;
      best = direction;
    }
    if (best == GridNode::kOrphan) return false;
    orphan->parent = best;
    orphan->checkedAt = now_;
    orphan->depth = least + 1;
    return true;
  }

  // The steps to the terminal, or UINT32_MAX if the way up ends at an orphan.
  u32 depthOf(GridNode* start) {
    u32 depth = 0;
    GridNode* node = start;
    for (; node->checkedAt != now_; node += offsets_[node->parent], depth++) {
      if (node->parent == GridNode::kOrphan) return UINT32_MAX;
      if (node->parent != GridNode::kRoot) continue;
      node->checkedAt = now_;
      node->depth = 1;
      break;
    }
    depth += node->depth;
    for (u32 left = depth; start != node; start += offsets_[start->parent]) {
      start->checkedAt = now_;
      start->depth = left--;
    }
    return depth;
  }

  GridNode* const begin_;
  GridNode* const end_;
  std::array<ptrdiff_t, 8> offsets_;
  std::vector<GridNode*> active_;
  std::vector<GridNode*> orphans_;
  u32 now_ = 0;
};

// A grid within a frame of walls. Its flow remains from one cut to the next, so a cut after a small
// change of supplies is cheap (Kohli and Torr, "Dynamic graph cuts", 2007).
class GridGraph {
 public:
  GridGraph(int rows, int cols)
      : rows_(rows), stride_(cols + 1), nodes_((u64{2} + rows) * stride_ + 1, GridNode{}) {}

  GridNode* row(int y) const { return &nodes_[(y + 1) * stride_ + 1]; }

  // Leaves on the source's side exactly the nodes that the source can still reach.
  void cut() {
    // Most paths are short, so bands are solved apart first, on all threads.
    constexpr int kBand = 64;
    std::vector<GridNode*> partitions;
    for (int y = kBand - 1; y < rows_; y += kBand) {
      for (GridNode* node = row(y); node < row(y + 1); node++) {
        if (std::exchange(node->side, Side::Wall) != Side::Wall) partitions.push_back(node);
      }
    }
    parallelTasks(divideUp(rows_, kBand), 1000.0 * nodes_.size(), [&](int band) {
      solveRows(band * kBand, std::min(rows_, (band + 1) * kBand - 1));
    });
    for (GridNode* node : partitions) node->side = Side::Free;
    if (!partitions.empty()) solveRows(0, rows_);
  }

 private:
  void solveRows(int begin, int end) const { FlowSolver(row(begin), row(end), stride_).solve(); }

  const int rows_;
  const size_t stride_;
  Scratch<GridNode> nodes_;
};

}  // namespace cv
