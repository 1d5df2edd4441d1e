import { checkNumber, checkOptions } from '@cv/core/internal';
import { desk } from '../desk/current.js';

/** The options of {@link waitKey}. */
export interface WaitKeyOptions {
  /** The most milliseconds to wait. Default: 0, which waits until a key or the last window closes. */
  delay?: number;
}

/**
 * Lets the windows draw and answer the user, and gives the next key: its Unicode code point, such as
 * 27 for Escape, or -1 if none came. The delay can stand alone: `await waitKey(30)`.
 */
export async function waitKey(options: WaitKeyOptions | number = {}): Promise<number> {
  const fn = 'waitKey';
  if (typeof options !== 'number') checkOptions(fn, options);
  const delay = checkNumber(
    fn,
    'delay',
    typeof options === 'number' ? options : (options.delay ?? 0),
  );
  if (delay > 0) return desk.keys.next(delay);
  if (desk.windows.size + desk.panel.length === 0) return -1;
  // With no page to press a key in, the wait would never end.
  await desk.display.url();
  return desk.windows.size + desk.panel.length === 0 ? -1 : desk.keys.next(Infinity);
}
