// device.node: the drivers as JavaScript sees them. packages/native/src/device-addon.ts describes
// it.
#include <napi.h>

#include <map>

#include "driver/driver.h"
#include "driver/nvrtc.h"

namespace cv::device {
namespace {

using Call = const Napi::CallbackInfo&;

// A queue, and what its unfinished work needs.
struct Lane : Resource {
  std::shared_ptr<Queue> queue;
  std::shared_ptr<Event> tail;  // empty if work was added after it
  std::vector<std::shared_ptr<Pinned>> borrowed;

  ~Lane() override {
    try {
      finish();
    } catch (const std::exception&) {  // nobody is left to tell
    }
  }

  Queue& extend() {
    tail.reset();
    return *queue;
  }
  const std::shared_ptr<Event>& end() { return tail ? tail : tail = queue->mark(); }
  void finish() {
    end()->wait();
    borrowed.clear();
  }
};

// What a JavaScript handle points at.
struct Held {
  std::shared_ptr<Resource> resource;
  Napi::ObjectReference tenant;
};

// The page-locked buffers of one JavaScript thread, by their start.
using PinnedBuffers = std::map<const std::byte*, std::shared_ptr<Pinned>>;
using PinnedOwner = std::shared_ptr<PinnedBuffers>;

void require(bool condition, const char* message) {
  if (!condition) throw std::runtime_error(message);
}

Napi::Value hold(Napi::Env env, std::shared_ptr<Resource> resource) {
  return Napi::External<Held>::New(env, new Held{std::move(resource), {}},
                                   [](Napi::Env, Held* held) { delete held; });
}

Held& heldBy(Napi::Value handle) { return *handle.As<Napi::External<Held>>().Data(); }

template <class T>
T& as(Napi::Value handle) {
  T* const resource = dynamic_cast<T*>(heldBy(handle).resource.get());
  require(resource, "a handle is of the wrong kind, or has been freed");
  return *resource;
}

size_t sizeOf(Napi::Value value) { return value.As<Napi::Number>().Int64Value(); }

std::span<std::byte> bytesOf(Napi::Value value) {
  const auto array = value.As<Napi::TypedArray>();
  return {static_cast<std::byte*>(array.ArrayBuffer().Data()) + array.ByteOffset(),
          array.ByteLength()};
}

Napi::Value devices(Call call) {
  // Never destroyed: at exit, a driver may be gone before this library is.
  using List = std::vector<std::unique_ptr<Device>>;
  const auto found = [&]() -> const List& {
    if (call[0].ToString().Utf8Value() == "cuda") {
      static const List* const cuda = new List(cudaDevices());
      return *cuda;
    }
    static const List* const openCl = new List(openClDevices());
    return *openCl;
  };
  const Napi::Env env = call.Env();
  auto list = Napi::Array::New(env);
  for (const auto& device : found()) {
    const Description& about = device->description;
    auto item = Napi::Object::New(env);
    item["handle"] = hold(env, std::shared_ptr<Device>(device.get(), [](Device*) {}));
    item["driver"] = about.driver;
    item["name"] = about.name;
    item["kind"] = about.kind;
    item["major"] = about.major;
    item["minor"] = about.minor;
    item["multiprocessors"] = about.multiprocessors;
    item["totalMemory"] = double(about.totalMemory);
    item["largestBlock"] = double(about.largestBlock);
    item["groupThreads"] = double(about.groupThreads);
    item["groupMemory"] = double(about.groupMemory);
    item["hasDoubles"] = about.hasDoubles;
    list[list.Length()] = item;
  }
  return list;
}

Napi::Value cudaArchitectures(Call call) {
  auto list = Napi::Array::New(call.Env());
  for (const int architecture : cuda::knownArchitectures()) list[list.Length()] = architecture;
  return list;
}

Napi::Value allocatePinned(Call call) {
  const std::shared_ptr<Pinned> pinned = as<Device>(call[0]).allocatePinned(sizeOf(call[1]));
  const PinnedOwner buffers = *call.Env().GetInstanceData<PinnedOwner>();
  buffers->emplace(pinned->data, pinned);
  return Napi::ArrayBuffer::New(
      call.Env(), pinned->data, pinned->size,
      [buffers](Napi::Env, void* data) { buffers->erase(static_cast<std::byte*>(data)); });
}

// Reads the last four arguments of a copy between blocks of these sizes.
Rows rowsOf(Call call, size_t fromSize, size_t toSize) {
  const Rows rows{sizeOf(call[3]), sizeOf(call[4]), sizeOf(call[5]), sizeOf(call[6])};
  const auto fits = [&](size_t step, size_t size) {
    return rows.bytes <= step && rows.bytes <= size && rows.count - 1 <= (size - rows.bytes) / step;
  };
  require(rows.bytes > 0 && fits(rows.fromStep, fromSize) && fits(rows.toStep, toSize),
          "a copy does not fit its memory");
  return rows;
}

// Only page-locked memory stays where it is after the call returns, so any other copy is awaited.
void secure(Napi::Env env, Lane& lane, std::span<std::byte> host) {
  const PinnedBuffers& buffers = **env.GetInstanceData<PinnedOwner>();
  auto next = buffers.upper_bound(host.data());
  if (next != buffers.begin()) {
    const std::shared_ptr<Pinned>& pinned = (--next)->second;
    if (host.data() < pinned->data + pinned->size) return lane.borrowed.push_back(pinned);
  }
  lane.finish();
}

void upload(Call call) {
  Lane& lane = as<Lane>(call[0]);
  const std::span<std::byte> from = bytesOf(call[1]);
  Memory& to = as<Memory>(call[2]);
  lane.extend().upload(from.data(), to, rowsOf(call, from.size(), to.size));
  secure(call.Env(), lane, from);
}

void download(Call call) {
  Lane& lane = as<Lane>(call[0]);
  const Memory& from = as<Memory>(call[1]);
  const std::span<std::byte> to = bytesOf(call[2]);
  lane.extend().download(from, to.data(), rowsOf(call, from.size, to.size()));
  secure(call.Env(), lane, to);
}

void copy(Call call) {
  const Memory& from = as<Memory>(call[1]);
  Memory& to = as<Memory>(call[2]);
  as<Lane>(call[0]).extend().copy(from, to, rowsOf(call, from.size, to.size));
}

void launch(Call call) {
  const auto extentAt = [&](size_t first) -> Extent {
    return {unsigned(sizeOf(call[first])), unsigned(sizeOf(call[first + 1])),
            unsigned(sizeOf(call[first + 2]))};
  };
  std::vector<Argument> arguments;
  for (size_t i = 8; i < call.Length(); i++) {
    if (call[i].IsTypedArray()) arguments.push_back({bytesOf(call[i]), nullptr});
    else arguments.push_back({{}, call[i].IsNull() ? nullptr : &as<Memory>(call[i])});
  }
  as<Lane>(call[0]).extend().launch(as<Entry>(call[1]), extentAt(2), extentAt(5), arguments);
}

// Waits for an event on one of Node's threads. A failure is left for `finish` to report.
class Waiter : public Napi::AsyncWorker {
 public:
  Waiter(Napi::Env env, std::shared_ptr<Event> event)
      : AsyncWorker(env, "cv.device"), passed(env), event_(std::move(event)) {}

  const Napi::Promise::Deferred passed;

 private:
  void Execute() override { event_->wait(); }
  void OnOK() override { passed.Resolve(Env().Undefined()); }
  void OnError(const Napi::Error&) override { OnOK(); }

  const std::shared_ptr<Event> event_;
};

Napi::Value whenDone(Call call) {
  auto* const waiter = new Waiter(call.Env(), as<Lane>(call[0]).end());
  waiter->Queue();
  return waiter->passed.Promise();
}

Napi::Value openQueue(Call call) {
  const std::shared_ptr<Queue> queue = as<Device>(call[0]).openQueue();
  const auto lane = std::make_shared<Lane>();
  lane->queue = queue;
  return hold(call.Env(), lane);
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new PinnedOwner(std::make_shared<PinnedBuffers>()));
  const auto offer = [&](const char* name, auto function) {
    exports[name] = Napi::Function::New(env, function, name);
  };
  offer("devices", devices);
  offer("cudaArchitectures", cudaArchitectures);
  offer("compileForCuda", [](Call call) -> Napi::Value {
    const std::string image = cuda::compileFor(sizeOf(call[0]), call[1].As<Napi::String>());
    return Napi::Buffer<char>::Copy(call.Env(), image.data(), image.size());
  });
  offer("freeMemory", [](Call call) -> Napi::Value {
    return Napi::Number::New(call.Env(), double(as<Device>(call[0]).freeMemory()));
  });

  offer("allocate",
        [](Call call) { return hold(call.Env(), as<Device>(call[0]).allocate(sizeOf(call[1]))); });
  offer("allocatePinned", allocatePinned);
  offer("free", [](Call call) { heldBy(call[0]).resource.reset(); });
  offer("setTenant",
        [](Call call) { heldBy(call[0]).tenant = Napi::Weak(call[1].As<Napi::Object>()); });
  offer("hasTenant", [](Call call) -> Napi::Value {
    return Napi::Boolean::New(call.Env(), !heldBy(call[0]).tenant.Value().IsEmpty());
  });

  offer("compile", [](Call call) {
    return hold(call.Env(), as<Device>(call[0]).compile(call[1].As<Napi::String>()));
  });
  offer("entry", [](Call call) {
    return hold(call.Env(), as<Program>(call[0]).entry(call[1].As<Napi::String>()));
  });

  offer("openQueue", openQueue);
  offer("upload", upload);
  offer("download", download);
  offer("copy", copy);
  offer("launch", launch);
  offer("waitFor", [](Call call) { as<Lane>(call[0]).extend().waitFor(*as<Lane>(call[1]).end()); });
  offer("isDone", [](Call call) -> Napi::Value {
    return Napi::Boolean::New(call.Env(), as<Lane>(call[0]).end()->hasPassed());
  });
  offer("whenDone", whenDone);
  offer("finish", [](Call call) { as<Lane>(call[0]).finish(); });
  return exports;
}

}  // namespace
}  // namespace cv::device

using cv::device::initialise;
NODE_API_MODULE(device, initialise)
