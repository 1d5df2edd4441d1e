export * from './draw-chessboard-corners.js';
export * from './find-chessboard-corners.js';
export * from './find-circles-grid.js';
export * from './flags.js';
