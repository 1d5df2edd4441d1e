// Data for the tests of the classic models, and OpenCV's side of them.
import { Mat } from '../../packages/core/src/index.js';
import { random } from './inputs.js';
import { opencv } from './opencv.js';

/** Overlapping clouds of positive points, with their labels and a smooth function of them. */
export function clouds(rows, cols, labels = [3, 7, 20], seed = 1) {
  const next = random(seed);
  const values = Float32Array.from({ length: rows * cols }, (_, i) => {
    const [cloud, x] = [Math.floor(i / cols) % labels.length, i % cols];
    return 0.6 * ((cloud + x) % labels.length) + next() + next();
  });
  const curve = (_, y) => values[y * cols] ** 2 / 3 - values[y * cols + cols - 1];
  return {
    samples: Mat.wrap(values, [rows, cols]),
    labels: Mat.from(Int32Array.from({ length: rows }, (_, y) => labels[y % labels.length])),
    values: Mat.from(Float32Array.from({ length: rows }, curve)),
  };
}

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (model, format = 'yaml') =>
  new TextDecoder().decode(model.toBytes({ format }));

/**
 * Trains OpenCV's model after these calls, such as `[['setC', 10]]`, and gives the text of its file
 * and what it predicts for `tests`.
 */
export function trainedByOpenCV(kind, calls, samples, responses, tests, flags = 0) {
  const [file, predictions] = opencv`
    import tempfile
    model = getattr(cv2.ml, ${kind} + '_create')()
    for name, *arguments in ${calls}:
        getattr(model, name)(*arguments)
    model.train(${samples}, cv2.ml.ROW_SAMPLE, ${responses})
    with tempfile.TemporaryDirectory() as folder:
        model.save(folder + '/model.yml')
        text = open(folder + '/model.yml').read()
    text, model.predict(${tests}, flags=${flags})[1]`;
  return { file, predictions };
}

/** What OpenCV predicts for `tests` with the model in a file's text. */
export function predictedByOpenCV(kind, text, tests, flags = 0) {
  return opencv`
    import tempfile
    with tempfile.TemporaryDirectory() as folder:
        open(folder + '/model', 'w').write(${text})
        model = getattr(cv2.ml, ${kind} + '_load')(folder + '/model')
    model.predict(${tests}, flags=${flags})[1]`;
}
