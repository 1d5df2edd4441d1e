import { ControlsView } from './controls.js';
import { element } from './element.js';
import { listenToKeys } from './input.js';
import type { Scene, Send, WindowState } from './scene.js';
import { styled } from './style.js';
import { WindowView } from './window.js';

/** Keeps the document in step with a scene, and sends what the user does. */
export class Viewer {
  /** The version of the scene last shown. */
  version = 0;
  readonly #windows = new Map<number, WindowView>();
  readonly #panel: ControlsView;
  readonly #panelRoot: HTMLElement;

  constructor(private readonly send: Send) {
    this.#panel = new ControlsView(send);
    this.#panelRoot = styled(element('section', { ariaLabel: 'Control panel' }, this.#panel.root));
    listenToKeys(send);
  }

  show({ version, windows, panel, pictures }: Scene): void {
    this.version = version;
    for (const [id, view] of this.#windows) {
      if (windows.some((state) => state.id === id)) continue;
      view.remove();
      this.#windows.delete(id);
    }
    for (const state of windows) {
      const picture = pictures.find(({ window }) => window === state.id);
      (this.#windows.get(state.id) ?? this.#add(state)).show(state, picture);
    }
    this.#panel.show(panel);
    if (panel.length === 0) this.#panelRoot.remove();
    else if (!this.#panelRoot.isConnected) document.body.append(this.#panelRoot);
  }

  /** An element whose id is the window's name gets the window or, if it is a canvas, the picture. */
  #add(state: WindowState): WindowView {
    const place = document.getElementById(state.name);
    const canvas = place instanceof HTMLCanvasElement ? place : undefined;
    const view = new WindowView(state, this.send, canvas);
    if (canvas) canvas.after(view.root);
    else (place ?? document.body).append(view.root);
    this.#windows.set(state.id, view);
    return view;
  }
}
