// `pnpm test:sanitized [FILES]` runs the kernels' tests under AddressSanitizer and UBSan. It needs GCC
// on Linux.
import { join } from 'node:path';
import { buildNative, hostLevels } from './build/native.mjs';
import { root, run } from './build/run.mjs';
import { kernelTests } from './testing/kernel-tests.mjs';

// The sanitizer does not see the masked loads and stores of AVX-512.
const level = hostLevels().find((name) => name !== 'x86-64-v4' && name !== 'x86-64-icelake');
const folder = join(root, 'build/sanitized-binaries');
buildNative([level], { folder, sanitize: true });

const library = (name) =>
  run(process.env.CXX ?? 'c++', [`-print-file-name=${name}`], { quiet: true }).trim();
const env = {
  CV_NATIVE_BINARIES: folder,
  CV_CPU_LEVEL: level,
  LD_PRELOAD: `${library('libasan.so')} ${library('libstdc++.so')}`,
  // Node frees nothing at exit, and a test may ask for more memory than there is.
  ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1:alloc_dealloc_mismatch=0',
  UBSAN_OPTIONS: 'print_stacktrace=1',
};
run('vitest', ['run', '--project=native', '--reporter=dot', ...kernelTests()], { env });
