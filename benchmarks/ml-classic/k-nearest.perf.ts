import { KNearest, ROW_SAMPLE } from '@cv/ml';
import { extra, workload } from '../harness/index.js';
import { accuracyOf, letters } from '../ml-trees/data.js';

const setup = `
knn = cv2.ml.KNearest_create()
knn.setDefaultK(3)
knn.train(samples, cv2.ml.ROW_SAMPLE, labels)`;

function trained() {
  const task = letters();
  const model = new KNearest({ defaultK: 3 }).train(task.samples, ROW_SAMPLE, task.labels);
  return { ...task, model, one: task.tests.row(0) };
}

// Training only copies the samples, so it is timed with the search.
workload('KNearest train and predict', {
  inputs: letters,
  ours: ({ samples, labels, tests }) =>
    new KNearest({ defaultK: 3 }).train(samples, ROW_SAMPLE, labels).predict(tests),
  python: `${setup}\nknn.predict(tests)`,
  check(predictions, { answers }) {
    const accuracy = accuracyOf(predictions, answers);
    if (accuracy < 0.94) throw new Error(`only ${accuracy} of the letters are right`);
  },
});

extra('KNearest, 50 neighbours', {
  inputs: trained,
  ours: ({ model, tests }) => model.findNearest(tests, 50),
  python: { setup, body: 'knn.findNearest(tests, 50)' },
});

extra('KNearest, one sample', {
  inputs: trained,
  ours: ({ model, one }) => model.predict(one),
  python: { setup, body: 'knn.predict(one)' },
});
