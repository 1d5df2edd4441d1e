import {
  CV_32F,
  CV_64F,
  DECOMP_SVD,
  GEMM_1_T,
  GEMM_2_T,
  gemm,
  type InputArray,
  Mat,
  solve,
  transpose,
} from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkOptions,
  inputMat,
  valuesOf,
} from '@cv/core/internal';

/** The matrices that describe a model, and where it starts. A vector may be a plain list. */
export interface KalmanModel {
  /** The first state. Default: zeros. */
  statePost?: InputArray;
  /** Its covariance. Default: zeros, which takes it as certain. */
  errorCovPost?: InputArray;
  /** Default: the identity. */
  transitionMatrix?: InputArray;
  /** Default: zeros. */
  controlMatrix?: InputArray;
  /** Default: zeros. */
  measurementMatrix?: InputArray;
  /** Default: the identity. */
  processNoiseCov?: InputArray;
  /** Default: the identity. */
  measurementNoiseCov?: InputArray;
}

/** The settings of a {@link KalmanFilter}. */
export interface KalmanOptions extends KalmanModel {
  /** Values in the state. */
  dynamParams: number;
  /** Values in a measurement. */
  measureParams: number;
  /** Values in a control vector. Default: 0. */
  controlParams?: number;
  /** `CV_32F` or `CV_64F`. Default: `CV_32F`. */
  type?: number;
}

/** The options of {@link KalmanFilter.predict}. */
export interface KalmanPredictOptions {
  /** The control vector u. Default: none. */
  control?: InputArray | null;
}

type Field = keyof KalmanModel | 'statePre' | 'errorCovPre';

const MAX_PARAMS = 2 ** 14;

/**
 * The linear Kalman filter, for a state x′ = A·x + B·u + noise that is measured as z = H·x + noise.
 * Its matrices may be changed or replaced between steps. A step replaces those that it computes, so
 * earlier results stay as they were.
 */
export class KalmanFilter {
  /** The state after {@link predict}. */
  statePre: Mat;
  /** The latest state, x. */
  statePost: Mat;
  /** The covariance of `statePre`. */
  errorCovPre: Mat;
  /** The covariance of `statePost`, P. */
  errorCovPost: Mat;
  /** A. */
  transitionMatrix: Mat;
  /** B. */
  controlMatrix: Mat;
  /** H. */
  measurementMatrix: Mat;
  /** The covariance Q of the noise in the state. */
  processNoiseCov: Mat;
  /** The covariance R of the noise in a measurement. */
  measurementNoiseCov: Mat;
  /** The gain K of the last {@link correct}. */
  gain: Mat;
  readonly #type: number;
  readonly #shapes: Record<Field | 'control' | 'measurement', [rows: number, cols: number]>;

  constructor(options: KalmanOptions) {
    const fn = 'KalmanFilter';
    checkOptions(fn, options);
    const n = checkInteger(fn, 'dynamParams', options.dynamParams, 1, MAX_PARAMS);
    const m = checkInteger(fn, 'measureParams', options.measureParams, 1, MAX_PARAMS);
    const c = checkInteger(fn, 'controlParams', options.controlParams ?? 0, 0, MAX_PARAMS);
    this.#type = checkFlag(fn, 'type', options.type ?? CV_32F, { CV_32F, CV_64F });
    this.#shapes = {
      statePre: [n, 1],
      statePost: [n, 1],
      errorCovPre: [n, n],
      errorCovPost: [n, n],
      transitionMatrix: [n, n],
      controlMatrix: [n, c],
      measurementMatrix: [m, n],
      processNoiseCov: [n, n],
      measurementNoiseCov: [m, m],
      control: [c, 1],
      measurement: [m, 1],
    };
    const initial = (name: keyof KalmanModel, fill: 'zeros' | 'eye') =>
      options[name]
        ? this.#read(fn, name, options[name])
        : Mat[fill](this.#shapes[name], this.#type);
    this.statePost = initial('statePost', 'zeros');
    this.errorCovPost = initial('errorCovPost', 'zeros');
    this.statePre = this.statePost.clone();
    this.errorCovPre = this.errorCovPost.clone();
    this.transitionMatrix = initial('transitionMatrix', 'eye');
    this.controlMatrix = initial('controlMatrix', 'zeros');
    this.measurementMatrix = initial('measurementMatrix', 'zeros');
    this.processNoiseCov = initial('processNoiseCov', 'eye');
    this.measurementNoiseCov = initial('measurementNoiseCov', 'eye');
    this.gain = Mat.zeros([n, m], this.#type);
  }

  /** Moves the state one step on, and returns it. Without a measurement, call it again. */
  predict(options: KalmanPredictOptions = {}): Mat {
    const fn = 'KalmanFilter.predict';
    checkOptions(fn, options);
    const field = (name: Field) => this.#read(fn, name, this[name]);
    const A = field('transitionMatrix');
    const control = options.control ? this.#read(fn, 'control', options.control) : null;
    const push = control && !control.empty() ? gemm(field('controlMatrix'), control) : null;
    const state = gemm(A, field('statePost'), { src3: push });
    const AP = gemm(A, field('errorCovPost'));
    this.errorCovPre = gemm(AP, A, { flags: GEMM_2_T, src3: field('processNoiseCov') });
    this.errorCovPost = this.errorCovPre.clone();
    this.statePre = state;
    this.statePost = state.clone();
    return state;
  }

  /** Blends a measurement into the predicted state, and returns the result. */
  correct(measurement: InputArray): Mat {
    const fn = 'KalmanFilter.correct';
    const field = (name: Field) => this.#read(fn, name, this[name]);
    const z = this.#read(fn, 'measurement', measurement);
    const [H, P, x] = [field('measurementMatrix'), field('errorCovPre'), field('statePre')];
    const HP = gemm(H, P);
    const innovationCov = gemm(HP, H, { flags: GEMM_2_T, src3: field('measurementNoiseCov') });
    const gainTransposed = solve(innovationCov, HP, { flags: DECOMP_SVD }).dst;
    const innovation = gemm(H, x, { alpha: -1, src3: z });
    this.gain = transpose(gainTransposed);
    this.statePost = gemm(this.gain, innovation, { src3: x });
    this.errorCovPost = gemm(gainTransposed, HP, { flags: GEMM_1_T, alpha: -1, src3: P });
    return this.statePost;
  }

  /** A checked copy, in the filter's type. One bad value would spoil every later state. */
  #read(fn: string, name: Field | 'control' | 'measurement', value: unknown): Mat {
    const [rows, cols] = this.#shapes[name];
    const mat = inputMat(fn, name, value);
    const values = (this.#type === CV_32F ? Float32Array : Float64Array).from(valuesOf(mat));
    const isVector = rows === 1 || cols === 1;
    if (values.length !== rows * cols || !(isVector || mat.rows === rows)) {
      const accepted = isVector ? `${rows * cols} values` : `a ${rows}×${cols} matrix`;
      throw argumentError(fn, name, accepted, String(mat), 'BAD_SIZE');
    }
    for (const item of values) {
      if (!Number.isFinite(item))
        throw argumentError(fn, `each value of ${name}`, 'finite', `${item}`);
    }
    return Mat.wrap(values, [rows, cols]);
  }
}
