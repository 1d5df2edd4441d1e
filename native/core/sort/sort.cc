// Sorts each row.
#include "core/sort/bitonic.h"
#include "core/sort/keys.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

template <class T>
void sortByCounting(const T* from, T* to, size_t count, bool descending) {
  size_t counts[256] = {};
  for (size_t i = 0; i < count; i++) counts[static_cast<u8>(from[i])]++;
  for (int rank = 0; rank < 256; rank++) {
    const u8 value = std::numeric_limits<T>::min() + (descending ? 255 - rank : rank);
    std::memset(to, value, counts[value]);
    to += counts[value];
  }
}

template <class T>
void sortRange(const Input& src, const Output& dst, int begin, int end, bool descending) {
  using Network = Bitonic<KeyFor<T>>;
  const size_t count = src.cols;
  if constexpr (sizeof(T) == 1) {
    if (count >= 1024) {
      for (int y = begin; y < end; y++)
        sortByCounting(src.row<T>(y), dst.row<T>(y), count, descending);
      return;
    }
  }
  const Scratch<KeyFor<T>> keys(roundUp(count, Network::kGroup));
  for (int y = begin; y < end; y++) {
    encodeKeys(src.row<T>(y), count, descending, keys.data());
    Network::sort(keys.data(), count);
    decodeKeys(keys.data(), count, descending, dst.row<T>(y));
  }
}

void sortRows(Input src, Output dst, bool descending) {
  require(sameSizeAndType(src, dst) && src.channels == 1, "src and dst must match");
  if (src.empty()) return;
  decltype(&sortRange<u8>) sort = nullptr;
  withAnyDepth(src.depth, [&]<class T>() { sort = sortRange<T>; });
  parallelFor(src.rows, 20.0 * src.rowBytes(),
              [&](int begin, int end) { sort(src, dst, begin, end, descending); });
}

// Each row is read whole before any of it is written.
CV_POINTWISE_KERNEL(sortRows);

}  // namespace
}  // namespace cv
