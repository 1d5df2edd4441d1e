/** The browser's keys and mouse, in OpenCV's numbers. */
import type { Send } from './scene.js';

/** Keys that type no character: ASCII where it has them, and else X11's codes, as on Linux. */
const NAMED_KEYS = new Map(
  Object.entries({
    Backspace: 8,
    Tab: 9,
    Enter: 13,
    Escape: 27,
    Delete: 127,
    Home: 0xff50,
    ArrowLeft: 0xff51,
    ArrowUp: 0xff52,
    ArrowRight: 0xff53,
    ArrowDown: 0xff54,
    PageUp: 0xff55,
    PageDown: 0xff56,
    End: 0xff57,
  }),
);

/** Sends the keys that are not shortcuts, and not meant for a field or button that has the focus. */
export function listenToKeys(send: Send): void {
  addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const code = [...key].length === 1 ? key.codePointAt(0) : NAMED_KEYS.get(key);
    if (code === undefined || metaKey || (ctrlKey && !altKey)) return;
    const [target] = event.composedPath();
    const takes = (selector: string) => target instanceof Element && target.matches(selector);
    if (takes(':read-write, select')) return;
    if (takes('input, button') && (key === ' ' || key === 'Enter' || code >= 0xff00)) return;
    send({ type: 'key', code });
  });
}

/** The pixel of a canvas that is under the pointer, however the canvas is scaled. */
export function pixelUnder(canvas: HTMLCanvasElement, { clientX, clientY }: MouseEvent) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  return {
    x: Math.floor(((clientX - left) * canvas.width) / width),
    y: Math.floor(((clientY - top) * canvas.height) / height),
  };
}

// The values of EVENT_ constants. Those of a kind run left, right, middle.
const [MOVE, DOWN, UP, DOUBLE_CLICK, WHEEL, SIDEWAYS_WHEEL] = [0, 1, 4, 7, 10, 11];
const BUTTON_ORDER = [0, 2, 1];
/** What one notch of a wheel counts as. */
const NOTCH = 120;

/** Reports the mouse over `canvas`, and beyond it while a button that went down there is held. */
export function listenToMouse(
  canvas: HTMLCanvasElement,
  report: (mouse: { event: number; x: number; y: number; flags: number }) => void,
  signal: AbortSignal,
): void {
  const tell = (event: number, source: MouseEvent, delta = 0) => {
    const { buttons, ctrlKey, shiftKey, altKey } = source;
    const keys = (ctrlKey ? 8 : 0) | (shiftKey ? 16 : 0) | (altKey ? 32 : 0);
    report({ event, ...pixelUnder(canvas, source), flags: (buttons & 7) | keys | (delta << 16) });
  };
  const press = (first: number) => (source: MouseEvent) => {
    if (source.button > 2) return;
    const isSecond = first === DOWN && source.detail === 2;
    tell((isSecond ? DOUBLE_CLICK : first) + BUTTON_ORDER[source.button], source);
  };
  const turn = (source: WheelEvent) => {
    if (source.deltaY) tell(WHEEL, source, -NOTCH * Math.sign(source.deltaY));
    else tell(SIDEWAYS_WHEEL, source, NOTCH * Math.sign(source.deltaX));
  };
  const options = { signal, passive: true };
  canvas.addEventListener(
    'pointerdown',
    (down) => canvas.setPointerCapture(down.pointerId),
    options,
  );
  canvas.addEventListener('mousemove', (source) => tell(MOVE, source), options);
  canvas.addEventListener('mousedown', press(DOWN), options);
  canvas.addEventListener('mouseup', press(UP), options);
  canvas.addEventListener('wheel', turn, options);
}
