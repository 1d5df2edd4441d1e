import { imencode, imread } from '@cv/imgcodecs';
import type { Finder } from './finder.js';
import { outline } from './outline.js';

/** The objects in an image file, and the files that show them. */
export async function detectInFile(path: string, find: Finder) {
  const image = await imread(path);
  const json = { ...image.size, objects: find(image) };
  const picture = await imencode('.png', outline(image, json.objects));
  return {
    json,
    files: { 'detections.png': picture.buf, 'detections.json': `${JSON.stringify(json)}\n` },
  };
}
