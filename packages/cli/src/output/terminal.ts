/** Where a command writes. */
export interface Terminal {
  out(text: string): void;
  error(text: string): void;
  /** Standard error, if it is a screen on which a line can be redrawn. */
  screen?: NodeJS.WritableStream;
}

export function standardStreams(): Terminal {
  // A reader such as `head` may close the pipe once it has seen enough.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  return {
    out: (text) => void process.stdout.write(text),
    error: (text) => void process.stderr.write(text),
    screen: process.stderr.isTTY ? process.stderr : undefined,
  };
}

/** Escapes control characters, so that a file's name or contents can neither break a line nor steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
