// Each operation at 1080p on the host and on a device, with its data already there. `pnpm test:gpu`
// runs it; CV_TEST_DEVICE names the device.
import { add, CV_8UC1, CV_8UC3, CV_32FC1, dft, gemm, Mat, randu, sum } from '@cv/core';
import { GpuMat, setDevice } from '@cv/gpu';
import { COLOR_BGR2HSV, cvtColor, erode, GaussianBlur, resize, warpAffine } from '@cv/imgproc';
import { combine, perfTest, values } from '@cv/perf';

setDevice(Number(process.env.CV_TEST_DEVICE ?? 0));

const HD = [1080, 1920];
const TURN = [
  [0.9, 0.3, -50],
  [-0.3, 0.9, 300],
];

type Work = [shape: number[], type: number, run: (src: Mat, dst: Mat) => unknown];

const WORK: Record<string, Work> = {
  add: [HD, CV_8UC3, (src, dst) => add(src, src, { dst })],
  sum: [HD, CV_8UC3, (src) => sum(src)],
  cvtColor: [HD, CV_8UC3, (src, dst) => cvtColor(src, COLOR_BGR2HSV, { dst })],
  resize: [HD, CV_8UC3, (src, dst) => resize(src, [1280, 720], { dst })],
  warpAffine: [HD, CV_8UC3, (src, dst) => warpAffine(src, TURN, [1920, 1080], { dst })],
  GaussianBlur: [HD, CV_8UC1, (src, dst) => GaussianBlur(src, [15, 15], 0, { dst })],
  erode: [HD, CV_8UC1, (src, dst) => erode(src, Mat.ones([5, 5]), { dst })],
  gemm: [[1024, 1024], CV_32FC1, (src, dst) => gemm(src, src, { dst })],
  dft: [[1024, 1024], CV_32FC1, (src, dst) => dft(src, { dst })],
};

perfTest(
  'operation',
  combine(values(...Object.keys(WORK)), values('host', 'device')),
  (t, [name, place]) => {
    const [shape, type, run] = WORK[name];
    const noise = randu(Mat.zeros(shape, type), 0, 256);
    const [src, dst] = place === 'host' ? [noise, new Mat()] : [new GpuMat(noise), new GpuMat()];
    // Reading one value from the device waits for all that was queued before it.
    const probe = place === 'host' ? undefined : new GpuMat([1, 1]);
    t.declare.time(1);
    t.cycle(() => [run(src, dst), probe?.setTo(0).at(0, 0)]);
    t.sanityCheckNothing();
  },
);

perfTest('upload and download', (t) => {
  const [image, mat] = [Mat.zeros(HD, CV_8UC3), new GpuMat()];
  t.declare.time(1);
  t.cycle(() => mat.upload(image).download({ dst: image }));
  t.sanityCheckNothing();
});
