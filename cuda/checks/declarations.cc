// Compiles only if our declarations agree with the vendors' headers. `pnpm test:cuda` builds it.
#include <cstddef>
#include <type_traits>

#include "driver/cuda_api.h"
#include "driver/opencl_api.h"

// Ours come first, since the vendors' headers define many of the same names as macros.
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <cuda.h>
#include <nvrtc.h>

namespace {

using cv::device::cuda::Copy2D;

// Whether a value of one type is passed exactly as one of the other is. Our `void*` stands for any
// handle or callback, and our `int` for an enumeration.
template <class Ours, class Theirs>
constexpr bool alike() {
  using A = std::remove_cv_t<Ours>;
  using B = std::remove_cv_t<Theirs>;
  if constexpr (std::is_same_v<A, void*>) return std::is_pointer_v<B>;
  else if constexpr (std::is_pointer_v<A> && std::is_pointer_v<B>)
    return alike<std::remove_pointer_t<A>, std::remove_pointer_t<B>>();
  else if constexpr (std::is_enum_v<B>) return std::is_same_v<A, int> && sizeof(B) == sizeof(int);
  else if constexpr (std::is_same_v<A, Copy2D>) return std::is_same_v<B, CUDA_MEMCPY2D>;
  else return std::is_same_v<A, B>;
}

template <class A, class... As, class B, class... Bs>
constexpr bool sameSignature(A (*)(As...), B (*)(Bs...)) {
  return alike<A, B>() && (alike<As, Bs>() && ...);
}

#define SAME_VALUE(name, value) static_assert(name == value, #name);
#define SAME_SIGNATURE(Result, name, ...) \
  static_assert(sameSignature((Result (*)(__VA_ARGS__)){}, decltype(&::name){}), #name);
// Where a header redirects a name to a newer symbol, the older one has another signature.
#define TEXT(name) #name
#define NOT_REDIRECTED(Result, name, ...) static_assert(sizeof #name == sizeof TEXT(name), #name);

CV_CUDA_CONSTANTS(SAME_VALUE)
CV_OPENCL_CONSTANTS(SAME_VALUE)

namespace of_cuda {
using cv::device::cuda::Address;
using cv::device::cuda::Handle;
CV_CUDA_FUNCTIONS(SAME_SIGNATURE)
CV_CUDA_FUNCTIONS(NOT_REDIRECTED)
CV_NVRTC_FUNCTIONS(SAME_SIGNATURE)
}  // namespace of_cuda

namespace of_opencl {
using namespace cv::device::opencl;
CV_OPENCL_FUNCTIONS(SAME_SIGNATURE)
}  // namespace of_opencl

#define SAME_FIELD(name)                                                  \
  static_assert(offsetof(Copy2D, name) == offsetof(CUDA_MEMCPY2D, name)); \
  static_assert(alike<decltype(Copy2D::name), decltype(CUDA_MEMCPY2D::name)>())
#define SAME_SIDE(side)         \
  SAME_FIELD(side##XInBytes);   \
  SAME_FIELD(side##Y);          \
  SAME_FIELD(side##MemoryType); \
  SAME_FIELD(side##Host);       \
  SAME_FIELD(side##Device);     \
  SAME_FIELD(side##Array);      \
  SAME_FIELD(side##Pitch)

SAME_SIDE(src);
SAME_SIDE(dst);
SAME_FIELD(WidthInBytes);
SAME_FIELD(Height);
static_assert(sizeof(Copy2D) == sizeof(CUDA_MEMCPY2D));

}  // namespace
