import { Markup } from '../text/markup.js';

export const STYLE = new Markup(`
:root {
  color-scheme: light dark;
  --text: #1f2328; --faint: #656d76; --rule: #d8dee4; --page: #fff;
  --own: #2563eb; --peer: #9aa4b1; --good: #15803d; --bad: #c62828;
}
@media (prefers-color-scheme: dark) {
  :root {
    --text: #e6edf3; --faint: #9198a1; --rule: #30363d; --page: #0d1117;
    --own: #58a6ff; --peer: #6e7681; --good: #3fb950; --bad: #ff7b72;
  }
}
body {
  max-width: 76rem; margin: 2rem auto; padding: 0 1rem;
  color: var(--text); background: var(--page); font: 14px/1.5 system-ui, sans-serif;
}
h2 { margin: 2.2rem 0 0.3rem; font-size: 1.15rem; overflow-wrap: anywhere; }
p { margin: 0.2rem 0; color: var(--faint); }
pre { margin: 0.2rem 0 1rem; white-space: pre-wrap; overflow-wrap: anywhere; }
section { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th { color: var(--faint); font-weight: normal; }
th, td { padding: 0.2rem 0.5rem; text-align: right; white-space: nowrap; }
tr { border-top: 1px solid var(--rule); }
tr:first-child, tr.peer { border-top: 0; }
tr > :first-child { width: 100%; min-width: 10rem; padding-left: 0; text-align: left; white-space: normal; overflow-wrap: anywhere; }
tr.peer { color: var(--faint); }
tr.peer > :first-child { padding-left: 1.2rem; }
svg { display: block; color: var(--own); overflow: visible; }
.peer svg { color: var(--peer); }
svg rect { fill: currentColor; }
svg line { stroke: var(--text); }
svg polyline { fill: none; stroke: currentColor; stroke-linejoin: round; }
.faster, .faster svg { color: var(--good); }
.slower, .slower svg, .failed { color: var(--bad); }
.same svg, .uncertain svg { color: var(--peer); }
`);
