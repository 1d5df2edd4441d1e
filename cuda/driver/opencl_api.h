// The part of OpenCL 1.2 that is used, so that no SDK is needed to build. checks/declarations.cc
// holds every line against Khronos's own headers.
#pragma once

#include <cstddef>
#include <cstdint>

#include "driver/library.h"

namespace cv::device::opencl {

using Handle = void*;
using Bits = uint64_t;
using Triple = const size_t*;
using Handles = const Handle*;

// clang-format off
#define CV_OPENCL_CONSTANTS(X) \
  X(CL_SUCCESS, 0) \
  X(CL_COMPLETE, 0) \
  X(CL_MEM_OBJECT_ALLOCATION_FAILURE, -4) \
  X(CL_OUT_OF_HOST_MEMORY, -6) \
  X(CL_INVALID_BUFFER_SIZE, -61) \
  X(CL_DEVICE_TYPE_CPU, 2) \
  X(CL_DEVICE_TYPE_GPU, 4) \
  X(CL_DEVICE_TYPE_ACCELERATOR, 8) \
  X(CL_DEVICE_TYPE, 0x1000) \
  X(CL_DEVICE_MAX_COMPUTE_UNITS, 0x1002) \
  X(CL_DEVICE_MAX_WORK_GROUP_SIZE, 0x1004) \
  X(CL_DEVICE_MAX_MEM_ALLOC_SIZE, 0x1010) \
  X(CL_DEVICE_SINGLE_FP_CONFIG, 0x101B) \
  X(CL_DEVICE_GLOBAL_MEM_SIZE, 0x101F) \
  X(CL_DEVICE_LOCAL_MEM_SIZE, 0x1023) \
  X(CL_DEVICE_NAME, 0x102B) \
  X(CL_DEVICE_VERSION, 0x102F) \
  X(CL_DEVICE_EXTENSIONS, 0x1030) \
  X(CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT, 128) \
  X(CL_CONTEXT_PLATFORM, 0x1084) \
  X(CL_MEM_READ_WRITE, 1) \
  X(CL_MEM_ALLOC_HOST_PTR, 16) \
  X(CL_MAP_READ, 1) \
  X(CL_MAP_WRITE, 2) \
  X(CL_PROGRAM_BUILD_LOG, 0x1183) \
  X(CL_EVENT_COMMAND_EXECUTION_STATUS, 0x11D3)

#define CV_OPENCL_FUNCTIONS(X) \
  X(int, clGetPlatformIDs, unsigned, Handle*, unsigned*) \
  X(int, clGetDeviceIDs, Handle, Bits, unsigned, Handle*, unsigned*) \
  X(int, clGetDeviceInfo, Handle, unsigned, size_t, void*, size_t*) \
  X(Handle, clCreateContext, const intptr_t*, unsigned, Handles, void*, void*, int*) \
  X(Handle, clCreateCommandQueue, Handle, Handle, Bits, int*) \
  X(int, clReleaseCommandQueue, Handle) \
  X(int, clFlush, Handle) \
  X(int, clFinish, Handle) \
  X(Handle, clCreateBuffer, Handle, Bits, size_t, void*, int*) \
  X(int, clReleaseMemObject, Handle) \
  X(void*, clEnqueueMapBuffer, Handle, Handle, unsigned, Bits, size_t, size_t, unsigned, Handles, Handle*, int*) \
  X(int, clEnqueueUnmapMemObject, Handle, Handle, void*, unsigned, Handles, Handle*) \
  X(int, clEnqueueWriteBufferRect, Handle, Handle, unsigned, Triple, Triple, Triple, size_t, size_t, size_t, size_t, const void*, unsigned, Handles, Handle*) \
  X(int, clEnqueueReadBufferRect, Handle, Handle, unsigned, Triple, Triple, Triple, size_t, size_t, size_t, size_t, void*, unsigned, Handles, Handle*) \
  X(int, clEnqueueCopyBufferRect, Handle, Handle, Handle, Triple, Triple, Triple, size_t, size_t, size_t, size_t, unsigned, Handles, Handle*) \
  X(Handle, clCreateProgramWithSource, Handle, unsigned, const char**, const size_t*, int*) \
  X(int, clBuildProgram, Handle, unsigned, Handles, const char*, void*, void*) \
  X(int, clGetProgramBuildInfo, Handle, Handle, unsigned, size_t, void*, size_t*) \
  X(int, clReleaseProgram, Handle) \
  X(Handle, clCreateKernel, Handle, const char*, int*) \
  X(int, clReleaseKernel, Handle) \
  X(int, clSetKernelArg, Handle, unsigned, size_t, const void*) \
  X(int, clEnqueueNDRangeKernel, Handle, Handle, unsigned, Triple, Triple, Triple, unsigned, Handles, Handle*) \
  X(int, clEnqueueMarkerWithWaitList, Handle, unsigned, Handles, Handle*) \
  X(int, clEnqueueBarrierWithWaitList, Handle, unsigned, Handles, Handle*) \
  X(int, clGetEventInfo, Handle, unsigned, size_t, void*, size_t*) \
  X(int, clWaitForEvents, unsigned, Handles) \
  X(int, clReleaseEvent, Handle)
// clang-format on

CV_OPENCL_CONSTANTS(CV_CONSTANT)

struct Api {
  const Library library{
      "OpenCL",
      "CV_OPENCL_LIBRARY",
      {"libOpenCL.so.1", "OpenCL.dll", "/System/Library/Frameworks/OpenCL.framework/OpenCL"}};
  CV_OPENCL_FUNCTIONS(CV_IMPORT)
};

}  // namespace cv::device::opencl
