/** What the samples of one implementation came to. Times are milliseconds for one call. */
export interface Statistics {
  /** How many samples were taken, outliers included. */
  samples: number;
  /** How many of them the figures below leave out. */
  outliers: number;
  min: number;
  median: number;
  mean: number;
  geometricMean: number;
  /** The sample standard deviation. */
  deviation: number;
  /** Every sample, in the order taken. */
  times: number[];
}

/** The two-sided 95% point of the normal distribution. */
export const Z_95 = 1.96;

const ascending = (values: readonly number[]): number[] => values.toSorted((a, b) => a - b);
const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** Interpolates between the two nearest of the sorted values. */
export function quantile(sorted: readonly number[], share: number): number {
  const position = Math.min(Math.max(share, 0), 1) * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

/**
 * The samples inside Tukey's outer fence, sorted. There is no lower fence, since a disturbance only
 * ever adds time, and the upper one keeps 5% away so that near-equal samples all stay.
 */
export function withoutOutliers(times: readonly number[]): number[] {
  const sorted = ascending(times);
  const [lower, upper] = [quantile(sorted, 0.25), quantile(sorted, 0.75)];
  const fence = upper + Math.max(3 * (upper - lower), 0.05 * upper);
  return sorted.filter((time) => time <= fence);
}

export function summarize(times: readonly number[]): Statistics {
  const kept = withoutOutliers(times);
  const average = mean(kept);
  const squares = kept.reduce((sum, time) => sum + (time - average) ** 2, 0);
  return {
    samples: times.length,
    outliers: times.length - kept.length,
    min: kept[0],
    median: quantile(kept, 0.5),
    mean: average,
    geometricMean: geometricMean(kept),
    deviation: Math.sqrt(squares / Math.max(kept.length - 1, 1)),
    times: [...times],
  };
}

/**
 * The standard error of the median as a share of it, from the order statistics that bound it with
 * 95% confidence (McKean and Schrader, 1984). It assumes no distribution.
 */
export function medianError(times: readonly number[]): number {
  const kept = withoutOutliers(times);
  const reach = Z_95 / (2 * Math.sqrt(kept.length));
  const width = quantile(kept, 0.5 + reach) - quantile(kept, 0.5 - reach);
  return width === 0 ? 0 : width / (2 * Z_95 * quantile(kept, 0.5));
}
