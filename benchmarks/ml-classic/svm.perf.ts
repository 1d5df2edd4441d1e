import { ROW_SAMPLE, SVM, type SVMOptions } from '@cv/ml';
import { extra, workload } from '../harness/index.js';
import { accuracyOf, letters, type Task } from '../ml-trees/data.js';

// Both sides solve each pair of classes to the same tolerance.
const OPTIONS = { C: 10, gamma: 0.03, termCriteria: [3, 1_000_000, 1e-3] } as const;
const create = `
svm = cv2.ml.SVM_create()
svm.setC(${OPTIONS.C})
svm.setGamma(${OPTIONS.gamma})
svm.setTermCriteria((${OPTIONS.termCriteria}))`;
const fit = '\nsvm.train(samples, cv2.ml.ROW_SAMPLE, labels)';

const train = ({ samples, labels }: Task, options: SVMOptions = {}): SVM =>
  new SVM({ ...OPTIONS, ...options }).train(samples, ROW_SAMPLE, labels);

function trained(): Task & { model: SVM } {
  const task = letters();
  return { ...task, model: train(task) };
}

/** The first rows, with their letters changed by `relabel`. */
function fewer(rows: number, relabel = (letter: number) => letter): Task {
  const task = letters();
  const labels = task.labels.slice(0, rows).map(relabel);
  return { ...task, samples: task.samples.rowRange(0, rows), labels };
}

workload('SVM train', { inputs: letters, ours: (task) => train(task), python: create + fit });

workload('SVM predict', {
  inputs: trained,
  ours: ({ model, tests }) => model.predict(tests),
  python: { setup: create + fit, body: 'svm.predict(tests)' },
  check(predictions, { answers }) {
    const accuracy = accuracyOf(predictions, answers);
    if (accuracy < 0.97) throw new Error(`only ${accuracy} of the letters are right`);
  },
});

extra('SVM predict, one sample', {
  inputs() {
    const task = trained();
    return { ...task, one: task.tests.row(0) };
  },
  ours: ({ model, one }) => model.predict(one),
  python: { setup: create + fit, body: 'svm.predict(one)' },
});

extra('SVM train, two classes of 2,000', {
  inputs: () => fewer(4000, (letter) => letter % 2),
  ours: (task) => train(task),
  python: create + fit,
});

extra('SVM train, linear', {
  inputs: () => fewer(4000),
  ours: (task) => train(task, { kernelType: SVM.LINEAR, C: 0.1 }),
  python: `${create}\nsvm.setKernel(cv2.ml.SVM_LINEAR)\nsvm.setC(0.1)${fit}`,
});

extra('SVM trainAuto, 300 samples', {
  inputs: () => fewer(300, (letter) => letter % 3),
  ours: ({ samples, labels }) => new SVM(OPTIONS).trainAuto(samples, ROW_SAMPLE, labels),
  python: `${create}\nsvm.trainAuto(samples, cv2.ml.ROW_SAMPLE, labels)`,
});
