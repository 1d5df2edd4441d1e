import type { IncomingMessage } from 'node:http';
import type { UserEvent } from '../viewer/scene.js';

const MOST_BYTES = 65_536;

const FIELDS = new Map<unknown, readonly string[]>([
  ['key', ['code']],
  ['mouse', ['window', 'event', 'x', 'y', 'flags']],
  ['control', ['control', 'value']],
  ['close', ['window']],
  ['restore', ['window']],
]);

function isEvent(value: Record<string, unknown> | null): value is UserEvent {
  return FIELDS.get(value?.type)?.every((field) => Number.isInteger(value?.[field])) ?? false;
}

/** The well-formed events that a page posted, or undefined if the body is not a short list. */
export async function readEvents(request: IncomingMessage): Promise<UserEvent[] | undefined> {
  if (!(Number(request.headers['content-length']) <= MOST_BYTES)) return undefined;
  try {
    return JSON.parse(Buffer.concat(await request.toArray()).toString()).filter(isEvent);
  } catch {
    return undefined;
  }
}
