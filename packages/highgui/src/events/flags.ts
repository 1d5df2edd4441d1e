import type { Flag } from '@cv/core';

/** What the mouse did. */
export type MouseEventType = Flag<
  'MouseEventType',
  0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11
>;

/** The pointer moved. */
export const EVENT_MOUSEMOVE: MouseEventType = 0;
/** The left button went down. */
export const EVENT_LBUTTONDOWN: MouseEventType = 1;
/** The right button went down. */
export const EVENT_RBUTTONDOWN: MouseEventType = 2;
/** The middle button went down. */
export const EVENT_MBUTTONDOWN: MouseEventType = 3;
/** The left button came up. */
export const EVENT_LBUTTONUP: MouseEventType = 4;
/** The right button came up. */
export const EVENT_RBUTTONUP: MouseEventType = 5;
/** The middle button came up. */
export const EVENT_MBUTTONUP: MouseEventType = 6;
/** The left button went down for the second time. */
export const EVENT_LBUTTONDBLCLK: MouseEventType = 7;
/** The right button went down for the second time. */
export const EVENT_RBUTTONDBLCLK: MouseEventType = 8;
/** The middle button went down for the second time. */
export const EVENT_MBUTTONDBLCLK: MouseEventType = 9;
/** The wheel turned; `getMouseWheelDelta` says which way. */
export const EVENT_MOUSEWHEEL: MouseEventType = 10;
/** The wheel tilted sideways. */
export const EVENT_MOUSEHWHEEL: MouseEventType = 11;

/** What was held meanwhile. The flags combine with `|`. */
export type MouseEventFlags = Flag<'MouseEventFlags'>;

/** The left button is down. */
export const EVENT_FLAG_LBUTTON: MouseEventFlags = 1;
/** The right button is down. */
export const EVENT_FLAG_RBUTTON: MouseEventFlags = 2;
/** The middle button is down. */
export const EVENT_FLAG_MBUTTON: MouseEventFlags = 4;
/** Ctrl is down. */
export const EVENT_FLAG_CTRLKEY: MouseEventFlags = 8;
/** Shift is down. */
export const EVENT_FLAG_SHIFTKEY: MouseEventFlags = 16;
/** Alt is down. */
export const EVENT_FLAG_ALTKEY: MouseEventFlags = 32;
