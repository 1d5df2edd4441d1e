/** The small charts that sit in the rows of the report's tables. */
import { quantile, type Statistics, withoutOutliers } from '../statistics/summary.js';
import { type Markup, markup } from '../text/markup.js';

const HEIGHT = 14;
const BAR_WIDTH = 220;
const TRACE_WIDTH = 90;

function chart(width: number, label: string, shapes: Markup): Markup {
  return markup`<svg width="${width}" height="${HEIGHT}" role="img"><title>${label}</title>${shapes}</svg>`;
}

const whisker = (from: number, to: number): Markup =>
  markup`<line x1="${from}" x2="${to}" y1="${HEIGHT / 2}" y2="${HEIGHT / 2}"/>`;

/** The tenth and ninetieth percentiles. */
export function spreadOf({ times }: Statistics): [low: number, high: number] {
  const kept = withoutOutliers(times);
  return [quantile(kept, 0.1), quantile(kept, 0.9)];
}

/** A bar up to the median, with a whisker over the spread. The full width is `longest`. */
export function timeBar(statistics: Statistics, longest: number): Markup {
  const x = (time: number): number => BAR_WIDTH * Math.min(time / longest || 0, 1);
  const [low, high] = spreadOf(statistics);
  const bar = markup`<rect width="${Math.max(x(statistics.median), 1)}" height="${HEIGHT}" rx="2"/>`;
  return chart(
    BAR_WIDTH,
    'The median, and the 10th to 90th percentile',
    markup`${bar}${whisker(x(low), x(high))}`,
  );
}

/** The samples in order, from half to one and a half times the median, which shows drift and spikes. */
export function trace({ times, median }: Statistics): Markup {
  const count = Math.min(times.length, TRACE_WIDTH);
  const points = Array.from({ length: count }, (_, i) => {
    const time = times[Math.floor((i * times.length) / count)];
    const height = Math.min(Math.max(time / median - 0.5 || 0, 0), 1);
    return markup`${(TRACE_WIDTH * i) / Math.max(count - 1, 1)},${HEIGHT * (1 - height)} `;
  });
  return chart(TRACE_WIDTH, 'The samples in order', markup`<polyline points="${points}"/>`);
}

/** A bar from no change to `ratio`, on a logarithmic scale that ends at `widest` either way. */
export function changeBar(
  ratio: number,
  interval: readonly number[] | undefined,
  widest: number,
): Markup {
  const middle = BAR_WIDTH / 2;
  const x = (value: number): number =>
    middle * (1 + Math.min(Math.max(Math.log(value) / Math.log(widest) || 0, -1), 1));
  return chart(
    BAR_WIDTH,
    'The change in the median, and its 95% interval',
    markup`<rect x="${Math.min(x(ratio), middle)}" width="${Math.abs(x(ratio) - middle)}" height="${HEIGHT}"/>
      <line x1="${middle}" x2="${middle}" y1="-3" y2="${HEIGHT + 3}"/>
      ${interval && whisker(x(interval[0]), x(interval[1]))}`,
  );
}
