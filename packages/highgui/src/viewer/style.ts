import { element } from './element.js';

const STYLE = `
:host { display: inline-block; max-width: 100%; margin: 6px; vertical-align: top; color-scheme: light dark; }
section {
  display: flex; flex-direction: column; min-width: 22em; overflow: hidden;
  border: 1px solid light-dark(#c6ccd8, #3a4150); border-radius: 8px;
  font: 13px / 20px system-ui, sans-serif;
  color: light-dark(#1c2230, #e4e8f0); background: light-dark(#fff, #1b1f27);
}
section.fullscreen { position: fixed; inset: 0; z-index: 2147483647; border-radius: 0; }
section.bare { min-width: 0; border: 0; background: none; }
section.bare .controls { min-width: 22em; }

header, footer { display: flex; gap: 8px; align-items: center; padding: 4px 10px; contain: inline-size; }
h2, .status { flex: 1; margin: 0; overflow: hidden; font: inherit; text-overflow: ellipsis; white-space: pre; }
h2 { font-weight: 600; }
footer { color: light-dark(#5c6575, #9aa3b2); font-variant-numeric: tabular-nums; }
footer output { white-space: pre; }
button { padding: 1px 8px; border: 0; border-radius: 5px; font: inherit; color: inherit; background: none; cursor: pointer; }
button:hover, .controls button { background: light-dark(#e6eaf2, #2c3340); }

.screen { position: relative; display: grid; flex: 1; min-height: 0; }
.stage { display: grid; min-width: 100%; min-height: 4em; overflow: auto; background: #101216; }
.stage.resizable { width: min(90vw, 640px); height: 480px; resize: both; }
.fullscreen .stage { width: 100% !important; height: 100% !important; resize: none; }
canvas { margin: auto; cursor: crosshair; touch-action: none; }
canvas.magnified { image-rendering: pixelated; }
.overlay {
  position: absolute; inset: 0 0 auto; padding: 6px 10px; text-align: center; white-space: pre-wrap;
  overflow-wrap: anywhere; color: #fff; background: #000a; pointer-events: none;
}
.bare .overlay { position: static; }
.overlay:empty, .controls:empty, .bare .status:empty { display: none; }

.controls { display: grid; gap: 4px; padding: 8px 10px; }
.bar { display: flex; flex-wrap: wrap; gap: 10px; align-items: center; }
.trackbar { display: grid; grid-template-columns: minmax(6em, auto) 1fr 3.5em; gap: 10px; align-items: center; }
.trackbar output { text-align: right; font-variant-numeric: tabular-nums; }
input { margin: 0; accent-color: light-dark(#2457d6, #7ea6ff); vertical-align: middle; }
`;

let sheet: CSSStyleSheet | undefined;

/** Wraps `content` so that its styles and the page's leave each other alone, under any CSP. */
export function styled(content: HTMLElement): HTMLElement {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
  }
  const host = element('div', { className: 'cv-window' });
  const shadow = host.attachShadow({ mode: 'open' });
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(content);
  return host;
}
