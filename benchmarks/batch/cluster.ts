/** A Redis server on loopback, and `cv worker` processes of one thread each. */
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { CvError } from '@cv/core';
import { nodeOn } from './cores.js';

export const CV = fileURLToPath(new URL('../../packages/cli/bin/cv.js', import.meta.url));

export const hasRedis = (): boolean => spawnSync('redis-server', ['--version']).status === 0;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Calls `use` with the queue's URL, once all the workers listen. */
export async function withCluster<Result>(
  workers: number,
  use: (url: string) => Result,
): Promise<Result> {
  const started: [ChildProcess, ended: Promise<unknown>][] = [];
  const start = (program: string, args: string[], readyText: string) =>
    new Promise<void>((resolve, reject) => {
      const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
      started.push([child, once(child, 'exit')]);
      child.stdout.on('data', (text) => String(text).includes(readyText) && resolve());
      child.on('exit', () => reject(new CvError('BAD_STATE', `bench: ${program} did not start`)));
    });

  const port = `${await freePort()}`;
  const url = `redis://127.0.0.1:${port}`;
  try {
    await start('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], 'Ready');
    for (let i = 0; i < workers; i++)
      await start(...nodeOn([i], [CV, 'worker', '--queue', url, '--workers', '1']), 'Listening');
    return use(url);
  } finally {
    for (const [child, ended] of started.reverse()) {
      child.kill();
      await ended;
    }
  }
}
