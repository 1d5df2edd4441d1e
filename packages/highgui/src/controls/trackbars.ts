import { CvError } from '@cv/core';
import { checkInteger, checkNumber, describe } from '@cv/core/internal';
import { checkCallback, checkText, desk, existingWindow } from '../desk/current.js';
import type { ControlState, TrackbarState } from '../viewer/scene.js';

const controlsOf = (fn: string, winname: string | null): ControlState[] =>
  winname === null || winname === '' ? desk.panel : existingWindow(fn, winname).state.controls;

const indexOf = (controls: readonly ControlState[], name: string) =>
  controls.findIndex((control) => control.kind === 'trackbar' && control.name === name);

const nearest = (value: number, count: number) => Math.min(Math.max(Math.round(value), 0), count);

function existingTrackbar(fn: string, name: string, winname: string | null): ControlState {
  const controls = controlsOf(fn, winname);
  const trackbar = controls[indexOf(controls, checkText(fn, 'trackbarname', name))];
  if (trackbar) return trackbar;
  const place = winname ? `window ${describe(winname)}` : 'the control panel';
  throw new CvError('BAD_STATE', `${fn}: ${place} has no trackbar ${describe(name)}`);
}

/**
 * Adds a slider from 0 to `count` to a window or, if `windowName` is null or empty, to the control
 * panel. It replaces one of the same name. `onChange` gets each new position.
 */
export function createTrackbar(
  trackbarName: string,
  windowName: string | null,
  value: number,
  count: number,
  onChange: ((position: number) => void) | null = null,
): void {
  const fn = 'createTrackbar';
  checkCallback(fn, 'onChange', onChange);
  const controls = controlsOf(fn, windowName);
  const trackbar: TrackbarState = {
    kind: 'trackbar',
    id: desk.newId(),
    name: checkText(fn, 'trackbarName', trackbarName),
    count: checkInteger(fn, 'count', count, 1),
    value: nearest(checkNumber(fn, 'value', value), count),
  };
  desk.handlers.set(trackbar, (wanted) => {
    const position = nearest(wanted, count);
    if (position === trackbar.value) return;
    trackbar.value = position;
    desk.changed();
    onChange?.(position);
  });
  const index = indexOf(controls, trackbarName);
  controls[index < 0 ? controls.length : index] = trackbar;
  desk.changed();
}

/** The position of a slider. */
export function getTrackbarPos(trackbarname: string, winname: string | null): number {
  return existingTrackbar('getTrackbarPos', trackbarname, winname).value;
}

/** Moves a slider as near to `pos` as it goes, and calls its `onChange` if that is a change. */
export function setTrackbarPos(trackbarname: string, winname: string | null, pos: number): void {
  const fn = 'setTrackbarPos';
  const position = checkNumber(fn, 'pos', pos);
  desk.handlers.get(existingTrackbar(fn, trackbarname, winname))?.(position);
}
