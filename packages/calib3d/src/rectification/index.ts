export * from './get-default-new-camera-matrix.js';
export * from './get-optimal-new-camera-matrix.js';
export * from './init-undistort-rectify-map.js';
export * from './stereo-rectify.js';
export * from './undistort.js';
