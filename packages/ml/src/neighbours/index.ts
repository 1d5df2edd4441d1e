export { KNearest, type KNearestOptions, type NearestNeighbours } from './k-nearest.js';
