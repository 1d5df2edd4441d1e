// What can be asked about the distances between rows: all of them, the nearest, or the near.
#include <bit>

#include "core/distance/distances.h"
#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<f32> d;
constexpr f32 kInfinity = std::numeric_limits<f32>::infinity();

void measureAll(const Input& query, const Input& train, int norm, DistanceSink& sink) {
  parallelFor(query.rows, checkRows(query, train, norm),
              [&](int begin, int end) { measureRows(query, begin, end, train, norm, sink); });
}

// Which pairs may match. The mask has a row for each query or, if `transposed`, each train row.
class Permitted {
 public:
  Permitted(const Input& mask, bool transposed, int queries, int trains)
      : data_(mask.data),
        queryStep_(transposed ? 1 : mask.step),
        trainStep_(transposed ? mask.step : 1) {
    if (transposed) std::swap(queries, trains);
    require(mask.empty() || (mask.is<u8>(1) && mask.rows == queries && mask.cols == trains),
            "the mask needs a byte for each pair");
  }

  bool operator()(int query, int train) const {
    return !data_ || data_[query * queryStep_ + train * trainStep_] != 0;
  }

 private:
  const u8* data_;
  size_t queryStep_, trainStep_;
};

struct Neighbour {
  f32 distance;
  int index;

  // Distances are never negative, so their bits are in their order, and comparing needs no branch.
  u64 rank() const { return u64{std::bit_cast<u32>(distance)} << 32 | static_cast<u32>(index); }
  bool operator<(const Neighbour& other) const { return rank() < other.rank(); }
};

// `distances` is CV_32F or CV_32S, with a row for each query and a column for each train row.
void rowDistances(Input query, Input train, Output distances, int norm) {
  require(distances.rows == query.rows && distances.cols == train.rows,
          "one distance for each pair");
  require(distances.is<f32>(1) || distances.is<i32>(1), "distances are 32-bit");
  struct Sink final : DistanceSink {
    Output out;
    void take(int y, int first, const f32* values, int count) override {
      withDepth<f32, i32>(out.depth, [&]<class T>() {
        forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
          lanes.store(hn::LoadU(d, values + i), out.row<T>(y) + first + i);
        });
      });
    }
  } sink;
  sink.out = distances;
  measureAll(query, train, norm, sink);
}

// Keeps the k nearest of each query in a heap, whose top is the one to beat.
class NearestSink final : public DistanceSink {
 public:
  NearestSink(int queries, size_t k, Permitted permitted)
      : k_(k), heaps_(u64{k} * queries, {kInfinity, -1}), permitted_(permitted) {}

  std::span<Neighbour> heapOf(int query) const { return {&heaps_[query * k_], k_}; }

  void take(int query, int first, const f32* distances, int count) override {
    const auto heap = heapOf(query);
    auto worst = hn::Set(d, heap[0].distance);
    for (int x = 0; x < count; x += hn::Lanes(d)) {
      const auto closer = hn::Lt(hn::LoadU(d, distances + x), worst);
      if (hn::AllFalse(d, closer)) [[likely]]
        continue;
      forEachTrue(d, closer, [&](int lane) {
        const int i = x + lane;
        if (i < count && distances[i] < heap[0].distance && permitted_(query, first + i)) {
          replaceTop(heap, {distances[i], first + i});
        }
      });
      worst = hn::Set(d, heap[0].distance);
    }
  }

 private:
  static void replaceTop(std::span<Neighbour> heap, Neighbour item) {
    size_t at = 0;
    for (size_t child = 1; child < heap.size(); child = 2 * at + 1) {
      if (child + 1 < heap.size()) child += heap[child] < heap[child + 1];
      if (!(item < heap[child])) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = item;
  }

  size_t k_;
  Scratch<Neighbour> heaps_;
  Permitted permitted_;
};

// Each query's nearest train rows, nearest first and the lower index first among equals. Where
// there are too few, the index is -1 and the distance infinite.
void nearestRows(Input query, Input train, Input mask, Output indices, Output distances, int norm,
                 bool maskIsTransposed) {
  require(indices.is<i32>(1) && distances.is<f32>(1) && sameSize(indices, distances) &&
              indices.rows == query.rows && !indices.empty(),
          "indices and distances need a row for each query");
  NearestSink sink(query.rows, indices.cols, {mask, maskIsTransposed, query.rows, train.rows});
  measureAll(query, train, norm, sink);
  for (int y = 0; y < query.rows; y++) {
    const auto heap = sink.heapOf(y);
    std::sort_heap(heap.begin(), heap.end());
    for (size_t i = 0; i < heap.size(); i++) {
      indices.row<i32>(y)[i] = heap[i].index;
      distances.row<f32>(y)[i] = heap[i].distance;
    }
  }
}

// Every pair no farther apart than `radius`, as (query, train, distance), in order of the indices.
std::vector<f64> rowsWithin(Input query, Input train, Input mask, int norm, f64 radius) {
  struct Sink final : DistanceSink {
    Sink(int queries, f32 limit, Permitted pairs)
        : near(queries), radius(limit), permitted(pairs) {}
    void take(int y, int first, const f32* distances, int count) override {
      for (int x = 0; x < count; x += hn::Lanes(d)) {
        forEachTrue(d, hn::Le(hn::LoadU(d, distances + x), hn::Set(d, radius)), [&](int lane) {
          const int i = x + lane;
          if (i < count && permitted(y, first + i)) near[y].push_back({distances[i], first + i});
        });
      }
    }
    std::vector<std::vector<Neighbour>> near;
    f32 radius;
    Permitted permitted;
  } sink(query.rows, static_cast<f32>(radius), {mask, false, query.rows, train.rows});
  measureAll(query, train, norm, sink);

  std::vector<f64> pairs;
  for (int y = 0; y < query.rows; y++) {
    for (const auto [distance, index] : sink.near[y])
      pairs.insert(pairs.end(), {1.0 * y, 1.0 * index, distance});
  }
  return pairs;
}

CV_KERNEL(rowDistances);
CV_KERNEL(nearestRows);
CV_KERNEL(rowsWithin);

}  // namespace
}  // namespace cv
