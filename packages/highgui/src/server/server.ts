import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CvError } from '@cv/core';
import type { Desk, Display } from '../desk/desk.js';
import { encodeScene } from '../viewer/wire.js';
import { admit, newToken } from './admission.js';
import { readEvents } from './events.js';
import { pageFile } from './files.js';

const HEADERS = new Map([
  ['cache-control', 'no-store'],
  ['content-security-policy', "default-src 'self'; img-src data:; frame-ancestors 'none'"],
  ['cross-origin-resource-policy', 'same-origin'],
  ['referrer-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
]);

/** A page that has not come back after this long was closed, not reloaded. */
const RELOAD_MILLISECONDS = 2000;
/** Browsers give up on a request that stays unanswered for minutes. */
const LONGEST_WAIT = 60_000;

/** Serves a desk on loopback. It never keeps Node alive; `waitKey` does. */
export class ViewerServer implements Display {
  readonly #token = newToken();
  readonly #url: Promise<string>;
  /** What to call at the next change: one for each page that has drawn all that there is. */
  readonly #waiting = new Set<() => void>();
  #pages = 0;
  #departure: NodeJS.Timeout | undefined;

  constructor(
    private readonly desk: Desk,
    port: number,
  ) {
    const server = createServer((request, response) => this.#answer(request, response));
    server.on('connection', (socket) => socket.unref());
    this.#url = once(server.listen(port, '127.0.0.1').unref(), 'listening').then(
      () => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${this.#token}/`,
      (cause: Error) => {
        const message = `imshow: cannot serve the windows on port ${port}: ${cause.message}`;
        throw new CvError('IO_ERROR', message, { cause });
      },
    );
  }

  url(): Promise<string> {
    return this.#url;
  }

  refresh(): void {
    for (const wake of this.#waiting) wake();
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    response.setHeaders(HEADERS);
    const path = admit(request, this.#token);
    if (path === undefined) return response.writeHead(403).end();
    if (path === 'events' && request.method === 'POST') return this.#receive(request, response);
    if (path === 'presence') return this.#attend(response);
    const after = path.match(/^scene\?after=(\d+)$/)?.[1];
    if (after) return this.#sendScene(response, Number(after));
    const file = await pageFile(path);
    if (!file) return response.writeHead(404).end();
    return response
      .writeHead(200, { 'content-type': `${file.type}; charset=utf-8` })
      .end(file.body);
  }

  async #receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const events = await readEvents(request);
    response.writeHead(events ? 204 : 400).end();
    for (const event of events ?? []) this.desk.receive(event);
  }

  /** Closing the last page closes the windows. */
  #attend(response: ServerResponse): void {
    this.#pages++;
    clearTimeout(this.#departure);
    response.on('close', () => {
      if (--this.#pages > 0) return;
      this.#departure = setTimeout(() => this.desk.close(), RELOAD_MILLISECONDS).unref();
    });
  }

  async #sendScene(response: ServerResponse, after: number): Promise<void> {
    if (after >= this.desk.version) await this.#change(response);
    if (after >= this.desk.version) return void response.writeHead(204).end();
    response.writeHead(200, { 'content-type': 'application/octet-stream' });
    for (const part of encodeScene(this.desk.scene(after))) response.write(part);
    response.end();
  }

  /** Resolves at the next change, or when waiting for one has lost its point. */
  #change(response: ServerResponse): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        clearTimeout(timer);
        this.#waiting.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, LONGEST_WAIT).unref();
      this.#waiting.add(wake);
      response.on('close', wake);
    });
  }
}
