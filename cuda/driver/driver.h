// The interface that the CUDA and the OpenCL driver both implement. Failures are thrown.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace cv::device {

// Its message is what @cv/gpu turns into OUT_OF_MEMORY.
struct OutOfMemory : std::runtime_error {
  OutOfMemory() : std::runtime_error("out of memory") {}
};

// Whatever a driver hands out. Destroying it gives it back.
struct Resource {
  Resource() = default;
  Resource(const Resource&) = delete;
  Resource& operator=(const Resource&) = delete;
  virtual ~Resource() = default;
};

// Bytes on a device.
struct Memory : Resource {
  size_t size = 0;
};

// Page-locked bytes on the host, which a device can copy while the host goes on.
struct Pinned : Resource {
  std::byte* data = nullptr;
  size_t size = 0;
};

// One kernel of a compiled program.
struct Entry : Resource {};

struct Program : Resource {
  virtual std::shared_ptr<Entry> entry(const std::string& name) = 0;
};

// A moment in a queue. Any thread may wait for it.
struct Event : Resource {
  virtual bool hasPassed() = 0;
  virtual void wait() = 0;
};

// A copy of `count` rows, from the start of one block to the start of another.
struct Rows {
  size_t count, bytes, fromStep, toStep;
};

// The bytes of a value or, if there are none, a pointer to `memory`, which may be null.
struct Argument {
  std::span<const std::byte> value;
  const Memory* memory = nullptr;
};

using Extent = std::array<unsigned, 3>;

// Runs its work in order, and returns before it is done.
struct Queue : Resource {
  virtual void upload(const void* from, Memory& to, Rows rows) = 0;
  virtual void download(const Memory& from, void* to, Rows rows) = 0;
  virtual void copy(const Memory& from, Memory& to, Rows rows) = 0;
  virtual void launch(Entry& entry, Extent groups, Extent threads,
                      std::span<const Argument> arguments) = 0;
  // The moment at which all the work so far is done.
  virtual std::shared_ptr<Event> mark() = 0;
  // Holds later work back until a moment of another queue has passed.
  virtual void waitFor(Event& event) = 0;
};

struct Description {
  std::string driver, name, kind;
  int major = 0, minor = 0, multiprocessors = 0;
  size_t totalMemory = 0, largestBlock = 0, groupThreads = 0, groupMemory = 0;
  bool hasDoubles = false;
};

// A device opens on first use and then lasts as long as the process. All threads share it.
struct Device : Resource {
  Description description;

  virtual std::shared_ptr<Memory> allocate(size_t size) = 0;
  virtual std::shared_ptr<Pinned> allocatePinned(size_t size) = 0;
  virtual std::shared_ptr<Program> compile(const std::string& source) = 0;
  virtual std::shared_ptr<Queue> openQueue() = 0;
  // What no process is using, or all of it where the driver cannot tell.
  virtual size_t freeMemory() = 0;
};

// Each throws the reason if its driver is missing.
std::vector<std::unique_ptr<Device>> cudaDevices();
std::vector<std::unique_ptr<Device>> openClDevices();

}  // namespace cv::device
