// The CPU levels of each architecture, lowest first, and the compiler flags that select them.
// native/bindings/node/cpu.cc tests for the same features at run time.
const CRYPTO = ['-maes', '-mpclmul']; // Highway's SSE4 target and those above it ask for these
const ICELAKE = [
  'avx512vbmi',
  'avx512vbmi2',
  'avx512vnni',
  'avx512bitalg',
  'avx512vpopcntdq',
  'gfni',
  'vaes',
  'vpclmulqdq',
];

export const LEVELS = {
  x64: {
    'x86-64-v2': ['-march=x86-64-v2', ...CRYPTO],
    'x86-64-v3': ['-march=x86-64-v3', '-mtune=skylake', ...CRYPTO],
    'x86-64-v4': ['-march=x86-64-v4', '-mtune=skylake-avx512', ...CRYPTO],
    'x86-64-icelake': [
      '-march=x86-64-v4',
      '-mtune=icelake-server',
      ...CRYPTO,
      ...ICELAKE.map((name) => `-m${name}`),
    ],
  },
  arm64: {
    neon: ['-march=armv8-a'],
  },
};
