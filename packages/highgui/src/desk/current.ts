/** The one desk of this program, and the checks that its functions share. */
import { CvError } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { connect } from '#platform';
import { Desk, type Window } from './desk.js';

export const desk = /* @__PURE__ */ new Desk(connect);

export function checkText(fn: string, name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw argumentError(fn, name, 'a string', describe(value));
}

export function checkCallback(fn: string, name: string, value: unknown): void {
  if (value === null || value === undefined || typeof value === 'function') return;
  throw argumentError(fn, name, 'a function or null', describe(value));
}

export function existingWindow(fn: string, winname: unknown): Window {
  const window = desk.windows.get(checkText(fn, 'winname', winname));
  if (window) return window;
  const advice = 'namedWindow and imshow make one';
  throw new CvError('BAD_STATE', `${fn}: there is no window ${describe(winname)}; ${advice}`);
}
