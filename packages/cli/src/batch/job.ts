/** What a batch asks of its workers, and what they answer. It is all JSON, to pass through a queue. */
import { inspect } from 'node:util';

export type BuiltInName = 'align' | 'features' | 'undistort' | 'detect';

/** What is done to every input. */
export interface Task {
  readonly command: BuiltInName | 'script';
  /** The command's options. Those that name a file hold its absolute path. */
  readonly options: Readonly<Record<string, string | number>>;
  /** For each option that names a file, the SHA-256 that it had when the batch began. */
  readonly digests: Readonly<Record<string, string>>;
}

/** One input's share of a batch. Paths are absolute. */
export interface Job {
  readonly task: Task;
  readonly input: string;
  /** The run's scratch folder, which lies in the output folder. */
  readonly scratch: string;
  /** The seconds that it may take. */
  readonly timeout: number;
  /** Whether to replace results that are up to date. */
  readonly force: boolean;
}

/** `result` is what the command found, in brief, or what the script returned. */
export type Outcome = { readonly result?: unknown } | { readonly error: string };

/** Somewhere to run jobs: threads of this process, or the workers of a queue. */
export interface Runner {
  /** How many jobs it should be given at a time. */
  readonly capacity: number;
  /** Rejects only if the whole batch cannot go on. */
  run(job: Job): Promise<Outcome>;
  close(): Promise<void>;
}

/** The longest timeout, in seconds, that a timer can count. */
export const MAX_TIMEOUT = 2_000_000;

/** A script may throw anything. */
export const failedWith = (cause: unknown): { error: string } => ({
  error: cause instanceof Error ? cause.message || cause.name : inspect(cause),
});
