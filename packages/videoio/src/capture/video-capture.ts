import { CvError, type Mat } from '@cv/core';
import { checkFlag, checkNumber, checkOptions, checkPositive } from '@cv/core/internal';
import { openSource } from '#platform';
import { openSequence } from '../sequence/source.js';
import { Turns } from '../turns.js';
import * as PROPERTIES from './flags.js';
import {
  CAP_PROP_FOURCC,
  CAP_PROP_FPS,
  CAP_PROP_FRAME_HEIGHT,
  CAP_PROP_FRAME_WIDTH,
  CAP_PROP_POS_AVI_RATIO,
  CAP_PROP_POS_FRAMES,
  CAP_PROP_POS_MSEC,
  type CaptureProperty,
} from './flags.js';
import type { CaptureOptions, Frame, FrameSource, VideoSource } from './source.js';

/** What `read` and `retrieve` give: a CV_8UC3 image in BGR order, or nothing at the end. */
export type ReadResult = { success: true; image: Mat } | { success: false; image: null };

const MAX_PIXELS = 2 ** 28;

/** Closes the source of a capture that was dropped without `release`. */
const dropped = /* @__PURE__ */ new FinalizationRegistry<FrameSource>((source) => source.close?.());

/**
 * Reads the frames of a video file, a sequence of images or a camera.
 *
 * ```ts
 * for await (const frame of new VideoCapture('street.mp4')) console.log(mean(frame));
 * ```
 */
export class VideoCapture implements AsyncIterable<Mat>, AsyncDisposable {
  readonly #turns = new Turns();
  #source: FrameSource | undefined;
  /** Why there is no source, if opening one failed. */
  #failure: unknown;
  #grabbed: Frame | null = null;
  #milliseconds = 0;

  /** Starts to open `source`. If that fails, the first `read` rejects with the reason. */
  constructor(source?: VideoSource, options: CaptureOptions = {}) {
    if (source !== undefined) this.open(source, options).catch(() => {});
  }

  /** Opens `source`, so that `get` can tell its size, rate and count. */
  static async open(source: VideoSource, options: CaptureOptions = {}): Promise<VideoCapture> {
    const capture = new VideoCapture();
    await capture.open(source, options);
    return capture;
  }

  /** Releases what is open, and opens `source`. It rejects where OpenCV gives false. */
  open(source: VideoSource, options: CaptureOptions = {}): Promise<true> {
    void this.release();
    return this.#turns.take(async () => {
      try {
        checkOptions('VideoCapture', options);
        const maxPixels = checkPositive(
          'VideoCapture',
          'maxPixels',
          options.maxPixels ?? MAX_PIXELS,
        );
        const settings = { maxPixels, tolerant: Boolean(options.tolerant) };
        this.#source =
          (await openSequence(source, settings)) ?? (await openSource(source, settings));
        dropped.register(this, this.#source, this.#source);
        return true as const;
      } catch (error) {
        this.#failure = error;
        throw error;
      }
    });
  }

  /** Whether a source has finished opening, and has not been released. */
  isOpened(): boolean {
    return this.#source !== undefined;
  }

  /** Moves on to the next frame, and says whether there was one. Damage in a file rejects. */
  grab(): Promise<boolean> {
    return this.#turns.take(() => this.#grab('grab'));
  }

  /** The frame that `grab` moved on to. */
  retrieve(): Promise<ReadResult> {
    return this.#turns.take(() => {
      this.#opened('retrieve');
      return resultOf(this.#grabbed?.image.clone());
    });
  }

  /** The next frame, in a matrix of its own. Damage in a file rejects. */
  read(): Promise<ReadResult> {
    return this.#turns.take(async () => {
      await this.#grab('read');
      return resultOf(this.#grabbed?.image);
    });
  }

  /** The remaining frames. Leaving the loop early ends the decoder, and keeps the position. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Mat, void, undefined> {
    try {
      do {
        const { image } = await this.read();
        if (!image) return;
        yield image;
      } while (this.#source);
    } finally {
      await this.#turns.take(() => this.#source?.rest?.());
    }
  }

  /** A `CAP_PROP_` property of the open source. */
  get(propId: CaptureProperty): number {
    const { info, position } = this.#opened('get');
    switch (checkFlag('VideoCapture.get', 'propId', propId, PROPERTIES)) {
      case CAP_PROP_POS_MSEC:
        return this.#milliseconds;
      case CAP_PROP_POS_FRAMES:
        return position;
      case CAP_PROP_POS_AVI_RATIO:
        return info.count && Math.min(position / info.count, 1);
      case CAP_PROP_FRAME_WIDTH:
        return info.width;
      case CAP_PROP_FRAME_HEIGHT:
        return info.height;
      case CAP_PROP_FPS:
        return info.fps;
      case CAP_PROP_FOURCC:
        return info.fourcc;
      default:
        return info.count;
    }
  }

  /** Seeks, or asks a camera for another size or rate. It says whether the source could. */
  set(propId: CaptureProperty, value: number): Promise<boolean> {
    return this.#turns.take(async () => {
      const property = checkFlag('VideoCapture.set', 'propId', propId, PROPERTIES);
      checkNumber('VideoCapture.set', 'value', value, 0);
      return (await change(this.#opened('set'), property, value)) ?? false;
    });
  }

  /** Ends any process, and lets go of the file or camera. A `read` under way gives no frame. */
  async release(): Promise<void> {
    await Promise.all([this.#close(), this.#turns.take(() => this.#close())]);
  }

  /** Calls `release`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }

  async #close(): Promise<void> {
    const source = this.#source;
    [this.#source, this.#failure, this.#grabbed, this.#milliseconds] = [
      undefined,
      undefined,
      null,
      0,
    ];
    if (source) dropped.unregister(source);
    await source?.close?.();
  }

  async #grab(method: string): Promise<boolean> {
    const source = this.#opened(method);
    this.#grabbed = null;
    const frame = await source.next();
    if (!frame || source !== this.#source) return false;
    this.#grabbed = frame;
    this.#milliseconds = frame.milliseconds;
    return true;
  }

  #opened(method: string): FrameSource {
    if (this.#source) return this.#source;
    const advice = 'nothing is open yet, or any more; use await VideoCapture.open(source)';
    throw this.#failure ?? new CvError('BAD_STATE', `VideoCapture.${method}: ${advice}`);
  }
}

const resultOf = (image: Mat | undefined): ReadResult =>
  image ? { success: true, image } : { success: false, image: null };

function change(source: FrameSource, property: CaptureProperty, value: number) {
  switch (property) {
    case CAP_PROP_POS_MSEC:
      return source.seekTime?.(value);
    case CAP_PROP_POS_FRAMES:
      return source.seekFrame?.(Math.floor(value));
    case CAP_PROP_POS_AVI_RATIO:
      return value <= 1 && source.seekFrame?.(Math.round(value * source.info.count));
    case CAP_PROP_FRAME_WIDTH:
      return source.setMode?.({ width: Math.round(value) });
    case CAP_PROP_FRAME_HEIGHT:
      return source.setMode?.({ height: Math.round(value) });
    case CAP_PROP_FPS:
      return source.setMode?.({ fps: value });
    default:
      return false;
  }
}
