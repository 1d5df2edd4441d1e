/** More presses than this, with nobody reading them, push out the oldest. */
const MOST_UNREAD = 64;

/** Key presses on their way to `waitKey`. */
export class Keys {
  #unread: number[] = [];
  readonly #waiting = new Set<(code: number) => void>();

  press(code: number): void {
    if (this.#waiting.size > 0) this.#answer(code);
    else this.#unread = [...this.#unread, code].slice(-MOST_UNREAD);
  }

  /** Forgets what is unread, and ends every wait with -1. */
  clear(): void {
    this.#unread = [];
    this.#answer(-1);
  }

  /** The next key, or -1 after `milliseconds`. Its timer is what keeps Node alive meanwhile. */
  next(milliseconds: number): Promise<number> {
    const code = this.#unread.shift();
    if (code !== undefined) return Promise.resolve(code);
    return new Promise((resolve) => {
      const end = (result: number) => {
        clearInterval(timer);
        this.#waiting.delete(end);
        resolve(result);
      };
      const longest = 2 ** 31 - 1;
      const timer = setInterval(
        () => milliseconds <= longest && end(-1),
        Math.min(milliseconds, longest),
      );
      this.#waiting.add(end);
    });
  }

  #answer(code: number): void {
    for (const end of this.#waiting) end(code);
  }
}
