// A stand-in for NVIDIA's driver, built against its headers, so that cuda.cc can be tested where
// there is no GPU. Its memory is the host's and its queues run at once. It holds each call to the
// rules of the driver API, but of all kernels it can run only `copyValues` on bytes.
#include <cuda.h>

#include <cstdlib>
#include <cstring>
#include <map>
#include <string>

struct CUctx_st {};
struct CUstream_st {};
struct CUevent_st {};
struct CUfunc_st {};
struct CUmod_st {
  CUfunc_st copyValues;
};

namespace {

constexpr size_t kMemory = 64 << 20;

bool initialised = false;
CUctx_st primary;
thread_local CUcontext current = nullptr;
std::map<CUdeviceptr, size_t> blocks;
size_t used = 0;

CUresult unless(bool isWrong) { return isWrong ? CUDA_ERROR_INVALID_VALUE : CUDA_SUCCESS; }

// Runs `work` if a context is current.
CUresult inContext(auto work) { return current ? work() : CUDA_ERROR_INVALID_CONTEXT; }

template <class T>
CUresult create(T** handle) {
  return inContext([&] { return unless(!(*handle = new T)); });
}

CUresult destroy(auto* handle) {
  return inContext([&] { return delete handle, CUDA_SUCCESS; });
}

// The host's pointer to these bytes, or null unless they lie in one block.
char* onDevice(CUdeviceptr address, size_t size) {
  auto block = blocks.upper_bound(address);
  if (block == blocks.begin()) return nullptr;
  --block;
  return address + size <= block->first + block->second ? reinterpret_cast<char*>(address)
                                                        : nullptr;
}

CUresult copy(void* to, const void* from, size_t size, CUstream stream) {
  return inContext([&] { return unless(!to || !from || !stream || !std::memcpy(to, from, size)); });
}

}  // namespace

CUresult cuInit(unsigned flags) { return unless(!(initialised = flags == 0)); }
CUresult cuGetErrorString(CUresult, const char** text) { return unless(!(*text = "simulated")); }
CUresult cuDeviceGetCount(int* count) { return unless(!(*count = initialised)); }
CUresult cuDeviceGet(CUdevice* device, int ordinal) {
  return unless((*device = 40 + ordinal) != 40);
}
CUresult cuDeviceTotalMem(size_t* bytes, CUdevice device) {
  return *bytes = kMemory, unless(device != 40);
}

CUresult cuDeviceGetName(char* name, int length, CUdevice device) {
  std::strncpy(name, "Simulated", length);
  return unless(device != 40);
}

CUresult cuDeviceGetAttribute(int* value, CUdevice_attribute name, CUdevice device) {
  const std::map<CUdevice_attribute, int> known = {
      {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, 7},
      {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, 5},
      {CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT, 12},
      {CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK, 1024},
      {CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK, 48 << 10},
  };
  *value = known.at(name);
  return unless(device != 40);
}

CUresult cuDevicePrimaryCtxRetain(CUcontext* context, CUdevice device) {
  return *context = &primary, unless(device != 40);
}
CUresult cuCtxSetCurrent(CUcontext context) { return unless((current = context) != &primary); }
CUresult cuCtxSynchronize() { return unless(!current); }

CUresult cuMemGetInfo(size_t* free, size_t* total) {
  *free = (*total = kMemory) - used;
  return unless(!current);
}

CUresult cuMemAlloc(CUdeviceptr* address, size_t size) {
  // Half of the memory belongs to someone else.
  if (used + size > kMemory / 2) return CUDA_ERROR_OUT_OF_MEMORY;
  *address = reinterpret_cast<CUdeviceptr>(std::malloc(size));
  used += blocks[*address] = size;
  return unless(!current || size == 0);
}

CUresult cuMemFree(CUdeviceptr address) {
  used -= blocks.at(address);
  blocks.erase(address);
  std::free(reinterpret_cast<void*>(address));
  return unless(!current);
}

CUresult cuMemHostAlloc(void** data, size_t size, unsigned) {
  return unless(!current || !(*data = std::malloc(size)));
}
CUresult cuMemFreeHost(void* data) { return std::free(data), unless(!current); }

CUresult cuMemcpyHtoDAsync(CUdeviceptr to, const void* from, size_t size, CUstream stream) {
  return copy(onDevice(to, size), from, size, stream);
}
CUresult cuMemcpyDtoHAsync(void* to, CUdeviceptr from, size_t size, CUstream stream) {
  return copy(to, onDevice(from, size), size, stream);
}
CUresult cuMemcpyDtoDAsync(CUdeviceptr to, CUdeviceptr from, size_t size, CUstream stream) {
  return copy(onDevice(to, size), onDevice(from, size), size, stream);
}

CUresult cuMemcpy2DAsync(const CUDA_MEMCPY2D* request, CUstream stream) {
  const CUDA_MEMCPY2D& r = *request;
  CUresult result = unless(r.WidthInBytes > r.srcPitch || r.WidthInBytes > r.dstPitch);
  for (size_t y = 0; y < r.Height && !result; y++) {
    const size_t from = (r.srcY + y) * r.srcPitch + r.srcXInBytes;
    const size_t to = (r.dstY + y) * r.dstPitch + r.dstXInBytes;
    result =
        copy(r.dstMemoryType == CU_MEMORYTYPE_HOST ? static_cast<char*>(r.dstHost) + to
                                                   : onDevice(r.dstDevice + to, r.WidthInBytes),
             r.srcMemoryType == CU_MEMORYTYPE_HOST ? static_cast<const char*>(r.srcHost) + from
                                                   : onDevice(r.srcDevice + from, r.WidthInBytes),
             r.WidthInBytes, stream);
  }
  return result;
}

CUresult cuModuleLoadData(CUmodule* module, const void* image) {
  return std::memcmp(image, "\177ELF", 4) == 0 ? create(module) : CUDA_ERROR_INVALID_IMAGE;
}
CUresult cuModuleUnload(CUmodule module) { return destroy(module); }

CUresult cuModuleGetFunction(CUfunction* function, CUmodule module, const char* name) {
  *function = &module->copyValues;
  return std::string(name) == "copyValues" ? unless(!current) : CUDA_ERROR_NOT_FOUND;
}

CUresult cuLaunchKernel(CUfunction function, unsigned gridX, unsigned gridY, unsigned gridZ,
                        unsigned blockX, unsigned blockY, unsigned blockZ, unsigned,
                        CUstream stream, void** parameters, void** extra) {
  struct Layout {
    long long offset;
    int step, rows, cols, channels;
  };
  const auto address = [&](int i) { return *static_cast<CUdeviceptr*>(parameters[2 * i]); };
  const auto layout = [&](int i) { return *static_cast<Layout*>(parameters[2 * i + 1]); };
  const auto row = [&](int i, long long y) {
    return address(i) + layout(i).offset + y * layout(i).step;
  };
  const size_t width = std::min<size_t>(layout(2).cols * layout(2).channels, gridX * blockX);
  const size_t height = std::min<size_t>(layout(2).rows, gridY * gridZ * blockY);
  CUresult result =
      unless(!function || extra || address(1) || gridY > 65535 || blockX * blockY * blockZ > 1024);
  for (size_t y = 0; y < height && !result; y++)
    result = cuMemcpyDtoDAsync(row(2, y), row(0, y), width, stream);
  return result;
}

CUresult cuStreamCreate(CUstream* stream, unsigned) { return create(stream); }
CUresult cuStreamDestroy(CUstream stream) { return destroy(stream); }
CUresult cuStreamWaitEvent(CUstream stream, CUevent event, unsigned flags) {
  return unless(!current || !stream || !event || flags);
}
CUresult cuEventCreate(CUevent* event, unsigned) { return create(event); }
CUresult cuEventDestroy(CUevent event) { return destroy(event); }
CUresult cuEventRecord(CUevent event, CUstream stream) {
  return unless(!current || !event || !stream);
}
CUresult cuEventQuery(CUevent event) { return unless(!current || !event); }
CUresult cuEventSynchronize(CUevent event) { return unless(!current || !event); }
