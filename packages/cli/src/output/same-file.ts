import { statSync } from 'node:fs';

/** Whether two paths lead to one file that exists. */
export function isSameFile(input: string, output: string): boolean {
  try {
    const [a, b] = [statSync(input), statSync(output)];
    return a.ino === b.ino && a.dev === b.dev;
  } catch {
    return false;
  }
}
