import {
  CALIB_RATIONAL_MODEL,
  calibrateCamera,
  findChessboardCorners,
  initUndistortRectifyMap,
  projectPoints,
  stereoCalibrate,
  undistort,
  undistortPoints,
} from '@cv/calib3d';
import {
  CV_8UC1,
  CV_8UC3,
  CV_16SC2,
  CV_32FC1,
  CV_32FC2,
  CV_32FC3,
  Mat,
  type SizeLike,
} from '@cv/core';
import { extra, growth, noise, photo, picture, workload } from '../harness/index.js';

const VIEWS = ['01', '02', '03', '04', '05', '06', '07', '08', '09', '11', '12', '13', '14'];
const photographs = (side: string, size?: SizeLike) =>
  VIEWS.map((view) => picture(`opencv/${side}${view}.jpg`, CV_8UC1, size));

function requireFound(boards: readonly { found: boolean }[]): void {
  if (!boards.every(({ found }) => found)) throw new Error('a board was not found');
}

workload('findChessboardCorners, 13 photographs at VGA', {
  inputs: () => ({ images: photographs('left') }),
  ours: ({ images }) => images.map((image) => findChessboardCorners(image, [9, 6])),
  python: 'for image in images: cv2.findChessboardCorners(image, (9, 6))',
  check: requireFound,
});

extra('findChessboardCorners, 1440×1080', {
  inputs: () => ({ image: picture('opencv/left01.jpg', CV_8UC1, [1440, 1080]) }),
  ours: ({ image }) => [findChessboardCorners(image, [9, 6])],
  python: 'cv2.findChessboardCorners(image, (9, 6))',
  check: requireFound,
});

// OpenCV is left out of these two, since it can take minutes.
extra('findChessboardCorners, no board', {
  inputs: () => ({ image: photo() }),
  ours: ({ image }) => findChessboardCorners(image, [9, 6]),
});

extra('findChessboardCorners, dark noise', {
  inputs: () => ({ image: noise([1080, 1920]).convertTo(CV_8UC1, { alpha: 1 / 16 }) }),
  ours: ({ image }) => findChessboardCorners(image, [9, 6]),
});

function views(repeats = 1) {
  const [left, right] = ['left', 'right'].map((side) => {
    const corners = photographs(side).map((image) => findChessboardCorners(image, [9, 6]).corners);
    return Array.from({ length: repeats }, () => corners).flat();
  });
  const points = Array.from({ length: 54 }, (_, i) => ({ x: i % 9, y: Math.floor(i / 9), z: 0 }));
  return { boards: left.map(() => Mat.from(points, CV_32FC3)), left, right };
}

function requireFit({ rms }: { rms: number }): void {
  if (!(rms < 0.25)) throw new Error(`the error is ${rms} pixels`);
}

workload('calibrateCamera, 13 views', {
  inputs: () => views(),
  ours: ({ boards, left }) => calibrateCamera(boards, left, [640, 480]),
  python: 'cv2.calibrateCamera(boards, left, (640, 480), None, None)',
  check: requireFit,
});

extra('calibrateCamera, 130 views', {
  inputs: () => views(10),
  ours: ({ boards, left }) => calibrateCamera(boards, left, [640, 480]),
  like: 'calibrateCamera, 13 views',
  check: requireFit,
});

extra('calibrateCamera, rational', {
  inputs: () => views(),
  ours: ({ boards, left }) =>
    calibrateCamera(boards, left, [640, 480], { flags: CALIB_RATIONAL_MODEL }),
  python:
    'cv2.calibrateCamera(boards, left, (640, 480), None, None, flags=cv2.CALIB_RATIONAL_MODEL)',
  check: requireFit,
});

extra('stereoCalibrate', {
  inputs: () => views(),
  ours: ({ boards, left, right }) =>
    stereoCalibrate(boards, left, right, null, null, null, null, [640, 480], { flags: 0 }),
  python: 'cv2.stereoCalibrate(boards, left, right, None, None, None, None, (640, 480), flags=0)',
  check: requireFit,
});

const camera = ({ width, height } = { width: 1920, height: 1080 }) => ({
  K: Mat.wrap(
    Float64Array.of(0.8 * width, 0, width / 2, 0, 0.8 * width, height / 2, 0, 0, 1),
    [3, 3],
  ),
  D: Mat.wrap(Float64Array.of(-0.28, 0.1, 1e-3, -2e-3, -0.02), [1, 5]),
});

for (const [declare, name, type] of [
  [workload, 'undistort', CV_8UC3],
  [extra, 'undistort, grey', CV_8UC1],
] as const) {
  declare(name, {
    inputs: () => ({ src: photo(type), ...camera() }),
    ours: ({ src, K, D }) => undistort(src, K, D),
    python: 'cv2.undistort(src, K, D)',
    opencvjs: 'cv.undistort(src, dst, K, D)',
  });
}

growth('undistort', {
  inputs: (size) => ({
    src: photo(CV_8UC1, { size }),
    dst: Mat.zeros(size, CV_8UC1),
    ...camera(size),
  }),
  ours: ({ src, K, D, dst }) => undistort(src, K, D, { dst }),
});

for (const [name, type] of Object.entries({ CV_16SC2, CV_32FC1 })) {
  extra(`initUndistortRectifyMap, ${name}`, {
    inputs: () => camera(),
    ours: ({ K, D }) => initUndistortRectifyMap(K, D, null, K, [1920, 1080], type),
    python: `cv2.initUndistortRectifyMap(K, D, None, K, (1920, 1080), cv2.${name})`,
  });
}

extra('projectPoints, 10,000', {
  inputs: () => ({ points: noise([10_000, 1], CV_32FC3), ...camera() }),
  ours: ({ points, K, D }) => projectPoints(points, [0.1, 0.2, 0.3], [0, 0, 5], K, D).jacobian,
  python: 'cv2.projectPoints(points, (0.1, 0.2, 0.3), (0.0, 0.0, 5.0), K, D)',
});

extra('undistortPoints, 10,000', {
  inputs: () => ({
    points: noise([10_000, 1], CV_32FC2).convertTo(CV_32FC2, { alpha: 500, beta: 540 }),
    ...camera(),
  }),
  ours: ({ points, K, D }) => undistortPoints(points, K, D),
  python: 'cv2.undistortPoints(points, K, D)',
});
