export * from './calibration-matrix-values.js';
export * from './project-points.js';
export * from './rodrigues.js';
export { type UndistortPointsOptions, undistortPoints } from './undistort-points.js';
