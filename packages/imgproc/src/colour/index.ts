export * from './codes/rgb.js';
export type { ColorConversionCode, CvtColorOptions } from './conversion.js';
export * from './cvt-color.js';
