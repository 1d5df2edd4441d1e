import { appendFile } from 'node:fs/promises';
import { CvError, type Mat } from '@cv/core';
import {
  CAP_PROP_FPS,
  CAP_PROP_FRAME_COUNT,
  CAP_PROP_POS_MSEC,
  VideoCapture,
  VideoWriter,
} from '@cv/videoio';
import { Failure } from '../output/failure.js';
import type { Report } from '../output/progress.js';
import { produceResults } from '../output/staging.js';

/** For a source that states no rate. */
const USUAL_FPS = 25;

export interface VideoJob {
  command: string;
  input: string;
  /** Other files that the job reads, and must not overwrite. */
  otherInputs?: readonly string[];
  out: string;
  /** The results are this name with `.mp4` and with `.json`. */
  name: string;
  tolerant?: boolean;
  /** Draws on a frame, and gives the fields of its entry in the JSON. */
  annotate(frame: Mat): object;
}

/** Writes an annotated copy of a video, and a line of JSON for each frame. It gives their number. */
export async function annotateVideo(job: VideoJob, report: Report): Promise<number> {
  const { command, input, otherInputs = [], out, name, tolerant } = job;
  const capture = await VideoCapture.open(input, { tolerant });
  const names = [`${name}.mp4`, `${name}.json`];
  try {
    return await produceResults(command, out, names, [input, ...otherInputs], ([video, json]) =>
      copyFrames(job, capture, { video, json }, report),
    );
  } catch (error) {
    if (!(error instanceof CvError)) throw error;
    throw new Failure(error.message.replace('{ tolerant: true }', '--tolerant'));
  } finally {
    await capture.release();
  }
}

async function copyFrames(
  job: VideoJob,
  capture: VideoCapture,
  paths: { video: string; json: string },
  report: Report,
): Promise<number> {
  const fps = capture.get(CAP_PROP_FPS) || USUAL_FPS;
  let writer: VideoWriter | undefined;
  let frame = 0;
  try {
    for await (const image of capture) {
      const head = JSON.stringify({ ...image.size, fps, frames: [] }).slice(0, -']}'.length);
      const milliseconds = Number(capture.get(CAP_PROP_POS_MSEC).toFixed(3));
      const entry = JSON.stringify({ frame, milliseconds, ...job.annotate(image) });
      writer ??= new VideoWriter(paths.video, null, Math.min(fps, 1000), image.size);
      await appendFile(paths.json, `${frame === 0 ? head : ','}\n${entry}`);
      await writer.write(image);
      report(++frame, capture.get(CAP_PROP_FRAME_COUNT));
    }
    if (!writer) throw new Failure(`${job.command}: ${job.input} has no frames`);
    await appendFile(paths.json, '\n]}\n');
    await writer.release();
    return frame;
  } finally {
    await writer?.abort();
  }
}
