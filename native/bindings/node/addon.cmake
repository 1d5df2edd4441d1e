# <level>.node holds every kernel; cpu.node tells the loader which level to take; device.node opens
# the drivers of GPUs.

function(add_addon target name)
  add_library(${target} MODULE ${ARGN})
  target_include_directories(${target} SYSTEM PRIVATE ${CV_NODE_INCLUDE})
  target_compile_definitions(${target} PRIVATE NAPI_VERSION=8 NODE_ADDON_API_CPP_EXCEPTIONS
    NODE_ADDON_API_CPP_EXCEPTIONS_ALL NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name} SUFFIX .node)
  if(APPLE)
    target_link_options(${target} PRIVATE -undefined dynamic_lookup)
  elseif(WIN32)
    target_link_libraries(${target} PRIVATE ${PROJECT_BINARY_DIR}/node.lib)
  else()
    # The pool's threads outlive the worker that loaded the addon, so its code must stay mapped.
    target_link_options(${target} PRIVATE -Wl,-z,nodelete -Wl,--gc-sections)
  endif()
endfunction()

if(WIN32)
  execute_process(COMMAND_ERROR_IS_FATAL ANY
    COMMAND llvm-dlltool -m i386:x86-64 -d ${CV_NODE_DEF} -l ${PROJECT_BINARY_DIR}/node.lib)
endif()

find_package(Threads REQUIRED)
add_addon(cpu cpu bindings/node/cpu.cc)

set(drivers ${PROJECT_SOURCE_DIR}/../cuda/driver)
add_addon(device device ${drivers}/addon.cc ${drivers}/cuda.cc ${drivers}/nvrtc.cc
  ${drivers}/opencl.cc)
target_include_directories(device PRIVATE ${drivers}/..)
target_link_libraries(device PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(device PROPERTIES EXCLUDE_FROM_ALL ON)

file(GLOB binding CONFIGURE_DEPENDS runtime/*.cc bindings/node/*.cc)
list(FILTER binding EXCLUDE REGEX "/cpu.cc$")
add_addon(addon ${CV_LEVEL} ${binding} ${kernels})
target_compile_options(addon PRIVATE ${CV_LEVEL_FLAGS} -ffunction-sections)
target_precompile_headers(addon PRIVATE ${common_headers})
target_link_libraries(addon PRIVATE Threads::Threads)
set_source_files_properties(bindings/node/addon.cc PROPERTIES COMPILE_DEFINITIONS
  "CV_LEVEL=\"${CV_LEVEL}\";CV_KERNEL_INTERFACE=${CV_KERNEL_INTERFACE}")

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 takes the deliberately undefined lanes of its own AVX-512 intrinsics for mistakes
  # (its bug 105593). Clang checks the same sources for these in the WebAssembly build.
  target_compile_options(addon PRIVATE -Wno-maybe-uninitialized -Wno-uninitialized -Wno-psabi)
  target_compile_options(addon PRIVATE -fvect-cost-model=cheap)
endif()

if(CV_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  # Tracking the scope of every inlined vector variable would make the build three times as long.
  target_compile_options(addon PRIVATE ${sanitizers} -fno-sanitize-address-use-after-scope -O1 -g1
    -Wno-error)
  target_link_options(addon PRIVATE ${sanitizers})
endif()
