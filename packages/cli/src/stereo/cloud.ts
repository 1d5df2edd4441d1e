import { reprojectImageTo3D } from '@cv/calib3d';
import { CV_32F, type Mat } from '@cv/core';
import { SUBPIXELS } from './match.js';

const VERTEX_BYTES = 15;

/** The matched pixels of a packed map and its BGR image, as a binary PLY file of coloured points. */
export function pointCloud(map: Mat, image: Mat, Q: Mat): { bytes: Uint8Array; points: number } {
  const [disparities, colours] = [map.data, image.data];
  const places = reprojectImageTo3D(map.convertTo(CV_32F, { alpha: 1 / SUBPIXELS }), Q).data;
  let points = 0;
  // A disparity of 0 is infinitely far away.
  for (let i = 0; i < disparities.length; i++) if (disparities[i] > 0) points++;

  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${points}`,
    ...['x', 'y', 'z'].map((name) => `property float ${name}`),
    ...['red', 'green', 'blue'].map((name) => `property uchar ${name}`),
    'end_header\n',
  ].join('\n');
  const bytes = new Uint8Array(header.length + points * VERTEX_BYTES);
  bytes.set(new TextEncoder().encode(header));
  const view = new DataView(bytes.buffer);
  for (let i = 0, at = header.length; i < disparities.length; i++) {
    if (disparities[i] <= 0) continue;
    for (let c = 0; c < 3; c++) {
      view.setFloat32(at + 4 * c, places[3 * i + c], true);
      bytes[at + 12 + c] = colours[3 * i + 2 - c];
    }
    at += VERTEX_BYTES;
  }
  return { bytes, points };
}
