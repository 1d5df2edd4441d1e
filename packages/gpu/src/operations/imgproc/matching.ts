import { BORDER_CONSTANT, CV_8U, CV_32S, CV_32SC1, CV_64F, CV_64FC1, type Mat } from '@cv/core';
import { makeType } from '@cv/core/internal';
import type * as declared from '@cv/imgproc/kernels/matching';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';
import { foldRectangles } from './fold.js';

/** Taken from a template of bytes, it keeps the sums of products within 32 bits. */
const BYTE_OFFSET = 128;

interface Match {
  readonly image: Mat;
  readonly templ: Mat;
  /** With the template less `offsets`. */
  readonly products: Mat;
  readonly offsets: readonly number[];
  readonly method: number;
}

function score(gpu: Gpu, { image, templ, products, offsets, method }: Match, dst: Mat): void {
  const area = templ.total();
  const fitsIntegers = image.depth === CV_8U && area * image.channels * 255 ** 2 < 2 ** 31;
  const depth = fitsIntegers ? CV_32S : CV_64F;
  const macros = { T: typeOf(image), PRODUCT: typeOf(products), WINDOW: typeOf({ depth }) };

  const statistics = gpu.scratch([templ.channels, 3], CV_64FC1);
  const grid = { groups: [templ.channels, 1], group: [256, 1] } as const;
  gpu.launch('imgproc/match_scores.cu:describeTemplate', macros, grid, { templ, statistics });

  const type = makeType(depth, image.channels + 1);
  const [powers, windows] = [image, dst].map(({ rows, cols }) => gpu.scratch([rows, cols], type));
  gpu.launch('imgproc/match_scores.cu:appendSquares', macros, eachPixel(image), { image, powers });
  const size = { width: templ.cols, height: templ.rows };
  const window = { ...size, anchorX: 0, anchorY: 0, border: BORDER_CONSTANT };
  foldRectangles(gpu, powers, windows, window, { operation: 'kSum', depth });

  const args = { products, windows, statistics, dst, offsets, area, method };
  gpu.launch('imgproc/match_scores.cu:scoreWindows', macros, eachPixel(dst), args);
}

export const matchingKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.matchBytesKernel>('matchBytes', {
    operations: ['matchTemplate'],
    run([image, templ, dst, method], gpu) {
      const products = gpu.scratch([dst.rows, dst.cols], CV_32SC1);
      const args = { image, templ, products, offset: BYTE_OFFSET };
      gpu.launch('imgproc/match_bytes.cu:multiplyBytes', {}, eachPixel(dst), args);
      const offsets = new Array<number>(image.channels).fill(BYTE_OFFSET);
      score(gpu, { image, templ, products, offsets, method }, dst);
    },
  }),
  deviceKernel<typeof declared.scoreProductsKernel>('scoreProducts', {
    operations: ['matchTemplate'],
    run: ([image, templ, dst, offsets, method], gpu) =>
      score(gpu, { image, templ, products: dst, offsets, method }, dst),
  }),
];
