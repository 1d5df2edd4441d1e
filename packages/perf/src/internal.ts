/** The `cv-perf` command, and what the project's benchmarks share with it. Not a public API. */

export { main } from './cli/main.js';
export { positiveInteger, positiveNumber } from './cli/options.js';
export { describeMachine, machineLine } from './run/machine.js';
export { geometricMean, quantile } from './statistics/summary.js';
export { fillWithNoise } from './test/warm-up.js';
export { formatRatio, formatTable, formatTime } from './text/format.js';
export { markup } from './text/markup.js';
