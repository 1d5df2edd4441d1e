// Replaces each value by its entry in a table.
#include "runtime/blocks.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

// `tables` is how many the table interleaves: one, or one for each channel.
using LookUp = void(const u8* src, const u8* table, size_t tables, u8* dst, size_t count);

template <class Index, class Value>
void lookUpValues(const u8* src, const u8* table, size_t tables, u8* dst, size_t count) {
  const auto* const from = reinterpret_cast<const Index*>(src);
  const auto* const entries = reinterpret_cast<const Value*>(table);
  auto* const to = reinterpret_cast<Value*>(dst);
  size_t i = 0;
  // Eight indices are read as words, and their results written as words.
  const auto lookUpGroups = [&]<int N>() {
    constexpr size_t kGroup = N == 3 ? 24 : 8;
    constexpr size_t kPerIndexWord = sizeof(u64) / sizeof(Index);
    constexpr size_t kPerValueWord = sizeof(u64) / sizeof(Value);
    for (; i + kGroup <= count; i += kGroup) {
      u64 indices = 0;
      u64 values = 0;
      unrolled<kGroup>([&](size_t k) CV_INLINE {
        if (k % kPerIndexWord == 0) std::memcpy(&indices, from + i + k, sizeof(u64));
        const Index index = static_cast<Index>(indices >> (k % kPerIndexWord * 8 * sizeof(Index)));
        values |= u64{entries[index * N + k % N]} << (k % kPerValueWord * 8 * sizeof(Value));
        if ((k + 1) % kPerValueWord != 0) return;
        std::memcpy(to + i + k + 1 - kPerValueWord, &values, sizeof(u64));
        values = 0;
      });
    }
  };
  if (tables <= 4) withConstant<1, 2, 3, 4>(tables, lookUpGroups);
  for (; i < count; i += tables) {
    for (size_t c = 0; c < tables; c++) to[i + c] = entries[from[i + c] * tables + c];
  }
}

// Bytes from a table of bytes, where four vectors hold all of it.
class ByteTables {
 public:
  static constexpr size_t kMostTables = 4;
  static constexpr bool kIsFaster = hn::MaxLanes(Tag<u8>()) == 64;

  ByteTables(const u8* table, size_t tables) : table_(table), tables_(tables) {
    for (size_t c = 0; c < tables; c++) {
      for (size_t i = 0; i < 256; i++) planes_[c][i] = table[i * tables + c];
    }
  }

  void operator()(const u8* from, u8* to, size_t count) const {
    const Tag<u8> d;
    const size_t lanes = hn::Lanes(d);
    size_t i = 0;
    withConstant<1, 2, 3, 4>(tables_, [&]<int N>() {
      for (; i + N * lanes <= count; i += N * lanes) {
        hn::Vec<Tag<u8>> channels[N];
        Lanes<true>{}.loadPixels(from + i, channels);
        unrolled<N>([&](size_t c) CV_INLINE {
          const auto indices = hn::IndicesFromVec(d, hn::And(channels[c], hn::Set(d, 127)));
          const auto half = [&](const u8* entries) CV_INLINE {
            return hn::TwoTablesLookupLanes(d, hn::Load(d, entries), hn::Load(d, entries + lanes),
                                            indices);
          };
          const auto isUpper = hn::TestBit(channels[c], hn::Set(d, 128));
          channels[c] = hn::IfThenElse(isUpper, half(planes_[c] + 128), half(planes_[c]));
        });
        Lanes<true>{}.storePixels(channels, to + i);
      }
    });
    lookUpValues<u8, u8>(from + i, table_, tables_, to + i, count - i);
  }

 private:
  const u8* table_;
  size_t tables_;
  alignas(kMaxVectorBytes) u8 planes_[kMostTables][256];
};

// Signed values index the table by their bits.
void lookUp(Input src, Input table, Output dst) {
  const size_t indexBytes = sizeOf(src.depth);
  const size_t tables = table.channels;
  require(sameSize(src, dst) && src.channels == dst.channels && table.depth == dst.depth,
          "dst must match src and the table");
  require(indexBytes <= 2 && table.total() == size_t{1} << (8 * indexBytes) &&
              (tables == 1 || table.channels == src.channels),
          "the table needs an entry for each value");
  // The table is copied, since it may be a view, or dst itself.
  const Scratch<u8> entries(table.total() * table.pixelBytes());
  gatherPixels(table, 0, table.total(), entries.data());
  const f64 bytes = src.pixelBytes() + dst.pixelBytes();

  if (ByteTables::kIsFaster && indexBytes == 1 && sizeOf(dst.depth) == 1 &&
      tables <= ByteTables::kMostTables) {
    const ByteTables apply(entries.data(), tables);
    const auto applyToRun = [&](Run run) {
      apply(run.in<u8>(src), run.in<u8>(dst), run.pixels * src.channels);
    };
    return parallelRuns(bytes, applyToRun, dst, src);
  }

  LookUp* apply = nullptr;
  withConstant<1, 2, 4, 8>(sizeOf(dst.depth), [&]<int kBytes>() {
    using Value = hwy::UnsignedFromSize<kBytes>;
    apply = indexBytes == 1 ? lookUpValues<u8, Value> : lookUpValues<u16, Value>;
  });
  const auto applyToRun = [&](Run run) {
    apply(run.in<u8>(src), entries.data(), tables, run.in<u8>(dst), run.pixels * src.channels);
  };
  parallelRuns(bytes + 10 * src.channels, applyToRun, dst, src);
}

CV_POINTWISE_KERNEL(lookUp);

}  // namespace
}  // namespace cv
