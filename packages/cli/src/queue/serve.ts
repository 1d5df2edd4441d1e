/** `cv worker`: takes jobs from the queues, and runs them on a pool. */
import { setTimeout as sleep } from 'node:timers/promises';
import { failedWith, type Outcome, type Task } from '../batch/job.js';
import { Pool } from '../batch/pool.js';
import { onInterrupt } from '../batch/signals.js';
import { printable, type Terminal } from '../output/terminal.js';
import { counted } from '../output/words.js';
import type { QueueAddress } from './address.js';
import { type Connection, connect } from './connection.js';
import { BUILT_IN_QUEUE, PREFIX, queueOf, readJob } from './protocol.js';

/**
 * A killed worker's jobs go to another once their locks lapse. Short locks are safe, since the work
 * is on other threads than the one that renews them. A job that outlives three workers is failed.
 */
const RECOVERY = {
  lockDuration: 10_000,
  lockRenewTime: 2500,
  stalledInterval: 1000,
  maxStalledCount: 2,
  runRetryDelay: 1000,
};
/** How long a worker that is stopping waits for Redis to take its last answers. */
const FAREWELL_MILLISECONDS = 2000;

export interface Service {
  readonly address: QueueAddress;
  readonly scripts: readonly Task[];
  readonly workers: number;
}

/** Works until Ctrl-C or SIGTERM, and then finishes the jobs in hand. */
export async function serve(service: Service, terminal: Terminal): Promise<void> {
  const say = (message: string) => terminal.error(`cv: ${printable(message)}\n`);
  const connection = await connect('worker', service.address);
  const pool = await Pool.start(service.workers, say);
  try {
    for (const script of service.scripts) await pool.check(script);
    await listen(service, connection, pool, terminal, say);
  } finally {
    connection.redis.disconnect();
    await pool.close();
  }
}

async function listen(
  { address, scripts, workers }: Service,
  { bullmq, redis }: Connection,
  pool: Pool,
  terminal: Terminal,
  say: (message: string) => void,
): Promise<void> {
  const inHand = new Set<Promise<Outcome>>();
  const counts = { done: 0, failed: 0 };
  let lastError = '';

  async function attempt(data: unknown): Promise<Outcome> {
    const job = readJob(data, scripts);
    const outcome = await pool.run(job);
    // Every job of a batch that was called off fails alike, and the command names each input anyway.
    if ('error' in outcome && outcome.error !== lastError) {
      lastError = outcome.error;
      say(`${job.input}: ${outcome.error}`);
    }
    return outcome;
  }

  async function take({ data }: { data: unknown }): Promise<Outcome> {
    const running = attempt(data).catch((cause): Outcome => {
      say(failedWith(cause).error);
      return failedWith(cause);
    });
    inHand.add(running);
    const outcome = await running;
    inHand.delete(running);
    counts['error' in outcome ? 'failed' : 'done']++;
    return outcome;
  }

  const options = { ...RECOVERY, connection: redis, prefix: PREFIX, concurrency: workers };
  const listeners = [...new Set([BUILT_IN_QUEUE, ...scripts.map(queueOf)])].map((queue) =>
    new bullmq.Worker(queue, take, { ...options, autorun: false }).on('error', (error) => {
      if (error.name === 'ReplyError') say(`worker: Redis says: ${error.message}`);
    }),
  );
  reportOutages(redis, address.name, say);
  await Promise.all(listeners.map((listener) => listener.waitUntilReady()));

  const interrupted = new Promise(onInterrupt);
  terminal.out(`Listening at ${address.name} with ${counted(workers, 'thread')}\n`);
  await Promise.race([interrupted, ...listeners.map((listener) => listener.run())]);
  if (inHand.size > 0) say(`worker: finishing ${counted(inHand.size, 'job')}`);
  const closed = Promise.allSettled(listeners.map((listener) => listener.close()));
  await Promise.all(inHand);
  await Promise.race([closed, sleep(FAREWELL_MILLISECONDS, undefined, { ref: false })]);
  terminal.out(`${counts.done} done, ${counts.failed} failed\n`);
}

function reportOutages(
  redis: Connection['redis'],
  name: string,
  say: (message: string) => void,
): void {
  redis.once('reconnecting', () => {
    say(`worker: lost Redis at ${name}; trying until it is back`);
    redis.once('ready', () => {
      say('worker: Redis is back');
      reportOutages(redis, name, say);
    });
  });
}
