// The part of NVIDIA's driver API and of NVRTC that is used, so that no toolkit is needed to build.
// checks/declarations.cc holds it against NVIDIA's own headers.
#pragma once

#include <cstddef>

#include "driver/library.h"

namespace cv::device::cuda {

using Handle = void*;
using Address = unsigned long long;

// CUDA_MEMCPY2D.
struct Copy2D {
  size_t srcXInBytes = 0, srcY = 0;
  int srcMemoryType = 0;
  const void* srcHost = nullptr;
  Address srcDevice = 0;
  Handle srcArray = nullptr;
  size_t srcPitch = 0;
  size_t dstXInBytes = 0, dstY = 0;
  int dstMemoryType = 0;
  void* dstHost = nullptr;
  Address dstDevice = 0;
  Handle dstArray = nullptr;
  size_t dstPitch = 0;
  size_t WidthInBytes = 0, Height = 0;
};

// clang-format off
#define CV_CUDA_CONSTANTS(X) \
  X(CUDA_SUCCESS, 0) \
  X(CUDA_ERROR_OUT_OF_MEMORY, 2) \
  X(CUDA_ERROR_NO_DEVICE, 100) \
  X(CUDA_ERROR_NOT_READY, 600) \
  X(CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK, 1) \
  X(CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK, 8) \
  X(CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT, 16) \
  X(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, 75) \
  X(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, 76) \
  X(CU_MEMORYTYPE_HOST, 1) \
  X(CU_MEMORYTYPE_DEVICE, 2) \
  X(CU_MEMHOSTALLOC_PORTABLE, 1) \
  X(CU_STREAM_NON_BLOCKING, 1) \
  X(CU_EVENT_BLOCKING_SYNC, 1) \
  X(CU_EVENT_DISABLE_TIMING, 2) \
  X(NVRTC_SUCCESS, 0)

// By the names that the library exports, which for many is the one that ends in _v2.
#define CV_CUDA_FUNCTIONS(X) \
  X(int, cuInit, unsigned) \
  X(int, cuGetErrorString, int, const char**) \
  X(int, cuDeviceGetCount, int*) \
  X(int, cuDeviceGet, int*, int) \
  X(int, cuDeviceGetName, char*, int, int) \
  X(int, cuDeviceGetAttribute, int*, int, int) \
  X(int, cuDeviceTotalMem_v2, size_t*, int) \
  X(int, cuDevicePrimaryCtxRetain, Handle*, int) \
  X(int, cuCtxSetCurrent, Handle) \
  X(int, cuCtxSynchronize) \
  X(int, cuMemGetInfo_v2, size_t*, size_t*) \
  X(int, cuMemAlloc_v2, Address*, size_t) \
  X(int, cuMemFree_v2, Address) \
  X(int, cuMemHostAlloc, void**, size_t, unsigned) \
  X(int, cuMemFreeHost, void*) \
  X(int, cuMemcpyHtoDAsync_v2, Address, const void*, size_t, Handle) \
  X(int, cuMemcpyDtoHAsync_v2, void*, Address, size_t, Handle) \
  X(int, cuMemcpyDtoDAsync_v2, Address, Address, size_t, Handle) \
  X(int, cuMemcpy2DAsync_v2, const Copy2D*, Handle) \
  X(int, cuModuleLoadData, Handle*, const void*) \
  X(int, cuModuleUnload, Handle) \
  X(int, cuModuleGetFunction, Handle*, Handle, const char*) \
  X(int, cuLaunchKernel, Handle, unsigned, unsigned, unsigned, unsigned, unsigned, unsigned, unsigned, Handle, void**, void**) \
  X(int, cuStreamCreate, Handle*, unsigned) \
  X(int, cuStreamDestroy_v2, Handle) \
  X(int, cuStreamWaitEvent, Handle, Handle, unsigned) \
  X(int, cuEventCreate, Handle*, unsigned) \
  X(int, cuEventDestroy_v2, Handle) \
  X(int, cuEventRecord, Handle, Handle) \
  X(int, cuEventQuery, Handle) \
  X(int, cuEventSynchronize, Handle)

#define CV_NVRTC_FUNCTIONS(X) \
  X(const char*, nvrtcGetErrorString, int) \
  X(int, nvrtcGetNumSupportedArchs, int*) \
  X(int, nvrtcGetSupportedArchs, int*) \
  X(int, nvrtcCreateProgram, Handle*, const char*, const char*, int, const char* const*, const char* const*) \
  X(int, nvrtcDestroyProgram, Handle*) \
  X(int, nvrtcCompileProgram, Handle, int, const char* const*) \
  X(int, nvrtcGetProgramLogSize, Handle, size_t*) \
  X(int, nvrtcGetProgramLog, Handle, char*) \
  X(int, nvrtcGetPTXSize, Handle, size_t*) \
  X(int, nvrtcGetPTX, Handle, char*) \
  X(int, nvrtcGetCUBINSize, Handle, size_t*) \
  X(int, nvrtcGetCUBIN, Handle, char*)
// clang-format on

CV_CUDA_CONSTANTS(CV_CONSTANT)

struct Api {
  const Library library{"NVIDIA's driver", "CV_CUDA_LIBRARY", {"libcuda.so.1", "nvcuda.dll"}};
  CV_CUDA_FUNCTIONS(CV_IMPORT)
};

struct CompilerApi {
  const Library library{"NVIDIA's run-time compiler NVRTC",
                        "CV_NVRTC_LIBRARY",
                        {"libnvrtc.so.13", "libnvrtc.so.12", "libnvrtc.so.11.2",
                         "nvrtc64_130_0.dll", "nvrtc64_120_0.dll", "nvrtc64_112_0.dll"}};
  CV_NVRTC_FUNCTIONS(CV_IMPORT)
};

}  // namespace cv::device::cuda
