import { CvError } from '@cv/core';
import { argumentError, checkPositive, describe } from '@cv/core/internal';
import { Channel } from './channel.js';
import { waitUntilIdle } from './idle.js';
import type { Peer } from './peer.js';

/** How to start a {@link PeerProcess}. */
export interface PeerProcessOptions {
  /** Its working folder. Default: this process's. */
  cwd?: string;
  /** Its whole environment. Default: this process's. */
  env?: NodeJS.ProcessEnv;
  /** Seconds to wait for any one answer. Default: 600. */
  timeout?: number;
}

type Answer = Record<string, unknown>;

/**
 * A program in any language that hosts peers. It reads a line of JSON and answers with one:
 *
 * - `{ "prepare": workload }`: get ready to run this workload, and answer `{}`.
 * - `{ "calls": n, "leadIn": k }`: run it k times, then n times more, and answer with the time of
 *   those n as `{ "milliseconds": t }`.
 *
 * The answer `{ "error": text }` fails the test, and lines that are not JSON objects are ignored.
 * The program should exit when its input ends. One that has died is started again for the next test.
 */
export class PeerProcess {
  readonly #command: string;
  readonly #start: () => Channel;
  readonly #timeout: number;
  #channel: Channel | undefined;
  #prepared: Peer | undefined;

  /** Starts the program, without a shell and without waiting for it. */
  constructor(command: string, args: readonly string[] = [], options: PeerProcessOptions = {}) {
    const fn = 'PeerProcess';
    const { cwd, env = process.env, timeout = 600 } = options;
    const isText = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0');
    if (!isText(command) || command === '') {
      throw argumentError(fn, 'command', 'the name of a program', describe(command));
    }
    if (!Array.isArray(args) || !args.every(isText)) {
      throw argumentError(fn, 'args', 'a list of strings', describe(args));
    }
    this.#command = command;
    this.#timeout = checkPositive(fn, 'timeout', timeout);
    this.#start = () => new Channel({ command, args, cwd, env: { ...env } });
    this.#channel = this.#start();
  }

  /** Has the program prepare a workload, which is any JSON value, and gives the peer that runs it. */
  prepare(workload: unknown = null): Peer {
    const prepare = (): void => {
      this.#prepared = undefined;
      this.#ask({ prepare: workload });
      this.#prepared = peer;
    };
    const peer: Peer = {
      time: (calls, leadIn) => {
        if (this.#prepared !== peer) prepare();
        const answer = this.#ask({ calls, leadIn });
        const { milliseconds } = answer;
        if (typeof milliseconds === 'number' && milliseconds >= 0) return milliseconds;
        throw this.#failure(`must answer { "milliseconds": number }, got ${describe(answer)}`);
      },
    };
    prepare();
    return peer;
  }

  /** Ends the program. There is no need to at the end of a run. */
  close(): void {
    this.#channel?.close();
    this.#channel = undefined;
    this.#prepared = undefined;
  }

  #ask(question: object): Answer {
    this.#channel ??= this.#start();
    this.#channel.send(JSON.stringify(question));
    const deadline = performance.now() + 1000 * this.#timeout;
    for (;;) {
      const message = this.#channel.receive(deadline);
      if (!message || 'ended' in message) {
        this.close();
        throw this.#failure(message?.ended ?? `gave no answer in ${this.#timeout} s`);
      }
      const answer = parseAnswer(message.line);
      if (!answer) continue;
      if ('error' in answer) throw this.#failure(`failed: ${answer.error}`);
      waitUntilIdle(message.pid);
      return answer;
    }
  }

  #failure(what: string): CvError {
    return new CvError('IO_ERROR', `PeerProcess: ${this.#command} ${what}`);
  }
}

function parseAnswer(line: string): Answer | undefined {
  try {
    return line.trimStart().startsWith('{') ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}
