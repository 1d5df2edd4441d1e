# One module for each topic. All of them share one memory:
#
#   the stack | each topic's static data, in its own slot | a call's arguments | its heap
#
# CV_TOPICS lists the topics in the order of their slots.

add_compile_options(-msimd128 -mbulk-memory -mnontrapping-fptoint -fno-exceptions -fno-rtti
                    -fno-threadsafe-statics -fno-c++-static-destructors)
if(CMAKE_CXX_COMPILER_LAUNCHER)
  # Clang's precompiled headers hold absolute paths, which defeat a cache shared by checkouts.
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()
add_library(binding OBJECT runtime/call.cc bindings/wasm/heap.cc bindings/wasm/module.cc)
target_precompile_headers(binding PRIVATE ${common_headers})

set(slot_start ${CV_STACK_BYTES})
foreach(topic IN LISTS CV_TOPICS)
  string(REPLACE "/" "-" target ${topic})
  set(sources ${kernels})
  list(FILTER sources INCLUDE REGEX "^${topic}/")
  math(EXPR slot_end "${slot_start} + ${CV_SLOT_BYTES}")
  add_executable(${target} ${sources} $<TARGET_OBJECTS:binding>)
  target_precompile_headers(${target} REUSE_FROM binding)
  set_target_properties(${target} PROPERTIES SUFFIX .wasm)
  # --initial-memory makes the link fail if the static data outgrow their slot.
  target_link_options(${target} PRIVATE -nostartfiles
    "LINKER:--no-entry,--import-memory,--strip-all,--compress-relocations,--stack-first"
    "LINKER:-z,stack-size=${CV_STACK_BYTES},--global-base=${slot_start},--initial-memory=${slot_end}")
  set(slot_start ${slot_end})
endforeach()
