// All sides grow the same number of trees to the same depth, on 255 bins and every sample. Training
// starts from the raw matrix. A peer that is more accurate than we are fails the run.
import { GBTrees, ROW_SAMPLE } from '@cv/ml';
import { workload } from '../harness/index.js';
import { accuracyOf, letters, million, type Task } from './data.js';

interface Plan {
  classes: number;
  rounds: number;
  depth: number;
}

const SHRINKAGE = 0.3;
/** The share of the tests by which a peer may be ahead, since chance alone moves it as much. */
const LEEWAY = 0.002;

function lightgbm({ classes, rounds, depth }: Plan): string {
  const loss = classes > 2 ? `objective='multiclass', num_class=${classes}` : "objective='binary'";
  // Without some regularisation, its many-class training diverges at this rate.
  const trees = `learning_rate=${SHRINKAGE}, max_depth=${depth}, num_leaves=${2 ** depth}, lambda_l2=0.1`;
  const settings = `dict(${loss}, ${trees}, num_threads=threads, verbose=-1)`;
  return `model = lightgbm.train(${settings}, lightgbm.Dataset(samples, labels.ravel()), ${rounds})`;
}

function xgboost({ classes, rounds, depth }: Plan): string {
  const loss =
    classes > 2 ? `objective='multi:softmax', num_class=${classes}` : "objective='binary:logistic'";
  const settings = `dict(${loss}, eta=${SHRINKAGE}, max_depth=${depth}, nthread=threads)`;
  const data = 'xgboost.QuantileDMatrix(samples, labels, nthread=threads)';
  return `model = xgboost.train(${settings}, ${data}, ${rounds})`;
}

function prediction(train: string, body: string, toLabels: string) {
  const setup = `${train}
${body}
theirs = np.mean(${toLabels} == answers.ravel())
assert theirs <= accuracy + ${LEEWAY}, f'{theirs:.2%} correct, against our {accuracy:.2%}'`;
  return { setup, body };
}

function compare(name: string, task: () => Task, plan: Plan): void {
  const { classes, rounds: weakCount, depth: maxDepth } = plan;
  const train = ({ samples, labels }: Task): GBTrees =>
    new GBTrees({ weakCount, maxDepth, shrinkage: SHRINKAGE, subsamplePortion: 1 }).train(
      samples,
      ROW_SAMPLE,
      labels,
    );

  workload(`GBTrees train, ${name}`, {
    inputs: task,
    ours: train,
    lightgbm: lightgbm(plan),
    xgboost: xgboost(plan),
  });

  workload(`GBTrees predict, ${name}`, {
    inputs() {
      const data = task();
      const trained = train(data);
      return { ...data, trained, accuracy: accuracyOf(trained.predict(data.tests), data.answers) };
    },
    ours: ({ trained, tests }) => trained.predict(tests),
    lightgbm: prediction(
      lightgbm(plan),
      'scores = model.predict(tests, raw_score=True, num_threads=threads)',
      classes > 2 ? 'scores.argmax(1)' : '(scores > 0)',
    ),
    xgboost: prediction(xgboost(plan), 'scores = model.inplace_predict(tests)', 'scores.round()'),
  });
}

compare('letters', letters, { classes: 26, rounds: 30, depth: 6 });
compare('1,000,000×28', million, { classes: 2, rounds: 10, depth: 8 });
