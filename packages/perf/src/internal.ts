/** The `cv-perf` command, and what the project's benchmarks share with it. Not a public API. */
export { formatRatio, formatTable, formatTime } from './cli/format.js';
export { main } from './cli/main.js';
export { positiveInteger, positiveNumber } from './cli/options.js';
export { machineLine } from './run/machine.js';
export { geometricMean } from './statistics/summary.js';
export { fillWithNoise } from './test/warm-up.js';
