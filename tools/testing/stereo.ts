// Stereo pairs whose disparities are known.
import { Mat } from '../../packages/core/src/index.js';
import { makeType } from '../../packages/core/src/internal.js';
import { noise, random } from './inputs.js';

/**
 * A light, textured box in front of a darker wall, with sensor noise of up to `grain`. `truth` is
 * CV_16SC1, and `visible` marks the pixels of the left image that the right one shows too.
 */
export function stereoScene(
  [rows, cols],
  { channels = 1, wall = 3, box = 11, grain = 4, seed = 1 } = {},
) {
  const reach = Math.max(Math.abs(wall), Math.abs(box));
  const width = cols + 2 * reach + 1;
  const texture = noise([2 * rows, width], makeType(0, channels), { seed, high: 60 }).data;
  const inBox = (y, x) =>
    y >= rows / 4 && y < (3 * rows) / 4 && x >= cols / 2 && x < (5 * cols) / 6;
  const next = random(seed + 1);
  const [left, right] = [0, 1].map(() => Mat.zeros([rows, cols], makeType(0, channels)));
  const paint = (pixels, y, x, onBox, source) => {
    for (let c = 0; c < channels; c++) {
      const i = ((2 * y + onBox) * width + source + reach) * channels + c;
      const shade = texture[i] + texture[i + channels] + (onBox ? 125 : 0);
      pixels[(y * cols + x) * channels + c] = shade + Math.floor(next() * grain);
    }
  };
  const truth = new Int16Array(rows * cols);
  const visible = new Uint8Array(rows * cols);
  const [leftPixels, rightPixels] = [left.data, right.data];
  for (let y = 0, i = 0; y < rows; y++) {
    for (let x = 0; x < cols; x++, i++) {
      const [onBox, showsBox] = [inBox(y, x), inBox(y, x + box)];
      paint(leftPixels, y, x, +onBox, x);
      paint(rightPixels, y, x, +showsBox, x + (showsBox ? box : wall));
      truth[i] = onBox ? box : wall;
      visible[i] = +(x >= truth[i] && (onBox || !inBox(y, x - wall + box)));
    }
  }
  return { left, right, truth: Mat.wrap(truth, [rows, cols]), visible };
}

/** The share of a scene's visible pixels, from column `from` on, that are off by more than 0.5. */
export function wrongShare(scene, disparity, { unit = 1, from = 0 } = {}) {
  const [found, truth] = [disparity.data, scene.truth.data];
  let [wrong, total] = [0, 0];
  for (let i = 0; i < truth.length; i++) {
    if (!scene.visible[i] || i % disparity.cols < from) continue;
    total++;
    if (!(Math.abs(found[i] / unit - truth[i]) <= 0.5)) wrong++;
  }
  return wrong / total;
}
