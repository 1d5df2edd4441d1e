import type { Mat } from '@cv/core';
import type { ControlState, Scene, UserEvent, WindowState } from '../viewer/scene.js';
import { Keys } from './keys.js';
import { pictureOf } from './picture.js';

export interface Window {
  readonly state: WindowState;
  /** The latest image, and the version that brought it. It is converted only if a viewer asks. */
  latest?: { readonly image: Mat; readonly version: number };
  onMouse?: (event: number, x: number, y: number, flags: number) => void;
}

/** What shows a desk: the document in a browser, and a served page under Node. */
export interface Display {
  /** Called after each change. */
  refresh(): void;
  url(): Promise<string>;
}

/** The program's windows and controls, whether or not anything shows them. */
export class Desk {
  version = 0;
  readonly windows = new Map<string, Window>();
  readonly panel: ControlState[] = [];
  readonly keys = new Keys();
  /** What to call when the user moves a control. */
  readonly handlers = new WeakMap<ControlState, (value: number) => void>();
  #lastId = 0;
  #display: Display | undefined;

  constructor(private readonly connect: (desk: Desk) => Display) {}

  get display(): Display {
    this.#display ??= this.connect(this);
    return this.#display;
  }

  newId(): number {
    return ++this.#lastId;
  }

  changed(): void {
    this.version++;
    this.display.refresh();
  }

  /** The window of this name, which is made if there is none. */
  window(name: string, settings: Partial<WindowState> = {}): Window {
    const window = this.windows.get(name) ?? {
      state: {
        ...{ id: this.newId(), name, title: name, overlay: '', status: '', controls: [] },
        ...{ autosize: true, keepsRatio: true, fullscreen: false, wantsMouse: false },
        ...settings,
      },
    };
    this.windows.set(name, window);
    return window;
  }

  /** Closes these windows. The control panel goes with the last one. */
  close(names: readonly string[] = [...this.windows.keys()]): void {
    for (const name of names) this.windows.delete(name);
    if (this.windows.size === 0) {
      this.panel.length = 0;
      this.keys.clear();
    }
    if (this.#display) this.changed();
  }

  /** Everything, with only the pictures that came after version `after`. */
  scene(after: number): Scene {
    const windows = [...this.windows.values()];
    return {
      version: this.version,
      windows: windows.map(({ state }) => state),
      panel: this.panel,
      pictures: windows.flatMap(({ state, latest }) =>
        latest && latest.version > after ? [pictureOf(state.id, latest.image)] : [],
      ),
    };
  }

  /** Acts on what the user did. An event for something that is gone is dropped. */
  receive(event: UserEvent): void {
    const windows = [...this.windows.values()];
    if (event.type === 'key') {
      if (windows.length + this.panel.length > 0) this.keys.press(event.code);
    } else if (event.type === 'control') {
      const controls = [...this.panel, ...windows.flatMap(({ state }) => state.controls)];
      const control = controls.find(({ id }) => id === event.control);
      if (control) this.handlers.get(control)?.(event.value);
    } else {
      const window = windows.find(({ state }) => state.id === event.window);
      if (window) this.#actOn(window, event);
    }
  }

  #actOn(window: Window, event: Extract<UserEvent, { window: number }>): void {
    if (event.type === 'mouse') window.onMouse?.(event.event, event.x, event.y, event.flags);
    else if (event.type === 'close') this.close([window.state.name]);
    else {
      window.state.fullscreen = false;
      this.changed();
    }
  }
}
