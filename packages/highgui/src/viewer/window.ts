import { ControlsView } from './controls.js';
import { element, setText } from './element.js';
import { listenToMouse, pixelUnder } from './input.js';
import { readOut } from './read-out.js';
import type { Picture, Send, WindowState } from './scene.js';
import { Stage } from './stage.js';
import { styled } from './style.js';

/** One window. Around a canvas of the user's own, it is only the controls and messages. */
export class WindowView {
  readonly root: HTMLElement;
  readonly #section = element('section');
  readonly #title = element('h2');
  readonly #overlay = element('div', { className: 'overlay' });
  readonly #status = element('span', { className: 'status' });
  readonly #readOut = element('output');
  readonly #controls: ControlsView;
  readonly #canvas: HTMLCanvasElement;
  readonly #stage: Stage | undefined;
  readonly #life = new AbortController();
  #state: WindowState;
  #picture: Picture | undefined;
  #pointer: MouseEvent | undefined;

  constructor(state: WindowState, send: Send, ownCanvas?: HTMLCanvasElement) {
    const { signal } = this.#life;
    const { id } = state;
    this.#state = state;
    this.#controls = new ControlsView(send);
    this.#canvas = ownCanvas ?? element('canvas', { width: 0, height: 0 });
    this.root = styled(this.#section);
    listenToMouse(
      this.#canvas,
      (mouse) => this.#state.wantsMouse && send({ type: 'mouse', window: id, ...mouse }),
      signal,
    );
    if (ownCanvas) {
      this.#section.className = 'bare';
      this.#section.append(this.#overlay, this.#controls.root, this.#status);
    } else this.#stage = this.#addFrame(send);
  }

  show(state: WindowState, picture: Picture | undefined): void {
    this.#state = state;
    setText(this.#title, state.title);
    setText(this.#overlay, state.overlay);
    setText(this.#status, state.status);
    this.#section.ariaLabel = state.title;
    this.#controls.show(state.controls);
    if (picture) this.#draw(picture);
    if (!this.#stage) return;
    this.#section.classList.toggle('fullscreen', state.fullscreen);
    this.#stage.show(state);
    this.#describePixel();
  }

  remove(): void {
    this.#life.abort();
    this.root.remove();
  }

  #addFrame(send: Send): Stage {
    const tool = (ariaLabel: string, text: string, onclick: () => void) =>
      element('button', { ariaLabel, title: ariaLabel, onclick }, text);
    const whole = tool('Show the whole picture', '', () => stage.zoomBy(0));
    const onScale = (scale: number) => setText(whole, `${Math.round(100 * scale)}%`);
    const stage: Stage = new Stage(this.#canvas, onScale, this.#life.signal);
    const close = () =>
      send({ type: this.#state.fullscreen ? 'restore' : 'close', window: this.#state.id });
    const follow = (pointer?: MouseEvent) => {
      this.#pointer = pointer;
      this.#describePixel();
    };
    this.#canvas.onmousemove = follow;
    this.#canvas.onmouseleave = () => follow();
    this.#section.append(
      element(
        'header',
        {},
        this.#title,
        tool('Zoom out', '−', () => stage.zoomBy(0.5)),
        whole,
        tool('Zoom in', '+', () => stage.zoomBy(2)),
        tool('Close', '×', close),
      ),
      element('div', { className: 'screen' }, stage.root, this.#overlay),
      this.#controls.root,
      element('footer', {}, this.#status, this.#readOut),
    );
    return stage;
  }

  #draw(picture: Picture): void {
    const { width, height, rgba } = picture;
    const canvas = this.#canvas;
    this.#picture = picture;
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const data = new Uint8ClampedArray(rgba.buffer as ArrayBuffer, rgba.byteOffset, rgba.length);
    canvas.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0);
  }

  #describePixel(): void {
    const [picture, pointer] = [this.#picture, this.#pointer];
    if (!picture) return;
    const pixel = pointer && readOut(picture, pixelUnder(this.#canvas, pointer));
    setText(this.#readOut, pixel || `${picture.width}×${picture.height}`);
  }
}
