import { fileError, fileSystem } from '@cv/core/internal';
import { imread } from '@cv/imgcodecs';
import { pathOf } from '#platform';
import { type CaptureOptions, type FrameSource, readError } from '../capture/source.js';
import { type Pattern, readPattern } from './pattern.js';

/** Images have no rate of their own; this is the one that FFmpeg and OpenCV give them. */
const FPS = 25;
const IMAGE = /\.(png|jpe?g|webp|tiff?|bmp|p[bgpn]m|avif)$/i;

/** Every file that fits the pattern, in order of number. A gap does not end the sequence. */
async function filesOf(path: string, { head, tail, name }: Pattern): Promise<string[]> {
  const folder = head.slice(0, head.search(process.platform === 'win32' ? /[^/\\]*$/ : /[^/]*$/));
  const entries = await fileSystem('VideoCapture')
    .promises.readdir(folder || '.')
    .catch((cause) => Promise.reject(fileError('VideoCapture', 'read', path, cause)));
  const numberOf = (file: string) => Number(file.slice(head.length, -tail.length));
  return entries
    .map((entry) => folder + entry)
    .filter((file) => Number.isInteger(numberOf(file)) && name(numberOf(file)) === file)
    .sort((a, b) => numberOf(a) - numberOf(b));
}

/** The images that `source` names, or undefined if it is something else. A lone image is a frame. */
export async function openSequence(
  source: unknown,
  { maxPixels }: Required<CaptureOptions>,
): Promise<FrameSource | undefined> {
  const path = pathOf(source);
  if (path === undefined || !IMAGE.test(path)) return undefined;
  const pattern = fileSystem('VideoCapture').existsSync(path) ? undefined : readPattern(path);
  const files = pattern ? await filesOf(path, pattern) : [path];
  if (files.length === 0) throw readError('IO_ERROR', path, 'no file fits the pattern');

  const { size } = await imread(files[0], { maxPixels });
  let position = 0;
  const seekFrame = async (index: number) => {
    if (index > files.length) return false;
    position = index;
    return true;
  };
  return {
    info: { ...size, fps: FPS, fourcc: 0, count: files.length },
    get position() {
      return position;
    },
    async next() {
      if (position === files.length) return null;
      const index = position++;
      const image = await imread(files[index], { maxPixels });
      return { image, milliseconds: (1000 * index) / FPS };
    },
    seekFrame,
    seekTime: (milliseconds) => seekFrame(Math.floor((milliseconds * FPS) / 1000)),
  };
}
