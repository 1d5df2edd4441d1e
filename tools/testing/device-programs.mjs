// The device tests leave each program that they compile in one folder, for `pnpm test:cuda`.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const PROGRAMS = fileURLToPath(new URL('../../build/device-programs', import.meta.url));

/** Vitest calls this before they start. */
export function setup() {
  rmSync(PROGRAMS, { recursive: true, force: true });
}
