import { CV_8UC1, CV_8UC3, type Mat } from '@cv/core';
import { CascadeClassifier, HOGDescriptor } from '@cv/objdetect';
import { getDataPath } from '@cv/perf';
import { extra, picture, workload } from '../harness/index.js';

const VGA = { width: 640, height: 480 };

// OpenCV.js 5.0 has neither detector.
function cascade(name: string) {
  return {
    inputs() {
      const path = getDataPath(`opencv/${name}.xml`);
      const image = picture('opencv/astronaut.png', CV_8UC1, VGA);
      return { image, path, detector: CascadeClassifier.load(path) };
    },
    ours: ({ image, detector }: { image: Mat; detector: CascadeClassifier }) =>
      detector.detectMultiScale(image),
    python: { setup: 'faces = cv2.CascadeClassifier(path)', body: 'faces.detectMultiScale(image)' },
  };
}

workload('Haar cascade', cascade('haarcascade_frontalface_default'));
extra('Haar cascade of trees', cascade('haarcascade_frontalface_alt2'));
extra('LBP cascade', cascade('lbpcascade_frontalface'));

extra('load a cascade', {
  inputs: () => ({ path: getDataPath('opencv/haarcascade_frontalface_default.xml') }),
  ours: ({ path }) => CascadeClassifier.load(path),
  python: 'cv2.CascadeClassifier(path)',
});

const setup = 'hog = cv2.HOGDescriptor(); hog.setSVMDetector(hog.getDefaultPeopleDetector())';

function people(type: number, stride: number) {
  return {
    inputs: () => ({
      image: picture('opencv/basketball1.png', type),
      detector: new HOGDescriptor().setSVMDetector(HOGDescriptor.getDefaultPeopleDetector()),
    }),
    ours: ({ image, detector }: { image: Mat; detector: HOGDescriptor }) =>
      detector.detectMultiScale(image, { winStride: [stride, stride] }),
    python: { setup, body: `hog.detectMultiScale(image, winStride=(${stride}, ${stride}))` },
  };
}

workload('HOG people', people(CV_8UC1, 8));
extra('HOG people, colour', { ...people(CV_8UC3, 8), like: 'HOG people' });
extra('HOG people, stride 4', people(CV_8UC1, 4));

extra('HOG descriptor of one window', {
  inputs: () => ({
    image: picture('opencv/astronaut.png', CV_8UC1, { width: 64, height: 128 }),
    extractor: new HOGDescriptor(),
  }),
  ours: ({ image, extractor }) => extractor.compute(image),
  python: { setup, body: 'hog.compute(image)' },
});
