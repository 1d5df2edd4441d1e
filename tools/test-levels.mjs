// `pnpm test:levels [FILES]` runs the kernels' tests on each lower CPU level that this machine has.
import { buildNative, hostLevels } from './build/native.mjs';
import { run } from './build/run.mjs';
import { kernelTests } from './testing/kernel-tests.mjs';

for (const level of hostLevels().slice(1)) {
  buildNative([level]);
  console.error(`Testing ${level}`);
  run('vitest', ['run', '--project=native', '--reporter=dot', ...kernelTests()], {
    env: { CV_CPU_LEVEL: level },
  });
}
