// `pnpm test:gpu` holds every device kernel against the host, and then times some beside it.
import './build/all.mjs';
import { run } from './build/run.mjs';

run('node', ['packages/cli/bin/cv.js', 'info']);
run('vitest', ['run', '--project=gpu'], { env: { CV_REQUIRE_DEVICE: '1' } });
run('node', ['packages/perf/bin/cv-perf.js', 'run', 'benchmarks/device.perf.ts']);
