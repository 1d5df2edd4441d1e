import { fileError } from '@cv/core/internal';
import {
  type CaptureOptions,
  type Frame,
  type FrameSource,
  readError,
  type VideoInfo,
} from '../capture/source.js';
import { Decoder } from './decoder.js';
import { measure } from './measure.js';
import { type Description, describeInput, type Input } from './probe.js';
import { fileArgument } from './program.js';
import { Timeline } from './timeline.js';

/** Formats that hold their own frames. A playlist, which would open other files, is not one. */
const FORMATS =
  'avi,mov,matroska,mpegts,mpeg,mpegvideo,flv,ogg,asf,rm,mxf,dv,nut,gif,ivf,obu,h264,hevc,m4v,mjpeg,jpeg_pipe,yuv4mpegpipe';

/** A larger file is read through only when a seek needs it, so that opening stays quick. */
const COUNTED_BYTES = 256 * 2 ** 20;

export class FileSource implements FrameSource {
  position = 0;
  #timeline: Timeline | undefined;
  #decoder: Decoder | undefined;
  #hasEnded = false;
  #isClosed = false;

  private constructor(
    private readonly input: Input,
    private readonly video: Description,
    private readonly tolerant: boolean,
    private readonly isCutShort: boolean,
  ) {}

  static async open(path: string, options: Required<CaptureOptions>): Promise<FileSource> {
    const { bytes, isCutShort } = await measure(path).catch((cause) =>
      Promise.reject(fileError('VideoCapture', 'read', path, cause)),
    );
    const args = ['-protocol_whitelist', 'file', '-format_whitelist', FORMATS];
    const input: Input = {
      name: path,
      args: [...args, '-i', fileArgument(path)],
      failure: 'BAD_FILE',
    };
    const video = await describeInput(input, options.maxPixels);
    const source = new FileSource(input, video, options.tolerant, isCutShort);
    if (bytes <= COUNTED_BYTES) await source.#readTimeline();
    return source;
  }

  get info(): VideoInfo {
    return { ...this.video, count: this.#timeline?.count ?? this.video.count };
  }

  async next(): Promise<Frame | null> {
    const decoder = this.#decoder ?? (await this.#start());
    if (!decoder) return null;
    const image = await decoder.next();
    if (image) {
      const index = this.position++;
      const { fps } = this.video;
      return {
        image,
        milliseconds: this.#timeline?.timeOf(index) ?? (fps && (1000 * index) / fps),
      };
    }
    if (this.#isClosed) return null;

    [this.#decoder, this.#hasEnded] = [undefined, true];
    const { succeeded, complaint } = await decoder.outcome();
    // After a seek, a decoder may complain of the earlier frames that it was not given.
    const isWhole = !complaint || (decoder.hasSkipped && this.position === this.info.count);
    if (succeeded && (this.tolerant || (isWhole && !this.isCutShort))) return null;
    const damage = `it is damaged or truncated after ${this.position} frames`;
    const advice = this.tolerant ? '' : '; { tolerant: true } reads what it can';
    throw readError(
      'BAD_FILE',
      this.input.name,
      `${damage}${complaint ? ` (${complaint})` : ''}${advice}`,
    );
  }

  async seekFrame(index: number): Promise<boolean> {
    if (index === this.position) return true;
    if (index < 0 || (index > 0 && index > (await this.#readTimeline()).count)) return false;
    await this.rest();
    [this.position, this.#hasEnded] = [index, false];
    return true;
  }

  async seekTime(milliseconds: number): Promise<boolean> {
    return this.seekFrame((await this.#readTimeline()).frameAt(milliseconds));
  }

  async rest(): Promise<void> {
    const decoder = this.#decoder;
    this.#decoder = undefined;
    await decoder?.stop();
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.rest();
  }

  /** A decoder whose first frame is the one at `position`, unless none is left. */
  async #start(): Promise<Decoder | undefined> {
    if (this.#hasEnded) return undefined;
    const start = this.position === 0 ? {} : (await this.#readTimeline()).startOf(this.position);
    if (this.#isClosed) return undefined;
    this.#decoder = new Decoder(this.input, this.video, start, !this.tolerant);
    return this.#decoder;
  }

  async #readTimeline(): Promise<Timeline> {
    this.#timeline ??= await Timeline.of(this.input, this.video);
    return this.#timeline;
  }
}
