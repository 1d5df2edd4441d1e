import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { type RelayData, type RelayMessage, relay } from './relay.js';

/** Lines to and from a child process, synchronously. It does not keep this process alive. */
export class Channel {
  readonly #ports = new MessageChannel();
  readonly #posted = new Int32Array(new SharedArrayBuffer(4));

  constructor(child: Pick<RelayData, 'command' | 'args' | 'cwd' | 'env'>) {
    const workerData: RelayData = { ...child, port: this.#ports.port2, posted: this.#posted };
    const options = { eval: true, execArgv: [], workerData, transferList: [workerData.port] };
    new Worker(`(${relay})()`, options).unref();
  }

  send(line: string): void {
    this.#ports.port1.postMessage(line);
  }

  /** The next message, or undefined if none has come by `deadline` on `performance.now()`. */
  receive(deadline: number): RelayMessage | undefined {
    for (;;) {
      const seen = Atomics.load(this.#posted, 0);
      const received = receiveMessageOnPort(this.#ports.port1);
      if (received) return received.message as RelayMessage;
      const left = deadline - performance.now();
      if (left <= 0) return undefined;
      Atomics.wait(this.#posted, 0, seen, left);
    }
  }

  /** Ends the child. */
  close(): void {
    this.#ports.port1.postMessage(null);
  }
}
