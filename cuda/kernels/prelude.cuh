// What lets one source compile as CUDA C++ and as OpenCL C. Every program starts with it.
//
// A kernel keeps to what the two share: C99 with overloaded maths functions. In place of templates,
// it is compiled for each set of macros that its launch defines, such as a type T. Give min and max
// two values of one type, and note that OpenCL's abs returns an unsigned one.
#pragma once

typedef unsigned char u8;
typedef signed char i8;
typedef unsigned short u16;
typedef short i16;
typedef unsigned int u32;
typedef int i32;
typedef float f32;

// clang-format off
#ifdef __OPENCL_VERSION__

#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#pragma OPENCL FP_CONTRACT OFF  // as on the host, multiply and add fuse only in fma()
typedef long i64;
typedef ulong u64;
typedef double f64;

#define KERNEL __kernel __attribute__((reqd_work_group_size(BLOCK_X, BLOCK_Y, 1))) void
// Under PoCL, a function that is not inlined can miss the SHARED array that it is given.
#define FUNCTION static inline __attribute__((always_inline))
#define GLOBAL __global          // qualifies a pointer to device memory
#define SHARED __local           // declares a group's array, in the outermost block of a KERNEL
#define IN_SHARED __local        // qualifies a pointer into one
#define CONSTANT __constant      // declares a table outside any function, and qualifies a pointer to it
#define BARRIER() barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)

#define THREAD_X ((int)get_local_id(0))
#define THREAD_Y ((int)get_local_id(1))
#define GROUP_X ((int)get_group_id(0))
#define GROUP_Y ((int)(get_group_id(1) + get_group_id(2) * get_num_groups(1)))
#define GROUPS_X ((int)get_num_groups(0))
#define GROUPS_Y ((int)(get_num_groups(1) * get_num_groups(2)))

// On 32-bit integers in device or shared memory. Each returns the old value.
#define ATOMIC_ADD atomic_add
#define ATOMIC_MIN atomic_min
#define ATOMIC_MAX atomic_max
#define POPCOUNT popcount
#define BITS_OF_F32 as_uint
#define F32_OF_BITS as_float
#define INFINITE INFINITY

#define saturate_u8 convert_uchar_sat_rte
#define saturate_i8 convert_char_sat_rte
#define saturate_u16 convert_ushort_sat_rte
#define saturate_i16 convert_short_sat_rte
#define saturate_i32 convert_int_sat_rte

#else

typedef long long i64;
typedef unsigned long long u64;
typedef double f64;

#define KERNEL extern "C" __global__ __launch_bounds__(BLOCK_X * BLOCK_Y) void
#define FUNCTION static __device__ __forceinline__
#define GLOBAL
#define SHARED __shared__
#define IN_SHARED
#define CONSTANT static __constant__ const
#define BARRIER() __syncthreads()

#define THREAD_X ((int)threadIdx.x)
#define THREAD_Y ((int)threadIdx.y)
#define GROUP_X ((int)blockIdx.x)
#define GROUP_Y ((int)(blockIdx.y + blockIdx.z * gridDim.y))
#define GROUPS_X ((int)gridDim.x)
#define GROUPS_Y ((int)(gridDim.y * gridDim.z))

#define ATOMIC_ADD atomicAdd
#define ATOMIC_MIN atomicMin
#define ATOMIC_MAX atomicMax
#define POPCOUNT __popc
#define BITS_OF_F32 __float_as_uint
#define F32_OF_BITS __uint_as_float
#define INFINITE __uint_as_float(0x7f800000u)

// The rounding instructions saturate by themselves.
FUNCTION i32 saturate_i32(f32 value) { return value != value ? 0 : __float2int_rn(value); }
FUNCTION i32 saturate_i32(f64 value) { return value != value ? 0 : __double2int_rn(value); }
FUNCTION i32 saturate_i32(i32 value) { return value; }
FUNCTION i32 saturate_i32(u32 value) { return (i32)min(value, 2147483647u); }
FUNCTION i32 saturate_i32(i64 value) { return (i32)max(min(value, 2147483647LL), -2147483648LL); }
#define saturate_u8(value) ((u8)min(max(saturate_i32(value), 0), 255))
#define saturate_i8(value) ((i8)min(max(saturate_i32(value), -128), 127))
#define saturate_u16(value) ((u16)min(max(saturate_i32(value), 0), 65535))
#define saturate_i16(value) ((i16)min(max(saturate_i32(value), -32768), 32767))

#endif
// clang-format on

#define saturate_f32(value) ((f32)(value))
#define saturate_f64(value) ((f64)(value))

#define PASTE(a, b) PASTE_EXPANDED(a, b)
#define PASTE_EXPANDED(a, b) a##b

// Rounds half to even and clamps to the range of a depth's type. NaN becomes the integer 0.
#define SATURATE(Type, value) PASTE(saturate_, Type)(value)

// For #if.
#define IS_FLOAT(Type) PASTE(IS_FLOAT_, Type)
#define IS_FLOAT_f32 1
#define IS_FLOAT_f64 1

// A launch is rounded up to whole groups of BLOCK_X × BLOCK_Y threads, so a kernel checks its
// place.
#define GLOBAL_X (GROUP_X * BLOCK_X + THREAD_X)
#define GLOBAL_Y (GROUP_Y * BLOCK_Y + THREAD_Y)
#define THREAD (THREAD_Y * BLOCK_X + THREAD_X)
#define THREADS (BLOCK_X * BLOCK_Y)

typedef struct {
  i64 offset;
  int step, rows, cols, channels;
} Layout;

// `step` is in bytes. An absent matrix has no rows.
typedef struct {
  GLOBAL u8* data;
  int step, rows, cols, channels;
} Matrix;

// A kernel's parameters are these and numbers. Each matrix is opened before it is used.
#define INPUT(name) GLOBAL u8 *name##Memory, Layout name##Layout
#define OUTPUT(name) INPUT(name)  // it may be read too
#define TABLE(Type, name) GLOBAL const Type* name
#define OPEN(name)                                                                               \
  const Matrix name = {name##Memory + name##Layout.offset, name##Layout.step, name##Layout.rows, \
                       name##Layout.cols, name##Layout.channels}

// Row y of a matrix, as values of `Type` with the channels interleaved.
#define ROW(Type, matrix, y) ((GLOBAL Type*)((matrix).data + (i64)(y) * (matrix).step))
