// Compiles CUDA source at run time.
#pragma once

#include <string>
#include <vector>

namespace cv::device::cuda {

// The compute capabilities that the compiler knows, such as 75, in rising order.
std::vector<int> knownArchitectures();

// What cuModuleLoadData takes: machine code if the compiler knows `architecture`, and otherwise PTX
// for the nearest one below it, which the driver finishes.
std::string compileFor(int architecture, const std::string& source);

}  // namespace cv::device::cuda
