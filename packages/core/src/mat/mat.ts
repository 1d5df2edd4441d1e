/// <reference lib="esnext.disposable" preserve="true" />
import { argumentError, checkInteger } from '../errors/arguments.js';
import type { Point, RangeLike, RectLike, ScalarLike, Size } from '../geometry/types.js';
import type { StreamOptions } from '../stream/stream.js';
import {
  ACCESS_RW,
  type AccessFlag,
  checkAccess,
  checkUsage,
  type UMatOptions,
  type UMatUsage,
  USAGE_DEFAULT,
} from './access.js';
import { type ConvertOptions, convert, copyInto, fill, type MaskOptions } from './copy.js';
import { attachedElements, readChannels, readValue, writeValue } from './elements.js';
import { type InputArray, inputMat } from './input.js';
import {
  extent,
  freshLayout,
  isPacked,
  Layout,
  layoutOf,
  pixelBytes,
  product,
  readShape,
  type Shape,
  sameShape,
} from './layout.js';
import { type NestedArray, toLists, wrapped } from './plain.js';
import { printMat } from './print.js';
import { markShared, releasedLayout, releaseStorage } from './release.js';
import { RELEASED, type Storage } from './storage.js';
import { CV_8UC1 } from './type-names.js';
import {
  BYTES_OF_DEPTH,
  channelsOf,
  checkType,
  type Depth,
  depthOf,
  type TypedArray,
  typeToString,
} from './types.js';
import { adjusted, diagonal, locate, region, reshaped, sliceAxis, vectorCount } from './views.js';

type MatClass<T> = new (shape: Shape, type?: number) => T;

/**
 * A dense array of two or more dimensions, with 1 to 512 channels: an image, a matrix or a list of
 * points. Its memory is an ordinary typed array, which the garbage collector frees. Views share the
 * memory of the matrix that they come from.
 */
export class Mat {
  /** The length of each dimension, `[rows, cols]` for an image. */
  declare readonly shape: readonly number[];
  /** The height; -1 if there are more than two dimensions. */
  declare readonly rows: number;
  /** The width; -1 if there are more than two dimensions. */
  declare readonly cols: number;
  /** Depth and channel count in one number, such as `CV_8UC3`. */
  declare readonly type: number;
  /** The kind of number in each channel, such as `CV_8U`. */
  declare readonly depth: Depth;
  /** Values in each element. */
  declare readonly channels: number;
  /** Bytes between neighbours along each dimension. */
  declare readonly steps: readonly number[];
  /** @internal */
  declare readonly storage: Storage;
  /** @internal */
  declare readonly offset: number;
  #data: TypedArray | undefined;

  /** A matrix of zeros; with no arguments, an empty one. `type` defaults to `CV_8UC1`. */
  constructor(shape?: Shape, type?: number);
  /** @internal */
  constructor(layout: Layout);
  constructor(shape: Shape | Layout = [0, 0], type = CV_8UC1) {
    this.adopt(shape instanceof Layout ? shape : zeros('Mat', shape, type));
  }

  /** Looks at `data` as a packed matrix, without copying it. The depth is that of the array. */
  static wrap(data: TypedArray | Uint8ClampedArray, shape: Shape, channels = 1): Mat {
    return new Mat(wrapped('Mat.wrap', data, shape, channels));
  }

  /**
   * Copies any {@link InputArray}, converting it to the depth of `type` if that is given. For
   * nested lists, `type` also says whether the innermost ones are channels.
   */
  static from(data: InputArray, type?: number): Mat {
    const fn = 'Mat.from';
    const mat = inputMat(fn, 'data', data, type === undefined ? type : checkType(fn, 'type', type));
    if (Array.isArray(data)) return mat;
    const copy = convert(fn, new Mat(layoutOf(mat)), type, {});
    const channels = channelsOf(type ?? 0);
    if (channels === 1 || channels === copy.channels) return copy;
    return copy.reshape(channels, copy.cols === 1 ? [(copy.rows * copy.channels) / channels] : 0);
  }

  /** A matrix of zeros. `type` defaults to `CV_8UC1`. */
  static zeros<T extends Mat>(this: MatClass<T>, shape: Shape, type = CV_8UC1): T {
    return new this(readShape('Mat.zeros', shape), checkType('Mat.zeros', 'type', type));
  }

  /** A matrix of ones. As in OpenCV, only the first channel is set; `setTo(1)` sets all. */
  static ones<T extends Mat>(this: MatClass<T>, shape: Shape, type = CV_8UC1): T {
    return new this(readShape('Mat.ones', shape), checkType('Mat.ones', 'type', type)).setTo([1]);
  }

  /** The identity matrix, which need not be square. */
  static eye<T extends Mat>(this: MatClass<T>, shape: Shape, type = CV_8UC1): T {
    const mat = new this(readShape('Mat.eye', shape), checkType('Mat.eye', 'type', type));
    if (!mat.empty()) mat.diag().setTo([1]);
    return mat;
  }

  /** A square matrix with the row or column `values` on its diagonal. */
  static diag<T extends Mat>(this: MatClass<T>, values: InputArray): T {
    const vector = inputMat('Mat.diag', 'values', values);
    if (vector.rows !== 1 && vector.cols !== 1) {
      throw argumentError(
        'Mat.diag',
        'values',
        'one row or one column',
        String(vector),
        'BAD_SIZE',
      );
    }
    const length = vector.total();
    const mat = new this([length, length], vector.type);
    if (length > 0) vector.reshape(0, length).copyTo(mat.diag());
    return mat;
  }

  /**
   * The values, from the first element to the last, with channels interleaved. The rows of a view
   * lie {@link step} bytes apart, with its parent's values between them; `clone()` packs them.
   */
  get data(): TypedArray {
    const elements = attachedElements('Mat.data', this);
    if (!this.#data) {
      const start = this.offset / this.elemSize1();
      const length = extent(this) / this.elemSize1();
      this.#data = length === elements.length ? elements : elements.subarray(start, start + length);
    }
    return this.#data;
  }

  /** Bytes from one row to the next. */
  get step(): number {
    return this.steps[0];
  }

  /** The number of dimensions, at least 2. */
  get dims(): number {
    return this.shape.length;
  }

  /** `{ width: cols, height: rows }`. */
  get size(): Size {
    return { width: this.cols, height: this.rows };
  }

  /** The number of elements, not counting channels. */
  total(): number {
    return product(this.shape);
  }

  /** Whether there are no elements. */
  empty(): boolean {
    return this.total() === 0;
  }

  /** Bytes in one element, all channels together. */
  elemSize(): number {
    return pixelBytes(this.type);
  }

  /** Bytes in one channel of an element. */
  elemSize1(): number {
    return BYTES_OF_DEPTH[this.depth];
  }

  /** The step of a dimension (by default, of a row) in items of {@link data} rather than bytes. */
  step1(dimension = 0): number {
    checkInteger('Mat.step1', 'dimension', dimension, 0, this.dims - 1);
    return this.steps[dimension] / this.elemSize1();
  }

  /** Whether the elements follow each other without gaps. */
  isContinuous(): boolean {
    return isPacked(this);
  }

  /** Whether this is a view of part of a larger matrix. */
  isSubmatrix(): boolean {
    return this.total() * this.elemSize() < this.storage.elements.byteLength;
  }

  /**
   * The number of vectors of `elemChannels` values that this matrix lists, as N×1 or 1×N with that
   * many channels or as N rows of that length; -1 if it is no such list, has another `depth`, or
   * has gaps (unless `requireContinuous` is false).
   */
  checkVector(
    elemChannels: number,
    options: { depth?: Depth | -1; requireContinuous?: boolean } = {},
  ): number {
    const { depth = -1, requireContinuous = true } = options;
    const fits = (depth === -1 || depth === this.depth) && (!requireContinuous || isPacked(this));
    return fits ? vectorCount(this, elemChannels) : -1;
  }

  /** One value: `at(row, col)`, or `at(row, col, channel)` for a channel other than the first. */
  at(...indices: number[]): number {
    return readValue(this, indices);
  }

  /** All the channels of one element: `pixel(row, col)`. */
  pixel(...indices: number[]): number[] {
    return readChannels(this, indices);
  }

  /** Writes one element, saturating: `set(row, col, value)` or `set(row, col, channel, value)`. */
  set(...indicesAndValue: [...indices: number[], value: ScalarLike]): this {
    writeValue(this, indicesAndValue);
    return this;
  }

  /** The values as nested lists: one level for each dimension, and one for channels if several. */
  toArray<T extends NestedArray = number[][]>(): T {
    return toLists(this) as T;
  }

  /** A view of a rectangle, or of one range for each dimension (`null` for all of it). */
  roi(area: RectLike | readonly (RangeLike | null)[]): this {
    return this.sibling(region(this, area));
  }

  /** A view of one row. */
  row(y: number): this {
    return this.rowRange(checkInteger('Mat.row', 'y', y, 0, this.shape[0] - 1), y + 1);
  }

  /** A view of one column. */
  col(x: number): this {
    return this.colRange(checkInteger('Mat.col', 'x', x, 0, this.shape[1] - 1), x + 1);
  }

  /** A view of the rows from `start` up to, and not including, `end`. */
  rowRange(start: number, end: number): this {
    return this.sibling(sliceAxis('Mat.rowRange', this, 0, start, end));
  }

  /** A view of the columns from `start` up to, and not including, `end`. */
  colRange(start: number, end: number): this {
    return this.sibling(sliceAxis('Mat.colRange', this, 1, start, end));
  }

  /** A view of a diagonal as a column: the main one, or `d` places above it (below, if negative). */
  diag(d = 0): this {
    return this.sibling(diagonal(this, d));
  }

  /**
   * A view of the same values with another number of channels, and another number of rows or
   * another shape. 0 keeps either. Changing the rows needs a continuous matrix.
   */
  reshape(channels: number, rowsOrShape: number | readonly number[] = 0): this {
    return this.sibling(reshaped(this, channels, rowsOrShape));
  }

  /** The size of the matrix that this is a view of, and where in it this one starts. */
  locateROI(): { wholeSize: Size; offset: Point } {
    return locate('Mat.locateROI', this);
  }

  /** Moves each edge of this view outwards (inwards, if negative), as far as its parent allows. */
  adjustROI(top: number, bottom: number, left: number, right: number): this {
    return this.adopt(adjusted(this, top, bottom, left, right));
  }

  /** Gives this matrix new, zeroed memory, unless it has this shape and type already. */
  create(shape: Shape, type: number = this.type): this {
    const fits = type === this.type && sameShape(readShape('Mat.create', shape), this.shape);
    if (fits && this.storage.elements !== RELEASED) return this;
    return this.adopt(zeros('Mat.create', shape, type));
  }

  /** A packed copy. */
  clone(options: StreamOptions = {}): this {
    return copyInto('Mat.clone', this, undefined, options) as this;
  }

  /** Copies into `dst`, which has the same shape and type or is empty, and returns it. */
  copyTo<T extends Mat>(dst: T, options: MaskOptions = {}): T {
    return copyInto('Mat.copyTo', this, dst, options) as T;
  }

  /** `value × alpha + beta` in the depth of `type` (-1 keeps it), rounded and saturated. */
  convertTo(type: number, options: ConvertOptions = {}): Mat {
    return convert('Mat.convertTo', this, type, options);
  }

  /** Makes `dst` another name for this matrix or, given a `type`, for a converted copy. */
  assignTo<T extends Mat>(dst: T, options: { type?: number } = {}): T {
    const { type = -1 } = options;
    if (!(dst instanceof Mat)) throw argumentError('Mat.assignTo', 'dst', 'a Mat', String(dst));
    markShared(this.storage);
    return dst.adopt(layoutOf(type === -1 ? this : convert('Mat.assignTo', this, type, {})));
  }

  /** Sets every element, saturating. */
  setTo(value: ScalarLike, options: MaskOptions = {}): this {
    fill('Mat.setTo', this, value, options);
    return this;
  }

  /** A UMat that shares this matrix's memory. */
  getUMat(access: AccessFlag = ACCESS_RW, options: UMatOptions = {}): UMat {
    checkAccess('Mat.getUMat', access);
    markShared(this.storage);
    return new UMat(layoutOf(this), options);
  }

  /** This matrix on the host, sharing its memory. For a UMat, that is a plain Mat. */
  getMat(access: AccessFlag = ACCESS_RW): Mat {
    checkAccess('Mat.getMat', access);
    attachedElements('Mat.getMat', this, false);
    markShared(this.storage);
    return new Mat(layoutOf(this));
  }

  /** The class, shape and type, as in `Mat 480×640 CV_8UC3`. */
  toString(): string {
    return `${this[Symbol.toStringTag]} ${this.shape.join('×')} ${typeToString(this.type)}`;
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Mat';
  }

  /** @hidden */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return printMat(this);
  }

  /** @internal A matrix of the same class with another layout. */
  sibling(layout: Layout): this {
    return new Mat(layout) as this;
  }

  /** @internal Points this matrix at another layout. */
  adopt({ storage, offset, type, shape, steps }: Layout): this {
    const fields = this as { -readonly [Key in keyof Mat]: Mat[Key] };
    fields.shape = shape;
    fields.rows = shape.length === 2 ? shape[0] : -1;
    fields.cols = shape.length === 2 ? shape[1] : -1;
    fields.type = type;
    fields.depth = depthOf(type);
    fields.channels = channelsOf(type);
    fields.steps = steps;
    fields.storage = storage;
    fields.offset = offset;
    this.#data = undefined;
    return this;
  }
}

/**
 * A Mat that a device may work on. Operations that are given a UMat return one, and without a
 * device they run on the host. It shares this module with Mat because each makes the other.
 */
export class UMat extends Mat {
  /** Where its memory was asked to be. It is only a hint. */
  readonly usageFlags: UMatUsage;
  /** The storage of the matrix that this one was made as a view of. */
  #borrowed: Storage | undefined;

  /** A copy of `mat`; with no arguments, an empty matrix. */
  constructor(mat?: Mat, options?: UMatOptions);
  /** A matrix of zeros. */
  constructor(shape: Shape, type?: number, options?: UMatOptions);
  /** @internal */
  constructor(layout: Layout, options?: UMatOptions);
  constructor(
    source: Mat | Shape | Layout = [0, 0],
    second?: number | UMatOptions,
    third?: UMatOptions,
  ) {
    const [type, options] = typeof second === 'object' ? [undefined, second] : [second, third];
    if (source instanceof Mat) super(layoutOf(source.clone()));
    else super(source instanceof Layout ? source : zeros('UMat', source, type ?? CV_8UC1));
    this.usageFlags = checkUsage(options?.usageFlags ?? USAGE_DEFAULT);
  }

  /** The ArrayBuffer that holds its memory on the host, brought up to date. */
  handle(access: AccessFlag = ACCESS_RW): unknown {
    checkAccess('UMat.handle', access);
    return this.data.buffer;
  }

  /**
   * Frees its device memory now, without waiting for the garbage collector. Using it or its views
   * afterwards throws `BAD_STATE`; a Mat from `getMat` stays good. Releasing a view ends only that
   * view.
   */
  release(): void {
    if (this.storage !== this.#borrowed) releaseStorage(this.storage);
    this.adopt(releasedLayout(this));
  }

  /** Calls {@link release}, so that `using` frees the matrix at the end of its block. */
  [Symbol.dispose](): void {
    this.release();
  }

  /** @hidden */
  override get [Symbol.toStringTag](): string {
    return 'UMat';
  }

  /** @internal */
  override sibling(layout: Layout): this {
    const mat = this.over(layout);
    if (layout.storage === this.storage) mat.#borrowed = layout.storage;
    return mat as this;
  }

  /** @internal A new matrix of this class. */
  protected over(layout: Layout): UMat {
    return new UMat(layout, this);
  }
}

function zeros(fn: string, shape: unknown, type: unknown): Layout {
  return freshLayout(fn, readShape(fn, shape), checkType(fn, 'type', type), true);
}
