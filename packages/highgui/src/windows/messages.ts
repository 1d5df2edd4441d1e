import { checkInteger, checkOptions } from '@cv/core/internal';
import { checkText, desk, existingWindow } from '../desk/current.js';

/** The options of {@link displayOverlay} and {@link displayStatusBar}. */
export interface MessageOptions {
  /** Milliseconds until the text goes. Default: 0, which keeps it until other text replaces it. */
  delayms?: number;
}

const timers = new Map<string, ReturnType<typeof setTimeout>>();

function display(
  fn: string,
  place: 'overlay' | 'status',
  winname: string,
  text: string,
  options: MessageOptions,
): void {
  checkOptions(fn, options);
  const delay = checkInteger(fn, 'delayms', options.delayms ?? 0, 0);
  const { state } = existingWindow(fn, winname);
  const key = `${place} ${state.id}`;
  const show = (shown: string) => {
    clearTimeout(timers.get(key));
    timers.delete(key);
    state[place] = shown;
    desk.changed();
  };
  show(checkText(fn, 'text', text));
  if (delay === 0) return;
  const timer = setTimeout(show, delay, '');
  timers.set(key, timer);
  // Under Node, a fading message is no reason to keep running.
  if (typeof timer === 'object') timer.unref();
}

/** Shows text over the top of a window's picture, without changing the picture. */
export function displayOverlay(winname: string, text: string, options: MessageOptions = {}): void {
  display('displayOverlay', 'overlay', winname, text, options);
}

/** Shows text in the bar at the foot of a window. */
export function displayStatusBar(
  winname: string,
  text: string,
  options: MessageOptions = {},
): void {
  display('displayStatusBar', 'status', winname, text, options);
}
