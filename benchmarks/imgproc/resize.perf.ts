import {
  CV_8UC1,
  CV_8UC3,
  CV_8UC4,
  CV_16UC1,
  CV_32FC1,
  CV_32FC3,
  Mat,
  typeToString,
} from '@cv/core';
import {
  INTER_AREA,
  INTER_CUBIC,
  INTER_LANCZOS4,
  INTER_LINEAR,
  INTER_LINEAR_EXACT,
  INTER_NEAREST,
  type Interpolation,
  resize,
} from '@cv/imgproc';
import { extra, growth, photo, viewOf, workload } from '../harness/index.js';

function resizing(interpolation: Interpolation, width: number, height: number, type = CV_8UC3) {
  return {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }: { src: Mat }) => resize(src, [width, height], { interpolation }),
    python: `cv2.resize(src, (${width}, ${height}), interpolation=${interpolation})`,
    opencvjs: `cv.resize(src, dst, new cv.Size(${width}, ${height}), 0, 0, ${interpolation})`,
  };
}

workload('resize, linear', { ...resizing(INTER_LINEAR, 1280, 720), memcpy: true });
workload('resize, area', { ...resizing(INTER_AREA, 800, 450), memcpy: true });

for (const type of [CV_8UC1, CV_8UC4, CV_16UC1, CV_32FC1, CV_32FC3]) {
  const name = typeToString(type);
  extra(`resize, linear, ${name}`, {
    ...resizing(INTER_LINEAR, 1280, 720, type),
    like: 'resize, linear',
  });
  extra(`resize, area, ${name}`, {
    ...resizing(INTER_AREA, 800, 450, type),
    like: 'resize, area',
  });
}

extra('resize, linear, of an odd view', {
  ...resizing(INTER_LINEAR, 1279, 719),
  inputs: () => ({ src: viewOf(photo(CV_8UC3, { size: [1919, 1079] })) }),
  like: 'resize, linear',
});
extra('resize, linear, to 224×224', resizing(INTER_LINEAR, 224, 224));
extra('resize, linear, enlarging', resizing(INTER_LINEAR, 2560, 1440));
extra('resize, area, to a half', resizing(INTER_AREA, 960, 540));
extra('resize, area, to a half, grey', resizing(INTER_AREA, 960, 540, CV_8UC1));
extra('resize, area, to a third', resizing(INTER_AREA, 640, 360));
extra('resize, area, to a thumbnail', resizing(INTER_AREA, 100, 56));
extra('resize, nearest', resizing(INTER_NEAREST, 1280, 720));
extra('resize, cubic', resizing(INTER_CUBIC, 1280, 720));
extra('resize, cubic, enlarging', resizing(INTER_CUBIC, 2560, 1440));
extra('resize, Lanczos', resizing(INTER_LANCZOS4, 1280, 720));

extra('resize, a pyramid of 8 levels', {
  inputs: () => ({ src: photo(CV_8UC1, { size: [800, 640] }) }),
  ours: ({ src }) => {
    let level = src;
    for (let i = 1; i < 8; i++) {
      const size = [Math.round(800 / 1.2 ** i), Math.round(640 / 1.2 ** i)] as const;
      level = resize(level, size, { interpolation: INTER_LINEAR_EXACT });
    }
    return level;
  },
  python: `
    level = src
    for i in range(1, 8):
      size = (round(800 / 1.2 ** i), round(640 / 1.2 ** i))
      level = cv2.resize(level, size, interpolation=cv2.INTER_LINEAR_EXACT)`,
});

for (const [name, interpolation] of Object.entries({ linear: INTER_LINEAR, area: INTER_AREA })) {
  growth(`resize, ${name}`, {
    inputs: (size) => {
      const src = photo(CV_8UC3, { size });
      return {
        src,
        dst: Mat.zeros([Math.round(src.rows / 2.4), Math.round(src.cols / 2.4)], CV_8UC3),
      };
    },
    ours: ({ src, dst }) => resize(src, dst.size, { interpolation, dst }),
  });
}
