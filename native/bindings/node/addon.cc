// The Node addon. Its JavaScript face is the `Addon` interface of @cv/native.
#include <napi.h>

#include <array>
#include <mutex>
#include <stdexcept>

#include "bindings/node/arguments.h"
#include "bindings/node/pages.h"
#include "bindings/node/queue.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {

void fail(const char* reason) { throw std::runtime_error(reason); }

namespace {

constexpr size_t kMaxRegions = 24;

// `kernel(frame, ...buffers)`. The frame is region 0, so small matrices can travel inside it.
// This is the hot path of every call, hence the C interface.
napi_value callKernel(napi_env env, napi_callback_info info) {
  std::array<napi_value, kMaxRegions> values;
  size_t count = values.size();
  void* kernel = nullptr;
  napi_get_cb_info(env, info, &count, values.data(), nullptr, &kernel);
  try {
    require(count >= 1 && count <= kMaxRegions, "a call takes a frame and its buffers");
    std::array<Region, kMaxRegions> regions;
    for (size_t i = 0; i < count; i++) regions[i] = regionOf(env, values[i]);
    Call call(frameIn(regions[0]), std::span(regions).first(count));
    static_cast<const Kernel*>(kernel)->invoke(call);
    if (!call.list.data())
      return call.result ? napi_value{Napi::Number::New(env, *call.result)} : nullptr;
    auto list = Napi::ArrayBuffer::New(env, call.list.size());
    std::copy(call.list.begin(), call.list.end(), static_cast<u8*>(list.Data()));
    return list;
  } catch (const std::exception& error) {
    napi_throw_error(env, nullptr, reasonOf(error));
  }
  return nullptr;
}

Napi::Value bind(const Napi::CallbackInfo& info) {
  const Kernel* const kernel = &Kernel::at(info[0].As<Napi::Number>());
  napi_value function = nullptr;
  napi_create_function(info.Env(), kernel->name, NAPI_AUTO_LENGTH, callKernel,
                       const_cast<Kernel*>(kernel), &function);
  return {info.Env(), function};
}

void setThreads(const Napi::CallbackInfo& info) { setThreadCount(info[0].As<Napi::Number>()); }

Napi::Value getThreads(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), threadCount());
}

// The pool belongs to the process, so a worker that starts later must not undo `setThreads`.
void setDefaultThreads(const Napi::CallbackInfo& info) {
  static std::once_flag once;
  std::call_once(once, setThreadCount, info[0].As<Napi::Number>().Int32Value());
}

void adviseLarge(const Napi::CallbackInfo& info) { preferHugePages(regionOf(info.Env(), info[0])); }

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  keepFreedPages();
  const std::vector<char> kernels = describeKernels();
  exports["kernelInterface"] = Napi::Number::New(env, CV_KERNEL_INTERFACE);
  exports["level"] = Napi::String::New(env, CV_LEVEL);
  exports["kernels"] = Napi::String::New(env, kernels.data(), kernels.size());
  exports["bind"] = Napi::Function::New<bind>(env);
  exports["setThreads"] = Napi::Function::New<setThreads>(env);
  exports["getThreads"] = Napi::Function::New<getThreads>(env);
  exports["setDefaultThreads"] = Napi::Function::New<setDefaultThreads>(env);
  exports["adviseLarge"] = Napi::Function::New<adviseLarge>(env);
  exports["Queue"] = defineQueue(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(cv, initialise)

}  // namespace cv
