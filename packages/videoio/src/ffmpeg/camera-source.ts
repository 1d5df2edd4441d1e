import { type CameraMode, type Frame, type FrameSource, readError } from '../capture/source.js';
import { Decoder } from './decoder.js';
import { type Description, describeInput, type Input } from './probe.js';
import { Program } from './program.js';

/** DirectShow knows cameras only by name. FFmpeg lists them in its log. */
async function windowsCamera(index: number): Promise<string> {
  const args = ['-v', 'info', '-hide_banner', '-list_devices', '1', '-f', 'dshow', '-i', ''];
  const { log } = await new Program('VideoCapture', 'ffmpeg', args).finish();
  const name = [...log.matchAll(/"(.+)" \(video\)/g)][index]?.[1];
  if (name === undefined) throw readError('IO_ERROR', `camera ${index}`, 'there is no such camera');
  return `video=${name}`;
}

/** FFmpeg's driver for cameras on this system, and its address for one of them. */
async function deviceOf(index: number): Promise<[string, string]> {
  if (process.platform === 'win32') return ['dshow', await windowsCamera(index)];
  if (process.platform === 'darwin') return ['avfoundation', `${index}:none`];
  return ['v4l2', `/dev/video${index}`];
}

async function inputOf(index: number, { width, height, fps }: CameraMode): Promise<Input> {
  const [driver, address] = await deviceOf(index);
  // AVFoundation's default of 29.97 is a rate that few cameras have.
  const rate = fps ?? (driver === 'avfoundation' ? 30 : undefined);
  const args = [
    ...['-f', driver],
    ...(width && height ? ['-video_size', `${width}x${height}`] : []),
    ...(rate ? ['-framerate', `${rate}`] : []),
    ...['-i', address],
  ];
  return { name: `camera ${index}`, args, failure: 'IO_ERROR' };
}

export class CameraSource implements FrameSource {
  position = 0;
  #mode: CameraMode = {};
  #decoder: Decoder | undefined;
  #firstTime: number | undefined;

  private constructor(
    private readonly index: number,
    private readonly maxPixels: number,
    private input: Input,
    public info: Description,
  ) {}

  static async open(index: number, maxPixels: number): Promise<CameraSource> {
    const input = await inputOf(index, {});
    return new CameraSource(index, maxPixels, input, await describeInput(input, maxPixels));
  }

  async next(): Promise<Frame | null> {
    this.#decoder ??= new Decoder(this.input, this.info, {}, false);
    const decoder = this.#decoder;
    const image = await decoder.next();
    if (image) {
      const now = performance.now();
      this.#firstTime ??= now;
      this.position++;
      return { image, milliseconds: now - this.#firstTime };
    }
    if (decoder !== this.#decoder) return null;
    this.#decoder = undefined;
    const { complaint = 'it stopped sending frames' } = await decoder.outcome();
    throw readError('IO_ERROR', this.input.name, complaint);
  }

  /** A wish is remembered even if it is refused, since width and height are set one at a time. */
  async setMode(wish: CameraMode): Promise<boolean> {
    await this.rest();
    this.#mode = { width: this.info.width, height: this.info.height, ...this.#mode, ...wish };
    const input = await inputOf(this.index, this.#mode);
    const info = await describeInput(input, this.maxPixels).catch(() => undefined);
    if (info) [this.input, this.info] = [input, info];
    return info !== undefined;
  }

  async rest(): Promise<void> {
    const decoder = this.#decoder;
    this.#decoder = undefined;
    await decoder?.stop();
  }

  close(): Promise<void> {
    return this.rest();
  }
}
