import { checkFlag } from '@cv/core/internal';
import { checkText, desk, existingWindow } from '../desk/current.js';
import {
  WINDOW_AUTOSIZE,
  WINDOW_FREERATIO,
  WINDOW_FULLSCREEN,
  WINDOW_KEEPRATIO,
  WINDOW_NORMAL,
  type WindowFlags,
  type WindowProperty,
  WND_PROP_ASPECT_RATIO,
  WND_PROP_AUTOSIZE,
  WND_PROP_FULLSCREEN,
  WND_PROP_VISIBLE,
} from './flags.js';

const SETTABLE = { WND_PROP_FULLSCREEN, WND_PROP_AUTOSIZE, WND_PROP_ASPECT_RATIO };

/** Changes how a window is sized. */
export function setWindowProperty(
  winname: string,
  propId: WindowProperty,
  propValue: WindowFlags,
): void {
  const fn = 'setWindowProperty';
  const { state } = existingWindow(fn, winname);
  const isSet = (family: Record<string, number>) =>
    checkFlag(fn, 'propValue', propValue, family) !== 0;
  switch (checkFlag(fn, 'propId', propId, SETTABLE)) {
    case WND_PROP_FULLSCREEN:
      state.fullscreen = isSet({ WINDOW_NORMAL, WINDOW_FULLSCREEN });
      break;
    case WND_PROP_AUTOSIZE:
      state.autosize = isSet({ WINDOW_NORMAL, WINDOW_AUTOSIZE });
      break;
    default:
      state.keepsRatio = !isSet({ WINDOW_KEEPRATIO, WINDOW_FREERATIO });
  }
  desk.changed();
}

/** A property of a window. With no such window, `WND_PROP_VISIBLE` is 0 and the others are -1. */
export function getWindowProperty(winname: string, propId: WindowProperty): number {
  const fn = 'getWindowProperty';
  const state = desk.windows.get(checkText(fn, 'winname', winname))?.state;
  const property = checkFlag(fn, 'propId', propId, { ...SETTABLE, WND_PROP_VISIBLE });
  if (property === WND_PROP_VISIBLE) return state ? 1 : 0;
  if (!state) return -1;
  if (property === WND_PROP_ASPECT_RATIO)
    return state.keepsRatio ? WINDOW_KEEPRATIO : WINDOW_FREERATIO;
  return Number(property === WND_PROP_FULLSCREEN ? state.fullscreen : state.autosize);
}
