export * from './calibrate-camera.js';
export * from './flags.js';
export * from './init-camera-matrix-2d.js';
export type { CalibrationOptions } from './settings.js';
export * from './stereo-calibrate.js';
