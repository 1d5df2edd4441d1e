import { element, setText } from './element.js';
import type { ButtonState, ControlState, Send, TrackbarState } from './scene.js';

interface ControlView {
  readonly root: HTMLElement;
  show(value: number): void;
}

function trackbar({ id, name, count }: TrackbarState, send: Send): ControlView {
  const input = element('input', { type: 'range', min: '0', max: `${count}`, ariaLabel: name });
  const shown = element('output');
  input.oninput = () => {
    setText(shown, input.value);
    send({ type: 'control', control: id, value: input.valueAsNumber });
  };
  return {
    root: element('label', { className: 'trackbar' }, element('span', {}, name), input, shown),
    show(value) {
      // While it is dragged, the program's value lags behind the hand.
      if (!input.matches(':active')) input.valueAsNumber = value;
      setText(shown, input.value);
    },
  };
}

function button({ id, name, kind, bar }: ButtonState, send: Send): ControlView {
  if (kind === 'button') {
    const onclick = () => send({ type: 'control', control: id, value: 1 });
    return { root: element('button', { onclick }, name), show() {} };
  }
  const input = element('input', { type: kind, name: `bar ${bar}` });
  input.onchange = () => send({ type: 'control', control: id, value: Number(input.checked) });
  return {
    root: element('label', {}, input, ` ${name}`),
    show(value) {
      input.checked = value === 1;
    },
  };
}

/** Trackbars, and bars of buttons. */
export class ControlsView {
  readonly root = element('div', { className: 'controls' });
  readonly #views = new Map<number, ControlView & { value?: number }>();

  constructor(private readonly send: Send) {}

  show(controls: readonly ControlState[]): void {
    if ([...this.#views.keys()].join() !== controls.map(({ id }) => id).join())
      this.#build(controls);
    for (const { id, value } of controls) {
      const view = this.#views.get(id);
      // A value that has not changed must not undo an edit that is still on its way.
      if (!view || view.value === value) continue;
      view.value = value;
      view.show(value);
    }
  }

  #build(controls: readonly ControlState[]): void {
    this.#views.clear();
    const lines = new Map<string, HTMLElement>();
    for (const control of controls) {
      const isTrackbar = control.kind === 'trackbar';
      const view = isTrackbar ? trackbar(control, this.send) : button(control, this.send);
      const key = isTrackbar ? `trackbar ${control.id}` : `bar ${control.bar}`;
      const line = lines.get(key) ?? element('div', { className: isTrackbar ? '' : 'bar' });
      line.append(view.root);
      lines.set(key, line);
      this.#views.set(control.id, view);
    }
    this.root.replaceChildren(...lines.values());
  }
}
