import { join } from 'node:path';
import type { Above, Report } from '../output/progress.js';
import { printable, type Terminal } from '../output/terminal.js';

/** What became of one input. `output` is the name of its folder. */
export type Entry =
  | { input: string; status: 'done' | 'skipped'; output: string; result?: unknown }
  | { input: string; status: 'failed'; error: string };

/** Counts the inputs of a batch as they finish, and tells the user. */
export class Tally {
  readonly counts = { done: 0, failed: 0, skipped: 0 };
  readonly #terminal: Terminal;
  readonly #options: { out: string; json?: boolean };
  #progress: (finished: number) => void = () => {};
  #above: Above = (print) => print();

  constructor(terminal: Terminal, options: { out: string; json?: boolean }) {
    this.#terminal = terminal;
    this.#options = options;
  }

  showProgress(total: number, report: Report, above: Above): void {
    this.#progress = (finished) => report(finished, total);
    this.#above = above;
    this.#progress(0);
  }

  readonly warn = (message: string): void => {
    this.#above(() => this.#terminal.error(`cv: ${printable(message)}\n`));
  };

  add(entry: Entry): void {
    const { out, json } = this.#options;
    this.counts[entry.status]++;
    if (entry.status === 'failed') this.warn(`${entry.input}: ${entry.error}`);
    if (json) {
      const line = 'output' in entry ? { ...entry, output: join(out, entry.output) } : entry;
      this.#above(() => this.#terminal.out(`${JSON.stringify(line)}\n`));
    }
    this.#progress(this.counts.done + this.counts.failed + this.counts.skipped);
  }

  printCounts(): void {
    const { out, json } = this.#options;
    const { done, failed, skipped } = this.counts;
    const words = `${done} done, ${failed} failed, ${skipped} skipped, in ${printable(out)}`;
    this.#above(() => this.#terminal.out(`${json ? JSON.stringify(this.counts) : words}\n`));
  }
}
