/** Why a call failed. Codes are stable across releases; messages are not. */
export type CvErrorCode =
  /** An argument is outside what the function accepts. */
  | 'BAD_ARGUMENT'
  /** A matrix has the wrong shape, or two shapes disagree. */
  | 'BAD_SIZE'
  /** A matrix has the wrong depth or channel count, or two types disagree. */
  | 'BAD_TYPE'
  /** An object cannot do this now: it is released, untrained, or its buffer was transferred. */
  | 'BAD_STATE'
  /** A file or buffer is malformed, truncated or of another kind. */
  | 'BAD_FILE'
  /** A file could not be read or written. */
  | 'IO_ERROR'
  /** The input is past a documented limit. */
  | 'LIMIT_EXCEEDED'
  | 'OUT_OF_MEMORY'
  /** This platform cannot do what was asked. */
  | 'UNSUPPORTED'
  /** No backend can run a kernel. */
  | 'NO_BACKEND'
  /** A backend was built for another kernel interface. */
  | 'INCOMPATIBLE_BACKEND'
  /** A kernel refused its arguments. */
  | 'KERNEL_FAILED';

/** The one error that the packages throw. Its message starts with the function's name. */
export class CvError extends Error {
  override readonly name = 'CvError';

  constructor(
    /** Why the call failed. */
    readonly code: CvErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
