import type { Flag } from '@cv/core';

/** How a window is sized. The flags combine with `|`. */
export type WindowFlags = Flag<'WindowFlags'>;

/** The user sizes the window, and the picture is fitted into it. */
export const WINDOW_NORMAL: WindowFlags = 0;
/** The window takes the size of its picture, as far as the page has room. */
export const WINDOW_AUTOSIZE: WindowFlags = 1;
/** The value of `WND_PROP_FULLSCREEN` with which a window covers the page. */
export const WINDOW_FULLSCREEN: WindowFlags = 1;
/** A fitted picture keeps its proportions. */
export const WINDOW_KEEPRATIO: WindowFlags = 0;
/** A fitted picture is stretched to fill the window. */
export const WINDOW_FREERATIO: WindowFlags = 256;
/** Accepted for OpenCV's sake: every window has its zoom and status bar. */
export const WINDOW_GUI_EXPANDED: WindowFlags = 0;
/** Accepted for OpenCV's sake: every window has its zoom and status bar. */
export const WINDOW_GUI_NORMAL: WindowFlags = 16;

/** What `getWindowProperty` and `setWindowProperty` take. */
export type WindowProperty = Flag<'WindowProperty', 0 | 1 | 2 | 4>;

/** `WINDOW_FULLSCREEN` or `WINDOW_NORMAL`. */
export const WND_PROP_FULLSCREEN: WindowProperty = 0;
/** `WINDOW_AUTOSIZE` or `WINDOW_NORMAL`. */
export const WND_PROP_AUTOSIZE: WindowProperty = 1;
/** `WINDOW_FREERATIO` or `WINDOW_KEEPRATIO`. */
export const WND_PROP_ASPECT_RATIO: WindowProperty = 2;
/** 1 until the program or the user closes the window, and then 0. It cannot be set. */
export const WND_PROP_VISIBLE: WindowProperty = 4;
