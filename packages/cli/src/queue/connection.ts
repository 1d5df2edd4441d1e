import { once } from 'node:events';
import type { Redis } from 'ioredis';
import { Failure } from '../output/failure.js';
import type { QueueAddress } from './address.js';

/** How long Redis may be silent before it counts as out of reach. */
export const PATIENCE_SECONDS = 10;
const RETRY_MILLISECONDS = 500;

export interface Connection {
  readonly bullmq: typeof import('bullmq');
  /** After the first connection, it reconnects for as long as it takes. */
  readonly redis: Redis;
}

async function loadLibraries(command: string) {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    const advice = 'run `npm install bullmq ioredis` where @cv/cli is installed';
    throw new Failure(`${command}: --queue needs BullMQ; ${advice}`);
  }
}

/** Loads BullMQ, which is optional, and connects to Redis, or throws a Failure that says why not. */
export async function connect(command: string, address: QueueAddress): Promise<Connection> {
  const [bullmq, { Redis }] = await loadLibraries(command);
  const redis = new Redis({
    ...address.options,
    // BullMQ requires it.
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
    disconnectTimeout: 0,
  });
  redis.on('error', () => {});
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(), 1000 * PATIENCE_SECONDS);
  try {
    await once(redis, 'ready', { signal: silence.signal });
    return { bullmq, redis };
  } catch (error) {
    redis.disconnect();
    throw new Failure(`${command}: cannot use Redis at ${address.name}: ${reason(error, address)}`);
  } finally {
    clearTimeout(timer);
  }
}

function reason(error: unknown, { options: { password } }: QueueAddress): string {
  const { name, code, message } = error as NodeJS.ErrnoException;
  if (name === 'AbortError') return `no answer in ${PATIENCE_SECONDS} s`;
  if (code === 'ECONNREFUSED') return 'nothing is listening there';
  if (/^(NOAUTH|WRONGPASS)/.test(message)) return 'the user or password is wrong or missing';
  // A server quotes the arguments of a command that it does not know.
  return password ? message.replaceAll(password, '…') : message;
}
