import { CV_8U, CV_16U, CV_32F, type InputArray, type Mat, type SizeLike } from '@cv/core';
import { argumentError, describe, inputTarget, readSize, requireType } from '@cv/core/internal';
import { circle, LINE_8, LINE_AA, line } from '@cv/imgproc';
import { readPointSet } from '../camera/arguments.js';

const RADIUS = 4;
/** OpenCV's colours for the rows, in BGR. The first is red. */
const COLOURS = [
  [0, 0, 255],
  [0, 128, 255],
  [0, 200, 200],
  [0, 255, 0],
  [200, 200, 0],
  [255, 0, 0],
  [255, 0, 255],
];
const GREY = [200];

/**
 * Marks the corners or circles of a pattern on `image`, and returns it: joined in order and with a
 * colour for each row if the pattern was found, and else in red. The image is grey, BGR or BGRA, in
 * CV_8U, CV_16U or CV_32F.
 */
export function drawChessboardCorners<T extends Mat>(
  image: T,
  patternSize: SizeLike,
  corners: InputArray,
  patternWasFound: boolean,
): T {
  const fn = 'drawChessboardCorners';
  inputTarget(fn, 'image', image);
  requireType(fn, 'image', image, { depths: [CV_8U, CV_16U, CV_32F], channels: [1, 3, 4] });
  const { width, height } = readSize(fn, 'patternSize', patternSize, 1);
  const { data, rows } = readPointSet(fn, 'corners', corners, 2).points;
  if (typeof patternWasFound !== 'boolean') {
    throw argumentError(fn, 'patternWasFound', 'true or false', describe(patternWasFound));
  }
  if (patternWasFound && rows !== width * height) {
    throw argumentError(
      fn,
      'corners',
      `${width * height} points, as patternSize says`,
      `${rows}`,
      'BAD_SIZE',
    );
  }

  const unit = image.depth === CV_8U ? 1 : image.depth === CV_16U ? 256 : 1 / 255;
  const stroke = { lineType: image.depth === CV_8U ? LINE_AA : LINE_8 };
  const at = (i: number, dx = 0, dy = 0) =>
    [Math.round(data[2 * i]) + dx, Math.round(data[2 * i + 1]) + dy] as const;
  for (let i = 0; i < rows; i++) {
    const row = patternWasFound ? Math.floor(i / width) : 0;
    const shade = image.channels === 1 ? GREY : [...COLOURS[row % COLOURS.length], 255];
    const colour = shade.map((value) => value * unit);
    if (patternWasFound && i > 0) line(image, at(i - 1), at(i), colour, stroke);
    line(image, at(i, -RADIUS, -RADIUS), at(i, RADIUS, RADIUS), colour, stroke);
    line(image, at(i, -RADIUS, RADIUS), at(i, RADIUS, -RADIUS), colour, stroke);
    circle(image, at(i), RADIUS + 1, colour, stroke);
  }
  return image;
}
