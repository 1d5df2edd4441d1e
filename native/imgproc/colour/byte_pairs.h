// Widening bytes without a shuffle: the even ones and the odd ones each make a vector of words.
#pragma once

#include "runtime/simd.h"

namespace cv::colour {

using Bytes = hn::Vec<Tag<u8>>;
using Words = hn::Vec<Tag<i16>>;

HWY_INLINE Words evenOf(Bytes v) {
  return hn::And(hn::BitCast(Tag<i16>(), v), hn::Set(Tag<i16>(), 255));
}

HWY_INLINE Words oddOf(Bytes v) {
  return hn::BitCast(Tag<i16>(), hn::ShiftRight<8>(hn::BitCast(Tag<u16>(), v)));
}

// The inverse, for values from 0 to 255.
HWY_INLINE Bytes join(Words even, Words odd) {
  return hn::BitCast(Tag<u8>(), hn::Or(even, hn::ShiftLeft<8>(odd)));
}

}  // namespace cv::colour
