import { CV_8UC1, type InputArray, LUT, type Mat, type OutputOptions } from '@cv/core';
import { inputImage, ONE_BYTE, output, outputLike, withScope } from '@cv/core/internal';
import { equalizingTableKernel } from './kernels.js';

/** Raises the contrast of a CV_8UC1 image, by spreading its values evenly from 0 to 255. */
export function equalizeHist(src: InputArray, options: OutputOptions = {}): Mat {
  const fn = 'equalizeHist';
  const image = inputImage(fn, 'src', src, ONE_BYTE);
  const dst = outputLike(fn, image, options);
  const table = output(fn, image, [1, 256], CV_8UC1);
  return withScope(fn, (scope) => {
    if (!options.stream) scope.keep(image);
    equalizingTableKernel.run([image, table], options);
    return LUT(image, table, { dst, stream: options.stream });
  });
}
