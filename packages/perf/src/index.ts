export {
  type CompareOptions,
  type Comparison,
  compareRuns,
  type Verdict,
} from './compare/compare.js';
export { getDataPath } from './files/data-path.js';
export { tempfile } from './files/tempfile.js';
export { type Combination, combine, values } from './params/lists.js';
export * from './params/named.js';
export * from './params/sizes.js';
export type { Peer, PeerOptions } from './peers/peer.js';
export { PeerProcess, type PeerProcessOptions } from './peers/peer-process.js';
export type { Machine } from './run/machine.js';
export type { Failure, PeerResult, PerfResult, PerfRun } from './run/results.js';
export { type RunOptions, runPerfTests } from './run/run.js';
export type { SanityOptions } from './sanity/sanity-check.js';
export type { Statistics } from './statistics/summary.js';
export type { PerfContext } from './test/context.js';
export type { Declarations } from './test/declarations.js';
export { perfTest } from './test/perf-test.js';
export {
  WARMUP_NONE,
  WARMUP_READ,
  WARMUP_RNG,
  WARMUP_WRITE,
  type WarmupMode,
} from './test/warm-up.js';
