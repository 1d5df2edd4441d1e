// Videos that FFmpeg itself makes, and a look at the processes that the tests have started.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './inputs.js';

/** Whether the video tests can run here. */
export const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;
if (!hasFfmpeg) {
  if (process.env.CV_REQUIRE_FFMPEG) throw new Error('the video tests need ffmpeg');
  console.warn('Skipping: the video tests need ffmpeg');
}

export const ffmpeg = (args, input = undefined) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { input });

/**
 * A video at 10 frames a second in which frame i is all of the grey `4 * i`, or else of `frames`,
 * which are packed CV_8UC3 matrices. `options` are FFmpeg's for the output.
 */
export function makeVideo(name, options = '', { count = 30, size = [64, 48], frames = [] } = {}) {
  const path = join(temporaryFolder(), name);
  const [width, height] = frames[0] ? [frames[0].cols, frames[0].rows] : size;
  const pixels = frames[0]
    ? frames.map(({ data }) => data)
    : Array.from({ length: count }, (_, i) => Buffer.alloc(3 * width * height, 4 * i));
  const input = `-f rawvideo -pix_fmt bgr24 -s ${width}x${height} -r 10 -i pipe:0 ${options}`;
  ffmpeg([...input.trim().split(' '), path], Buffer.concat(pixels));
  return path;
}

/** Which frame of `makeVideo` this is. */
export const numberOf = (frame) => Math.round(frame.data[1] / 4);

/** The ids of the running processes that have `text` among their arguments. Linux only. */
export function processesWith(text) {
  return readdirSync('/proc').filter((id) => {
    try {
      return /^\d+$/.test(id) && readFileSync(`/proc/${id}/cmdline`, 'utf8').includes(text);
    } catch {
      return false;
    }
  });
}
