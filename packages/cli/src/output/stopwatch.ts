/** Times the stages of a job, one after the other. */
export class Stopwatch {
  readonly #stages: string[] = [];
  #last = performance.now();

  /** Ends a stage, which began when the one before it ended. */
  lap(stage: string): void {
    const now = performance.now();
    this.#stages.push(`${stage} ${(now - this.#last).toFixed(1)}`);
    this.#last = now;
  }

  toString(): string {
    return `${this.#stages.join(', ')} ms`;
  }
}
