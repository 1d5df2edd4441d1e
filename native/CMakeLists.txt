# Builds the Node addon for one CPU level or, with bindings/wasm/toolchain.cmake, every WebAssembly
# module. tools/build/ passes the CV_* settings.
cmake_minimum_required(VERSION 3.20)
project(cv LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# Multiply and add fuse only where a kernel says MulAdd, so scalar code agrees on every target.
add_compile_options(-O2 -Wall -Wextra -Werror -ffp-contract=off -fno-math-errno -fno-strict-aliasing)
add_compile_definitions(NDEBUG HWY_COMPILE_ONLY_STATIC HWY_HEADER_ONLY)
include_directories(${PROJECT_SOURCE_DIR})
include_directories(SYSTEM ${CV_HIGHWAY_INCLUDE})

# Precompiling these saves each file a few seconds.
set(common_headers <algorithm> <array> <bit> <cmath> <numeric> <optional> <span> <tuple> <vector>
                   <hwy/highway.h>)

# Every <package>/<topic>/ folder that holds C++ is a topic.
file(GLOB kernels RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS */*/*.cc)
list(FILTER kernels EXCLUDE REGEX "^bindings/")

if(CMAKE_SYSTEM_NAME STREQUAL "WASI")
  include(bindings/wasm/modules.cmake)
else()
  include(bindings/node/addon.cmake)
endif()
