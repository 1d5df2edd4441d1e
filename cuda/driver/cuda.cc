// Devices over NVIDIA's driver API.
#include <mutex>

#include "driver/cuda_api.h"
#include "driver/driver.h"
#include "driver/nvrtc.h"

namespace cv::device {
namespace {

using namespace cuda;

const Api& api() {
  static const Api* const loaded = new Api;
  return *loaded;
}

void check(int status) {
  if (status == CUDA_SUCCESS) return;
  if (status == CUDA_ERROR_OUT_OF_MEMORY) throw OutOfMemory();
  const char* text = nullptr;
  api().cuGetErrorString(status, &text);
  throw std::runtime_error("CUDA error " + std::to_string(status) + ": " + (text ? text : "?"));
}

// A context is current per thread, and each thread may use several. So every call names its own.
struct Context {
  Handle handle = nullptr;

  const Api* operator->() const {
    api().cuCtxSetCurrent(handle);  // if this fails, so does the call that follows
    return &api();
  }
};

template <class Base>
struct InContext : Base {
  explicit InContext(Context owner) : context(owner) {}
  const Context context;
};

struct CudaMemory : InContext<Memory> {
  CudaMemory(Context owner, size_t bytes) : InContext(owner) {
    check(context->cuMemAlloc_v2(&address, size = bytes));
  }
  ~CudaMemory() override {
    context->cuCtxSynchronize();  // queued work may still use it
    context->cuMemFree_v2(address);
  }
  Address address = 0;
};

Address addressOf(const Memory& memory) { return dynamic_cast<const CudaMemory&>(memory).address; }

struct CudaPinned : InContext<Pinned> {
  CudaPinned(Context owner, size_t bytes) : InContext(owner) {
    void* start = nullptr;
    check(context->cuMemHostAlloc(&start, size = bytes, CU_MEMHOSTALLOC_PORTABLE));
    data = static_cast<std::byte*>(start);
  }
  ~CudaPinned() override { context->cuMemFreeHost(data); }
};

struct CudaEntry : Entry {
  std::shared_ptr<Program> program;  // keeps the function loaded
  Handle function = nullptr;
};

struct CudaProgram : InContext<Program>, std::enable_shared_from_this<CudaProgram> {
  CudaProgram(Context owner, const std::string& image) : InContext(owner) {
    check(context->cuModuleLoadData(&module, image.c_str()));
  }
  ~CudaProgram() override {
    context->cuCtxSynchronize();
    context->cuModuleUnload(module);
  }

  std::shared_ptr<Entry> entry(const std::string& name) override {
    const auto found = std::make_shared<CudaEntry>();
    found->program = shared_from_this();
    check(context->cuModuleGetFunction(&found->function, module, name.c_str()));
    return found;
  }
  Handle module = nullptr;
};

struct CudaEvent : InContext<Event> {
  explicit CudaEvent(Context owner) : InContext(owner) {
    check(context->cuEventCreate(&event, CU_EVENT_BLOCKING_SYNC | CU_EVENT_DISABLE_TIMING));
  }
  ~CudaEvent() override { context->cuEventDestroy_v2(event); }

  bool hasPassed() override { return context->cuEventQuery(event) != CUDA_ERROR_NOT_READY; }
  void wait() override { check(context->cuEventSynchronize(event)); }
  Handle event = nullptr;
};

struct CudaQueue : InContext<Queue> {
  explicit CudaQueue(Context owner) : InContext(owner) {
    check(context->cuStreamCreate(&stream, CU_STREAM_NON_BLOCKING));
  }
  ~CudaQueue() override { context->cuStreamDestroy_v2(stream); }

  void upload(const void* from, Memory& to, Rows rows) override {
    if (rows.count == 1) {
      return check(context->cuMemcpyHtoDAsync_v2(addressOf(to), from, rows.bytes, stream));
    }
    copyRows({.srcMemoryType = CU_MEMORYTYPE_HOST,
              .srcHost = from,
              .dstMemoryType = CU_MEMORYTYPE_DEVICE,
              .dstDevice = addressOf(to)},
             rows);
  }

  void download(const Memory& from, void* to, Rows rows) override {
    if (rows.count == 1) {
      return check(context->cuMemcpyDtoHAsync_v2(to, addressOf(from), rows.bytes, stream));
    }
    copyRows({.srcMemoryType = CU_MEMORYTYPE_DEVICE,
              .srcDevice = addressOf(from),
              .dstMemoryType = CU_MEMORYTYPE_HOST,
              .dstHost = to},
             rows);
  }

  // A two-dimensional copy within a device may refuse a pitch that cuMemAllocPitch did not choose.
  // Such copies are rare, so they go row by row.
  void copy(const Memory& from, Memory& to, Rows rows) override {
    for (size_t y = 0; y < rows.count; y++) {
      check(context->cuMemcpyDtoDAsync_v2(addressOf(to) + y * rows.toStep,
                                          addressOf(from) + y * rows.fromStep, rows.bytes, stream));
    }
  }

  void launch(Entry& entry, Extent groups, Extent threads,
              std::span<const Argument> arguments) override {
    std::vector<Address> addresses(arguments.size());
    std::vector<void*> pointers(arguments.size());
    for (size_t i = 0; i < arguments.size(); i++) {
      const auto [value, memory] = arguments[i];
      if (memory) addresses[i] = addressOf(*memory);
      if (value.empty()) pointers[i] = &addresses[i];
      else pointers[i] = const_cast<std::byte*>(value.data());
    }
    check(context->cuLaunchKernel(dynamic_cast<CudaEntry&>(entry).function, groups[0], groups[1],
                                  groups[2], threads[0], threads[1], threads[2], 0, stream,
                                  pointers.data(), nullptr));
  }

  std::shared_ptr<Event> mark() override {
    const auto marker = std::make_shared<CudaEvent>(context);
    check(context->cuEventRecord(marker->event, stream));
    return marker;
  }

  void waitFor(Event& event) override {
    check(context->cuStreamWaitEvent(stream, dynamic_cast<CudaEvent&>(event).event, 0));
  }

  void copyRows(Copy2D request, Rows rows) {
    request.srcPitch = rows.fromStep;
    request.dstPitch = rows.toStep;
    request.WidthInBytes = rows.bytes;
    request.Height = rows.count;
    check(context->cuMemcpy2DAsync_v2(&request, stream));
  }
  Handle stream = nullptr;
};

class CudaDevice : public Device {
 public:
  explicit CudaDevice(int ordinal) {
    check(api().cuDeviceGet(&device_, ordinal));
    char name[256] = {};
    check(api().cuDeviceGetName(name, sizeof name - 1, device_));
    size_t memory = 0;
    check(api().cuDeviceTotalMem_v2(&memory, device_));
    description = {
        .driver = "cuda",
        .name = name,
        .kind = "gpu",
        .major = attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR),
        .minor = attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
        .multiprocessors = attribute(CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT),
        .totalMemory = memory,
        .largestBlock = memory,
        .groupThreads = size_t(attribute(CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK)),
        .groupMemory = size_t(attribute(CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK)),
        .hasDoubles = true,
    };
  }

  int architecture() const { return 10 * description.major + description.minor; }

  std::shared_ptr<Memory> allocate(size_t size) override {
    return std::make_shared<CudaMemory>(context(), size);
  }
  std::shared_ptr<Pinned> allocatePinned(size_t size) override {
    return std::make_shared<CudaPinned>(context(), size);
  }
  std::shared_ptr<Program> compile(const std::string& source) override {
    return std::make_shared<CudaProgram>(context(), compileFor(architecture(), source));
  }
  std::shared_ptr<Queue> openQueue() override { return std::make_shared<CudaQueue>(context()); }

  size_t freeMemory() override {
    size_t free = 0, total = 0;
    check(context()->cuMemGetInfo_v2(&free, &total));
    return free;
  }

 private:
  int attribute(int name) const {
    int value = 0;
    check(api().cuDeviceGetAttribute(&value, name, device_));
    return value;
  }

  Context context() {
    const std::lock_guard lock(opening_);
    if (!context_.handle) check(api().cuDevicePrimaryCtxRetain(&context_.handle, device_));
    return context_;
  }

  int device_ = 0;
  std::mutex opening_;
  Context context_;
};

}  // namespace

std::vector<std::unique_ptr<Device>> cudaDevices() {
  const int status = api().cuInit(0);
  if (status == CUDA_ERROR_NO_DEVICE) return {};
  check(status);
  const int oldest = knownArchitectures().at(0);
  int count = 0;
  check(api().cuDeviceGetCount(&count));
  std::vector<std::unique_ptr<Device>> devices;
  for (int i = 0; i < count; i++) {
    auto device = std::make_unique<CudaDevice>(i);
    // One that this NVRTC has dropped is still found through OpenCL.
    if (device->architecture() >= oldest) devices.push_back(std::move(device));
  }
  return devices;
}

}  // namespace cv::device
