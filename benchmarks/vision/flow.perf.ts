import { CV_8UC1, CV_8UC3 } from '@cv/core';
import { goodFeaturesToTrack } from '@cv/imgproc';
import {
  calcOpticalFlowFarneback,
  calcOpticalFlowPyrLK,
  OPTFLOW_FARNEBACK_GAUSSIAN,
} from '@cv/video';
import { extra, picture, workload } from '../harness/index.js';

/** Two VGA frames of a video. */
const frames = (type = CV_8UC1) => ({
  first: picture('opencv/basketball1.png', type),
  second: picture('opencv/basketball2.png', type),
});

const withCorners = (count: number, type = CV_8UC1) => ({
  ...frames(type),
  points: goodFeaturesToTrack(frames().first, count, 0.001, 5),
});

const lucasKanade = {
  ours: ({ first, second, points }: ReturnType<typeof withCorners>) =>
    calcOpticalFlowPyrLK(first, second, points),
  python: 'cv2.calcOpticalFlowPyrLK(first, second, points, None)',
  opencvjs: 'cv.calcOpticalFlowPyrLK(first, second, points, dst, mat(), mat())',
};

workload('Lucas–Kanade, 500 points', { inputs: () => withCorners(500), ...lucasKanade });
extra('Lucas–Kanade, 20 points', { inputs: () => withCorners(20), ...lucasKanade });
extra('Lucas–Kanade, colour', { inputs: () => withCorners(500, CV_8UC3), ...lucasKanade });

const farneback = (flags: number) => ({
  inputs: () => frames(),
  ours: ({ first, second }: ReturnType<typeof frames>) =>
    calcOpticalFlowFarneback(first, second, { flags }),
  python: `cv2.calcOpticalFlowFarneback(first, second, None, 0.5, 3, 15, 3, 5, 1.2, ${flags})`,
  opencvjs: `cv.calcOpticalFlowFarneback(first, second, dst, 0.5, 3, 15, 3, 5, 1.2, ${flags})`,
});

workload('Farnebäck', farneback(0));
extra('Farnebäck, Gaussian window', {
  ...farneback(OPTFLOW_FARNEBACK_GAUSSIAN),
  like: 'Farnebäck',
});
