import {
  CV_8UC1,
  CV_8UC2,
  CV_8UC3,
  CV_8UC4,
  CV_16UC1,
  CV_16UC3,
  CV_32FC1,
  CV_32FC3,
  CV_32FC4,
  Mat,
  typeToString,
} from '@cv/core';
import * as imgproc from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

const { accumulateWeighted, COLOR_BGR2GRAY, COLOR_BGR2HSV, cvtColor } = imgproc;
const CODES: Readonly<Record<string, unknown>> = imgproc;

/** The conversion `COLOR_<name>`, beside OpenCV's. */
function conversion(name: string, source: () => Mat) {
  const code = CODES[`COLOR_${name}`] as number;
  return {
    inputs: () => ({ src: source() }),
    ours: ({ src }: { src: Mat }) => cvtColor(src, code),
    python: `cv2.cvtColor(src, ${code})`,
    opencvjs: `cv.cvtColor(src, dst, ${code})`,
  };
}

const unit = (type: number) =>
  photo(type).convertTo(-1, { alpha: type % 8 === CV_32FC1 ? 1 / 255 : 1 });
const oddView = () => viewOf(photo(CV_8UC3, { size: [1919, 1079] }));

for (const [label, name, types] of [
  ['cvtColor grey', 'BGR2GRAY', [CV_8UC4, CV_16UC3, CV_32FC3]],
  ['cvtColor HSV', 'BGR2HSV', [CV_8UC4, CV_32FC3, CV_32FC4]],
] as const) {
  workload(label, { ...conversion(name, () => photo(CV_8UC3)), memcpy: true });
  for (const type of types) {
    extra(`${label} ${typeToString(type)}`, { ...conversion(name, () => unit(type)), like: label });
  }
  extra(`${label} of an odd view`, { ...conversion(name, oddView), like: label });
}

for (const [name, type] of [
  ['BGR2RGB', CV_8UC3],
  ['BGR2RGBA', CV_8UC3],
  ['GRAY2BGR', CV_8UC1],
  ['BGR2YCrCb', CV_8UC3],
  ['BGR2XYZ', CV_16UC3],
  ['HSV2BGR', CV_8UC3],
  ['BGR2HLS', CV_8UC3],
  ['BGR2Lab', CV_8UC3],
  ['BGR2Lab', CV_32FC3],
  ['Lab2BGR', CV_8UC3],
  ['BGR2Luv', CV_8UC3],
  ['YUV2BGR_NV12', CV_8UC1],
  ['YUV2BGR_YUY2', CV_8UC2],
  ['BGR2YUV_I420', CV_8UC3],
  ['BayerBG2BGR', CV_8UC1],
  ['BayerBG2BGR', CV_16UC1],
  ['BayerBG2GRAY', CV_8UC1],
  ['BGR2BGR565', CV_8UC3],
] as const) {
  extra(
    `${name} ${typeToString(type)}`,
    conversion(name, () => unit(type)),
  );
}

extra('accumulateWeighted', {
  inputs: () => ({ src: photo(CV_8UC3), mean: photo(CV_32FC3) }),
  ours: ({ src, mean }) => accumulateWeighted(src, mean, 0.05),
  python: 'cv2.accumulateWeighted(src, mean, 0.05)',
});

extra('accumulateWeighted under a mask', {
  inputs: () => ({ src: photo(CV_8UC3), mean: photo(CV_32FC3), mask: photo() }),
  ours: ({ src, mean, mask }) => accumulateWeighted(src, mean, 0.05, { mask }),
  python: 'cv2.accumulateWeighted(src, mean, 0.05, mask)',
  like: 'accumulateWeighted',
});

for (const [name, code, type] of [
  ['cvtColor grey', COLOR_BGR2GRAY, CV_8UC1],
  ['cvtColor HSV', COLOR_BGR2HSV, CV_8UC3],
] as const) {
  growth(name, {
    inputs: (size) => ({ src: photo(CV_8UC3, { size }), dst: Mat.zeros(size, type) }),
    ours: ({ src, dst }) => cvtColor(src, code, { dst }),
  });
}
