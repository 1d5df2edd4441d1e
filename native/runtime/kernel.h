// Makes a C++ function callable from TypeScript. Its marshalling follows from its signature.
#pragma once

#include <tuple>

#include "runtime/call.h"

// Registers `function` under its own name. An Input that overlaps an output is copied first.
#define CV_KERNEL(function) \
  const ::cv::Kernel function##Kernel(#function, ::cv::Marshal<function, false>{})

// The same for a kernel that reads each pixel before it writes that pixel, and reads no other:
// it runs in place, without the copy, when an Input and an output are the same view.
#define CV_POINTWISE_KERNEL(function) \
  const ::cv::Kernel function##Kernel(#function, ::cv::Marshal<function, true>{})

namespace cv {

// The types that may cross, each with the word that stands for it in a TypeScript declaration.
template <class T>
constexpr const char* kKind = T::this_type_cannot_be_passed_to_or_from_a_kernel;
template <> inline constexpr const char* kKind<Input> = "in";
template <> inline constexpr const char* kKind<Output> = "out";
template <> inline constexpr const char* kKind<InOut> = "inout";
template <> inline constexpr const char* kKind<int> = "int";
template <> inline constexpr const char* kKind<f64> = "double";
template <> inline constexpr const char* kKind<bool> = "bool";
template <> inline constexpr const char* kKind<Numbers> = "numbers";
template <> inline constexpr const char* kKind<void> = "void";
template <> inline constexpr const char* kKind<std::vector<i32>> = "int[]";
template <> inline constexpr const char* kKind<std::vector<f32>> = "float[]";
template <> inline constexpr const char* kKind<std::vector<f64>> = "double[]";

template <auto function, bool kPointwise>
struct Marshal;

template <class Result, class... Parameters, Result (*function)(Parameters...), bool kPointwise>
struct Marshal<function, kPointwise> {
  static constexpr const char* kKinds[] = {kKind<Result>, kKind<Parameters>...};

  static void invoke(Call& call) {
    std::tuple<Parameters...> arguments{read<Parameters>(call)...};  // braces fix the order
    std::apply([&](auto&... all) { (protect(call, all, all...), ...); }, arguments);
    if constexpr (std::is_void_v<Result>) {
      std::apply(function, arguments);
    } else if constexpr (std::is_arithmetic_v<Result>) {
      call.result = std::apply(function, arguments);
    } else {
      const Result list = std::apply(function, arguments);
      call.list = Scratch<u8>(list.size() * sizeof(list[0]));
      if (!list.empty()) std::memcpy(call.list.data(), list.data(), call.list.size());
    }
  }

 private:
  template <class T>
  static T read(Call& call) {
    if constexpr (std::is_same_v<T, Input>) return call.matrix().asInput();
    else if constexpr (std::is_base_of_v<Output, T>) return T{call.matrix()};
    else if constexpr (std::is_same_v<T, Numbers>) return call.numbers();
    else if constexpr (std::is_same_v<T, int>) return call.integer();
    else if constexpr (std::is_same_v<T, bool>) return call.number() != 0;
    else return call.number();
  }

  template <class T>
  static void protect(Call& call, T& argument, Parameters&... all) {
    if constexpr (std::is_same_v<T, Input>) {
      const auto against = [&]<class Other>(const Other& other) {
        if constexpr (std::is_base_of_v<Output, Other>) call.separate(argument, other, kPointwise);
      };
      (against(all), ...);
    }
  }
};

// A registered kernel. Those of one binary form a list, which starts at `first`.
struct Kernel {
  static inline const Kernel* first = nullptr;

  template <class Marshaller>
  Kernel(const char* kernelName, Marshaller)
      : name(kernelName), kinds(Marshaller::kKinds), invoke(Marshaller::invoke), next(first) {
    first = this;
  }

  static const Kernel& at(u32 index) {
    const Kernel* kernel = first;
    for (; kernel && index > 0; index--) kernel = kernel->next;
    require(kernel, "no such kernel");
    return *kernel;
  }

  const char* name;
  std::span<const char* const> kinds;  // of the result, then of each parameter
  void (*invoke)(Call&);
  const Kernel* next;
};

// One line for each kernel, in the order of the list: its name and its kinds, parted by spaces.
inline std::vector<char> describeKernels() {
  std::vector<char> text;
  const auto append = [&](const char* word) {
    text.insert(text.end(), word, word + std::strlen(word));
    text.push_back(' ');
  };
  for (const Kernel* kernel = Kernel::first; kernel; kernel = kernel->next) {
    append(kernel->name);
    for (const char* kind : kernel->kinds) append(kind);
    text.back() = '\n';
  }
  return text;
}

}  // namespace cv
