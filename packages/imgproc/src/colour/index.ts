export * from './codes/bayer.js';
export * from './codes/packed.js';
export * from './codes/rgb.js';
export * from './codes/spaces.js';
export * from './codes/yuv.js';
export type { ColorConversionCode, CvtColorOptions } from './conversion.js';
export * from './cvt-color.js';
