import { CV_8UC1, Mat, type Shape } from '@cv/core';
import {
  ARRAY_OF_DEPTH,
  BYTES_OF_DEPTH,
  channelsOf,
  checkInteger,
  checkType,
  depthOf,
  readShape,
} from '@cv/core/internal';
import { withDriver } from '../device/drivers.js';
import { currentDevice } from '../device/select.js';
import { allocatePinned } from '../memory/staging.js';

/**
 * Page-locked host memory. A stream copies between it and the device directly, where ordinary
 * memory first passes through a buffer. It is scarce and slow to get, so make it once and reuse it.
 */
export class HostMem {
  /** The length of each dimension. */
  readonly shape: readonly number[];
  /** Depth and channel count in one number, such as `CV_8UC3`. */
  readonly type: number;
  readonly #mat: Mat;

  /** Memory for a matrix, filled with zeros. `type` defaults to `CV_8UC1`. */
  constructor(shape: Shape, type = CV_8UC1) {
    const fn = 'HostMem';
    this.shape = readShape(fn, shape);
    this.type = checkType(fn, 'type', type);
    const [depth, channels] = [depthOf(type), channelsOf(type)];
    const length = this.shape.reduce((a, b) => a * b, channels);
    const bytes = checkInteger(fn, 'the number of bytes', length * BYTES_OF_DEPTH[depth]);
    const { description } = currentDevice(fn);
    const buffer = withDriver(fn, () => allocatePinned(description, bytes));
    const elements = new ARRAY_OF_DEPTH[depth](buffer, 0, length).fill(0);
    this.#mat = Mat.wrap(elements, this.shape, channels);
  }

  /** A Mat over this memory, which keeps it alive. */
  createMatHeader(): Mat {
    return this.#mat.reshape(0);
  }
}
