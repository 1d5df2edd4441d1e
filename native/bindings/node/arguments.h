// What direct and queued calls share: the memory behind their arguments, and how they fail.
#pragma once

#include <node_api.h>

#include "runtime/call.h"

namespace cv {

inline Region regionOf(napi_env env, napi_value array) {
  // In the order of napi_typedarray_type. Types added since count as bytes, which errs on the
  // safe side.
  constexpr u8 kElementBytes[] = {1, 1, 1, 2, 2, 4, 4, 4, 8};
  napi_typedarray_type type;
  size_t length = 0;
  void* data = nullptr;
  const auto status = napi_get_typedarray_info(env, array, &type, &length, &data, nullptr, nullptr);
  require(status == napi_ok, "a buffer is not a typed array");
  const size_t index = type;
  return {static_cast<u8*>(data),
          length * (index < sizeof kElementBytes ? kElementBytes[index] : 1)};
}

inline std::span<const f64> frameIn(Region region) {
  require(reinterpret_cast<uintptr_t>(region.data()) % sizeof(f64) == 0, "the frame is misaligned");
  return {reinterpret_cast<const f64*>(region.data()), region.size() / sizeof(f64)};
}

inline const char* reasonOf(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what();
}

}  // namespace cv
