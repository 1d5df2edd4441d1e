// The permutation that sorts each row. Equal values keep their order.
#include <numeric>

#include "core/sort/keys.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

template <class Key>
class IndexSorter {
 public:
  explicit IndexSorter(size_t count) : count_(count), keys_(2 * u64{count}), spare_(count) {}

  // Where the caller puts the keys of the next row.
  Key* keys() const { return keys_.data(); }

  void sort(i32* indices) const {
    if (count_ <= kMostRanked) sortByRank(indices);
    else sortByRadix(indices);
  }

 private:
  static constexpr size_t kMostRanked = 96;

  // A key's place is the number of lesser keys, and of equal ones before it.
  void sortByRank(i32* indices) const {
    const Tag<Key> d;
    const Key* const keys = keys_.data();
    const size_t count = count_;
    hn::StoreU(hn::Set(d, std::numeric_limits<Key>::max()), d, keys_.data() + count);
    u8 equals[kMostRanked] = {};
    for (size_t i = 0; i < count; i++) {
      const auto key = hn::Set(d, keys[i]);
      size_t lesser = 0;
      for (size_t j = 0; j < count; j += hn::Lanes(d)) {
        lesser += hn::CountTrue(d, hn::Lt(hn::Load(d, keys + j), key));
      }
      indices[lesser + equals[lesser]++] = static_cast<i32>(i);
    }
  }

  // A byte at a time, least significant first, skipping those that all keys share.
  void sortByRadix(i32* indices) const {
    const size_t count = count_;
    const auto digit = [](Key key, size_t place) {
      return static_cast<u8>((key ^ std::numeric_limits<Key>::min()) >> (8 * place));
    };
    Key* from = keys_.data();
    Key* to = from + count;
    u32 counts[sizeof(Key)][256] = {};
    for (size_t i = 0; i < count; i++) {
      const Key key = from[i];
      unrolled<sizeof(Key)>([&](size_t place) CV_INLINE { counts[place][digit(key, place)]++; });
    }
    i32* order = indices;
    i32* next = spare_.data();
    std::iota(order, order + count, 0);
    for (size_t place = 0; place < sizeof(Key); place++) {
      u32* const starts = counts[place];
      if (starts[digit(from[0], place)] == count) continue;
      std::exclusive_scan(starts, starts + 256, starts, 0u);
      for (size_t i = 0; i < count; i++) {
        const Key key = from[i];
        const u32 position = starts[digit(key, place)]++;
        to[position] = key;
        next[position] = order[i];
      }
      std::swap(from, to);
      std::swap(order, next);
    }
    if (order != indices) std::copy_n(order, count, indices);
  }

  size_t count_;
  Scratch<Key> keys_;
  Scratch<i32> spare_;
};

template <class T>
void sortRange(const Input& src, const Output& dst, int begin, int end, bool descending) {
  const IndexSorter<KeyFor<T>> sorter(src.cols);
  for (int y = begin; y < end; y++) {
    encodeKeys(src.row<T>(y), src.cols, descending, sorter.keys());
    sorter.sort(dst.row<i32>(y));
  }
}

void sortRowIndices(Input src, Output dst, bool descending) {
  require(sameSize(src, dst) && src.channels == 1 && dst.is<i32>(1), "src and dst must match");
  if (src.empty()) return;
  decltype(&sortRange<u8>) sort = nullptr;
  withAnyDepth(src.depth, [&]<class T>() { sort = sortRange<T>; });
  parallelFor(src.rows, 60.0 * src.rowBytes(),
              [&](int begin, int end) { sort(src, dst, begin, end, descending); });
}

CV_KERNEL(sortRowIndices);

}  // namespace
}  // namespace cv
