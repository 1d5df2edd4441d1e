import { CV_8UC3, type Mat } from '@cv/core';
import { allocate } from '@cv/core/internal';
import type { Description, Input } from './probe.js';
import { type Outcome, Program } from './program.js';
import type { Start } from './timeline.js';

/** A running `ffmpeg` that gives each frame of an input once, as raw BGR. */
export class Decoder {
  /** Whether it began in the middle of the input. */
  readonly hasSkipped: boolean;
  readonly #program: Program;
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #shape: readonly number[];
  #unread: Uint8Array = new Uint8Array();

  constructor(input: Input, video: Description, start: Start, stopsAtDamage: boolean) {
    const filters = [
      start.keep && `select='${start.keep}'`,
      // Frames keep one size if the stream changes its own, and are renumbered so that none collide.
      `scale=${video.width}:${video.height},settb=1,setpts=N`,
    ];
    const seek = [
      '-noaccurate_seek',
      '-seek_timestamp',
      '1',
      '-ss',
      `${start.seconds?.toFixed(6)}`,
    ];
    this.#program = new Program('VideoCapture', 'ffmpeg', [
      ...['-nostdin', '-reinit_filter', '0'],
      ...(stopsAtDamage ? ['-xerror'] : []),
      ...(start.seconds === undefined ? [] : ['-copyts', ...seek]),
      ...input.args,
      ...['-map', '0:V:0', '-vf', filters.filter(Boolean).join(',')],
      ...[video.rateOption, 'passthrough', '-enc_time_base', '1'],
      ...['-f', 'rawvideo', '-pix_fmt', 'bgr24', 'pipe:1'],
    ]);
    this.#chunks = this.#program.output();
    this.hasSkipped = start.seconds !== undefined;
    this.#shape = [video.height, video.width];
  }

  /** The next frame, or null when there are no more. */
  next(): Promise<Mat | null> {
    return this.#program.during(this.#fill(allocate('VideoCapture', this.#shape, CV_8UC3)));
  }

  /** How the program ended, once `next` has given null. */
  outcome(): Promise<Outcome> {
    return this.#program.finish();
  }

  stop(): Promise<void> {
    return this.#program.kill();
  }

  async #fill(image: Mat): Promise<Mat | null> {
    const { data } = image;
    for (let filled = 0; filled < data.length; ) {
      if (this.#unread.length === 0) {
        // The pipe fails only when `stop` destroys it.
        const chunk = await this.#chunks.next().catch(() => undefined);
        if (!chunk || chunk.done) return null;
        this.#unread = chunk.value;
      }
      const part = this.#unread.subarray(0, data.length - filled);
      data.set(part, filled);
      filled += part.length;
      this.#unread = this.#unread.subarray(part.length);
    }
    return image;
  }
}
