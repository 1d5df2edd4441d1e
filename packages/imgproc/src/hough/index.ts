export * from './hough-circles.js';
export * from './hough-lines.js';
export * from './hough-lines-p.js';
