import { CvError, type Mat } from '@cv/core';
import { type Replacement, replaceFile } from '@cv/core/internal';
import type { FrameSink, WriterSettings } from '../writer/sink.js';
import { outputOptions } from './codecs.js';
import { fileArgument, Program } from './program.js';

/** Pipes raw frames to `ffmpeg`, which writes beside the file until it is whole. */
export class FileSink implements FrameSink {
  readonly #path: string;
  readonly #args: readonly string[];
  readonly #file: Replacement;
  /** Started by the first frame. */
  #program: Program | undefined;
  #ending: Promise<void> | undefined;

  constructor(settings: WriterSettings) {
    const { path, size, fps, isColor } = settings;
    const output = outputOptions(settings);
    this.#path = path;
    this.#file = replaceFile('VideoWriter', path);
    this.#args = [
      ...['-f', 'rawvideo', '-pix_fmt', isColor ? 'bgr24' : 'gray'],
      ...['-video_size', `${size.width}x${size.height}`, '-framerate', `${fps}`, '-i', 'pipe:0'],
      ...['-sws_flags', 'bicubic+accurate_rnd', ...output, '-y', fileArgument(this.#file.path)],
    ];
    // A program that ends by itself without `release` still gets its video. One that is cut off
    // leaves no part of it.
    process.on('beforeExit', this.finish).on('exit', this.#file.discard);
  }

  async write(image: Mat): Promise<void> {
    this.#program ??= new Program('VideoWriter', 'ffmpeg', this.#args);
    if (await this.#program.write(image.data)) return;
    await this.finish();
    throw new CvError('BAD_STATE', `VideoWriter.write: ${this.#path} is already finished`);
  }

  readonly finish = (): Promise<void> =>
    this.#end(async (program) => {
      const { succeeded, complaint } = await program.finish();
      // FFmpeg reports some failures to write, such as a full disk at the end, only in its log.
      if (succeeded && !complaint) return this.#file.commit();
      throw new CvError('IO_ERROR', `VideoWriter: cannot write ${this.#path}: ${complaint}`);
    });

  abort(): Promise<void> {
    return this.#end((program) => program.kill()).catch(() => {});
  }

  #end(step: (program: Program) => Promise<void>): Promise<void> {
    process.off('beforeExit', this.finish);
    this.#ending ??= Promise.resolve(this.#program && step(this.#program)).finally(() => {
      this.#file.discard();
      process.off('exit', this.#file.discard);
    });
    return this.#ending;
  }
}
