// Replaces each value by its entry in a table.
#include "runtime/byte_table.h"
#include "runtime/kernel.h"
#include "runtime/pointwise.h"

namespace cv {
namespace {

// There are N tables, one after another: one for all channels, or one for each.
template <class Index>
constexpr size_t kEntries = size_t{1} << (8 * sizeof(Index));

template <class Index, class Value, size_t N>
void lookUpRow(const Rows& rows) {
  constexpr size_t kGroup = N == 3 ? 12 : 16;
  const auto* from = reinterpret_cast<const Index*>(rows.in[0]);
  const auto* const tables = reinterpret_cast<const Value*>(rows.table);
  auto* to = reinterpret_cast<Value*>(rows.out[0]);
  for (const Value* const end = to + rows.values(); to < end; from += kGroup, to += kGroup) {
    unrolled<kGroup>([&](size_t k)
                         CV_INLINE { to[k] = tables[k % N * kEntries<Index> + from[k]]; });
  }
}

// The same for a table for each of any number of channels.
template <class Index, class Value>
void lookUpChannelsRow(const Rows& rows) {
  const auto* const from = reinterpret_cast<const Index*>(rows.in[0]);
  const auto* const tables = reinterpret_cast<const Value*>(rows.table);
  auto* const to = reinterpret_cast<Value*>(rows.out[0]);
  const size_t channels = rows.channels;
  for (size_t i = 0, count = rows.values(); i < count; i += channels) {
    for (size_t c = 0; c < channels; c++) to[i + c] = tables[c * kEntries<Index> + from[i + c]];
  }
}

template <size_t N>
void lookUpBytesRow(const Rows& rows) {
  const Tag<u8> d;
  ByteTable tables[N];
  unrolled<N>([&](size_t c) CV_INLINE { tables[c] = ByteTable(rows.table + c * kEntries<u8>); });
  if constexpr (N == 1) {
    mapVectors<1, u8>(d, rows, [&](auto bytes) CV_INLINE { return tables[0][bytes]; });
  } else {
    const u8* const from = rows.in[0];
    u8* const to = rows.out[0];
    for (size_t i = 0, count = rows.values(); i < count; i += N * hn::Lanes(d)) {
      hn::Vec<Tag<u8>> channels[N];
      Lanes<true>{}.loadPixels(from + i, channels);
      unrolled<N>([&](size_t c) CV_INLINE { channels[c] = tables[c][channels[c]]; });
      Lanes<true>{}.storePixels(channels, to + i);
    }
  }
}

// One table of values of N bytes, as a table for each of those bytes.
template <size_t N>
void lookUpWideRow(const Rows& rows) {
  const Tag<u8> d;
  ByteTable tables[N];
  unrolled<N>([&](size_t k) CV_INLINE { tables[k] = ByteTable(rows.table + k * kEntries<u8>); });
  const u8* const from = rows.in[0];
  u8* const to = rows.out[0];
  for (size_t i = 0, count = rows.values(); i < count; i += hn::Lanes(d)) {
    hn::Vec<Tag<u8>> bytes[N];
    unrolled<N>([&](size_t k) CV_INLINE {
      prefetchAhead(to + i * N + k * hn::Lanes(d));
      bytes[k] = tables[k][hn::LoadU(d, from + i)];
    });
    Lanes<true>{}.storePixels(bytes, to + i * N);
  }
}

template <class Index, class Value>
RowFunction* rowFunction(int tables) {
  RowFunction* function = lookUpChannelsRow<Index, Value>;
  if (tables > 4) return function;
  withConstant<1, 2, 3, 4>(tables, [&]<int N>() {
    if constexpr (ByteTable::kFits && sizeof(Index) + sizeof(Value) == 2)
      function = lookUpBytesRow<N>;
    else function = lookUpRow<Index, Value, N>;
  });
  return function;
}

// Lays out the tables that `table` interleaves, taking it as values of this type.
template <class Value>
void separateTables(const Input& table, u8* tables) {
  const size_t count = table.pixelBytes() / sizeof(Value);
  Value* to = reinterpret_cast<Value*>(tables);
  for (size_t c = 0; c < count; c++) {
    for (int y = 0; y < table.rows; y++) {
      for (int x = 0; x < table.cols; x++) *to++ = table.row<Value>(y)[x * count + c];
    }
  }
}

// Signed values index the table by their bits.
void lookUp(Input src, Input table, Output dst) {
  const size_t indexBytes = sizeOf(src.depth);
  const size_t entries = table.total();
  require(sameSize(src, dst) && src.channels == dst.channels && table.depth == dst.depth,
          "dst must match src and the table");
  require(indexBytes <= 2 && entries == size_t{1} << (8 * indexBytes) &&
              (table.channels == 1 || table.channels == src.channels),
          "the table needs an entry for each value");
  const Scratch<u8> tables(u64{entries} * table.pixelBytes());
  Pointwise job{.depth = src.depth,
                .channels = src.channels,
                .inputs = {{{src}}},
                .outputs = {dst},
                .table = tables.data(),
                .cost = 3};
  withConstant<1, 2, 4, 8>(sizeOf(dst.depth), [&]<int kBytes>() {
    using Value = hwy::UnsignedFromSize<kBytes>;
    if constexpr (ByteTable::kFits && (kBytes == 2 || kBytes == 4)) {
      if (indexBytes == 1 && table.channels == 1) {
        job.function = lookUpWideRow<kBytes>;
        return separateTables<u8>(table, tables.data());
      }
    }
    separateTables<Value>(table, tables.data());
    job.function = indexBytes == 1 ? rowFunction<u8, Value>(table.channels)
                                   : rowFunction<u16, Value>(table.channels);
  });
  job.run();
}

CV_POINTWISE_KERNEL(lookUp);

}  // namespace
}  // namespace cv
