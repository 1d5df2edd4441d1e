#include "core/distance/distances.h"
#include "runtime/transpose_rows.h"

namespace cv {
namespace {

constexpr Tag<f32> df;
constexpr Tag<u32> du;
constexpr size_t kLanes = hn::MaxLanes(df);
// A tile is this many queries by this many vectors of train rows, with one accumulator each.
constexpr size_t kQueries = 4;
constexpr size_t kVectors = 2;
constexpr size_t kTileWidth = kVectors * kLanes;

// A row as 32-bit words: floats for the L norms, and raw bits padded with zeros for Hamming's.
void readWords(const Input& rows, int y, bool asBits, u32* words, size_t count) {
  if (asBits || rows.depth == Depth::F32) {
    words[count - 1] = 0;
    std::memcpy(words, rows.row<u8>(y), rows.rowBytes());
    return;
  }
  forEachVector(df, count, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(lanes.load(df, rows.row<u8>(y) + i), reinterpret_cast<f32*>(words) + i);
  });
}

template <int kNorm>
struct Metric {
  using Sum = hn::Vec<Tag<f32>>;
  static constexpr size_t kWordsPerSum = SIZE_MAX / 2;

  static HWY_INLINE Sum zero() { return hn::Zero(df); }
  static HWY_INLINE Sum add(Sum sum, hn::Vec<Tag<u32>> a, hn::Vec<Tag<u32>> b) {
    const Sum difference = hn::Sub(hn::BitCast(df, a), hn::BitCast(df, b));
    if constexpr (kNorm == kL1) return hn::Add(sum, hn::Abs(difference));
    else return hn::MulAdd(difference, difference, sum);
  }
  static HWY_INLINE hn::Vec<Tag<f32>> total(Sum sum) { return kNorm == kL2 ? hn::Sqrt(sum) : sum; }
};

// Bits are counted per byte, and the four bytes of a lane are added only when they might overflow.
template <int kNorm>
  requires(kNorm >= kHamming)
struct Metric<kNorm> {
  using Sum = hn::Vec<Tag<u8>>;
  static constexpr size_t kWordsPerSum = 255 / 8;

  static HWY_INLINE Sum zero() { return hn::Zero(Tag<u8>()); }
  static HWY_INLINE Sum add(Sum sum, hn::Vec<Tag<u32>> a, hn::Vec<Tag<u32>> b) {
    auto bits = hn::Xor(a, b);
    if constexpr (kNorm == kHamming2) {
      bits = hn::And(hn::Or(bits, hn::ShiftRight<1>(bits)), hn::Set(du, 0x55555555));
    }
    return hn::Add(sum, hn::PopulationCount(hn::BitCast(Tag<u8>(), bits)));
  }
  static HWY_INLINE hn::Vec<Tag<f32>> total(Sum sum) {
    return hn::ConvertTo(df, hn::BitCast(Tag<i32>(), hn::SumsOf4(sum)));
  }
};

// Fills kRows rows of `out`, `width` apart, from tiles laid out as [tile][word][train row].
template <int kNorm, size_t kRows>
void measureTiles(const u32* queries, const u32* tiles, size_t words, size_t width, f32* out) {
  using M = Metric<kNorm>;
  for (size_t x = 0; x < width; x += kTileWidth, tiles += words * kTileWidth) {
    for (size_t first = 0; first < words; first += M::kWordsPerSum) {
      typename M::Sum sums[kRows * kVectors];
      unrolled<kRows * kVectors>([&](size_t i) CV_INLINE { sums[i] = M::zero(); });
      for (size_t w = first; w < std::min(words, first + M::kWordsPerSum); w++) {
        unrolled<kRows * kVectors>([&](size_t i) CV_INLINE {
          const auto train = hn::Load(du, tiles + w * kTileWidth + i % kVectors * kLanes);
          sums[i] = M::add(sums[i], train, hn::Set(du, queries[i / kVectors * words + w]));
        });
      }
      unrolled<kRows * kVectors>([&](size_t i) CV_INLINE {
        f32* const to = out + i / kVectors * width + x + i % kVectors * kLanes;
        const auto total = M::total(sums[i]);
        hn::Store(first == 0 ? total : hn::Add(total, hn::Load(df, to)), df, to);
      });
    }
  }
}

size_t wordsOf(const Input& rows, int norm) {
  return norm >= kHamming ? divideUp(rows.rowBytes(), 4) : rows.rowLength();
}

}  // namespace

f64 checkRows(const Input& query, const Input& train, int norm) {
  require(!query.empty() && !train.empty(), "there must be rows to compare");
  require(sameType(query, train) && query.cols == train.cols, "the rows must be alike");
  require(query.depth == Depth::U8 || (query.depth == Depth::F32 && norm < kHamming),
          "the norm does not suit the depth");
  return 2.0 * wordsOf(train, norm) * train.rows;
}

void measureRows(const Input& query, int begin, int end, const Input& train, int norm,
                 DistanceSink& sink) {
  decltype(&measureTiles<kL1, 1>) measure = nullptr;
  withConstant<kL1, kL2, kL2Squared, kHamming, kHamming2>(norm, [&]<int kNorm>() {
    measure = end - begin == 1 ? measureTiles<kNorm, 1> : measureTiles<kNorm, kQueries>;
  });

  // A chunk stays in the second-level cache while every query passes over it.
  constexpr size_t kChunkWords = 32 * 1024;
  constexpr size_t kMaxChunkRows = 1024;
  const size_t words = wordsOf(train, norm);
  const size_t chunk =
      roundUp(std::clamp<size_t>(kChunkWords / words, 1, kMaxChunkRows), kTileWidth);
  const Scratch<u32> tiles(u64{chunk} * words), queries(u64{kQueries} * words, 0);
  const Scratch<f32> distances(kQueries * chunk);
  const bool asBits = norm >= kHamming;

  for (size_t first = 0; first < static_cast<size_t>(train.rows); first += chunk) {
    const size_t count = std::min(chunk, train.rows - first);
    const size_t width = roundUp(count, kTileWidth);
    const auto columnOf = [&](size_t i) {
      return &tiles[i / kTileWidth * words * kTileWidth + i % kTileWidth];
    };
    if (train.depth == Depth::F32) {
      for (size_t i = 0; i < width; i += kLanes) {
        transposeRows(train, first + i, first + count, reinterpret_cast<f32*>(columnOf(i)),
                      kTileWidth);
      }
    } else {
      for (size_t i = 0; i < width; i++) {
        if (i < count) readWords(train, first + i, asBits, queries.data(), words);
        u32* const column = columnOf(i);
        for (size_t w = 0; w < words; w++) column[w * kTileWidth] = queries[w];
      }
    }
    for (int y = begin; y < end;) {
      const int rows = std::min<int>(kQueries, end - y);
      for (int i = 0; i < rows; i++) readWords(query, y + i, asBits, &queries[i * words], words);
      measure(queries.data(), tiles.data(), words, width, distances.data());
      for (int i = 0; i < rows; i++) sink.take(y++, first, &distances[i * width], count);
    }
  }
}

}  // namespace cv
