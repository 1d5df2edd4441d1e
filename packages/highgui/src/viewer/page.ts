/** The script of the page that Node serves. */
import { element } from './element.js';
import type { UserEvent } from './scene.js';
import { Viewer } from './viewer.js';
import { decodeScene } from './wire.js';

const MOST_EVENTS = 100;
const unsent: UserEvent[] = [];
let isSending = false;

const isMove = (event?: UserEvent) => event?.type === 'mouse' && event.event === 0;

/** Posts events in order. Of the moves that wait in a row, only the last is kept. */
async function send(event: UserEvent): Promise<void> {
  if (isMove(event) && isMove(unsent.at(-1))) unsent.pop();
  unsent.push(event);
  if (isSending) return;
  isSending = true;
  while (unsent.length > 0) {
    const body = JSON.stringify(unsent.splice(0, MOST_EVENTS));
    await fetch('events', { method: 'POST', body }).catch(() => {});
  }
  isSending = false;
}

/** Asks for the next scene only once the last is drawn, so that a slow page skips frames. */
async function follow(viewer: Viewer): Promise<never> {
  for (;;) {
    const response = await fetch(`scene?after=${viewer.version}`);
    if (response.status === 204) continue;
    const scene = decodeScene(await response.arrayBuffer());
    viewer.show(scene);
    document.title = scene.windows.map(({ title }) => title).join(', ') || 'No windows';
    await new Promise(requestAnimationFrame);
  }
}

// The page lasts as long as this request does; that is how the program knows that it is open.
fetch('presence').catch(() => {});
follow(new Viewer(send)).catch(() => {
  document.body.prepend(element('p', { role: 'status' }, 'The program has ended.'));
});
