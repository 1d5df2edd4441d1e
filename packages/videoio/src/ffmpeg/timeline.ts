import { type Description, type Input, runProbe } from './probe.js';

/** How many of the sorted `values` are at most `limit`. */
function countUpTo(values: Float64Array, limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where decoding starts. */
export interface Start {
  /** The time to seek to, on the stream's own clock, unless it starts at the beginning. */
  readonly seconds?: number;
  /** FFmpeg's expression for the frames to keep. */
  readonly keep?: string;
}

/** When each frame of a file is shown. Headers count badly: some include dropped frames. */
export class Timeline {
  private constructor(
    /** In ticks, in order. */
    private readonly frames: Float64Array,
    /** The times of the key frames. Empty if the file stamps no times, so that seeking is blind. */
    private readonly keys: Float64Array,
    private readonly tick: number,
  ) {}

  /** Reads through the file's packets, without decoding them. */
  static async of(input: Input, { tick, fps }: Description): Promise<Timeline> {
    const text = await runProbe(input, ['-show_entries', 'packet=pts,flags', '-of', 'csv=p=0']);
    const [frames, keys]: number[][] = [[], []];
    for (const [, time, flags] of text.matchAll(/^(-?\d+|N\/A),([A-Z_]+)/gm)) {
      if (flags.includes('K')) keys.push(Number(time));
      if (!flags.includes('D')) frames.push(Number(time));
    }
    if (frames.some(Number.isNaN)) {
      return new Timeline(Float64Array.from(frames.keys()), new Float64Array(), fps && 1 / fps);
    }
    return new Timeline(Float64Array.from(frames).sort(), Float64Array.from(keys).sort(), tick);
  }

  get count(): number {
    return this.frames.length;
  }

  /** Milliseconds from the first frame to frame `index`. */
  timeOf(index: number): number {
    return 1000 * this.tick * (this.frames[Math.min(index, this.count - 1)] - this.frames[0]);
  }

  /** The frame that is shown at a time; -1 once the last has had its share. */
  frameAt(milliseconds: number): number {
    const last = this.timeOf(this.count - 1);
    if (milliseconds > last + last / Math.max(this.count - 1, 1)) return -1;
    const ticks = milliseconds / (1000 * this.tick);
    return countUpTo(this.frames, this.frames[0] + ticks * (1 + 1e-12)) - 1;
  }

  startOf(index: number): Start {
    const time = this.frames[index] ?? this.frames[this.count - 1] + 1;
    // One key frame more than should be needed, since some formats seek only roughly.
    const key = countUpTo(this.keys, time) - 2;
    if (key <= 0 || time === this.frames[index - 1]) return { keep: `gte(n,${index})` };
    return { seconds: this.keys[key] * this.tick, keep: `gte(pts,${time})` };
  }
}
