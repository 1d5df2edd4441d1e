// Does the job that its argument names, in a new process, and prints its peak memory in bytes.
// It is plain JavaScript, since a TypeScript loader would be part of what is measured.
import { peakKibibytes } from './peak-memory.mjs';

const jobs = {
  nothing() {},

  async resize() {
    const [{ CV_8UC3, Mat }, { resize }] = await Promise.all([
      import('@cv/core'),
      import('@cv/imgproc'),
    ]);
    resize(Mat.zeros([480, 640], CV_8UC3), [320, 240]);
  },

  async resizeInOpenCVJs() {
    const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    const cv = await require('@techstark/opencv-js');
    cv.resize(cv.Mat.zeros(480, 640, cv.CV_8UC3), new cv.Mat(), new cv.Size(320, 240));
  },

  async loop() {
    const { add, CV_8UC3, Mat } = await import('@cv/core');
    const [a, b] = [1, 2].map((value) => Mat.zeros([1080, 1920], CV_8UC3).setTo(value));
    for (let i = 0; i < 5000; i++) add(a, b);
  },
};

await jobs[process.argv[2]]();
console.log(1024 * peakKibibytes());
