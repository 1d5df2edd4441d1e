// A tiny addon, built for the baseline of its architecture, that exports the CPU levels which this
// machine can run, best first. The bits are those of Intel's manual, volume 2A, under CPUID.
#include <node_api.h>

#include <cstdint>
#include <vector>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace {

#if defined(__x86_64__)

struct Leaf {
  uint32_t eax = 0, ebx = 0, ecx = 0, edx = 0;
  explicit Leaf(uint32_t number) { __get_cpuid_count(number, 0, &eax, &ebx, &ecx, &edx); }
};

template <int... Bits>
bool has(uint32_t word) {
  return ((word >> Bits & 1) && ...);
}

// The registers that the operating system saves on a context switch.
uint32_t savedState() {
  uint32_t low, high;
  __asm__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

std::vector<const char*> supportedLevels() {
  const Leaf basic(1), extended(7), amd(0x80000001);
  std::vector<const char*> levels;
  // SSE3, PCLMUL, SSSE3, CMPXCHG16B, SSE4.1, SSE4.2, POPCNT, AES; LAHF
  if (!has<0, 1, 9, 13, 19, 20, 23, 25>(basic.ecx) || !has<0>(amd.ecx)) return levels;
  levels.insert(levels.begin(), "x86-64-v2");
  // FMA, MOVBE, OSXSAVE, AVX, F16C; BMI1, AVX2, BMI2; LZCNT; XMM and YMM state
  if (!has<12, 22, 27, 28, 29>(basic.ecx) || !has<3, 5, 8>(extended.ebx) || !has<5>(amd.ecx) ||
      !has<1, 2>(savedState())) {
    return levels;
  }
  levels.insert(levels.begin(), "x86-64-v3");
  // AVX-512 F, DQ, CD, BW, VL; mask and ZMM state
  if (!has<16, 17, 28, 30, 31>(extended.ebx) || !has<5, 6, 7>(savedState())) return levels;
  levels.insert(levels.begin(), "x86-64-v4");
  // VBMI, VBMI2, GFNI, VAES, VPCLMULQDQ, VNNI, BITALG, VPOPCNTDQ
  if (!has<1, 6, 8, 9, 10, 11, 12, 14>(extended.ecx)) return levels;
  levels.insert(levels.begin(), "x86-64-icelake");
  return levels;
}

#else

std::vector<const char*> supportedLevels() { return {"neon"}; }

#endif

}  // namespace

NAPI_MODULE_INIT() {
  napi_value levels;
  napi_create_array(env, &levels);
  uint32_t index = 0;
  for (const char* level : supportedLevels()) {
    napi_value name;
    napi_create_string_utf8(env, level, NAPI_AUTO_LENGTH, &name);
    napi_set_element(env, levels, index++, name);
  }
  napi_set_named_property(env, exports, "levels", levels);
  return exports;
}
