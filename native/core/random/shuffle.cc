// Exchanges each element in turn with a random one.
#include "core/random/generator.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// kBytes is the size of an element, or 0 for any.
template <size_t kBytes>
Generator exchange(InOut matrix, Generator generator, u32 swaps) {
  const size_t bytes = kBytes ? kBytes : matrix.pixelBytes();
  const u32 total = matrix.total(), cols = matrix.cols;
  const bool packed = matrix.packed();
  const auto at = [&](u32 i) {
    return packed ? matrix.data + i * bytes : matrix.row<u8>(i / cols) + i % cols * bytes;
  };
  for (u32 i = 0; swaps > 0; swaps--, i = i + 1 == total ? 0 : i + 1) {
    u8 *const own = at(i), *const other = at(generator.next() % total);
    if constexpr (kBytes == 0) {
      for (size_t k = 0; k < bytes; k++) std::swap(own[k], other[k]);
    } else {
      u8 held[kBytes];
      std::memcpy(held, own, kBytes);
      std::memmove(own, other, kBytes);
      std::memcpy(other, held, kBytes);
    }
  }
  return generator;
}

void shuffleElements(InOut matrix, InOut state, f64 swaps) {
  if (matrix.empty()) return;
  require(matrix.total() <= std::numeric_limits<u32>::max(), "too many elements");
  auto run = exchange<0>;
  if (const size_t bytes = matrix.pixelBytes();
      bytes <= 4 || bytes == 8 || bytes == 12 || bytes == 16) {
    withConstant<1, 2, 3, 4, 8, 12, 16>(bytes, [&]<int kBytes>() { run = exchange<kBytes>; });
  }
  withGenerator(state, [&](Generator& generator) {
    generator = run(matrix, generator, saturate<u32>(swaps));
  });
}

CV_KERNEL(shuffleElements);

}  // namespace
}  // namespace cv
