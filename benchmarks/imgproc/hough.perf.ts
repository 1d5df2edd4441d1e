import {
  Canny,
  GaussianBlur,
  HOUGH_GRADIENT,
  HoughCircles,
  HoughLines,
  HoughLinesP,
} from '@cv/imgproc';
import { extra, photo } from '../harness/index.js';

const edges = () => ({ src: Canny(photo(), 50, 150) });

extra('HoughLines', {
  inputs: edges,
  ours: ({ src }) => HoughLines(src, 1, Math.PI / 180, 300),
  python: 'cv2.HoughLines(src, 1, np.pi / 180, 300)',
  opencvjs: 'cv.HoughLines(src, dst, 1, Math.PI / 180, 300)',
});

extra('HoughLinesP', {
  inputs: edges,
  ours: ({ src }) => HoughLinesP(src, 1, Math.PI / 180, 80, { minLineLength: 50, maxLineGap: 10 }),
  python: 'cv2.HoughLinesP(src, 1, np.pi / 180, 80, minLineLength=50, maxLineGap=10)',
  opencvjs: 'cv.HoughLinesP(src, dst, 1, Math.PI / 180, 80, 50, 10)',
});

extra('HoughCircles', {
  inputs: () => ({ src: GaussianBlur(photo(), [5, 5], 0) }),
  ours: ({ src }) =>
    HoughCircles(src, HOUGH_GRADIENT, 1, 25, { param2: 30, minRadius: 10, maxRadius: 60 }),
  python: 'cv2.HoughCircles(src, cv2.HOUGH_GRADIENT, 1, 25, param2=30, minRadius=10, maxRadius=60)',
  opencvjs: 'cv.HoughCircles(src, dst, cv.HOUGH_GRADIENT, 1, 25, 100, 30, 10, 60)',
});
