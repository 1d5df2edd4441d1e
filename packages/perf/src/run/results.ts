import type { Series } from '../sampling/schedule.js';
import { type Statistics, summarize } from '../statistics/summary.js';
import type { Machine } from './machine.js';

/** What identifies a case. */
export interface CaseName {
  name: string;
  /** The parameters, as they print. */
  params: string[];
  /** The test file, relative to the working folder; absent for a test declared in the caller. */
  file?: string;
}

export interface NamedPeer {
  name: string;
  /** Whether it is only a yardstick, and no rival. */
  yardstick: boolean;
  /** How many times more work the test does than this peer. */
  scale: number;
}

/** What was measured of a peer. */
export interface PeerResult extends NamedPeer, Statistics {
  /** Its median, times `scale`, over the test's: above 1, the test is the faster. */
  ratio: number;
}

export interface Measurement extends Statistics {
  /** Calls in each sample. */
  batch: number;
  /** Bytes in the declared inputs. */
  bytesIn: number;
  /** Bytes in the declared outputs. */
  bytesOut: number;
  /** At the median. The bytes are those of the declared inputs and outputs together. */
  throughput: { callsPerSecond: number; bytesPerSecond: number };
  peers: PeerResult[];
  /** The ratio of the fastest rival, if there is one. */
  ratio?: number;
}

/** A case that passed. Times are milliseconds for one call. */
export interface PerfResult extends CaseName, Measurement {}

/** A case that failed, or a file that did not load. */
export interface Failure extends CaseName {
  /** What was thrown, and where. */
  error: string;
}

/** A whole run, as `cv-perf run --json` writes it. */
export interface PerfRun {
  /** The version of this format. */
  version: 1;
  /** When the run began, in ISO 8601. */
  date: string;
  machine: Machine;
  results: PerfResult[];
  failures: Failure[];
}

/** `series` holds the test's samples, and then those of each peer. */
export function measurementOf(
  [own, ...others]: readonly Series[],
  named: readonly NamedPeer[],
  { bytesIn, bytesOut }: { bytesIn: number; bytesOut: number },
): Measurement {
  const { times, ...statistics } = summarize(own.times);
  const peers = named.map(({ name, yardstick, scale }, index) => {
    const theirs = summarize(others[index].times);
    return {
      name,
      yardstick,
      scale,
      ratio: (scale * theirs.median) / statistics.median,
      ...theirs,
    };
  });
  const rivals = peers.filter((peer) => !peer.yardstick).map((peer) => peer.ratio);
  const callsPerSecond = 1000 / statistics.median;
  return {
    ...statistics,
    batch: own.batch,
    bytesIn,
    bytesOut,
    throughput: { callsPerSecond, bytesPerSecond: callsPerSecond * (bytesIn + bytesOut) },
    ...(rivals.length > 0 && { ratio: Math.min(...rivals) }),
    peers,
    times,
  };
}
