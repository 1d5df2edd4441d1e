import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '@cv/testing';
import { test } from 'vitest';
import { PROGRAMS } from './programs.js';

test.for(PROGRAMS)('the example %s gives the known answer', async ([, check]) => {
  const cwd = temporaryFolder();
  const run = (program, ...args) => {
    const path = fileURLToPath(new URL(`../examples/${program}`, import.meta.url));
    return execFileSync(process.execPath, [path, ...args], { cwd, encoding: 'utf8' });
  };
  await check(run, cwd);
});
