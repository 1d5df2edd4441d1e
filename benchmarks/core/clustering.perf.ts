import { CV_32F, CV_32FC3, kmeans, TERM_CRITERIA_COUNT } from '@cv/core';
import { extra, noise, photo, workload } from '../harness/index.js';

// With the same seed, both sides start from the same centres and take the same ten steps.
const criteria = [TERM_CRITERIA_COUNT, 10, 0] as const;
const python = 'cv2.setRNGSeed(0); cv2.kmeans(data, K, None, (1, 10, 0), 1, cv2.KMEANS_PP_CENTERS)';
const opencvjs =
  'cv.kmeans(data, K, dst, new cv.TermCriteria(1, 10, 0), 1, cv.KMEANS_PP_CENTERS, mat())';

workload('kmeans', {
  inputs: () => ({
    data: photo(CV_32FC3, { size: { width: 320, height: 240 } }).reshape(1, 320 * 240),
    K: 16,
  }),
  ours: ({ data, K }) => kmeans(data, K, { criteria }),
  python,
  opencvjs,
});

extra('kmeans 128 dimensions', {
  inputs: () => ({ data: noise([5000, 128], CV_32F), K: 64 }),
  ours: ({ data, K }) => kmeans(data, K, { criteria }),
  python,
  opencvjs,
});
