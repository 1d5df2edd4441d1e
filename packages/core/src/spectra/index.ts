export * from './dct.js';
export * from './dft.js';
export * from './flags.js';
export * from './mul-spectrums.js';
export * from './optimal-size.js';
