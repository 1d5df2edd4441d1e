import assert from 'node:assert';
import { CV_8UC1, CV_8UC3, CV_32SC1, Mat, typeToString } from '@cv/core';
import {
  floodFill,
  GC_INIT_WITH_RECT,
  grabCut,
  INPAINT_NS,
  INPAINT_TELEA,
  inpaint,
  line,
  meanShiftFiltering,
  meanShiftSegmentation,
  watershed,
} from '@cv/imgproc';
import { extra, photo, picture } from '../harness/index.js';
import { spiral } from './binary-inputs.js';

for (const [name, input] of Object.entries({
  'a blank image': () => Mat.zeros([1080, 1920]),
  'a spiral': spiral,
})) {
  // Each call paints over the last one's colour.
  extra(`floodFill of ${name}`, {
    inputs: () => ({ image: input() }),
    ours: ({ image }) => floodFill(image, null, [0, 0], image.at(0, 0) === 9 ? 8 : 9),
    python: 'cv2.floodFill(image, None, (0, 0), 8 if image[0, 0] == 9 else 9)',
  });
}

extra('floodFill of a photograph', {
  inputs: () => ({ src: photo(CV_8UC3) }),
  ours: ({ src }) => floodFill(src.clone(), null, [960, 540], 0, { loDiff: 20, upDiff: 20 }),
  check: ({ area }) => assert(area > 1e6),
  python: 'cv2.floodFill(src.copy(), None, (960, 540), (0, 0, 0), (20, 20, 20), (20, 20, 20))',
});

extra('watershed', {
  inputs: () => {
    const markers = Mat.zeros([1080, 1920], CV_32SC1);
    for (let i = 0; i < 144; i++) markers.set(60 + 120 * (i >> 4), 60 + 120 * (i & 15), i + 1);
    return { src: photo(CV_8UC3), markers };
  },
  ours: ({ src, markers }) => watershed(src, markers.clone()),
  python: 'cv2.watershed(src, markers.copy())',
  opencvjs: 'markers.copyTo(dst); cv.watershed(src, dst)',
  time: 2,
});

extra('grabCut, 512×480, 3 rounds', {
  inputs: () => ({ src: picture('opencv/fruits.jpg', CV_8UC3) }),
  ours: ({ src }) =>
    grabCut(src, null, [60, 40, 300, 420], null, null, 3, { mode: GC_INIT_WITH_RECT }),
  python: 'cv2.grabCut(src, None, (60, 40, 300, 420), None, None, 3, cv2.GC_INIT_WITH_RECT)',
  time: 4,
});

function scratches(): Mat {
  const mask = Mat.zeros([1080, 1920]);
  for (let i = 0; i < 8; i++)
    line(mask, [240 * i, 30], [1900 - 130 * i, 1050], 255, { thickness: 4 });
  return mask;
}

for (const [name, method] of Object.entries({
  Telea: INPAINT_TELEA,
  'Navier–Stokes': INPAINT_NS,
})) {
  for (const type of [CV_8UC3, CV_8UC1]) {
    extra(`inpaint, ${name}, ${typeToString(type)}`, {
      inputs: () => ({ src: photo(type), mask: scratches(), method }),
      ours: ({ src, mask }) => inpaint(src, mask, 3, method),
      python: 'cv2.inpaint(src, mask, 3, method)',
      opencvjs: 'cv.inpaint(src, mask, dst, 3, method)',
    });
  }
}

extra('meanShiftFiltering, 512×480', {
  inputs: () => ({ src: picture('opencv/fruits.jpg', CV_8UC3) }),
  ours: ({ src }) => meanShiftFiltering(src, 10, 20),
  python: 'cv2.pyrMeanShiftFiltering(src, 10, 20, maxLevel=0)',
  time: 3,
});

extra('meanShiftSegmentation, 512×480', {
  inputs: () => ({ src: picture('opencv/fruits.jpg', CV_8UC3) }),
  ours: ({ src }) => meanShiftSegmentation(src, 10, 20, 50),
  like: 'meanShiftFiltering, 512×480',
});
