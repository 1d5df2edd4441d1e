// A shared library that is opened at run time, and stays open.
#pragma once

#include <cstdlib>
#include <initializer_list>
#include <stdexcept>
#include <string>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace cv::device {

class Library {
 public:
  // Opens the file that the environment `variable` names or else the first of `names` that loads.
  Library(const char* title, const char* variable, std::initializer_list<const char*> names)
      : title_(title) {
    if (const char* const chosen = std::getenv(variable); chosen && *chosen) {
      handle_ = open(chosen);
      if (!handle_) throw std::runtime_error(title_ + " does not load from " + chosen);
    }
    for (const char* name : names) {
      if (!handle_) handle_ = open(name);
    }
    if (!handle_) throw std::runtime_error(title_ + " is not installed");
  }

  template <class Function>
  Function* find(const char* name) const {
#ifdef _WIN32
    void* const address = reinterpret_cast<void*>(GetProcAddress(HMODULE(handle_), name));
#else
    void* const address = dlsym(handle_, name);
#endif
    if (!address) throw std::runtime_error(title_ + " is too old: it lacks " + name);
    return reinterpret_cast<Function*>(address);
  }

 private:
  static void* open(const char* name) {
#ifdef _WIN32
    return LoadLibraryExA(name, nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
#else
    return dlopen(name, RTLD_NOW | RTLD_LOCAL);
#endif
  }

  std::string title_;
  void* handle_ = nullptr;
};

// In a struct that starts with a Library `library`: a pointer to one of its functions.
#define CV_IMPORT(Result, name, ...) \
  Result (*const name)(__VA_ARGS__) = library.find<Result(__VA_ARGS__)>(#name);

#define CV_CONSTANT(name, value) inline constexpr int name = value;

}  // namespace cv::device
