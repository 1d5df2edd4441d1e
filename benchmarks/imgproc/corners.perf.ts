import { CV_8UC1 } from '@cv/core';
import { cornerHarris, goodFeaturesToTrack } from '@cv/imgproc';
import { extra, photo, picture } from '../harness/index.js';

extra('cornerHarris', {
  inputs: () => ({ src: photo(CV_8UC1) }),
  ours: ({ src }) => cornerHarris(src, 3, 3, 0.04),
  python: 'cv2.cornerHarris(src, 3, 3, 0.04)',
  opencvjs: 'cv.cornerHarris(src, dst, 3, 3, 0.04)',
});

extra('goodFeaturesToTrack', {
  inputs: () => ({ src: picture('opencv/graf1.png') }),
  ours: ({ src }) => goodFeaturesToTrack(src, 1000, 0.01, 5),
  python: 'cv2.goodFeaturesToTrack(src, 1000, 0.01, 5)',
  opencvjs: 'cv.goodFeaturesToTrack(src, dst, 1000, 0.01, 5)',
});
