// OpenCV.js's side of each workload, in the protocol of PeerProcess. It has a process of its own,
// so that neither side's garbage collector walks the other's heap.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';

const cv = await createRequire(import.meta.url)('@techstark/opencv-js');
const BYTES_OF_DEPTH = [1, 1, 2, 2, 4, 4, 8];
const DEPTH_NAMES = ['8U', '8S', '16U', '16S', '32S', '32F', '64F'];

/** What must be deleted: first the workload's objects, then those of the current call. */
const owned = [];

function own(object) {
  owned.push(object);
  return object;
}

function releaseFrom(count) {
  while (owned.length > count) owned.pop().delete();
}

const mat = () => own(new cv.Mat());

/** A packed copy in OpenCV.js's heap, which is made before the timing starts. */
function loadMatrix({ $file, shape: [rows, cols], steps: [step], channels, depth }) {
  const first = cv[`CV_${DEPTH_NAMES[depth]}C1`];
  const matrix = own(new cv.Mat(rows, cols, first + (channels - 1) * (cv.CV_8UC2 - cv.CV_8UC1)));
  const [from, to] = [readFileSync($file), matrix.data];
  const length = cols * channels * BYTES_OF_DEPTH[depth];
  for (let y = 0; y < rows; y++) to.set(from.subarray(y * step, y * step + length), y * length);
  return matrix;
}

function decode(value) {
  if (Array.isArray(value)) return value.map(decode);
  if (typeof value !== 'object' || value === null) return value;
  if ('$file' in value) return loadMatrix(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, decode(item)]));
}

/** Gives a function that runs the body some number of times, and gives the milliseconds. */
function prepare({ inputs, setup, body }) {
  releaseFrom(0);
  const scope = { cv, own, mat, ...decode(inputs) };
  const needsDst = /\bdst\b/.test(body) && !('dst' in scope) && !/\bdst\b/.test(setup);
  const code = `${setup}\n;return () => { ${needsDst ? 'const dst = mat();' : ''} { ${body}\n} };`;
  const call = new Function(...Object.keys(scope), code)(...Object.values(scope));
  const kept = owned.length;
  return (calls) => {
    const start = performance.now();
    for (let i = 0; i < calls; i++) {
      call();
      releaseFrom(kept);
    }
    return performance.now() - start;
  };
}

let run;

function answer(question) {
  if ('prepare' in question) {
    run = prepare(question.prepare);
    return {};
  }
  run(question.leadIn);
  return { milliseconds: run(question.calls) };
}

for await (const line of createInterface(process.stdin)) {
  try {
    console.log(JSON.stringify(answer(JSON.parse(line))));
  } catch (error) {
    const text = typeof error === 'number' ? cv.exceptionFromPtr(error).msg : error.message;
    console.log(JSON.stringify({ error: text ?? String(error) }));
  }
}
