import { checkOptions } from '@cv/core/internal';
import { checkCallback, desk, existingWindow } from '../desk/current.js';
import type { MouseEventFlags, MouseEventType } from './flags.js';

/** `x` and `y` are in the image's pixels, at any zoom. They can lie outside it during a drag. */
export type MouseCallback<Param = undefined> = (
  event: MouseEventType,
  x: number,
  y: number,
  flags: MouseEventFlags,
  param: Param,
) => void;

/** Calls `onMouse` for what the mouse does over a window's picture. Null stops the calls. */
export function setMouseCallback<Param = undefined>(
  windowName: string,
  onMouse: MouseCallback<Param> | null,
  options: { param?: Param } = {},
): void {
  const fn = 'setMouseCallback';
  checkCallback(fn, 'onMouse', onMouse);
  checkOptions(fn, options);
  const window = existingWindow(fn, windowName);
  window.state.wantsMouse = Boolean(onMouse);
  window.onMouse = (event, x, y, flags) =>
    onMouse?.(event as MouseEventType, x, y, flags, options.param as Param);
  desk.changed();
}

/** How far the wheel went in a wheel event's `flags`: 120 for a notch forward or to the right. */
export function getMouseWheelDelta(flags: MouseEventFlags): number {
  return flags >> 16;
}
