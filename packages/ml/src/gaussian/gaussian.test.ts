import { CV_32F, CV_64F, Mat } from '@cv/core';
import {
  asView,
  bytesOf,
  clouds,
  expectThreadsAgree,
  forAll,
  noise,
  opencv,
  predictedByOpenCV,
  textOf,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EM, NormalBayesClassifier, ROW_SAMPLE, UPDATE_MODEL } from '../index.js';

const { samples, labels } = clouds(90, 3);
const tests = clouds(37, 3, undefined, 2).samples;

describe('NormalBayesClassifier', () => {
  const train = (...args) => new NormalBayesClassifier().train(...args);

  test("gives OpenCV's labels and densities", () => {
    const [, outputs, outputProbs] = opencv`
      model = cv2.ml.NormalBayesClassifier_create()
      model.train(${samples}, cv2.ml.ROW_SAMPLE, ${labels})
      model.predictProb(${tests})`;
    const model = train(samples, ROW_SAMPLE, labels);
    const found = model.predictProb(asView(tests));
    expect(found).toMatchObject({ result: outputs.at(0, 0), outputs });
    expect(found.outputProbs).toMatchMat(outputProbs, { relative: 1e-6 });
    expect(model.predict(tests)).toMatchMat(outputs.convertTo(CV_32F));
  });

  test('learns in parts what it learns at once, across a file and with a new class', () => {
    const early = labels.toArray().map(([label], i) => i < 50 && label !== 7);
    const part = train(samples, ROW_SAMPLE, labels, { sampleIdx: early });
    const rest = { sampleIdx: early.map((is) => !is), flags: UPDATE_MODEL };
    const model = NormalBayesClassifier.load(part.toBytes()).train(
      samples,
      ROW_SAMPLE,
      labels,
      rest,
    );
    const { outputProbs } = train(samples, ROW_SAMPLE, labels).predictProb(tests);
    expect(model.predictProb(tests).outputProbs).toMatchMat(outputProbs, { relative: 1e-6 });
  });

  test('copes with far more variables than samples, where a determinant underflows', () => {
    const wide = clouds(9, 70);
    const model = NormalBayesClassifier.load(
      train(wide.samples, ROW_SAMPLE, wide.labels).toBytes(),
    );
    expect(model.predict(wide.samples)).toMatchMat(wide.labels.convertTo(CV_32F));
  });
});

describe('EM', () => {
  const probs0 = noise([90, 3], CV_64F, { low: 0, high: 1 });
  const termCriteria = [3, 12, 1e-9];
  const create = (covarianceMatrixType, clustersNumber = 3) =>
    new EM({ clustersNumber, covarianceMatrixType, termCriteria });

  test.each([EM.COV_MAT_DIAGONAL, EM.COV_MAT_GENERIC])("takes OpenCV's steps, type %i", (type) => {
    const [[, logLikelihoods, clusters, probs], weights, means, covs] = opencv`
      model = cv2.ml.EM_create()
      model.setClustersNumber(3)
      model.setCovarianceMatrixType(${type})
      model.setTermCriteria(${termCriteria})
      model.trainM(${samples}, ${probs0}), model.getWeights(), model.getMeans(), model.getCovs()`;
    const em = create(type);
    const found = em.trainM(samples, probs0);
    const close = { tolerance: 1e-9 };
    expect(found).toMatchObject({ success: true, labels: clusters });
    expect(found.logLikelihoods).toMatchMat(logLikelihoods, close);
    expect(found.probs).toMatchMat(probs, close);
    expect(em.getWeights()).toMatchMat(weights, close);
    expect(em.getMeans()).toMatchMat(means, close);
    for (const [k, cov] of em.getCovs().entries()) expect(cov).toMatchMat(covs[k], close);
  });

  test('trainE keeps the order of the means that it starts from', () => {
    const data = clouds(90, 24);
    const { labels: found } = create(1).trainE(data.samples, data.samples.rowRange(1, 4));
    expect([...found.data]).toEqual(Array.from({ length: 90 }, (_, i) => (i + 2) % 3));
  });

  test('starts from classes, and then predicts their labels, also after a file', () => {
    const data = clouds(90, 24);
    const em = create(1).train(data.samples, ROW_SAMPLE, data.labels, { fromLabels: true });
    expect(EM.load(em.toBytes()).predict(data.samples)).toMatchMat(data.labels.convertTo(CV_32F));
  });

  test('trainE starts from exactly the mixture that it is given', () => {
    const em = new EM({ clustersNumber: 2, termCriteria: [1, 1, 0] });
    const initial = { covs0: [[[1]], [[4]]], weights0: [3, 1] };
    const { logLikelihoods, probs } = em.trainE([[0], [2]], [[0], [2]], initial);
    const [near, far] = [0.75, (0.25 / 2) * Math.exp(-0.5)];
    expect(logLikelihoods.at(0, 0)).toBeCloseTo(
      Math.log((near + far) / Math.sqrt(2 * Math.PI)),
      12,
    );
    expect(probs.at(0, 0)).toBeCloseTo(near / (near + far), 12);
  });

  test.each([0, 1, 2])("reads OpenCV's file of type %i, and writes one that it reads", (type) => {
    const [file, probs, [[logLikelihood, label]]] = opencv`
      import tempfile
      cv2.setRNGSeed(1)
      model = cv2.ml.EM_create()
      model.setClustersNumber(3)
      model.setCovarianceMatrixType(${type})
      model.trainEM(${samples})
      with tempfile.TemporaryDirectory() as folder:
          model.save(folder + '/model.xml')
          text = open(folder + '/model.xml').read()
      text, model.predict(${tests})[1], model.predict2(${tests}[:1])`;
    const em = EM.load(bytesOf(file));
    expect(em.predictProb(tests).probs).toMatchMat(probs, { tolerance: 1e-12 });
    expect(em.predict(tests.toArray()[0])).toBe(label);
    expect(em.predict2(tests.row(0)).logLikelihood).toBeCloseTo(logLikelihood, 10);
    expect(predictedByOpenCV('EM', textOf(em), tests)).toMatchMat(probs, { tolerance: 1e-12 });
  });

  test('one cluster is the mean and covariance of the samples, at any size', () => {
    const sizes = [fc.integer({ min: 40, max: 150 }), fc.integer({ min: 1, max: 19 }), fc.nat(2)];
    forAll(sizes, (rows, cols, type) => {
      const data = noise([rows, cols], CV_64F, { seed: rows });
      const em = create(type, 1);
      const { logLikelihoods } = em.trainEM(asView(data));
      const points = data.toArray();
      const average = (of) => points.reduce((sum, point) => sum + of(point), 0) / rows;
      const mean = points[0].map((_, x) => average((point) => point[x]));
      const full = mean.map((a, y) => mean.map((b, x) => average((p) => (p[y] - a) * (p[x] - b))));
      const trace = full.reduce((sum, row, y) => sum + row[y], 0);
      const kept = (y, x) => [trace / cols, full[y][y], full[y][y]][type] * +(x === y);
      const expected = full.map((row, y) => row.map((v, x) => (type === 2 ? v : kept(y, x))));
      expect(em.getCovs()[0]).toMatchMat(Mat.from(expected), { relative: 1e-12 });
      if (type === EM.COV_MAT_GENERIC) return;
      const density = points[0].reduce((sum, value, x) => {
        const variance = expected[x][x];
        return sum - (Math.log(2 * Math.PI * variance) + (value - mean[x]) ** 2 / variance) / 2;
      }, 0);
      expect(logLikelihoods.at(0, 0)).toBeCloseTo(density, 9);
    });
  });

  test('finds separate clouds by itself, on any number of threads', () => {
    const data = clouds(3000, 24);
    expectThreadsAgree(() => {
      const em = create(EM.COV_MAT_GENERIC).train(data.samples, ROW_SAMPLE, null);
      const found = em.predict(data.samples).data;
      expect(new Set(found.subarray(0, 3)).size).toBe(3);
      expect(found.every((label, i) => label === found[i % 3])).toBe(true);
      return em.getCovs();
    });
  });

  test('stays finite where samples coincide and a cluster is empty', () => {
    const probs = new Array(4).fill([1, 0]);
    const em = create(EM.COV_MAT_GENERIC, 2);
    const { logLikelihoods } = em.trainM(new Array(4).fill([1, 2]), probs);
    expect(logLikelihoods.data.every(Number.isFinite)).toBe(true);
    expect(em.getWeights().toArray()).toEqual([[1, 0]]);
  });

  test('refuses what does not fit', () => {
    expect(() => new EM().trainEM([[1], [2]])).toThrowCvError('BAD_SIZE', 'the 5 clusters');
    expect(() => create(0, 1).trainEM([[Number.NaN]])).toThrowCvError('BAD_ARGUMENT', 'finite');
    expect(() => create(0).trainE(samples, [[1, 2, 3]])).toThrowCvError('BAD_SIZE', 'means0');
    expect(() => create(0, 1).trainM([[1]], [[-1]])).toThrowCvError('BAD_ARGUMENT', 'probs0');
  });
});
