/** What `ffprobe` can tell of an input without decoding it. */
import { checkFrameSize, readError, type VideoInfo } from '../capture/source.js';
import { Program } from './program.js';

/** A file or a camera. */
export interface Input {
  /** What messages call it. */
  readonly name: string;
  /** The arguments that open it, ending in `-i` and its address. */
  readonly args: readonly string[];
  /** The code of the error when it does not open. */
  readonly failure: 'BAD_FILE' | 'IO_ERROR';
}

export interface Description extends VideoInfo {
  /** Seconds in one tick of the stream's clock. */
  readonly tick: number;
  /** The option that this FFmpeg has for its treatment of frame rates. */
  readonly rateOption: '-fps_mode' | '-vsync';
}

interface Report {
  program_version: { version: string };
  format?: { duration?: string };
  streams?: {
    width?: number;
    height?: number;
    codec_tag: string;
    avg_frame_rate: string;
    r_frame_rate: string;
    time_base: string;
    nb_frames?: string;
    side_data_list?: { rotation?: number }[];
  }[];
}

/** The text that `ffprobe` prints of the first video stream, cover pictures aside. */
export async function runProbe(input: Input, questions: readonly string[]): Promise<string> {
  const args = ['-select_streams', 'V:0', ...questions, ...input.args];
  const program = new Program('VideoCapture', 'ffprobe', args);
  const collect = async () => {
    const chunks: Buffer[] = [];
    for await (const chunk of program.output()) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  };
  const [text, { succeeded, complaint }] = await Promise.all([collect(), program.finish()]);
  if (succeeded) return text;
  const isForeign = /^Invalid data|whitelist|moov atom|EBML/.test(complaint ?? '');
  const reason = isForeign ? 'it is not a video, or it is damaged or unfinished' : `${complaint}`;
  throw readError(input.failure, input.name, reason);
}

function fraction(text: string): number {
  const [numerator, denominator] = text.split('/').map(Number);
  return denominator ? numerator / denominator : 0;
}

/** The header of an input. Its count of frames may be an estimate. */
export async function describeInput(input: Input, maxPixels: number): Promise<Description> {
  const questions = ['-show_streams', '-show_format', '-show_program_version', '-of', 'json'];
  const report: Report = JSON.parse(await runProbe(input, questions));
  const stream = report.streams?.[0];
  if (!stream?.width || !stream.height) {
    throw readError(input.failure, input.name, 'it holds no video');
  }
  const isOnItsSide = stream.side_data_list?.some(({ rotation = 0 }) => rotation % 180 !== 0);
  const size = isOnItsSide
    ? { width: stream.height, height: stream.width }
    : { width: stream.width, height: stream.height };
  checkFrameSize(input.name, size, maxPixels);
  const fps = fraction(stream.avg_frame_rate) || fraction(stream.r_frame_rate);
  return {
    ...size,
    fps,
    fourcc: Number(stream.codec_tag),
    count: Number(stream.nb_frames) || Math.round(fps * Number(report.format?.duration)) || 0,
    tick: fraction(stream.time_base),
    rateOption: /^n?([1-4]\.|5\.0)/.test(report.program_version.version) ? '-vsync' : '-fps_mode',
  };
}
