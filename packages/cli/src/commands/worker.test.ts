import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asset } from '@cv/testing';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { batch, jsonLines, workshop } from '../../../../tools/testing/batch.js';
import { cv, startCv, until } from '../../../../tools/testing/command.js';
import { hasRedis, startRedis } from '../../../../tools/testing/redis.js';
import { makeTask } from '../batch/task.js';
import { BUILT_IN_QUEUE, PREFIX } from '../queue/protocol.js';

async function startWorker({ url }, ...scripts) {
  const flags = scripts.flatMap((script) => ['--script', script]);
  const worker = startCv(['worker', '--queue', url, '--workers', '1', ...flags]);
  await Promise.race([until(() => worker.out), worker.ended]);
  expect(worker.out, worker.error).toMatch(
    /^Listening at redis:\/\/127.0.0.1:\d+ with 1 thread\n$/,
  );
  return worker;
}

const waiting = (shop) => shop.started().filter((text) => text.startsWith('wait')).length;
/** The keys of jobs, which are named by UUIDs. */
const jobsIn = (redis) => redis.call('keys', '*:????????-????-*');

describe.runIf(hasRedis)('through a queue', () => {
  test('a built-in command gives the same results, and no password is printed', async () => {
    const { at, write } = workshop();
    const redis = await startRedis({ password: 'se/cret@' });
    const worker = await startWorker(redis);
    const args = ['features', asset('box.png'), write('bad.png', '')];
    const queued = await batch(...args, '--out', at('out'), '--queue', redis.url);
    expect([queued.status, queued.counts]).toEqual([1, { done: 1, failed: 1, skipped: 0 }]);
    await cv('features', asset('box.png'), '--out', at('single'));
    const { output } = queued.entries.find(({ status }) => status === 'done');
    expect(readFileSync(join(output, 'keypoints.yml'), 'utf8')).toBe(
      readFileSync(at('single/keypoints.yml'), 'utf8'),
    );
    expect((await batch(...args, '--out', at('out'))).counts.skipped).toBe(1);
    expect(queued.out + queued.error + worker.out + worker.error).not.toContain('cret');
  });

  test('killing one of two workers loses and duplicates nothing', async () => {
    const texts = ['a', 'b', 'wait 1', 'wait 2', 'x', 'y', 'z'];
    const [shop, redis] = [workshop(texts), await startRedis()];
    const [doomed] = await Promise.all([1, 2].map(() => startWorker(redis, shop.script)));
    const running = batch(...shop.args, '--queue', redis.url);
    await until(() => waiting(shop) === 2);
    await doomed.stop();
    shop.release();
    await until(() => shop.finished().length === texts.length - 1);
    await until(() => redis.call('keys', '*:lock').length === 1);
    // The dead worker's lock would lapse by itself; this spares the test the wait.
    const [lock] = redis.call('keys', '*:lock');
    expect(Number(redis.call('pttl', lock))).toBeLessThanOrEqual(10_000);
    redis.call('pexpire', lock, '1');

    const { status, counts, entries } = await running;
    expect([status, counts]).toEqual([0, { done: texts.length, failed: 0, skipped: 0 }]);
    expect(entries.map(({ result }) => result).sort()).toEqual(texts);
    expect([shop.finished(), shop.leftovers(), jobsIn(redis)]).toEqual([texts, [], []]);
    expect([shop.started().length, waiting(shop)]).toEqual([texts.length + 1, 3]);
  });

  test('killing the command loses and duplicates nothing', async () => {
    const texts = ['a', 'b', 'wait', 'y', 'z'];
    const [shop, redis] = [workshop(texts), await startRedis()];
    await startWorker(redis, shop.script);
    const killed = startCv(['batch', ...shop.args, '--queue', redis.url]);
    await until(() => waiting(shop) === 1);
    await killed.stop();
    const [abandoned] = shop.leftovers();
    const running = batch(...shop.args, '--queue', redis.url);
    await until(() => !shop.leftovers().includes(abandoned));
    shop.release();
    const { status, entries } = await running;
    expect([status, entries.map(({ result }) => result).sort()]).toEqual([0, texts]);
    expect([shop.finished(), shop.leftovers(), jobsIn(redis)]).toEqual([texts, [], []]);
    expect(shop.started().filter((text) => text !== 'wait')).toEqual(['a', 'b', 'y', 'z']);
  });

  test.runIf(process.platform !== 'win32')('Ctrl-C calls off the jobs that remain', async () => {
    const [shop, redis] = [workshop(['wait 1', 'wait 2', 'wait 3']), await startRedis()];
    const worker = await startWorker(redis, shop.script);
    const run = startCv(['batch', ...shop.args, '--queue', redis.url]);
    await until(() => waiting(shop) === 1);
    await run.stop('SIGINT');
    shop.release();
    await until(() => jobsIn(redis).length === 0);
    expect([waiting(shop), shop.finished(), shop.leftovers()]).toEqual([1, [], []]);
    await redis.stop();
    expect(await worker.stop('SIGINT')).toBe(0);
  });

  test.runIf(process.platform !== 'win32')(
    'an input fails when its third worker dies',
    async () => {
      const [shop, redis] = [workshop(['wait']), await startRedis()];
      const third = await startWorker(redis, shop.script);
      const running = batch(...shop.args, '--queue', redis.url);
      await until(() => waiting(shop) === 1);
      third.stop('SIGINT');
      await until(() => third.error.includes('finishing'));
      expect(await third.stop('SIGINT')).toBe('SIGINT');
      // BullMQ counts in `stc` the workers that have died with a job.
      const [lock] = redis.call('keys', '*:lock');
      redis.call('hset', lock.replace(/:lock$/, ''), 'stc', '2');
      redis.call('del', lock);
      await startWorker(redis, shop.script);
      expect((await running).entries).toMatchObject([{ error: 'batch: its workers kept dying' }]);
    },
  );

  test('it says so while no worker has its script, and a worker runs no other', async () => {
    const [shop, redis] = [workshop(['exit', 'a']), await startRedis()];
    const stranger = await startWorker(redis);
    const run = startCv(['batch', ...shop.args, '--queue', redis.url, '--json']);
    await until(() => run.error);
    expect(run.error).toContain(`no worker is listening with this version of the script`);
    expect(run.error).toContain(`cv worker --queue ${redis.url} --script ${shop.script}`);

    const connection = new Redis(redis.url);
    onTestFinished(() => connection.disconnect());
    const task = await makeTask('script', { script: shop.script });
    const scratch = shop.at('out', shop.leftovers()[0]);
    const job = { task, input: shop.at('in/1.png'), scratch, timeout: 60, force: false };
    await new Queue(BUILT_IN_QUEUE, { connection, prefix: PREFIX }).add('script', job);
    await until(() => stranger.error);
    expect(stranger.error).toContain('refused a job: this worker was not started with its script');
    expect(existsSync(shop.at('started.log'))).toBe(false);

    await startWorker(redis, shop.script);
    expect(await run.ended).toBe(1);
    expect(jsonLines(run.out).at(-1)).toEqual({ done: 1, failed: 1, skipped: 0 });
  });

  test.runIf(process.platform !== 'win32')(
    'a Redis that restarts empty loses nothing, and a stopped worker finishes its job',
    async () => {
      const [shop, redis] = [workshop(['wait']), await startRedis()];
      const running = batch(...shop.args, '--queue', redis.url);
      await until(() => jobsIn(redis).length === 1);
      await redis.stop();
      await startRedis({ port: redis.port });
      const worker = await startWorker(redis, shop.script);
      await until(() => waiting(shop) === 1);
      worker.stop('SIGTERM');
      await until(() => worker.error.includes('finishing 1 job'));
      shop.release();
      expect([await worker.ended, worker.out]).toEqual([
        0,
        expect.stringMatching(/1 done, 0 failed/),
      ]);
      expect((await running).counts).toEqual({ done: 1, failed: 0, skipped: 0 });
    },
  );

  test('when Redis stays away the command gives up, while a worker waits for it', async () => {
    const [shop, redis] = [workshop(['a']), await startRedis()];
    const worker = await startWorker(redis);
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const running = batch(...shop.args, '--queue', redis.url);
    await until(() => jobsIn(redis).length === 1);
    await redis.stop();
    await until(() => worker.error.includes('lost Redis'));
    await vi.advanceTimersByTimeAsync(11_000);
    const { status, error } = await running;
    expect([status, shop.leftovers()]).toEqual([1, []]);
    expect(error).toContain(`cv: batch: lost Redis at ${redis.url}: no answer in 10 s`);

    vi.useRealTimers();
    await startRedis({ port: redis.port });
    const again = await batch(
      'features',
      asset('box.png'),
      ...shop.args.slice(-2),
      '--queue',
      redis.url,
    );
    expect([again.counts.done, worker.error]).toEqual([1, expect.stringContaining('is back')]);
  });
});
