#include <algorithm>
#include <iterator>
#include <memory>

#include "driver/cuda_api.h"
#include "driver/nvrtc.h"

namespace cv::device::cuda {
namespace {

const CompilerApi& api() {
  static const CompilerApi* const loaded = new CompilerApi;
  return *loaded;
}

void check(int status) {
  if (status != NVRTC_SUCCESS) throw std::runtime_error(api().nvrtcGetErrorString(status));
}

std::string fetch(Handle program, int (*getSize)(Handle, size_t*), int (*get)(Handle, char*)) {
  size_t size = 0;
  check(getSize(program, &size));
  std::string bytes(size, '\0');
  check(get(program, bytes.data()));
  return bytes;
}

}  // namespace

std::vector<int> knownArchitectures() {
  int count = 0;
  check(api().nvrtcGetNumSupportedArchs(&count));
  std::vector<int> architectures(count);
  check(api().nvrtcGetSupportedArchs(architectures.data()));
  return architectures;
}

std::string compileFor(int architecture, const std::string& source) {
  const std::vector<int> known = knownArchitectures();
  const auto above = std::ranges::upper_bound(known, architecture);
  if (above == known.begin()) throw std::runtime_error("this NVRTC is too new for the device");
  const int nearest = *std::prev(above);
  const bool isExact = nearest == architecture;
  const std::string target =
      std::string("--gpu-architecture=") + (isExact ? "sm_" : "compute_") + std::to_string(nearest);
  // As on the host, multiply and add fuse only where a kernel says so.
  const char* const options[] = {target.c_str(), "--fmad=false", "--std=c++17"};

  Handle program = nullptr;
  check(api().nvrtcCreateProgram(&program, source.c_str(), "kernel.cu", 0, nullptr, nullptr));
  const std::unique_ptr<Handle, int (*)(Handle*)> owner(&program, api().nvrtcDestroyProgram);
  if (api().nvrtcCompileProgram(program, std::size(options), options) != NVRTC_SUCCESS) {
    throw std::runtime_error(
        fetch(program, api().nvrtcGetProgramLogSize, api().nvrtcGetProgramLog));
  }
  return isExact ? fetch(program, api().nvrtcGetCUBINSize, api().nvrtcGetCUBIN)
                 : fetch(program, api().nvrtcGetPTXSize, api().nvrtcGetPTX);
}

}  // namespace cv::device::cuda
