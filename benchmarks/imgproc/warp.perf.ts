import {
  BORDER_CONSTANT,
  BORDER_REFLECT_101,
  CV_8UC1,
  CV_8UC3,
  CV_8UC4,
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  CV_32FC3,
  Mat,
  type Size,
  typeToString,
} from '@cv/core';
import {
  buildWarpPerspectiveMaps,
  convertMaps,
  getPerspectiveTransform,
  getRotationMatrix2D,
  INTER_CUBIC,
  INTER_LINEAR,
  INTER_NEAREST,
  remap,
  warpAffine,
  warpPerspective,
} from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

const turn = ({ width, height }: Size) => getRotationMatrix2D([width / 2, height / 2], 20, 1.1);

/** A picture of a wall, taken from one side. */
function slant({ width, height }: Size): Mat {
  const corners = (...values: number[]) =>
    Mat.wrap(
      Float64Array.from(values, (value, i) => value * (i % 2 ? height : width)),
      [4, 2],
    );
  return getPerspectiveTransform(
    corners(0, 0, 1, 0, 1, 1, 0, 1),
    corners(-0.05, -0.1, 0.95, 0.08, 1.02, 0.9, 0.03, 1.1),
  );
}

const withTurn = (src: Mat) => ({ src, M: turn(src.size) });
const withSlant = (src: Mat) => ({ src, M: slant(src.size) });
type Inputs = ReturnType<typeof withTurn>;

const affine = (type: number, flags = INTER_LINEAR, borderMode = BORDER_CONSTANT) => ({
  inputs: () => withTurn(photo(type)),
  ours: ({ src, M }: Inputs) => warpAffine(src, M, src.size, { flags, borderMode }),
  python: `cv2.warpAffine(src, M, src.shape[1::-1], flags=${flags}, borderMode=${borderMode})`,
  opencvjs: `cv.warpAffine(src, dst, M, src.size(), ${flags}, ${borderMode})`,
});

const perspective = (size: [number, number]) => ({
  inputs: () => withSlant(photo(CV_8UC3, { size })),
  ours: ({ src, M }: Inputs) => warpPerspective(src, M, src.size),
  python: 'cv2.warpPerspective(src, M, src.shape[1::-1])',
  opencvjs: 'cv.warpPerspective(src, dst, M, src.size())',
});

function remapping(type: number) {
  return {
    inputs: () => {
      const src = photo(CV_8UC3);
      const { xmap, ymap } = buildWarpPerspectiveMaps(slant(src.size), false, src.size);
      const { dstmap1, dstmap2 } = convertMaps(xmap, ymap, type);
      return { src, map1: dstmap1, map2: dstmap2 as Mat };
    },
    ours: ({ src, map1, map2 }: Record<string, Mat>) => remap(src, map1, map2, INTER_LINEAR),
    python: 'cv2.remap(src, map1, map2, cv2.INTER_LINEAR)',
    opencvjs: 'cv.remap(src, dst, map1, map2, cv.INTER_LINEAR)',
  };
}

workload('warpAffine', affine(CV_8UC3));
workload('warpPerspective', perspective([1920, 1080]));
workload('remap', remapping(CV_32FC1));

for (const type of [CV_8UC1, CV_8UC4, CV_16UC1, CV_32FC1, CV_32FC3]) {
  extra(`warpAffine, ${typeToString(type)}`, { ...affine(type), like: 'warpAffine' });
}
extra('warpAffine of an odd view', {
  ...affine(CV_8UC3),
  inputs: () => withTurn(viewOf(photo(CV_8UC3, { size: [1919, 1079] }))),
  like: 'warpAffine',
});
extra('warpAffine, reflecting', {
  ...affine(CV_8UC3, INTER_LINEAR, BORDER_REFLECT_101),
  like: 'warpAffine',
});
extra('warpAffine, nearest', affine(CV_8UC3, INTER_NEAREST));
extra('warpAffine, cubic', affine(CV_8UC3, INTER_CUBIC));
extra('warpPerspective, 800×640', perspective([800, 640]));
extra('remap, fixed point', remapping(CV_16SC2));

growth('warpPerspective', {
  inputs: (size) => ({ ...withSlant(photo(CV_8UC3, { size })), dst: Mat.zeros(size, CV_8UC3) }),
  ours: ({ src, M, dst }) => warpPerspective(src, M, null, { dst }),
});
growth('warpAffine', {
  inputs: (size) => ({ ...withTurn(photo(CV_8UC3, { size })), dst: Mat.zeros(size, CV_8UC3) }),
  ours: ({ src, M, dst }) => warpAffine(src, M, null, { dst }),
});
