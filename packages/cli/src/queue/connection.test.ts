import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { batch, workshop } from '../../../../tools/testing/batch.js';
import { cv, startCv } from '../../../../tools/testing/command.js';
import { hasRedis, startRedis } from '../../../../tools/testing/redis.js';

/** A server that takes connections, and never answers. */
async function silentServer() {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { server, url: `redis://:secret's@127.0.0.1:${server.address().port}` };
}

test.runIf(hasRedis)('a Redis that refuses or is gone is one line, with no password', async () => {
  const shop = workshop(['a']);
  const redis = await startRedis({ password: 'secret' });
  const name = `redis://127.0.0.1:${redis.port}`;
  const expectBoth = async (url, reason) => {
    const results = [await batch(...shop.args, '--queue', url), await cv('worker', '--queue', url)];
    expect(results.map(({ status, error }) => [status, error])).toEqual(
      ['batch', 'worker'].map((command) => [1, `cv: ${command}: cannot use Redis at ${reason}\n`]),
    );
  };
  const wrong = `${name}: the user or password is wrong or missing`;
  await expectBoth(name, wrong);
  await expectBoth(redis.url.replace('secret', 'secret2'), wrong);
  await expectBoth(`${redis.url}/99`, `${name}/99: ERR DB index is out of range`);
  await redis.stop();
  await expectBoth(redis.url, `${name}: nothing is listening there`);
  expect(existsSync(shop.at('out'))).toBe(false);
});

test('a server that never answers is given up on', async () => {
  const { server, url } = await silentServer();
  await Promise.all([import('bullmq'), import('./serve.js')]);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const running = cv('worker', '--queue', url);
  await once(server, 'connection');
  await vi.advanceTimersByTimeAsync(10_000);
  expect(await running).toMatchObject({
    status: 1,
    error: expect.stringMatching(/no answer in 10 s/),
  });
});

test('a URL in the wrong place does not show its password', async () => {
  const [{ url }, { args }] = [await silentServer(), workshop(['a'])];
  for (const { out, error } of [
    await batch(...args, url),
    await batch(...args, `--queu=${url}`),
    await batch('features', 'a.png', ...args.slice(-2), `--queu=${url}`),
    await cv('worker', '--queue', 'none', `--redis=${url}`),
  ]) {
    expect(error).toContain('…@127.0.0.1');
    expect(out + error).not.toContain('secret');
  }
});

test('without BullMQ, it says what to install', async () => {
  const [{ url }, { write }] = [await silentServer(), workshop()];
  write(
    'hooks.mjs',
    "export const resolve = (name, context, next) => next(name === 'bullmq' ? 'absent' : name);",
  );
  const register = write(
    'register.mjs',
    "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
  );
  const env = { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(register)}` };
  const run = startCv(['worker', '--queue', url], { env });
  expect([await run.ended, run.error]).toEqual([
    1,
    expect.stringMatching(
      /^cv: worker: --queue needs BullMQ; run `npm install bullmq ioredis`.*\n$/,
    ),
  ]);
});
