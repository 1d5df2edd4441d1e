// Devices over OpenCL.
#include <cstdio>
#include <mutex>

#include "driver/driver.h"
#include "driver/opencl_api.h"

namespace cv::device {
namespace {

using namespace opencl;

const Api& api() {
  static const Api* const loaded = new Api;
  return *loaded;
}

void check(int status) {
  if (status == CL_SUCCESS) return;
  if (status == CL_MEM_OBJECT_ALLOCATION_FAILURE || status == CL_OUT_OF_HOST_MEMORY ||
      status == CL_INVALID_BUFFER_SIZE) {
    throw OutOfMemory();
  }
  throw std::runtime_error("OpenCL error " + std::to_string(status));
}

// Calls a function that returns what it makes, and reports through its last parameter.
Handle create(auto function, auto... arguments) {
  int status = CL_SUCCESS;
  const Handle made = function(arguments..., &status);
  check(status);
  return made;
}

// Calls a function that gives a string about something.
std::string text(auto function, auto... subject) {
  size_t size = 0;
  check(function(subject..., 0, nullptr, &size));
  std::string value(size, '\0');
  check(function(subject..., size, value.data(), nullptr));
  return value.c_str();
}

// Calls a function that lists things. It fails when there are none.
std::vector<Handle> list(auto function, auto... subject) {
  unsigned count = 0;
  if (function(subject..., 0, nullptr, &count) != CL_SUCCESS || count == 0) return {};
  std::vector<Handle> found(count);
  check(function(subject..., count, found.data(), nullptr));
  return found;
}

// OpenCL itself keeps an object for as long as queued work needs it.
template <class Base, int (*const Api::*kRelease)(Handle)>
struct Owning : Base {
  explicit Owning(Handle owned) : handle(owned) {}
  ~Owning() override { (api().*kRelease)(handle); }
  const Handle handle;
};

using ClMemory = Owning<Memory, &Api::clReleaseMemObject>;
using ClEntry = Owning<Entry, &Api::clReleaseKernel>;

Handle handleOf(const Memory& memory) { return dynamic_cast<const ClMemory&>(memory).handle; }

// OpenCL's page-locked memory is a buffer on the host that stays mapped.
struct ClPinned : Owning<Pinned, &Api::clReleaseMemObject> {
  ClPinned(Handle buffer, size_t bytes, Handle mapper) : Owning(buffer), queue(mapper) {
    data = static_cast<std::byte*>(create(api().clEnqueueMapBuffer, queue, handle, true,
                                          CL_MAP_READ | CL_MAP_WRITE, 0, size = bytes, 0, nullptr,
                                          nullptr));
  }
  ~ClPinned() override {
    api().clEnqueueUnmapMemObject(queue, handle, data, 0, nullptr, nullptr);
    api().clFinish(queue);
  }
  const Handle queue;
};

struct ClProgram : Owning<Program, &Api::clReleaseProgram> {
  using Owning::Owning;

  std::shared_ptr<Entry> entry(const std::string& name) override {
    return std::make_shared<ClEntry>(create(api().clCreateKernel, handle, name.c_str()));
  }
};

struct ClEvent : Owning<Event, &Api::clReleaseEvent> {
  using Owning::Owning;

  bool hasPassed() override {
    int status = CL_COMPLETE;
    check(api().clGetEventInfo(handle, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof status, &status,
                               nullptr));
    return status <= CL_COMPLETE;  // a failure is negative
  }
  void wait() override { check(api().clWaitForEvents(1, &handle)); }
};

struct ClQueue : Owning<Queue, &Api::clReleaseCommandQueue> {
  using Owning::Owning;
  static constexpr size_t kOrigin[3] = {};

  void upload(const void* from, Memory& to, Rows rows) override {
    const size_t region[] = {rows.bytes, rows.count, 1};
    check(api().clEnqueueWriteBufferRect(handle, handleOf(to), false, kOrigin, kOrigin, region,
                                         rows.toStep, 0, rows.fromStep, 0, from, 0, nullptr,
                                         nullptr));
  }

  void download(const Memory& from, void* to, Rows rows) override {
    const size_t region[] = {rows.bytes, rows.count, 1};
    check(api().clEnqueueReadBufferRect(handle, handleOf(from), false, kOrigin, kOrigin, region,
                                        rows.fromStep, 0, rows.toStep, 0, to, 0, nullptr, nullptr));
  }

  void copy(const Memory& from, Memory& to, Rows rows) override {
    const size_t region[] = {rows.bytes, rows.count, 1};
    check(api().clEnqueueCopyBufferRect(handle, handleOf(from), handleOf(to), kOrigin, kOrigin,
                                        region, rows.fromStep, 0, rows.toStep, 0, 0, nullptr,
                                        nullptr));
  }

  void launch(Entry& entry, Extent groups, Extent threads,
              std::span<const Argument> arguments) override {
    const Handle kernel = dynamic_cast<ClEntry&>(entry).handle;
    for (unsigned i = 0; i < arguments.size(); i++) {
      const auto [value, memory] = arguments[i];
      const Handle buffer = memory ? handleOf(*memory) : nullptr;
      if (value.empty()) check(api().clSetKernelArg(kernel, i, sizeof buffer, &buffer));
      else check(api().clSetKernelArg(kernel, i, value.size(), value.data()));
    }
    size_t all[3], group[3];
    for (size_t axis = 0; axis < 3; axis++) {
      group[axis] = threads[axis];
      all[axis] = group[axis] * groups[axis];
    }
    check(
        api().clEnqueueNDRangeKernel(handle, kernel, 3, nullptr, all, group, 0, nullptr, nullptr));
  }

  std::shared_ptr<Event> mark() override {
    Handle event = nullptr;
    check(api().clEnqueueMarkerWithWaitList(handle, 0, nullptr, &event));
    const auto marker = std::make_shared<ClEvent>(event);
    check(api().clFlush(handle));  // without this, the moment need never come
    return marker;
  }

  void waitFor(Event& event) override {
    const Handle awaited = dynamic_cast<ClEvent&>(event).handle;
    check(api().clEnqueueBarrierWithWaitList(handle, 1, &awaited, nullptr));
  }
};

class ClDevice : public Device {
 public:
  ClDevice(Handle platform, Handle device) : platform_(platform), device_(device) {
    const Bits type = property<Bits>(CL_DEVICE_TYPE);
    const std::string extensions = text(api().clGetDeviceInfo, device, CL_DEVICE_EXTENSIONS);
    description = {
        .driver = "opencl",
        .name = text(api().clGetDeviceInfo, device, CL_DEVICE_NAME),
        .kind = type & CL_DEVICE_TYPE_GPU   ? "gpu"
                : type & CL_DEVICE_TYPE_CPU ? "cpu"
                                            : "accelerator",
        .multiprocessors = int(property<unsigned>(CL_DEVICE_MAX_COMPUTE_UNITS)),
        .totalMemory = size_t(property<uint64_t>(CL_DEVICE_GLOBAL_MEM_SIZE)),
        .largestBlock = size_t(property<uint64_t>(CL_DEVICE_MAX_MEM_ALLOC_SIZE)),
        .groupThreads = property<size_t>(CL_DEVICE_MAX_WORK_GROUP_SIZE),
        .groupMemory = size_t(property<uint64_t>(CL_DEVICE_LOCAL_MEM_SIZE)),
        .hasDoubles = extensions.find("cl_khr_fp64") != std::string::npos,
    };
    std::sscanf(text(api().clGetDeviceInfo, device, CL_DEVICE_VERSION).c_str(), "OpenCL %d.%d",
                &description.major, &description.minor);
  }

  std::shared_ptr<Memory> allocate(size_t size) override {
    const auto memory = std::make_shared<ClMemory>(buffer(0, size));
    memory->size = size;
    return memory;
  }

  std::shared_ptr<Pinned> allocatePinned(size_t size) override {
    const Handle mapped = buffer(CL_MEM_ALLOC_HOST_PTR, size);
    return std::make_shared<ClPinned>(mapped, size, mapper_);
  }

  std::shared_ptr<Program> compile(const std::string& source) override {
    const char* start = source.c_str();
    const auto program = std::make_shared<ClProgram>(
        create(api().clCreateProgramWithSource, context(), 1, &start, nullptr));
    // Some drivers print warnings to the user's terminal.
    std::string options = "-cl-std=CL1.2 -w";
    if (property<Bits>(CL_DEVICE_SINGLE_FP_CONFIG) & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) {
      options += " -cl-fp32-correctly-rounded-divide-sqrt";
    }
    if (api().clBuildProgram(program->handle, 1, &device_, options.c_str(), nullptr, nullptr)) {
      throw std::runtime_error(
          text(api().clGetProgramBuildInfo, program->handle, device_, CL_PROGRAM_BUILD_LOG));
    }
    return program;
  }

  std::shared_ptr<Queue> openQueue() override {
    return std::make_shared<ClQueue>(create(api().clCreateCommandQueue, context(), device_, 0));
  }

  size_t freeMemory() override { return description.totalMemory; }

 private:
  template <class T>
  T property(unsigned name) const {
    T value{};
    check(api().clGetDeviceInfo(device_, name, sizeof value, &value, nullptr));
    return value;
  }

  Handle buffer(Bits flags, size_t size) {
    return create(api().clCreateBuffer, context(), CL_MEM_READ_WRITE | flags, size, nullptr);
  }

  Handle context() {
    const std::lock_guard lock(opening_);
    const intptr_t settings[] = {CL_CONTEXT_PLATFORM, reinterpret_cast<intptr_t>(platform_), 0};
    if (!context_)
      context_ = create(api().clCreateContext, settings, 1, &device_, nullptr, nullptr);
    if (!mapper_) mapper_ = create(api().clCreateCommandQueue, context_, device_, 0);
    return context_;
  }

  const Handle platform_, device_;
  std::mutex opening_;
  Handle context_ = nullptr;
  Handle mapper_ = nullptr;  // the queue that maps page-locked memory
};

}  // namespace

std::vector<std::unique_ptr<Device>> openClDevices() {
  constexpr Bits kKinds = CL_DEVICE_TYPE_CPU | CL_DEVICE_TYPE_GPU | CL_DEVICE_TYPE_ACCELERATOR;
  std::vector<std::unique_ptr<Device>> devices;
  for (const Handle platform : list(api().clGetPlatformIDs)) {
    for (const Handle device : list(api().clGetDeviceIDs, platform, kKinds)) {
      devices.push_back(std::make_unique<ClDevice>(platform, device));
    }
  }
  return devices;
}

}  // namespace cv::device
