import { CV_8UC3, CV_32S, Mat } from '@cv/core';
import { circle, FILLED, fillPoly, LINE_8, LINE_AA, line, putText, rectangle } from '@cv/imgproc';
import { extra, photo } from '../harness/index.js';

type Point = [number, number];

const ink = [40, 200, 250];

/** Points strewn over the image, each some hundreds of pixels from the last. */
const points = Array.from({ length: 301 }, (_, i): Point => [(i * 613) % 1920, (i * 271) % 1080]);
const inputs = () => ({ image: photo(CV_8UC3), points, ink });

for (const [name, thickness, lineType] of [
  ['thin', 1, LINE_8],
  ['thick', 4, LINE_8],
  ['anti-aliased', 1, LINE_AA],
] as const) {
  const options = { thickness, lineType };
  const pen = `ink, ${thickness}, ${lineType}`;
  extra(`300 ${name} lines`, {
    inputs,
    ours({ image }) {
      for (let i = 1; i < points.length; i++) line(image, points[i - 1], points[i], ink, options);
    },
    python: `for a, b in zip(points, points[1:]): cv2.line(image, a, b, ${pen})`,
  });
  extra(`300 small ${name} circles`, {
    inputs,
    ours({ image }) {
      for (const point of points) circle(image, point, 5, ink, options);
    },
    python: `for point in points: cv2.circle(image, point, 5, ${pen})`,
  });
  extra(`${name} text`, {
    inputs,
    ours: ({ image }) => putText(image, 'Frame 1234: 56.7 fps', [40, 80], 0, 1, ink, options),
    python: `cv2.putText(image, 'Frame 1234: 56.7 fps', (40, 80), 0, 1, ${pen})`,
  });
}

extra('a filled rectangle', {
  inputs,
  ours: ({ image }) => rectangle(image, [100, 100], [1500, 900], ink, { thickness: FILLED }),
  python: 'cv2.rectangle(image, (100, 100), (1500, 900), ink, -1)',
});

extra('a filled polygon of 40 crossing sides', {
  inputs: () => ({ ...inputs(), polygon: Mat.from(points.slice(0, 40), CV_32S) }),
  ours: ({ image, polygon }) => fillPoly(image, [polygon], ink),
  python: 'cv2.fillPoly(image, [polygon], ink)',
});
