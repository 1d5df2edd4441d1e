export {
  ACCESS_FAST,
  ACCESS_READ,
  ACCESS_RW,
  ACCESS_WRITE,
  type AccessFlag,
  type UMatOptions,
  type UMatUsage,
  USAGE_ALLOCATE_DEVICE_MEMORY,
  USAGE_ALLOCATE_HOST_MEMORY,
  USAGE_ALLOCATE_SHARED_MEMORY,
  USAGE_DEFAULT,
} from './access.js';
export type { ConvertOptions, MaskOptions } from './copy.js';
export { type ArrayData, asMat, type ImageDataLike, type InputArray } from './input.js';
export type { Shape } from './layout.js';
export { Mat, UMat } from './mat.js';
export type { OutputOptions } from './output.js';
export type { NestedArray } from './plain.js';
export { saturateCast } from './saturate.js';
export * from './type-names.js';
export { CV_CN_MAX, CV_MAKETYPE, type Depth, type TypedArray, typeToString } from './types.js';
