import type { Flag } from '@cv/core';
import { checkFlag, checkInteger, checkOptions } from '@cv/core/internal';
import { checkCallback, checkText, desk } from '../desk/current.js';
import type { ButtonState } from '../viewer/scene.js';

/** The kind of a button, perhaps with `| QT_NEW_BUTTONBAR`. */
export type ButtonType = Flag<'ButtonType'>;

/** A button that is pressed. Its state is always -1. */
export const QT_PUSH_BUTTON: ButtonType = 0;
/** A box that is ticked or not. */
export const QT_CHECKBOX: ButtonType = 1;
/** One of a choice: in each bar, at most one is on. */
export const QT_RADIOBOX: ButtonType = 2;
/** Starts a new line of buttons. */
export const QT_NEW_BUTTONBAR: ButtonType = 1024;

/** The options of {@link createButton}. */
export interface ButtonOptions<Data> {
  /** Passed on to `onChange`. */
  userData?: Data;
  /** Default: `QT_PUSH_BUTTON`. */
  buttonType?: ButtonType;
  /** Whether a check box or radio button starts on. Default: false. */
  initialButtonState?: boolean | 0 | 1;
}

const KINDS = ['button', 'checkbox', 'radio'] as const;

/** The radio buttons that go off when `button` comes on. */
const rivalsOf = (button: ButtonState) =>
  desk.panel.filter(
    (other) =>
      button.kind === 'radio' &&
      other.kind === 'radio' &&
      other.bar === button.bar &&
      other !== button,
  );

/**
 * Adds a button to the control panel, beside the last one. `onChange` gets 1 or 0 when it comes on or
 * goes off, and -1 when a push button is pressed.
 */
export function createButton<Data = undefined>(
  buttonName: string,
  onChange: ((state: number, userData: Data) => void) | null,
  options: ButtonOptions<Data> = {},
): void {
  const fn = 'createButton';
  checkCallback(fn, 'onChange', onChange);
  checkOptions(fn, options);
  const type = checkInteger(fn, 'buttonType', options.buttonType ?? QT_PUSH_BUTTON);
  const family = { QT_PUSH_BUTTON, QT_CHECKBOX, QT_RADIOBOX };
  const kind = KINDS[checkFlag(fn, 'buttonType', type & ~QT_NEW_BUTTONBAR, family)];
  const [id, last] = [desk.newId(), desk.panel.at(-1)];
  const button: ButtonState = {
    kind,
    id,
    name: checkText(fn, 'buttonName', buttonName),
    bar: !last || last.kind === 'trackbar' || type & QT_NEW_BUTTONBAR ? id : last.bar,
    value: options.initialButtonState ? 1 : 0,
  };
  if (button.value) for (const rival of rivalsOf(button)) rival.value = 0;

  desk.handlers.set(button, (wanted) => {
    const state = kind === 'button' ? -1 : Number(wanted !== 0);
    if (state === 1) for (const rival of rivalsOf(button)) desk.handlers.get(rival)?.(0);
    if (kind !== 'button' && state === button.value) return;
    button.value = state;
    desk.changed();
    onChange?.(state, options.userData as Data);
  });
  desk.panel.push(button);
  desk.changed();
}
