import { TERM_CRITERIA_COUNT } from '@cv/core';
import { ROW_SAMPLE, RTrees } from '@cv/ml';
import { workload } from '../harness/index.js';
import { accuracyOf, letters, type Task } from '../ml-trees/data.js';

const TREES = 50;

const train = ({ samples, labels }: Task): RTrees =>
  new RTrees({
    maxDepth: 25,
    minSampleCount: 2,
    termCriteria: [TERM_CRITERIA_COUNT, TREES, 0],
  }).train(samples, ROW_SAMPLE, labels);

const python = `
forest = cv2.ml.RTrees_create()
forest.setMaxDepth(25)
forest.setMinSampleCount(2)
forest.setTermCriteria((cv2.TERM_CRITERIA_COUNT, ${TREES}, 0))
forest.train(samples, cv2.ml.ROW_SAMPLE, labels)`;

workload('RTrees train', { inputs: letters, ours: train, python });

workload('RTrees predict', {
  inputs() {
    const task = letters();
    return { ...task, trained: train(task) };
  },
  ours: ({ trained, tests }) => trained.predict(tests),
  python: { setup: python, body: 'forest.predict(tests)' },
  check(predictions, { answers }) {
    const accuracy = accuracyOf(predictions, answers);
    if (accuracy < 0.95) throw new Error(`only ${accuracy} of the letters are right`);
  },
});
