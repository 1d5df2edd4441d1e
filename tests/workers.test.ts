// The built packages in worker threads, which share one thread pool and may end at any moment.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { asMat, CV_8UC3, CV_32F, getNumThreads, setNumThreads } from '@cv/core';
import { noise } from '@cv/testing';
import { expect, onTestFinished, test } from 'vitest';

const core = new URL('../packages/core/dist/bundle/index.js', import.meta.url);

function startWorker(body, workerData, transferList = []) {
  const source = `import * as cv from '${core}';
    import { parentPort, workerData } from 'node:worker_threads';
    ${body}`;
  const url = new URL(`data:text/javascript,${encodeURIComponent(source)}`);
  const worker = new Worker(url, { workerData, transferList, execArgv: [] });
  onTestFinished(() => worker.terminate());
  return worker;
}

test('several workers compute at once, on matrices that are transferred both ways', async () => {
  const image = noise([500, 700], CV_8UC3);
  const body = `let result;
    for (let i = 0; i < 20; i++) result = cv.asMat(workerData).convertTo(cv.CV_32F, { alpha: 2 });
    parentPort.postMessage(result, [result.data.buffer]);`;
  const replies = [1, 2, 3].map(() => {
    const copy = image.clone();
    return once(startWorker(body, copy, [copy.data.buffer]), 'message');
  });
  const expected = image.convertTo(CV_32F, { alpha: 2 });
  for (const [reply] of await Promise.all(replies)) expect(asMat(reply)).toMatchMat(expected);
});

test('a worker leaves the number of threads as it was set', async () => {
  onTestFinished(() => setNumThreads(-1));
  setNumThreads(3);
  const expected = getNumThreads();
  const [seen] = await once(startWorker('parentPort.postMessage(cv.getNumThreads());'), 'message');
  expect([seen, getNumThreads()]).toEqual([expected, expected]);
});

test('a worker can be ended while its stream is at work', async () => {
  const body = `const [stream, mat] = [new cv.Stream(), cv.Mat.ones([1000, 1000], cv.CV_32F)];
    for (let i = 0; i < 100; i++) mat.convertTo(-1, { beta: 1, dst: mat, stream });
    parentPort.postMessage('queued');
    await stream.waitForCompletion();`;
  const worker = startWorker(body);
  await once(worker, 'message');
  await worker.terminate();
  expect(noise([1000, 1000]).convertTo(CV_32F, { alpha: 0, beta: 5 }).at(999, 999)).toBe(5);
});
