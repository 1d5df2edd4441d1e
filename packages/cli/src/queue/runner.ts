import { randomUUID } from 'node:crypto';
import type { Queue, QueueEvents } from 'bullmq';
import { failedWith, type Job, type Outcome, type Runner, type Task } from '../batch/job.js';
import { Failure } from '../output/failure.js';
import type { QueueAddress } from './address.js';
import { type Connection, connect, PATIENCE_SECONDS } from './connection.js';
import { PREFIX, queueOf } from './protocol.js';

interface Pending {
  readonly job: Job;
  resolve(outcome: Outcome): void;
  reject(failure: Failure): void;
}

/** Sends jobs through BullMQ to `cv worker` processes, and watches that they can get there. */
export class QueueRunner implements Runner {
  /** Enough for a large cluster, while Redis holds only a sliver of a large batch. */
  readonly capacity = 2048;
  readonly #address: QueueAddress;
  readonly #task: Task;
  readonly #warn: (message: string) => void;
  readonly #connection: Connection;
  readonly #queue: Queue<Job>;
  readonly #events: QueueEvents;
  readonly #pending = new Map<string, Pending>();
  readonly #watch = setInterval(() => this.#tick(), 1000);
  #silentSeconds = 0;
  /** For how long jobs have been awaited that the queue does not hold. */
  #emptySeconds = 0;
  #hasWorkers = true;
  #failure: Failure | undefined;

  static async start(address: QueueAddress, task: Task, warn: (message: string) => void) {
    return new QueueRunner(await connect('batch', address), address, task, warn);
  }

  private constructor(
    connection: Connection,
    address: QueueAddress,
    task: Task,
    warn: (message: string) => void,
  ) {
    this.#connection = connection;
    this.#address = address;
    this.#task = task;
    this.#warn = warn;
    const { bullmq, redis } = connection;
    const options = { connection: redis, prefix: PREFIX };
    this.#queue = new bullmq.Queue(queueOf(task), options);
    // Reading from the start misses nothing that happens while it connects.
    this.#events = new bullmq.QueueEvents(queueOf(task), { ...options, lastEventId: '0-0' });
    this.#events.on('completed', ({ jobId, returnvalue }) => {
      this.#settle(jobId, Object(returnvalue));
    });
    this.#events.on('failed', ({ jobId, failedReason }) => {
      const isDeadly = failedReason.includes('stalled');
      this.#settle(jobId, { error: isDeadly ? 'batch: its workers kept dying' : failedReason });
    });
    // The watch tells a passing fault from a lasting one.
    this.#queue.on('error', () => {});
    this.#events.on('error', () => {});
  }

  run(job: Job): Promise<Outcome> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      const id = randomUUID();
      this.#pending.set(id, { job, resolve, reject });
      this.#send(id, job);
    });
  }

  async close(): Promise<void> {
    clearInterval(this.#watch);
    const closing = Promise.allSettled([this.#events.close(), this.#queue.close()]);
    this.#connection.redis.disconnect();
    if (!this.#failure) await closing;
  }

  #send(jobId: string, job: Job): void {
    this.#queue
      .add(job.task.command, job, { jobId, removeOnComplete: true, removeOnFail: true })
      .catch((cause) => this.#fail(failedWith(cause).error));
  }

  #settle(id: string, outcome: Outcome): void {
    const pending = this.#pending.get(id);
    if (!pending) return;
    this.#pending.delete(id);
    this.#emptySeconds = 0;
    pending.resolve(outcome);
  }

  #fail(reason: string): void {
    this.#failure ??= new Failure(
      `batch: lost Redis at ${this.#address.name}: ${reason}; the same command will go on from here`,
    );
    for (const { reject } of this.#pending.values()) reject(this.#failure);
    this.#pending.clear();
  }

  #tick(): void {
    if (++this.#silentSeconds > PATIENCE_SECONDS) this.#fail(`no answer in ${PATIENCE_SECONDS} s`);
    else this.#inspect().catch(() => {});
  }

  async #inspect(): Promise<void> {
    const held = await this.#queue.getJobCountByTypes('waiting', 'active');
    this.#silentSeconds = 0;
    if (this.#pending.size === 0) return;
    this.#emptySeconds = held === 0 ? this.#emptySeconds + 1 : 0;
    if (this.#emptySeconds === 2) {
      // Redis has restarted without its data. A worker does not repeat what is done already.
      this.#emptySeconds = 0;
      for (const [id, { job }] of this.#pending) this.#send(id, job);
    }
    await this.#lookForWorkers();
  }

  async #lookForWorkers(): Promise<void> {
    const database = String(this.#address.options.db);
    const workers = await this.#queue.getWorkers();
    const hasWorkers = workers.some(({ db = database }) => db === database);
    if (this.#hasWorkers && !hasWorkers) {
      const { script } = this.#task.options;
      const [which, flag] = script
        ? [' with this version of the script', ` --script ${script}`]
        : ['', ''];
      const start = `cv worker --queue ${this.#address.name}${flag}`;
      this.#warn(`batch: no worker is listening${which}; waiting for \`${start}\``);
    }
    this.#hasWorkers = hasWorkers;
  }
}
