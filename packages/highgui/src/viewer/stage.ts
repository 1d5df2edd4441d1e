import { element } from './element.js';
import type { WindowState } from './scene.js';

const MOST_ZOOM = 64;
/** Room for the page's margin and the window's own bars. */
const MARGIN = { x: 40, y: 120 };

/** The part of a window that holds the canvas, which it fits, magnifies and pans. */
export class Stage {
  readonly root: HTMLElement;
  #state: Pick<WindowState, 'autosize' | 'keepsRatio' | 'fullscreen' | 'wantsMouse'> | undefined;
  /** Relative to the size at which the whole picture shows. */
  #zoom = 1;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly onScale: (scale: number) => void,
    signal: AbortSignal,
  ) {
    this.root = element('div', { className: 'stage' }, canvas);
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.layOut()));
    observer.observe(this.root);
    signal.addEventListener('abort', () => observer.disconnect());
    addEventListener('resize', () => this.layOut(), { signal });
    this.root.onwheel = (event) => {
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.25 : 0.8, event);
    };
    // Dragging belongs to the program if it listens; the scroll bars and the middle button still pan.
    this.root.onmousemove = ({ buttons, movementX, movementY, target }) => {
      const pans = buttons === 4 || (buttons === 1 && !this.#state?.wantsMouse);
      if (pans && target === canvas) this.root.scrollBy(-movementX, -movementY);
    };
    canvas.oncontextmenu = () => !this.#state?.wantsMouse;
  }

  show(state: WindowState): void {
    const wasFixed = this.#state?.autosize;
    this.#state = { ...state };
    this.root.classList.toggle('resizable', !state.autosize);
    if (wasFixed && !state.autosize) Object.assign(this.root.style, { width: '', height: '' });
    this.layOut();
  }

  /** Magnifies around a point of the page, by default the middle. 0 shows the whole picture. */
  zoomBy(factor: number, around?: { clientX: number; clientY: number }): void {
    const stage = this.root.getBoundingClientRect();
    const { clientX, clientY } = around ?? {
      clientX: stage.x + stage.width / 2,
      clientY: stage.y + stage.height / 2,
    };
    const before = this.canvas.getBoundingClientRect();
    const most = Math.max((MOST_ZOOM * this.#zoom * this.canvas.width) / before.width, 1);
    this.#zoom = Math.min(Math.max(this.#zoom * factor, 1), most);
    this.layOut();
    const after = this.canvas.getBoundingClientRect();
    this.root.scrollBy(
      after.x + ((clientX - before.x) * after.width) / before.width - clientX,
      after.y + ((clientY - before.y) * after.height) / before.height - clientY,
    );
  }

  layOut(): void {
    const { width, height, style, classList } = this.canvas;
    if (!this.#state || width === 0) return;
    const { autosize, fullscreen, keepsRatio } = this.#state;
    let [scaleX, scaleY] = [this.root.offsetWidth / width, this.root.offsetHeight / height];
    if (autosize && !fullscreen) {
      const room = Math.min((innerWidth - MARGIN.x) / width, (innerHeight - MARGIN.y) / height);
      scaleX = scaleY = Math.min(1, Math.max(room, 0.01));
      this.root.style.width = `${Math.ceil(width * scaleX)}px`;
      this.root.style.height = `${Math.ceil(height * scaleY)}px`;
    } else if (keepsRatio) scaleX = scaleY = Math.min(scaleX, scaleY);
    this.root.style.overflow = this.#zoom === 1 ? 'hidden' : 'auto';
    style.width = `${width * scaleX * this.#zoom}px`;
    style.height = `${height * scaleY * this.#zoom}px`;
    classList.toggle('magnified', scaleX * this.#zoom > 1);
    this.onScale(scaleX * this.#zoom);
  }
}
