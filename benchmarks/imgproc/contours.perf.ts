import { Mat } from '@cv/core';
import {
  CHAIN_APPROX_NONE,
  CHAIN_APPROX_SIMPLE,
  connectedComponents,
  drawContours,
  FILLED,
  findContours,
  RETR_EXTERNAL,
  RETR_LIST,
  RETR_TREE,
} from '@cv/imgproc';
import { extra, growth, workload } from '../harness/index.js';
import { binaryPhoto, checkerboard, spiral } from './binary-inputs.js';

const tracing = (input: () => Mat, mode: typeof RETR_LIST, method: typeof CHAIN_APPROX_NONE) => ({
  inputs: () => ({ src: input(), mode, method }),
  ours: ({ src }: { src: Mat }) => findContours(src, mode, method),
  python: 'cv2.findContours(src, mode, method)',
  opencvjs: 'cv.findContours(src, own(new cv.MatVector()), dst, mode, method)',
});

workload('findContours', tracing(binaryPhoto, RETR_LIST, CHAIN_APPROX_SIMPLE));
extra('findContours, tree', tracing(binaryPhoto, RETR_TREE, CHAIN_APPROX_SIMPLE));
extra('findContours, external', tracing(binaryPhoto, RETR_EXTERNAL, CHAIN_APPROX_SIMPLE));
extra('findContours, every pixel', tracing(binaryPhoto, RETR_LIST, CHAIN_APPROX_NONE));
extra('findContours of a spiral', tracing(spiral, RETR_TREE, CHAIN_APPROX_SIMPLE));
extra(
  'findContours of a checkerboard',
  tracing(() => checkerboard(200), RETR_TREE, CHAIN_APPROX_SIMPLE),
);

for (const [name, input] of Object.entries({ spiral, checkerboard })) {
  growth(`findContours of a ${name}`, {
    inputs: ({ width, height }) => ({ src: input(Math.round(Math.sqrt(width * height) / 8)) }),
    ours: ({ src }) => findContours(src, RETR_TREE, CHAIN_APPROX_SIMPLE),
  });
}

for (const thickness of [1, FILLED]) {
  extra(`drawContours, thickness ${thickness}`, {
    inputs: () => {
      const src = binaryPhoto();
      const { contours } = findContours(src, RETR_LIST, CHAIN_APPROX_SIMPLE);
      return { src, contours, canvas: Mat.zeros(src.shape), thickness };
    },
    ours: ({ canvas, contours }) => drawContours(canvas, contours, -1, 255, { thickness }),
    python: {
      setup: 'found = cv2.findContours(src, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]',
      body: 'cv2.drawContours(canvas, found, -1, 255, thickness)',
    },
  });
}

for (const connectivity of [8, 4] as const) {
  extra(`connectedComponents, ${connectivity} neighbours`, {
    inputs: () => ({ src: binaryPhoto(), connectivity }),
    ours: ({ src }) => connectedComponents(src, { connectivity }),
    python: 'cv2.connectedComponents(src, connectivity=connectivity)',
    opencvjs: 'cv.connectedComponents(src, dst, connectivity)',
  });
}

extra('connectedComponents of a checkerboard', {
  inputs: () => ({ src: checkerboard() }),
  ours: ({ src }) => connectedComponents(src),
  python: 'cv2.connectedComponents(src)',
});
