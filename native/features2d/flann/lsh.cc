// Multi-probe locality-sensitive hashing (Lv et al., 2007) of binary descriptors. A table's key is
// a few of their bits, and a search also tries the keys that differ from the query's in some.
#include <numeric>

#include "features2d/flann/search.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// Each has a row for each table: the bits that make its key, where the rows of each key start in
// `order` (and where the last end), and every train row.
void checkTables(const Input& bits, const auto& starts, const auto& order, const Input& train) {
  require(train.depth == Depth::U8 && !train.empty(), "descriptors must be bytes");
  require(bits.is<i32>(1) && starts.template is<i32>(1) && order.template is<i32>(1) &&
              bits.cols <= 30 && starts.cols == (1 << bits.cols) + 1 && order.cols == train.rows &&
              starts.rows == bits.rows && order.rows == bits.rows,
          "the tables do not fit together");
  for (int table = 0; table < bits.rows; table++) {
    for (int i = 0; i < bits.cols; i++)
      require(bits.row<u32>(table)[i] / 8 < train.rowBytes(), "no such bit");
  }
}

u32 keyOf(const u8* descriptor, const Input& bits, int table) {
  u32 key = 0;
  for (const u32 bit : std::span(bits.row<u32>(table), bits.cols))
    key = key << 1 | (descriptor[bit / 8] >> bit % 8 & 1);
  return key;
}

void lshBuild(Input train, Input bits, Output starts, Output order) {
  checkTables(bits, starts, order, train);
  parallelTasks(bits.rows, 1000.0 * order.total(), [&](int table) {
    const Scratch<u32> keys(train.rows);
    i32* const places = starts.row<i32>(table);
    std::fill_n(places, starts.cols, 0);
    for (int y = 0; y < train.rows; y++) places[keys[y] = keyOf(train.row<u8>(y), bits, table)]++;
    std::partial_sum(places, places + starts.cols, places);
    for (int y = train.rows - 1; y >= 0; y--) order.row<i32>(table)[--places[keys[y]]] = y;
  });
}

// Every pattern of `width` bits of which at most `level` are set.
std::vector<u32> flipsUpTo(int level, int width) {
  std::vector<u32> flips{0};
  for (size_t i = 0; i < flips.size(); i++) {
    const u32 flip = flips[i];
    if (std::popcount(flip) >= level) break;
    for (int bit = std::bit_width(flip); bit < width; bit++) flips.push_back(flip | u32{1} << bit);
  }
  return flips;
}

// A row is too short for a wide vector, so it is counted a word at a time.
inline f32 hammingDistance(const u8* a, const u8* b, size_t length) {
  int count = 0;
  size_t i = 0;
  for (u64 x, y; i + sizeof x <= length; i += sizeof x) {
    std::memcpy(&x, a + i, sizeof x);
    std::memcpy(&y, b + i, sizeof y);
    count += std::popcount(x ^ y);
  }
  for (; i < length; i++) count += std::popcount<u8>(a[i] ^ b[i]);
  return count;
}

// Gives what searchCandidates does, with Hamming distances.
std::vector<f64> lshSearch(Input bits, Input starts, Input order, Input train, Input query,
                           int level, int k, f64 radius) {
  checkTables(bits, starts, order, train);
  require(query.depth == Depth::U8 && query.rowBytes() == train.rowBytes(),
          "the rows must be alike");
  require(level <= 4, "too many probes");
  const std::vector<u32> flips = flipsUpTo(level, bits.cols);
  const auto makeProposer = [&] {
    // All buckets are found before any is read, so that their cache misses overlap.
    using Bucket = std::span<const i32>;
    return [&, buckets = std::vector<Bucket>()](int y, Candidates& candidates) mutable {
      buckets.clear();
      for (int table = 0; table < bits.rows; table++) {
        const u32 key = keyOf(query.row<u8>(y), bits, table);
        const i32* const rows = order.row<i32>(table);
        for (const u32 flip : flips) {
          const u32* const range = starts.row<u32>(table) + (key ^ flip);
          require(range[0] <= range[1] && range[1] <= static_cast<u32>(order.cols),
                  "the index is damaged");
          __builtin_prefetch(rows + range[0]);
          buckets.emplace_back(rows + range[0], rows + range[1]);
        }
      }
      for (const Bucket bucket : buckets) candidates.add(bucket);
    };
  };
  const size_t length = train.rowBytes();
  return searchCandidates(
      query.rows, train, k, static_cast<f32>(radius), makeProposer,
      [&](int y, const u8* row) { return hammingDistance(query.row<u8>(y), row, length); });
}

CV_KERNEL(lshBuild);
CV_KERNEL(lshSearch);

}  // namespace
}  // namespace cv
