/** What the other @cv packages build their operations from. It is not part of the public API. */
/** @internal Left out of the declarations, which would otherwise need Node's types. */
export { fileSystem } from '#platform';
export { accessesOf, hasEvenRows, READS, WRITES } from './backends/frame.js';
export { rowsWithinKernel } from './distance/kernels.js';
export * from './distance/nearest.js';
export * from './errors/arguments.js';
export * from './errors/describe.js';
export { isOptions } from './errors/is-options.js';
export { onBehalfOf } from './errors/on-behalf-of.js';
export { fileError, readPath } from './files/paths.js';
export * from './files/write.js';
export { checkBorder } from './flags/borders.js';
export * from './geometry/matrix3.js';
export { inputPoints } from './geometry/points.js';
export * from './geometry/read.js';
export { bytesOf } from './mat/bytes.js';
export {
  type AcceptedTypes,
  inputImage,
  inputMask,
  inputMat,
  inputMatrix,
  ONE_BYTE,
  requireSameShape,
  requireSameType,
  requireType,
  valuesOf,
} from './mat/input.js';
export {
  extent,
  freshLayout,
  Layout,
  layoutOf,
  overlaps,
  readShape,
  sameShape,
} from './mat/layout.js';
export { allocate, output, outputLike, requireApart } from './mat/output.js';
export { INTEGER_RANGES, roundHalfEven, saturate } from './mat/saturate.js';
export { RELEASED, type Replica, type Storage } from './mat/storage.js';
export { inputTarget } from './mat/target.js';
export {
  ARRAY_OF_DEPTH,
  BYTES_OF_DEPTH,
  channelsOf,
  checkType,
  depthName,
  depthOf,
  makeType,
  readDepth,
} from './mat/types.js';
export { requirePlane } from './mat/views.js';
export type { KernelQueue } from './registry/backend.js';
export { defineKernel, type Kernel } from './registry/kernel.js';
export { listeners, report } from './registry/listeners.js';
export { type Scope, withScope } from './registry/scope.js';
