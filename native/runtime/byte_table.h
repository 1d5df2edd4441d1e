// A table of 256 bytes in registers.
#pragma once

#include "runtime/simd.h"

namespace cv {

// Only for targets where it `kFits` four vectors. Elsewhere, scalar loads are as fast.
class ByteTable {
  using D = Tag<u8>;

 public:
  static constexpr bool kFits = hn::MaxLanes(D()) == 64;

  ByteTable() = default;
  HWY_INLINE explicit ByteTable(const u8* entries) {
    unrolled<4>([&](size_t i) CV_INLINE { quarters_[i] = hn::LoadU(D(), entries + 64 * i); });
  }

  HWY_INLINE hn::Vec<D> operator[](hn::Vec<D> bytes) const {
    const D d;
    const auto indices = hn::IndicesFromVec(d, hn::And(bytes, hn::Set(d, 127)));
    return hn::IfThenElse(hn::TestBit(bytes, hn::Set(d, 128)),
                          hn::TwoTablesLookupLanes(d, quarters_[2], quarters_[3], indices),
                          hn::TwoTablesLookupLanes(d, quarters_[0], quarters_[1], indices));
  }

 private:
  hn::Vec<D> quarters_[4];
};

}  // namespace cv
