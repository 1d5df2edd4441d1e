// What every WebAssembly module exports to packages/core/src/backends/wasm-instance.ts.
// A module imports the memory and `fail`, and nothing from WASI.
#include "bindings/wasm/heap.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

// Throws in JavaScript, which unwinds the module. The instance is not used again.
extern "C" [[noreturn]] __attribute__((import_module("env"), import_name("fail"))) void
failInJavaScript(const char* reason, size_t length);

extern "C" void __wasm_call_ctors();

namespace cv {

void fail(const char* reason) { failInJavaScript(reason, std::strlen(reason)); }

int threadCount() { return 1; }

void runTasks(int count, void (*task)(const void*, int), const void* context) {
  for (int i = 0; i < count; i++) task(context, i);
}

// Where a list lies in memory. It stays there until the next call.
struct Bytes {
  const void* data;
  size_t size;
};
static Bytes returned;

// Registers the kernels, and returns the address of the Bytes that describe them.
// From then on the same address holds each list that a kernel returns.
__attribute__((export_name("start"))) Bytes* start(uintptr_t heap) {
  resetHeap(heap);
  __wasm_call_ctors();
  const auto* text = new std::vector<char>(describeKernels());
  returned = {text->data(), text->size()};
  return &returned;
}

__attribute__((export_name("bind"))) const Kernel* bind(u32 index) { return &Kernel::at(index); }

// The one region runs from `base` to `heap`.
__attribute__((export_name("invoke"))) f64 invoke(const Kernel* kernel, const f64* frame,
                                                  size_t frameLength, u8* base, u8* heap) {
  resetHeap(reinterpret_cast<uintptr_t>(heap));
  const Region staged(base, heap);
  Call call({frame, frameLength}, {&staged, 1});
  kernel->invoke(call);
  returned = {call.list.data(), call.list.size()};
  return call.result.value_or(0);
}

}  // namespace cv

// The standard library's own ways to give up would print, and so pull in WASI.
extern "C" void abort() { cv::fail("aborted"); }
void std::__libcpp_verbose_abort(const char*, ...) { cv::fail("out of memory"); }
