import { CV_32F, Mat } from '@cv/core';
import { ANN_MLP, EM, NormalBayesClassifier, ROW_SAMPLE } from '@cv/ml';
import { extra } from '../harness/index.js';
import { letters, type Task } from '../ml-trees/data.js';

/** The letters, with a column for each class that is 1 for its samples. */
function oneHot(): Task & { targets: Mat } {
  const task = letters();
  const targets = Mat.zeros([task.labels.length, 26], CV_32F);
  for (const [y, label] of task.labels.entries()) targets.set(y, label, 1);
  return { ...task, targets };
}

const bayes = ({ samples, labels }: Task) =>
  new NormalBayesClassifier().train(samples, ROW_SAMPLE, labels);
const theirBayes = `
bayes = cv2.ml.NormalBayesClassifier_create()
bayes.train(samples, cv2.ml.ROW_SAMPLE, labels)`;

extra('NormalBayesClassifier train', { inputs: letters, ours: bayes, python: theirBayes });

extra('NormalBayesClassifier predict', {
  inputs: () => ({ ...letters(), model: bayes(letters()) }),
  ours: ({ model, tests }) => model.predict(tests),
  python: { setup: theirBayes, body: 'bayes.predict(tests)' },
});

for (const name of ['COV_MAT_DIAGONAL', 'COV_MAT_GENERIC'] as const) {
  extra(`EM, 3 steps, ${name}`, {
    inputs: oneHot,
    ours: ({ samples, targets }) =>
      new EM({
        clustersNumber: 26,
        covarianceMatrixType: EM[name],
        termCriteria: [1, 3, 0],
      }).trainM(samples, targets),
    python: `
      em = cv2.ml.EM_create()
      em.setClustersNumber(26)
      em.setCovarianceMatrixType(cv2.ml.EM_${name})
      em.setTermCriteria((3, 3, 0))
      em.trainM(samples, targets)`,
  });
}

const network = ({ samples, targets }: ReturnType<typeof oneHot>, trainMethod: number) =>
  new ANN_MLP({
    layerSizes: [16, 100, 26],
    trainMethod,
    backpropWeightScale: 0.01,
    termCriteria: [1, 3, 0],
  }).train(samples, ROW_SAMPLE, targets);
const theirNetwork = (method: number) => `
mlp = cv2.ml.ANN_MLP_create()
mlp.setLayerSizes(np.int32([16, 100, 26]))
mlp.setActivationFunction(cv2.ml.ANN_MLP_SIGMOID_SYM)
mlp.setTrainMethod(${method}, 0.01, 0.1)
mlp.setTermCriteria((3, 3, 1e-12))
mlp.train(samples, cv2.ml.ROW_SAMPLE, targets)`;

for (const name of ['RPROP', 'BACKPROP'] as const) {
  extra(`ANN_MLP, 3 passes of ${name}`, {
    inputs: oneHot,
    ours: (task) => network(task, ANN_MLP[name]),
    python: theirNetwork(ANN_MLP[name]),
  });
}

extra('ANN_MLP predict', {
  inputs: () => ({ ...oneHot(), model: network(oneHot(), ANN_MLP.RPROP) }),
  ours: ({ model, tests }) => model.predict(tests),
  python: { setup: theirNetwork(ANN_MLP.RPROP), body: 'mlp.predict(tests)' },
});
