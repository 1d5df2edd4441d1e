// A Redis server of a test's own, on loopback.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { startProgram, until } from './command.js';
import { temporaryFolder } from './inputs.js';

/** Redis has its own allocator, so it is spared the sanitizer's. */
const env = { ...process.env, LD_PRELOAD: '' };

/** Whether the queue tests can run here. */
export const hasRedis = spawnSync('redis-server', ['--version'], { env }).status === 0;
if (!hasRedis) {
  if (process.env.CV_REQUIRE_REDIS) throw new Error('the queue tests need redis-server');
  console.warn('Skipping: the queue tests need redis-server');
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** It saves nothing, and ends with the test. */
export async function startRedis({ port = 0, password = '' } = {}) {
  port ||= await freePort();
  const settings = ['--bind', '127.0.0.1', '--port', `${port}`, '--requirepass', password];
  const server = startProgram('redis-server', [...settings, '--save', ''], {
    cwd: temporaryFolder(),
    env,
  });
  await until(() => /Ready to accept|aborting/.test(server.out));
  if (server.out.includes('aborting')) throw new Error(server.out);
  const credentials = password && `:${encodeURIComponent(password)}@`;
  return {
    port,
    url: `redis://${credentials}127.0.0.1:${port}`,
    stop: server.stop,
    /** Gives the lines of a command's reply. */
    call: (...args) =>
      execFileSync('redis-cli', ['-h', '127.0.0.1', '-p', `${port}`, ...args], {
        encoding: 'utf8',
        env,
      })
        .split('\n')
        .filter(Boolean),
  };
}
