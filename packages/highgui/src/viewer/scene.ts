/**
 * What passes between the program and the viewer. Under Node the two are different processes, so all
 * of it is plain data, and this folder imports nothing from outside itself.
 */

export interface TrackbarState {
  readonly kind: 'trackbar';
  readonly id: number;
  readonly name: string;
  readonly count: number;
  value: number;
}

export interface ButtonState {
  readonly kind: 'button' | 'checkbox' | 'radio';
  readonly id: number;
  readonly name: string;
  /** Buttons of one bar share a line, and its radio buttons exclude each other. */
  readonly bar: number;
  value: number;
}

export type ControlState = TrackbarState | ButtonState;

export interface WindowState {
  readonly id: number;
  readonly name: string;
  title: string;
  autosize: boolean;
  keepsRatio: boolean;
  fullscreen: boolean;
  overlay: string;
  status: string;
  /** Whether the program listens to the mouse. */
  wantsMouse: boolean;
  readonly controls: ControlState[];
}

export type ElementType = 'Uint8' | 'Int8' | 'Uint16' | 'Int16' | 'Int32' | 'Float32' | 'Float64';

export interface Picture {
  /** The id of its window. */
  readonly window: number;
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly elementType: ElementType;
  /** What is drawn. */
  readonly rgba: Uint8Array;
  /** The bytes of the matrix, for the read-out. Empty where `rgba` has the same values. */
  readonly values: Uint8Array;
}

export interface Scene {
  /** Grows with every change. */
  readonly version: number;
  readonly windows: readonly WindowState[];
  /** The controls that belong to no window. */
  readonly panel: readonly ControlState[];
  /** Only those that are newer than the version that the viewer had. */
  readonly pictures: readonly Picture[];
}

export type UserEvent =
  | { type: 'key'; code: number }
  | { type: 'mouse'; window: number; event: number; x: number; y: number; flags: number }
  | { type: 'control'; control: number; value: number }
  | { type: 'close'; window: number }
  | { type: 'restore'; window: number };

export type Send = (event: UserEvent) => void;
