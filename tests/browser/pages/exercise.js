// Imports every package that is not for Node alone, whole, and uses each.
import * as calib3d from '@cv/calib3d';
import * as core from '@cv/core';
import * as features2d from '@cv/features2d';
import * as imgcodecs from '@cv/imgcodecs';
import * as imgproc from '@cv/imgproc';
import * as ml from '@cv/ml';
import * as objdetect from '@cv/objdetect';
import * as persistence from '@cv/persistence';
import * as video from '@cv/video';

// Keeps the bundler from dropping anything.
globalThis.packages = {
  objdetect,
  video,
  calib3d,
  core,
  features2d,
  imgcodecs,
  imgproc,
  ml,
  persistence,
};

const { imread, imdecode, imencode, toImageData } = imgcodecs;

async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    return `${error.name} ${error.code}`;
  }
}

export async function exercise() {
  const url = new URL('/astronaut.png', location.href);
  const image = await imread(url);
  const blob = await (await fetch(url)).blob();
  const canvas = new OffscreenCanvas(image.cols, image.rows);
  canvas.getContext('2d').putImageData(toImageData(image), 0, 0);
  const copies = [
    await imread(blob),
    await imread(canvas),
    await imread(toImageData(image)),
    await imdecode((await imencode('.png', image)).buf),
  ];

  const stream = new core.Stream();
  const small = imgproc.resize(image, [64, 64], {
    stream,
    interpolation: imgproc.INTER_LINEAR_EXACT,
  });
  await stream.waitForCompletion();
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const { H } = calib3d.findHomography(
    square,
    square.map(([x, y]) => [2 * x + 5, 2 * y]),
  );

  const cascade = await (await fetch(new URL('/lbpcascade_frontalface.xml', url))).arrayBuffer();
  const frames = [image.roi([5, 0, 240, 240]), image.roi([0, 0, 240, 240])];
  const table = ml.TrainData.loadFromCSV(new TextEncoder().encode('x;kind\n0,5;a\n3,5;b\n'));
  const svm = ml.loadModel(new ml.SVM().train(table).toBytes());

  return {
    build: core.getBuildInformation().split('\n')[0],
    sum: core.sum(small),
    differences: copies.map((copy) => core.norm(copy, image)),
    keypoints: new features2d.ORB().detect(image).length,
    shift: persistence.parseStorage(persistence.stringifyStorage({ H })).H.at(0, 2),
    faces: objdetect.CascadeClassifier.load(cascade).detectMultiScale(image),
    tracked: video.calcOpticalFlowPyrLK(...frames, [[100, 50]]).nextPts.pixel(0, 0),
    labels: [...svm.predict([[3], [1]]).data],
    failures: [
      await failureOf(() => imread(blob.slice(0, 20))),
      await failureOf(() => persistence.readStorage('camera.yml')),
    ],
  };
}
