import { CV_8UC1, CV_8UC3, CV_32FC1, type Mat, typeToString } from '@cv/core';
import { matchTemplate, TM_CCOEFF_NORMED } from '@cv/imgproc';
import { extra, growth, photo, workload } from '../harness/index.js';

const withTemplate = (image: Mat, side: number) => ({
  image,
  templ: image.roi([700, 400, side, side]).clone(),
});

const matching = (side: number, type = CV_8UC1) => ({
  inputs: () => withTemplate(photo(type), side),
  ours: ({ image, templ }: Record<string, Mat>) => matchTemplate(image, templ, TM_CCOEFF_NORMED),
  python: 'cv2.matchTemplate(image, templ, cv2.TM_CCOEFF_NORMED)',
  opencvjs: 'cv.matchTemplate(image, templ, dst, cv.TM_CCOEFF_NORMED)',
});

workload('matchTemplate', matching(32));

for (const side of [8, 16, 48, 64, 256]) extra(`matchTemplate, ${side}×${side}`, matching(side));
for (const type of [CV_8UC3, CV_32FC1]) {
  extra(`matchTemplate, ${typeToString(type)}`, { ...matching(32, type), like: 'matchTemplate' });
}

growth('matchTemplate', {
  inputs: (size) => {
    const { image, templ } = withTemplate(photo(CV_8UC1, { size }), 32);
    return { image, templ, dst: matchTemplate(image, templ, TM_CCOEFF_NORMED) };
  },
  ours: ({ image, templ, dst }) => matchTemplate(image, templ, TM_CCOEFF_NORMED, { dst }),
});
