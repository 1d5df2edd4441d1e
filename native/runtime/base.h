// Element types, and how a kernel refuses a call.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

namespace cv {

using u8 = uint8_t;
using i8 = int8_t;
using u16 = uint16_t;
using i16 = int16_t;
using u32 = uint32_t;
using i32 = int32_t;
using u64 = uint64_t;
using i64 = int64_t;
using f32 = float;
using f64 = double;

// Ends the running kernel; the caller gets a CvError with this text. Each binding defines it.
[[noreturn]] void fail(const char* reason);

// Operations word the errors that users see. A kernel requires only what its own memory safety
// rests on, because JavaScript can call it with anything.
inline void require(bool condition, const char* reason) {
  if (!condition) [[unlikely]]
    fail(reason);
}

template <class T>
constexpr T divideUp(T value, std::type_identity_t<T> divisor) {
  return (value + divisor - 1) / divisor;
}

template <class T>
constexpr T roundUp(T value, std::type_identity_t<T> multiple) {
  return divideUp(value, multiple) * multiple;
}

// Rounds half to even and clamps to the range of T. NaN gives the integer 0.
template <class T, class From>
T saturate(From value) {
  using Limits = std::numeric_limits<T>;
  if constexpr (std::is_floating_point_v<T>) {
    return static_cast<T>(value);
  } else if constexpr (std::is_floating_point_v<From>) {
    if (value != value) return 0;
    return static_cast<T>(std::nearbyint(std::clamp<f64>(value, Limits::min(), Limits::max())));
  } else {
    return static_cast<T>(std::clamp<i64>(value, Limits::min(), Limits::max()));
  }
}

}  // namespace cv
