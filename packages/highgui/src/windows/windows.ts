import { checkBits, checkOptions } from '@cv/core/internal';
import { checkText, desk, existingWindow } from '../desk/current.js';
import { WINDOW_AUTOSIZE, WINDOW_FREERATIO, WINDOW_GUI_NORMAL, type WindowFlags } from './flags.js';

/** The options of {@link namedWindow}. */
export interface WindowOptions {
  /** Default: `WINDOW_AUTOSIZE`. */
  flags?: WindowFlags;
}

/** Makes an empty window, unless there is one of this name. */
export function namedWindow(winname: string, options: WindowOptions = {}): void {
  const fn = 'namedWindow';
  checkOptions(fn, options);
  const family = { WINDOW_AUTOSIZE, WINDOW_FREERATIO, WINDOW_GUI_NORMAL };
  const flags = checkBits(fn, 'flags', options.flags ?? WINDOW_AUTOSIZE, family);
  desk.window(checkText(fn, 'winname', winname), {
    autosize: Boolean(flags & WINDOW_AUTOSIZE),
    keepsRatio: !(flags & WINDOW_FREERATIO),
  });
  desk.changed();
}

/** Changes the text in a window's title bar. The window keeps its name. */
export function setWindowTitle(winname: string, title: string): void {
  const fn = 'setWindowTitle';
  existingWindow(fn, winname).state.title = checkText(fn, 'title', title);
  desk.changed();
}

/** Closes a window, unless the user already has. */
export function destroyWindow(winname: string): void {
  if (desk.windows.has(checkText('destroyWindow', 'winname', winname))) desk.close([winname]);
}

/** Closes every window, and the control panel. */
export function destroyAllWindows(): void {
  desk.close();
}

/** The address of the page that shows the windows. Under Node it holds the secret that admits one. */
export function getViewerUrl(): Promise<string> {
  return desk.display.url();
}
