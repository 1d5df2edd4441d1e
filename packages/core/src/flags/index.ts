export {
  BORDER_CONSTANT,
  BORDER_DEFAULT,
  BORDER_ISOLATED,
  BORDER_REFLECT,
  BORDER_REFLECT_101,
  BORDER_REFLECT101,
  BORDER_REPLICATE,
  BORDER_TRANSPARENT,
  BORDER_WRAP,
  type BorderType,
} from './borders.js';
export type { Flag } from './flag.js';
export * from './norms.js';
