import { type InputArray, Mat, mixChannels } from '@cv/core';
import { allocate, inputImage } from '@cv/core/internal';
import { checkText, desk } from '../desk/current.js';

const isImageData = (value: object) => !(value instanceof Mat) && 'width' in value;

function copyOf(image: Mat, isRgba: boolean): Mat {
  if (!isRgba) return image.copyTo(new Mat());
  const bgra = allocate('imshow', image.shape, image.type);
  mixChannels([image], [bgra], [0, 2, 1, 1, 2, 0, 3, 3]);
  return bgra;
}

/**
 * Shows a copy of a grey, BGR or BGRA image in a window, which is made if there is none. White is 255
 * in CV_8U, 65535 in CV_16U and 1 in floats; alpha is ignored. The picture reaches the screen when
 * the program next awaits, as in `await waitKey()`.
 *
 * In a browser, a canvas whose id is `winname` gets the picture, and any other such element the window.
 */
export function imshow(winname: string, mat: InputArray): void {
  const fn = 'imshow';
  const name = checkText(fn, 'winname', winname);
  const image = copyOf(inputImage(fn, 'mat', mat, { channels: [1, 3, 4] }), isImageData(mat));
  desk.window(name).latest = { image, version: desk.version + 1 };
  desk.changed();
}
