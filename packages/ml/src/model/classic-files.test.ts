import { readFileSync } from 'node:fs';
import { bytesOf, clouds, forAll, predictedByOpenCV, textOf } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ANN_MLP,
  EM,
  KNearest,
  NormalBayesClassifier,
  RAW_OUTPUT,
  ROW_SAMPLE,
  SVM,
} from '../index.js';

const fixture = (name) => new URL(`../../fixtures/${name}`, import.meta.url);
const read = (name) => readFileSync(fixture(name), 'utf8');
const { samples, labels, values } = clouds(12, 2);
const tests = clouds(25, 2, undefined, 2).samples;

describe.each([
  ['svm.yml', new SVM({ kernelType: SVM.LINEAR, C: 5 }), labels],
  ['knn.yml', new KNearest({ defaultK: 2, isClassifier: false }), values],
  ['bayes.yml', new NormalBayesClassifier(), labels],
  ['em.yml', new EM({ clustersNumber: 2, covarianceMatrixType: EM.COV_MAT_SPHERICAL }), null],
  ['mlp.yml', new ANN_MLP({ layerSizes: [2, 3, 1], termCriteria: [1, 30, 0] }), values],
])('%s', (name, model, responses) => {
  const Model = model.constructor;
  const answers = (of) => (of instanceof EM ? of.predictProb(tests).probs : of.predict(tests));

  test('is what training gives, and predicts the same here and in OpenCV', () => {
    model.train(samples, ROW_SAMPLE, responses);
    const loaded = Model.load(fixture(name));
    const theirs = predictedByOpenCV(model.kind, read(name), tests).convertTo(answers(loaded).type);
    expect(answers(loaded)).toMatchMat(theirs, { relative: 1e-6 });
    expect(answers(model)).toMatchMat(theirs, { relative: 1e-4 });
    expect(textOf(loaded)).toBe(read(name));
    expect(loaded.options).toEqual(model.options);
  });

  test.each(['xml', 'json'])('comes back from %s', (format) => {
    const bytes = Model.load(fixture(name)).toBytes({ format });
    expect(textOf(Model.load(bytes))).toBe(read(name));
  });

  test('is refused by the other models', () => {
    const Other = Model === SVM ? EM : SVM;
    expect(() => Other.load(fixture(name))).toThrowCvError('BAD_FILE', `kind ${model.kind}`);
  });

  test('is refused or still works when any value is damaged', () => {
    const text = read(name);
    const words = [...text.matchAll(/(?<=[:[,] )[-\w.]+,?/g)];
    const damage = fc.constantFrom('', '0', '-1', '3', '2000000000', '.Nan', 'x', '[]', '1, 1,');
    const check = ({ 0: word, index }, other) => {
      const comma = word.endsWith(',') && other && !other.endsWith(',') ? ',' : '';
      const damaged = text.slice(0, index) + other + comma + text.slice(index + word.length);
      let loaded = null;
      try {
        loaded = Model.load(bytesOf(damaged));
      } catch (error) {
        expect(error).toThrowCvError('BAD_FILE', `${model.kind}.load`);
      }
      if (loaded) expect(loaded.predict(tests).shape).toEqual([25, 1]);
    };
    forAll([fc.constantFrom(...words), damage], check, 150);
  });
});

test.each([
  [SVM, 'svm.yml', 'index: [ 2 ]', 'index: [ 3 ]', 'decision_functions[2].index'],
  [SVM, 'svm.yml', 'class_count: 3', 'class_count: 2', 'class_labels must hold 2'],
  [SVM, 'svm.yml', 'var_count: 2', 'var_count: 3', 'support_vectors[0] must hold 3'],
  [ANN_MLP, 'mlp.yml', '[ 2, 3, 1 ]', '[ 2, 4, 1 ]', 'weights[0] must hold 12'],
  [EM, 'em.yml', 'nclusters: 2', 'nclusters: 3', 'means must be 3×N'],
  [NormalBayesClassifier, 'bayes.yml', 'var_all: 2', 'var_all: 5', 'var_all'],
])('names the field that is inconsistent (%#)', (Model, name, from, to, message) => {
  const load = () => Model.load(bytesOf(read(name).replace(from, to)));
  expect(load).toThrowCvError('BAD_FILE', message);
});

describe('the layouts of OpenCV 2.4', () => {
  test('SVM, which looks at two of three variables', () => {
    const loaded = SVM.load(fixture('svm-2.4.yml'));
    for (const svm of [loaded, SVM.load(loaded.toBytes())]) {
      const value = 2 * Math.exp(-0.5) - 2 * Math.exp(-1) - 0.25;
      expect(svm.predict([1, 99, 1], { flags: RAW_OUTPUT })).toBeCloseTo(value, 6);
      expect([svm.predict([1, 99, 1]), svm.predict([0, 99, 0])]).toEqual([-1, 1]);
    }
  });

  test('ANN_MLP', () => {
    const network = ANN_MLP.load(fixture('mlp-2.4.xml'));
    expect(network.predict([2, 1])).toBeCloseTo(4 * Math.tanh((3 - 2 + 0.5) / 2) + 1, 6);
    expect(network.options.backpropMomentumScale).toBe(0.5);
  });

  test('NormalBayesClassifier', () => {
    const model = NormalBayesClassifier.load(fixture('bayes-2.4.yml'));
    const { result, outputProbs } = model.predictProb([2]);
    expect(result).toBe(6);
    expect(outputProbs.at(0, 0)).toBeCloseTo(Math.exp(-1) / Math.SQRT2, 6);
  });

  test('EM, whose fields are at the top of the file', () => {
    const { probs } = EM.load(fixture('em-2.4.yml')).predict2([0]);
    expect(probs.at(0, 0)).toBeCloseTo(0.75 / (0.75 + 0.125 * Math.exp(-0.5)), 12);
  });
});
