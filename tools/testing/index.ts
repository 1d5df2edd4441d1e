// What tests import as '@cv/testing'.
export * from './binary-images.js';
export * from './inputs.js';
export * from './models.js';
export * from './opencv.js';
export * from './properties.js';
export * from './scenes.js';
export * from './stereo.js';
export * from './tables.js';
export * from './windows.js';
