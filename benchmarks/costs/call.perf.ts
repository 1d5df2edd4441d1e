// What a call costs when there is next to nothing to compute.
import { add, CV_8UC1 } from '@cv/core';
import { resize, THRESH_BINARY, threshold } from '@cv/imgproc';
import { noise, workload } from '../harness/index.js';

const inputs = () => ({ a: noise([4, 4], CV_8UC1, 1), b: noise([4, 4], CV_8UC1, 2) });

workload('add', { inputs, ours: ({ a, b }) => add(a, b) });
workload('threshold', { inputs, ours: ({ a }) => threshold(a, 127, 255, THRESH_BINARY) });
workload('resize', { inputs, ours: ({ a }) => resize(a, [3, 3]) });
