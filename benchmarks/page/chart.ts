/** Ratios as bars that leave a line at 1×: to the right where we are faster, to the left where slower. */
import { formatRatio, markup } from '@cv/perf/internal';

export interface ChartRow {
  name: string;
  /** One for each series; undefined where it was not measured. */
  ratios: (number | undefined)[];
}

/** From Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#56b4e9', '#e69f00', '#009e73', '#cc79a7'];
const WIDTH = 840;
const PLOT = { left: 290, right: WIDTH - 50, top: 56 };
const BAR = 11;
const GAP = 9;
const LONGEST_NAME = 38;

const colour = (series: number): string => COLOURS[series % COLOURS.length];
const shortened = (name: string): string =>
  name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;

export function ratioChart(
  title: string,
  series: readonly string[],
  rows: readonly ChartRow[],
): string {
  const powers = rows.flatMap(({ ratios }) =>
    ratios.flatMap((ratio) => (ratio ? Math.log2(ratio) : [])),
  );
  const [low, high] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const x = (power: number): number =>
    PLOT.left + ((PLOT.right - PLOT.left) * (power - low)) / (high - low);
  const rowHeight = series.length * BAR + GAP;
  const bottom = PLOT.top + rows.length * rowHeight;

  const legend = series.map((name, i) => {
    const left = PLOT.left + 120 * i;
    return markup`<rect x="${left}" y="12" width="10" height="10" fill="${colour(i)}"/><text x="${left + 15}" y="21">${name}</text>\n`;
  });
  const grid = Array.from({ length: high - low + 1 }, (_, i) => low + i).map(
    (
      power,
    ) => markup`<path d="M${x(power)} ${PLOT.top - 4}V${bottom}" stroke="${power === 0 ? '#1f2328' : '#e4e8ec'}"/>
<text x="${x(power)}" y="${PLOT.top - 10}" text-anchor="middle">${power < 0 ? `1/${2 ** -power}` : 2 ** power}×</text>\n`,
  );
  const bars = rows.map(({ name, ratios }, row) => {
    const top = PLOT.top + row * rowHeight + GAP / 2;
    const shapes = ratios.map((ratio, i) => {
      if (!ratio) return undefined;
      const [end, y] = [x(Math.log2(ratio)), top + i * BAR];
      const [offset, anchor] = ratio < 1 ? [-4, 'end'] : [4, 'start'];
      return markup`<rect x="${Math.min(end, x(0))}" y="${y}" width="${Math.abs(end - x(0))}" height="${BAR - 1}" fill="${colour(i)}"/>
<text x="${end + offset}" y="${y + BAR - 2}" font-size="10" text-anchor="${anchor}">${formatRatio(ratio)}</text>\n`;
    });
    return markup`<text x="12" y="${top + (series.length * BAR) / 2 + 4}">${shortened(name)}</text>\n${shapes}`;
  });

  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 10}" viewBox="0 0 ${WIDTH} ${bottom + 10}" font-family="sans-serif" font-size="12" fill="#1f2328">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="21" font-weight="bold">${title}</text>
<text x="12" y="${PLOT.top - 10}" fill="#656d76">the peer’s time over ours</text>
${legend}${grid}${bars}</svg>
`.source;
}
