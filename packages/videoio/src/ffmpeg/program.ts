/** One run of `ffmpeg` or `ffprobe`. No shell is involved. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { resolve } from 'node:path';
import { CvError } from '@cv/core';

const LONGEST_LOG = 4096;

/** A path in the one spelling that FFmpeg can take for neither an option nor another protocol. */
export const fileArgument = (path: string): string => `file:${resolve(path)}`;

const running = new Set<ChildProcessWithoutNullStreams>();

function killAll(): void {
  for (const child of running) child.kill('SIGKILL');
}

export interface Outcome {
  readonly succeeded: boolean;
  /** The first error that the program reported, if any. */
  readonly complaint: string | undefined;
  /** The start of all that it reported. */
  readonly log: string;
}

export class Program {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #outcome: Promise<Outcome>;
  #waits = 0;

  constructor(fn: string, name: 'ffmpeg' | 'ffprobe', args: readonly string[]) {
    const variable = `CV_${name.toUpperCase()}`;
    const command = process.env[variable] || name;
    const child = spawn(command, ['-v', 'error', ...args], { windowsHide: true });
    this.#child = child;
    if (running.size === 0) process.on('exit', killAll);
    running.add(child);

    let log = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      if (log.length < LONGEST_LOG) log += text;
    });
    // A pipe breaks when the program fails, and its outcome says why.
    child.stdin.on('error', () => {});
    this.#outcome = new Promise<Outcome>((settle, reject) => {
      child.on('error', (cause) => {
        const advice = `install FFmpeg, which has ffmpeg and ffprobe, or set ${variable} to its path`;
        reject(new CvError('UNSUPPORTED', `${fn}: cannot run ${command}; ${advice}`, { cause }));
      });
      child.on('close', (status, signal) => {
        const ending = status === 0 ? undefined : `${name} ended with ${signal ?? status}`;
        settle({ succeeded: status === 0, complaint: firstError(log, args) ?? ending, log });
      });
    }).finally(() => {
      running.delete(child);
      if (running.size === 0) process.off('exit', killAll);
    });
    this.#outcome.catch(() => {});
    this.#hold(false);
  }

  /** What the program writes. It waits while nobody asks for more. */
  output(): AsyncIterableIterator<Buffer> {
    return this.#child.stdout[Symbol.asyncIterator]();
  }

  /** Resolves once the program has taken `bytes`, to false if it cannot. */
  write(bytes: ArrayBufferView): Promise<boolean> {
    const chunk = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    return this.during(
      new Promise((done) => this.#child.stdin.write(chunk, (error) => done(!error))),
    );
  }

  /** Closes the program's input, and waits for it to end. It rejects if it never started. */
  finish(): Promise<Outcome> {
    this.#child.stdin.end();
    return this.during(this.#outcome);
  }

  async kill(): Promise<void> {
    this.#child.kill('SIGKILL');
    this.#child.stdout.destroy();
    await this.during(this.#outcome.catch(() => {}));
  }

  /** Keeps Node alive while `work` is pending, as an idle program does not. */
  async during<Result>(work: Promise<Result>): Promise<Result> {
    if (this.#waits++ === 0) this.#hold(true);
    try {
      return await work;
    } finally {
      if (--this.#waits === 0) this.#hold(false);
    }
  }

  #hold(isHeld: boolean): void {
    const pipes = this.#child.stdio as unknown as Socket[];
    for (const handle of [this.#child, ...pipes.filter((pipe) => !pipe.destroyed)]) {
      if (isHeld) handle.ref();
      else handle.unref();
    }
  }
}

/** The first line of a log, without the names and addresses that FFmpeg puts before it. */
function firstError(log: string, args: readonly string[]): string | undefined {
  const files = args.filter((argument) => argument.startsWith('file:'));
  const text = files.reduce((rest, file) => rest.replaceAll(`${file}: `, ''), log).trim();
  return (
    text
      .split('\n')[0]
      .replace(/^(\[[^\]]*\] )+/, '')
      .trim() || undefined
  );
}
