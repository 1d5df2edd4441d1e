import { DECOMP_LU, DECOMP_SVD, type DecompType } from '../algebra/flags.js';
import { INVERSION_METHODS } from '../algebra/invert.js';
import { max, min } from '../arithmetic/min-max.js';
import { divide, multiply } from '../arithmetic/multiply.js';
import type { Operand } from '../arithmetic/operands.js';
import { argumentError, checkFlag, checkNumber, checkOptions } from '../errors/arguments.js';
import { readScalar } from '../geometry/read.js';
import { type CompareType, compare } from '../logic/compare.js';
import { type InputArray, inputMat, valuesOf } from '../mat/input.js';
import { sameShape } from '../mat/layout.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { CV_8U, CV_32F, CV_64F } from '../mat/type-names.js';
import { channelsOf, depthOf, makeType, typeToString } from '../mat/types.js';
import { sum as sumValues } from '../statistics/sum.js';
import { Evaluation } from './evaluation.js';
import {
  added,
  factored,
  type Resolve,
  type Sum,
  scaled,
  shifted,
  sumOf,
  transposed,
} from './sum.js';

const nameOf = ({ shape, type }: Sum): string => `MatExpr ${shape.join('×')} ${typeToString(type)}`;

/** Starts an expression: `expr(a).t().matmul(b).inv().eval()`. */
export function expr(src: InputArray): MatExpr {
  return src instanceof MatExpr ? src : new MatExpr(sumOfMatrix(inputMat('expr', 'src', src)));
}

function sumOfMatrix(mat: Mat): Sum {
  return sumOf({ kind: 'matrix', mat }, mat.shape, mat.type);
}

/**
 * A formula over matrices, which {@link expr} starts. Each method checks shapes and types and returns
 * a new expression; the matrices are read by {@link eval}, or by any function that is given one.
 *
 * Sums, scales and transpositions fold into one `addWeighted` or `gemm` where they can, and a sum of
 * any length is rounded and saturated once, at its end. The matrices of a formula share one type.
 */
export class MatExpr {
  readonly #sum: Sum;

  /** @hidden */
  constructor(sum: Sum) {
    this.#sum = sum;
  }

  /** The shape of the result. */
  get shape(): readonly number[] {
    return this.#sum.shape;
  }

  /** The type of the result. */
  get type(): number {
    return this.#sum.type;
  }

  /** This plus a matrix or a scalar. */
  add(other: Operand): MatExpr {
    const peer = this.#peer('MatExpr.add', other);
    return new MatExpr(Array.isArray(peer) ? shifted(this.#sum, peer) : added(this.#sum, peer));
  }

  /** This minus a matrix or a scalar. */
  sub(other: Operand): MatExpr {
    const peer = this.#peer('MatExpr.sub', other);
    return new MatExpr(
      Array.isArray(peer)
        ? shifted(
            this.#sum,
            peer.map((value) => -value),
          )
        : added(this.#sum, scaled(peer, -1)),
    );
  }

  /** This times a number. */
  scale(factor: number): MatExpr {
    return new MatExpr(scaled(this.#sum, checkNumber('MatExpr.scale', 'factor', factor)));
  }

  /** The product of each element with that of a matrix, or with a scalar. See {@link matmul}. */
  mul(other: Operand): MatExpr {
    if (Number.isFinite(other)) return this.scale(other as number);
    return this.#scalable(multiply, this.#peer('MatExpr.mul', other), 1);
  }

  /** The quotient of each element by that of a matrix, or by a scalar, as `divide` gives it. */
  div(other: Operand): MatExpr {
    if (typeof other === 'number' && Number.isFinite(1 / other)) return this.scale(1 / other);
    return this.#scalable(divide, this.#peer('MatExpr.div', other), -1);
  }

  /** The matrix product, for real or complex CV_32F or CV_64F. After {@link inv}, it is a `solve`. */
  matmul(other: InputArray): MatExpr {
    const fn = 'MatExpr.matmul';
    const left = this.#floats(fn, 2);
    const right = this.#matrix(fn, other);
    if (right.shape.length !== 2 || right.shape[0] !== left.shape[1]) {
      throw argumentError(
        fn,
        'other',
        `${left.shape[1]} high, to follow ${this}`,
        nameOf(right),
        'BAD_SIZE',
      );
    }
    return new MatExpr(
      sumOf({ kind: 'product', left, right }, [left.shape[0], right.shape[1]], left.type),
    );
  }

  /** The transpose. */
  t(): MatExpr {
    return new MatExpr(transposed(this.#plane('MatExpr.t')));
  }

  /** The inverse, as `invert` gives it: zeros for a singular matrix. `method` defaults to `DECOMP_LU`. */
  inv(options: { method?: DecompType } = {}): MatExpr {
    const fn = 'MatExpr.inv';
    const of = this.#floats(fn, 1);
    checkOptions(fn, options);
    const method = checkFlag(fn, 'method', options.method ?? DECOMP_LU, INVERSION_METHODS);
    const [rows, cols] = of.shape;
    if (rows !== cols && method !== DECOMP_SVD) {
      throw argumentError(
        fn,
        'the expression',
        'square (DECOMP_SVD takes any shape)',
        nameOf(of),
        'BAD_SIZE',
      );
    }
    return new MatExpr(sumOf({ kind: 'inverse', of, method }, [cols, rows], of.type));
  }

  /** The absolute values, taken before this expression saturates. */
  abs(): MatExpr {
    return new MatExpr(sumOf({ kind: 'magnitude', of: this.#sum }, this.shape, this.type));
  }

  /** The smaller of each element and that of a matrix, or a scalar. */
  min(other: Operand): MatExpr {
    return this.#pairwise(min, this.#peer('MatExpr.min', other), this.type);
  }

  /** The larger of each element and that of a matrix, or a scalar. */
  max(other: Operand): MatExpr {
    return this.#pairwise(max, this.#peer('MatExpr.max', other), this.type);
  }

  /** CV_8U values: 255 where the relation `cmpop`, such as `CMP_GT`, holds, and 0 elsewhere. */
  compare(other: Operand, cmpop: CompareType): MatExpr {
    const relate = (a: Mat, b: Operand, options: OutputOptions) => compare(a, b, cmpop, options);
    return this.#pairwise(
      relate,
      this.#peer('MatExpr.compare', other),
      makeType(CV_8U, channelsOf(this.type)),
    );
  }

  /** The sum of the products of all values with those of a matrix of the same shape. It evaluates at once. */
  dot(other: InputArray): number {
    const { resolve } = new Evaluation();
    const peer = resolve(this.#alike('MatExpr.dot', other));
    return sumValues(multiply(resolve(this.#sum), peer, { dtype: CV_64F })).reduce(
      (total, value) => total + value,
    );
  }

  /** The cross product of two CV_32F or CV_64F vectors of three values. It evaluates at once. */
  cross(other: InputArray): Mat {
    const fn = 'MatExpr.cross';
    const { resolve } = new Evaluation();
    const own = resolve(this.#floats(fn, 3));
    if (own.total() * own.channels !== 3)
      throw argumentError(fn, 'the expression', 'three values', String(this), 'BAD_SIZE');
    const peer = this.#matrix(
      fn,
      Array.isArray(other)
        ? inputMat(fn, 'other', other).convertTo(own.depth).reshape(own.channels)
        : other,
    );
    const [a, b] = [valuesOf(own), valuesOf(resolve(peer))];
    if (b.length !== 3) throw argumentError(fn, 'other', 'three values', nameOf(peer), 'BAD_SIZE');
    const dst = output(fn, own, own.shape, own.type);
    dst.data.set([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]);
    return dst;
  }

  /** Computes the expression from what its matrices hold now. `dst` may be one of them. */
  eval(options: OutputOptions = {}): Mat {
    checkOptions('MatExpr.eval', options);
    return new Evaluation(options.stream).write(this.#sum, {
      dtype: depthOf(this.type),
      dst: options.dst,
    });
  }

  /** The shape and type of the result, as in `MatExpr 3×3 CV_64FC1`. */
  toString(): string {
    return nameOf(this.#sum);
  }

  /** @hidden */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return String(this);
  }

  #plane(fn: string): Sum {
    if (this.shape.length === 2) return this.#sum;
    throw argumentError(fn, 'the expression', 'of two dimensions', String(this), 'BAD_SIZE');
  }

  #floats(fn: string, mostChannels: number): Sum {
    if (depthOf(this.type) >= CV_32F && channelsOf(this.type) <= mostChannels)
      return this.#plane(fn);
    const channels = mostChannels === 1 ? 'one channel' : `at most ${mostChannels} channels`;
    throw argumentError(
      fn,
      'the expression',
      `CV_32F or CV_64F, with ${channels}`,
      String(this),
      'BAD_TYPE',
    );
  }

  /** A matrix of this type, which a plain list takes on. */
  #matrix(fn: string, other: unknown): Sum {
    const sum =
      other instanceof MatExpr ? other.#sum : sumOfMatrix(inputMat(fn, 'other', other, this.type));
    if (sum.type === this.type) return sum;
    throw argumentError(fn, 'other', `of the type of ${this}`, typeToString(sum.type), 'BAD_TYPE');
  }

  #alike(fn: string, other: unknown): Sum {
    const sum = this.#matrix(fn, other);
    if (sameShape(sum.shape, this.shape)) return sum;
    throw argumentError(fn, 'other', `of the shape of ${this}`, sum.shape.join('×'), 'BAD_SIZE');
  }

  /** A matrix like this one, or a number for each channel. A flat list is a column where that fits. */
  #peer(fn: string, other: unknown): Sum | number[] {
    const channels = channelsOf(this.type);
    const isFlat = Array.isArray(other) && typeof other[0] === 'number';
    const isColumn =
      isFlat && other.length > 1 && channels === 1 && sameShape(this.shape, [other.length, 1]);
    return typeof other === 'number' || (isFlat && !isColumn)
      ? readScalar(fn, 'other', other, channels)
      : this.#alike(fn, other);
  }

  /** A product or a quotient, for which `power` is 1 or -1. The operands' weights become its own. */
  #scalable(operation: typeof multiply, peer: Sum | number[], power: number): MatExpr {
    const [leftWeight, left] = factored(this.#sum);
    const [rightWeight, right] = Array.isArray(peer) ? [1, peer] : factored(peer);
    const compute = (resolve: Resolve, options: OutputOptions) =>
      operation(resolve(left), Array.isArray(right) ? right : resolve(right), options);
    return new MatExpr(
      sumOf(
        { kind: 'scalable', compute },
        this.shape,
        this.type,
        leftWeight * rightWeight ** power,
      ),
    );
  }

  #pairwise(
    operation: (a: Mat, b: Operand, options: OutputOptions) => Mat,
    peer: Sum | number[],
    type: number,
  ): MatExpr {
    const compute = (resolve: Resolve, { dst, stream }: OutputOptions) =>
      operation(resolve(this.#sum), Array.isArray(peer) ? peer : resolve(peer), { dst, stream });
    return new MatExpr(sumOf({ kind: 'other', compute }, this.shape, type));
  }
}
