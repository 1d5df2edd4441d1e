import { CV_8U, CvError, type InputArray, Mat, type SizeLike } from '@cv/core';
import {
  argumentError,
  checkNumber,
  checkOptions,
  inputImage,
  readPath,
  readSize,
} from '@cv/core/internal';
import { openSink } from '#platform';
import { readPattern } from '../sequence/pattern.js';
import { sequenceSink } from '../sequence/sink.js';
import { Turns } from '../turns.js';
import { fourccNumber, readFourcc } from './fourcc.js';
import type { FrameSink, WriterOptions, WriterSettings } from './sink.js';

/**
 * What a writer is opened with. `fourcc` names the codec, such as `'avc1'` or `'MJPG'`; null takes
 * the usual one for the file's extension. `filename` can also be a pattern such as `%04d.png`.
 */
export type WriterArguments = [
  filename: string | URL,
  fourcc: string | number | null,
  fps: number,
  frameSize: SizeLike,
  options?: WriterOptions,
];

function readSettings(...[filename, fourcc, fps, size, options = {}]: WriterArguments) {
  const fn = 'VideoWriter';
  checkOptions(fn, options);
  const { isColor = true, quality } = options;
  return {
    path: readPath(fn, 'filename', filename),
    fourcc: readFourcc(fn, fourcc),
    fps: checkNumber(fn, 'fps', fps, 0.001, 1000),
    size: readSize(fn, 'frameSize', size, 1),
    isColor,
    quality: quality === undefined ? undefined : checkNumber(fn, 'quality', quality, 1, 100),
  } satisfies WriterSettings;
}

/** Writes frames to a video file, which appears, whole, on `release`. */
export class VideoWriter implements AsyncDisposable {
  readonly #turns = new Turns();
  #open: { settings: WriterSettings; sink: FrameSink } | undefined;

  /** Opens a file, if one is named. */
  constructor(...args: WriterArguments | []) {
    if (args.length !== 0) this.#start(args);
  }

  /** The same as the constructor. */
  static async open(...args: WriterArguments): Promise<VideoWriter> {
    return new VideoWriter(...args);
  }

  /** The number that stands for a codec: `fourcc('MJPG')` or `fourcc('M', 'J', 'P', 'G')`. */
  static fourcc(...characters: [string] | [string, string, string, string]): number {
    return fourccNumber('VideoWriter.fourcc', characters.join(''));
  }

  /** Releases what is open, and opens another file. It rejects where OpenCV gives false. */
  async open(...args: WriterArguments): Promise<true> {
    while (this.#open) await this.release();
    this.#start(args);
    return true;
  }

  /** Whether frames can be written. */
  isOpened(): boolean {
    return this.#open !== undefined;
  }

  /**
   * Adds a copy of an 8-bit frame, of the size and colour that the writer was opened with. Awaiting
   * each call keeps memory flat.
   */
  async write(image: InputArray): Promise<void> {
    const fn = 'VideoWriter.write';
    if (!this.#open) throw new CvError('BAD_STATE', `${fn}: no file is open`);
    const { settings, sink } = this.#open;
    const { width, height } = settings.size;
    const channels = [settings.isColor ? 3 : 1];
    const frame = inputImage(fn, 'image', image, { depths: [CV_8U], channels });
    if (frame.cols !== width || frame.rows !== height) {
      const accepted = `${width} wide and ${height} high, like frameSize`;
      throw argumentError(fn, 'image', accepted, `${frame.cols} by ${frame.rows}`, 'BAD_SIZE');
    }
    const copy = frame.copyTo(new Mat());
    await this.#turns.take(() => sink.write(copy));
  }

  /** Finishes the file and moves it into place. With no frames, no file is written. */
  release(): Promise<void> {
    return this.#end((sink) => sink.finish?.());
  }

  /** Drops the unfinished video, and leaves any older file of its name as it was. */
  abort(): Promise<void> {
    return this.#end((sink) => sink.abort?.());
  }

  /** Calls `release`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }

  #start(args: WriterArguments): void {
    const settings = readSettings(...args);
    const pattern = readPattern(settings.path);
    const sink = pattern ? sequenceSink(pattern, settings.quality) : openSink(settings);
    this.#open = { settings, sink };
  }

  #end(step: (sink: FrameSink) => Promise<void> | undefined): Promise<void> {
    const sink = this.#open?.sink;
    this.#open = undefined;
    return this.#turns.take(() => sink && step(sink));
  }
}
