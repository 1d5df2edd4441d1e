// What both indexes do: propose some train rows for a query, measure those, and keep the best.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace cv {

// The distinct rows that an index has proposed.
class Candidates {
 public:
  explicit Candidates(u32 rows) : total_(rows), seen_(rows / 32 + 1, 0), rows_(rows + u64{1}) {}

  void add(std::span<const i32> proposed) {
    u32 *const seen = seen_.data(), *const rows = rows_.data();
    const u32 total = total_;
    size_t count = count_;
    for (const u32 row : proposed) {
      const u32 bit = u32{1} << row % 32;
      require(row < total, "the index is damaged");
      const u32 word = seen[row / 32];
      rows[count] = row;
      count += !(word & bit);
      seen[row / 32] = word | bit;
    }
    count_ = count;
  }

  void clear() {
    if (seen_.size() < 8 * count_) std::ranges::fill(seen_, 0);
    else
      for (const u32 row : rows()) seen_[row / 32] = 0;
    count_ = 0;
  }

  std::span<const u32> rows() const { return {rows_.data(), count_}; }

 private:
  u32 total_;
  size_t count_ = 0;
  Scratch<u32> seen_, rows_;
};

// A number that is not negative and an index, which sort as one integer.
struct Ranked {
  Ranked() = default;
  Ranked(f32 value, u32 index) : bits(u64{std::bit_cast<u32>(value)} << 32 | index) {}

  f32 value() const { return std::bit_cast<f32>(static_cast<u32>(bits >> 32)); }
  u32 index() const { return static_cast<u32>(bits); }
  auto operator<=>(const Ranked&) const = default;

  u64 bits;
};

// Gives (query, train, distance) for the `k` nearest candidates of each query that are within
// `radius`, nearest first. Each task calls `makeProposer()`, and then `propose(query, candidates)`
// on the result. `distance(query, trainRow)` measures a pair.
std::vector<f64> searchCandidates(int queries, Input train, int k, f32 radius,
                                  const auto& makeProposer, const auto& distance) {
  require(k > 0, "k must be positive");
  constexpr f64 kWorkPerQuery = 200000;
  constexpr size_t kAhead = 16;
  const size_t fetched = std::min<size_t>(train.rowBytes(), 8 * kMaxVectorBytes);
  std::vector<std::vector<Ranked>> lists(queries);
  parallelFor(queries, kWorkPerQuery, [&](int begin, int end) {
    Candidates candidates(train.rows);
    const Scratch<f32> distances(train.rows);
    auto propose = makeProposer();
    for (int query = begin; query < end; query++) {
      candidates.clear();
      propose(query, candidates);
      const auto rows = candidates.rows();
      std::vector<Ranked>& best = lists[query];
      // Measuring is a loop of its own, so that no branch waits for a row to arrive.
      for (size_t i = 0; i < rows.size(); i++) {
        const u8* const later = train.row<u8>(rows[std::min(i + kAhead, rows.size() - 1)]);
        for (size_t at = 0; at < fetched; at += kMaxVectorBytes) __builtin_prefetch(later + at);
        __builtin_prefetch(later + fetched - 1);
        distances[i] = distance(query, train.row<u8>(rows[i]));
      }
      f32 limit = radius;
      for (size_t i = 0; i < rows.size(); i++) {
        const f32 value = distances[i];
        if (!(value <= limit)) [[likely]]
          continue;
        best.emplace_back(value, rows[i]);
        std::push_heap(best.begin(), best.end());
        if (best.size() > static_cast<size_t>(k)) {
          std::pop_heap(best.begin(), best.end());
          best.pop_back();
        }
        if (best.size() == static_cast<size_t>(k)) limit = best[0].value();
      }
      std::sort_heap(best.begin(), best.end());
    }
  });
  std::vector<f64> matches;
  for (int query = 0; query < queries; query++) {
    for (const Ranked match : lists[query])
      matches.insert(matches.end(), {1.0 * query, 1.0 * match.index(), match.value()});
  }
  return matches;
}

}  // namespace cv
