import {
  DisparityBilateralFilter,
  drawColorDisp,
  filterSpeckles,
  reprojectImageTo3D,
  STEREO_SGBM_MODE_HH,
  STEREO_SGBM_MODE_SGBM_3WAY,
  StereoBeliefPropagation,
  StereoBM,
  type StereoBMOptions,
  StereoConstantSpaceBP,
  type StereoMatcher,
  StereoSGBM,
  type StereoSGBMOptions,
} from '@cv/calib3d';
import { CV_8UC1, CV_8UC3, CV_16S, CV_32F, Mat } from '@cv/core';
import { extra, picture, workload } from '../harness/index.js';

const HD = { width: 1920, height: 1080 };
const VGA = { width: 640, height: 480 };

async function pair(size = HD, type = CV_8UC1) {
  const [left, right] = await Promise.all(
    ['L', 'R'].map((side) => picture(`opencv/aloe${side}.jpg`, type, size)),
  );
  return { left, right };
}

const matching = (matcher: StereoMatcher, size = HD, type = CV_8UC1) => ({
  inputs: () => pair(size, type),
  ours: ({ left, right }: { left: Mat; right: Mat }) => matcher.compute(left, right),
});

const inOpenCv = (name: string, options: object) => ({
  setup: [
    `matcher = cv2.${name}_create()`,
    ...Object.entries(options).map(
      ([key, value]) => `matcher.set${key[0].toUpperCase()}${key.slice(1)}(${value})`,
    ),
  ].join('\n'),
  body: 'matcher.compute(left, right)',
});

const bm = (options: StereoBMOptions, size = HD) => ({
  ...matching(new StereoBM(options), size),
  python: inOpenCv('StereoBM', options),
});

const sgbm = (changes: StereoSGBMOptions, size = HD, type = CV_8UC1) => {
  const options = { blockSize: 5, P1: 200, P2: 800, uniquenessRatio: 10, ...changes };
  return {
    ...matching(new StereoSGBM(options), size, type),
    python: inOpenCv('StereoSGBM', options),
  };
};

workload('StereoBM', bm({ numDisparities: 128, blockSize: 15 }));
workload('StereoSGBM', { ...sgbm({ numDisparities: 128 }), time: 3 });

const range = { numDisparities: 64 };
extra('StereoBM VGA', bm(range, VGA));
extra('StereoBM VGA, 16 disparities', bm({ numDisparities: 16 }, VGA));
extra('StereoBM VGA, 32-bit sums', bm({ ...range, blockSize: 41 }, VGA));
extra(
  'StereoBM VGA, every filter',
  bm(
    { ...range, preFilterType: 0, disp12MaxDiff: 1, speckleWindowSize: 100, speckleRange: 32 },
    VGA,
  ),
);
extra('StereoSGBM VGA', sgbm(range, VGA));
extra('StereoSGBM VGA, 16 disparities', sgbm({ numDisparities: 16 }, VGA));
extra('StereoSGBM VGA, colour', sgbm(range, VGA, CV_8UC3));
extra('StereoSGBM VGA, three paths', sgbm({ ...range, mode: STEREO_SGBM_MODE_SGBM_3WAY }, VGA));
extra('StereoSGBM VGA, eight paths', sgbm({ ...range, mode: STEREO_SGBM_MODE_HH }, VGA));

for (const Matcher of [StereoBeliefPropagation, StereoConstantSpaceBP]) {
  extra(`${Matcher.name} VGA`, matching(new Matcher({ ndisp: 64 }), VGA));
  extra(`${Matcher.name} VGA, 16 bits`, matching(new Matcher({ ndisp: 64, msgType: CV_16S }), VGA));
}

async function matched() {
  const { left, right } = await pair();
  const map = new StereoBM({ numDisparities: 256, blockSize: 15 }).compute(left, right);
  const Q = Mat.from([
    [1, 0, 0, -960],
    [0, 1, 0, -540],
    [0, 0, 0, 1500],
    [0, 0, 10, 0],
  ]);
  return { left, map, pixels: map.convertTo(CV_32F, { alpha: 1 / 16 }), Q };
}

extra('filterSpeckles', {
  inputs: matched,
  ours: ({ map }) => filterSpeckles(map.clone(), -16, 100, 32),
  python: 'cv2.filterSpeckles(map.copy(), -16, 100, 32)',
});
extra('reprojectImageTo3D', {
  inputs: matched,
  ours: ({ pixels, Q }) => reprojectImageTo3D(pixels, Q),
  python: 'cv2.reprojectImageTo3D(pixels, Q)',
});
extra('drawColorDisp', {
  inputs: matched,
  ours: ({ map }) => drawColorDisp(map, 4096),
  memcpy: true,
});
extra('DisparityBilateralFilter', {
  inputs: matched,
  ours: ({ map, left }) => new DisparityBilateralFilter({ ndisp: 4096 }).apply(map, left),
});
