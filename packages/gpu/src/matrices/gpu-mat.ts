import {
  type ConvertOptions,
  type InputArray,
  Mat,
  type OutputOptions,
  type Shape,
  type StreamOptions,
  UMat,
} from '@cv/core';
import {
  checkOptions,
  freshLayout,
  inputMat,
  Layout,
  layoutOf,
  output,
  RELEASED,
  sameShape,
} from '@cv/core/internal';
import { currentDevice } from '../device/select.js';
import { DEVICE_ONLY } from '../dispatch/backend.js';

/**
 * A matrix on a device. It is a UMat that never falls back to the host: an operation that has no
 * device kernel for it throws `UNSUPPORTED`. Making one chooses device 0, if none has been chosen.
 */
export class GpuMat extends UMat {
  /** An upload of `mat`; with no arguments, an empty matrix. */
  constructor(mat?: Mat);
  /** A matrix of zeros. `type` defaults to `CV_8UC1`. */
  constructor(shape: Shape, type?: number);
  /** @internal */
  constructor(layout: Layout);
  constructor(source: Mat | Shape | Layout = [0, 0], type?: number) {
    if (source instanceof Layout) {
      super(source);
      return;
    }
    currentDevice('GpuMat');
    super(source instanceof Mat ? [0, 0] : source, type);
    if (source instanceof Mat) this.upload(source);
    else this.setTo(0);
  }

  /** Copies `src` to the device. Unless this matrix has its shape and type, it takes new memory. */
  upload(src: InputArray, options: StreamOptions = {}): this {
    const fn = 'GpuMat.upload';
    checkOptions(fn, options);
    const mat = inputMat(fn, 'src', src);
    const fits = mat.type === this.type && sameShape(mat.shape, this.shape);
    const target =
      fits && this.storage.elements !== RELEASED
        ? this
        : new GpuMat(freshLayout(fn, mat.shape, mat.type, false));
    mat.copyTo(target, { stream: options.stream });
    return this.adopt(layoutOf(target));
  }

  /** Copies it to a Mat on the host. */
  download(options: OutputOptions = {}): Mat {
    const fn = 'GpuMat.download';
    checkOptions(fn, options);
    const src = inputMat(fn, 'the matrix', this);
    const dst = output(fn, new Mat(), src.shape, src.type, options.dst);
    return src.copyTo(dst, { stream: options.stream });
  }

  /** `value × alpha + beta` in the depth of `type` (-1 keeps it), rounded and saturated. */
  override convertTo(
    type: number,
    options?: Omit<ConvertOptions, 'dst'> & { dst?: GpuMat | null },
  ): GpuMat;
  /** The same, into a matrix of another class. */
  override convertTo(type: number, options?: ConvertOptions): Mat;
  override convertTo(type: number, options?: ConvertOptions): Mat {
    return super.convertTo(type, options);
  }

  /** @internal */
  get [DEVICE_ONLY](): true {
    return true;
  }

  /** @hidden */
  override get [Symbol.toStringTag](): string {
    return 'GpuMat';
  }

  /** @internal */
  protected override over(layout: Layout): UMat {
    return new GpuMat(layout);
  }
}
