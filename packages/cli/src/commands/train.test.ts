import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clouds, random, temporaryFolder, trainedByOpenCV } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';

/** Writes files, and gives the path of any name beside them. */
function folderWith(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name) => join(folder, name);
}

/** Kind and price follow from a small number; beside it are a large one with gaps, and a category. */
function fruit() {
  const next = random(3);
  const rows = Array.from({ length: 150 }, (_, i) => {
    const sugar = 0.01 * (i % 2) + 0.006 * next();
    const noise = i % 11 ? Math.round(1e5 * next()) : '';
    const farm = ['north', 'south', 'east'][Math.floor(3 * next())];
    return [noise, sugar.toFixed(5), farm, ['lemon', 'pêche'][i % 2], (5e4 * sugar).toFixed(1)];
  });
  return `noise,sugar,farm,kind,price\n${rows.join('\n')}\n`;
}

const FRESH = 'Farm;note;sugar;noise\nsouth;a;0,013;500\nnorth;b;0,003;\n';
const json = async (...args) => {
  const { out, error } = await cv(...args, '--json');
  return out ? JSON.parse(out) : error;
};

describe('cv train and cv predict', () => {
  const run = async (model, target, other) => {
    const path = folderWith({ 'a.csv': fruit(), 'b.csv': FRESH });
    const flags = ['--target', target, '--ignore', other, '--model', model];
    const summary = await json('train', path('a.csv'), ...flags, '--out', path('new/m.xml.gz'));
    return { summary, ...(await json('predict', path('new/m.xml.gz'), path('b.csv'))) };
  };

  test.each(['gbtrees', 'rtrees', 'dtrees', 'boost', 'svm', 'knn', 'bayes', 'mlp', 'em'])(
    '%s classifies',
    async (model) => {
      const { summary, predictions } = await run(model, 'kind', 'price');
      expect(summary).toMatchObject({ model, classes: 2, trained: 120, heldOut: 30, accuracy: 1 });
      expect(summary.importances[0].name).toBe('sugar');
      expect(summary.importances.reduce((sum, { importance }) => sum + importance, 0)).toBeCloseTo(
        1,
      );
      expect(predictions).toEqual(['pêche', 'lemon']);
    },
  );

  test.each(['gbtrees', 'rtrees', 'dtrees', 'svm', 'knn', 'mlp'])('%s regresses', async (model) => {
    const { summary, predictions } = await run(model, 'price', 'kind');
    expect(summary.r2).toBeGreaterThan(0.9);
    expect(summary.importances[0].name).toBe('sugar');
    expect(Math.hypot(predictions[0] - 650, predictions[1] - 150)).toBeLessThan(100);
  });

  test('print a summary, and a CSV of labels', async () => {
    const path = folderWith({ 'a.csv': fruit(), 'b.csv': FRESH.replace('north', 'west') });
    const flags = [
      '--target',
      '3',
      '--ignore',
      'price',
      '--model',
      'KNearest',
      '--set',
      'defaultK=1',
    ];
    const { out } = await cv('train', path('a.csv'), ...flags, '--out', path('m.yml'));
    expect(out).toBe(`Trained knn on 120 rows to predict kind (2 classes).
Score  100.0% correct on 30 held-out rows
Wrote  ${path('m.yml')} (it scales or encodes columns, which OpenCV would not)
Importance
  sugar 100.0% ${'█'.repeat(30)}
  noise   0.0%
  farm    0.0%
`);
    expect(readFileSync(path('m.yml'), 'utf8')).toContain('default_k: 1\n');
    expect(await cv('predict', path('m.yml'), path('b.csv'))).toEqual({
      status: 0,
      out: 'kind\npêche\nlemon\n',
      error: 'cv: predict: row 3, column "Farm": "west" is new to the model; read as missing\n',
    });
  });

  test('keep whole numbers as labels, and the places of columns without headings', async () => {
    const table = '70,1,5\n-3,9,5\n70,2,6\n-3,8,6\n';
    const path = folderWith({ 'a.csv': table, 'bare.csv': '9,5\n1,5\n' });
    const flags = ['--target', '0', '--model', 'svm', '--hold-out', '0', '--out', path('m')];
    expect(await json('train', path('a.csv'), ...flags)).not.toHaveProperty('accuracy');
    expect(await json('predict', path('m'), path('a.csv'))).toEqual({
      predictions: [70, -3, 70, -3],
    });
    expect((await cv('predict', path('m'), path('bare.csv'))).out).toBe('prediction\n-3\n70\n');
  });

  test.each(['yml', 'xml', 'json'])('keep labels as text, through %s', async (format) => {
    const labels = [
      '=1+1',
      '+x',
      '-x',
      '@a',
      '＝b',
      'a;=b',
      'a,"b"\nc',
      '-5',
      '007',
      'true',
      '\x1b[2J',
      '<&>',
    ];
    const rows = labels.map((label, i) => `${i},"${label.replaceAll('"', '""')}"\n`);
    const path = folderWith({ 'a.csv': `x,=y\n${rows.join('')}` });
    const model = path(`m.${format}`);
    const flags = ['--target', '=y', '--model', 'knn', '--set', 'defaultK=1', '--hold-out', '0'];
    await cv('train', path('a.csv'), ...flags, '--out', model);
    const printed = await json('predict', model, path('a.csv'), '--out', path('p.csv'));
    expect(printed).toEqual({ predictions: labels });
    expect(readFileSync(path('p.csv'), 'utf8')).toBe(
      `'=y\n'=1+1\n'+x\n'-x\n'@a\n'＝b\n"a;=b"\n"a,""b""\nc"\n-5\n007\ntrue\n\\u001b[2J\n<&>\n`,
    );
  });
});

test("cv predict takes OpenCV's model, and the columns of numbers in their order", async () => {
  const { samples, labels } = clouds(30, 3);
  const { file, predictions } = trainedByOpenCV('SVM', [], samples, labels, samples);
  const rows = samples.toArray();
  const path = folderWith({
    'm.yml': file,
    'a.csv': rows.map((row) => `x,${row}\n`).join(''),
    'wide.csv': rows.map((row) => `9,${row}\n`).join(''),
  });
  const expected = { predictions: [...predictions.data] };
  expect(await json('predict', path('m.yml'), path('a.csv'))).toEqual(expected);
  expect(await json('predict', path('m.yml'), path('wide.csv'))).toMatch(
    /takes 3 .* has 4; .*--ignore/,
  );
  expect(await json('predict', path('m.yml'), path('wide.csv'), '--ignore', '0')).toEqual(expected);
});

test.each([
  [['--target', 'age'], 1, 'no column "age"'],
  [['--target', 'price', '--model', 'bayes'], 1, 'bayes predicts classes'],
  [['--target', 'kind', '--task', 'regress'], 1, 'row 2, column "kind": "lemon" is text'],
  [['--target', 'price', '--task', 'classify'], 1, 'most of them in only one row'],
  [['--target', 'kind', '--set', 'depth=3'], 1, 'no setting depth; it has lossFunctionType'],
  [['--target', 'kind', '--set', 'maxDepth=-3'], 1, 'maxDepth must be'],
  [['--target', 'kind', '--model', 'forest'], 2, 'one of gbtrees'],
  [['--target', 'kind', '--hold-out', '1'], 2, 'below 1'],
])('cv train refuses %j, and writes nothing', async (flags, status, message) => {
  const path = folderWith({ 'a.csv': fruit() });
  const result = await cv('train', path('a.csv'), ...flags, '--out', path('m.yml'));
  expect(result).toEqual({ status, out: '', error: expect.stringContaining(message) });
  expect(existsSync(path('m.yml'))).toBe(false);
});

test('neither command overwrites its input, or takes a table for a model', async () => {
  const path = folderWith({ 'a.csv': fruit(), 'doubt.csv': 'a;b\n1.234;x\n' });
  const [table, model] = [path('a.csv'), path('m.yml')];
  const train = (from, out) =>
    json('train', from, '--target', '-2', '--model', 'dtrees', '--out', out);
  expect(await train(table, table)).toContain('would be overwritten');
  expect(await train(table, path('.'))).toContain('it is a folder');
  expect(await train(path('doubt.csv'), model)).toMatch(/^cv: train: .* with --decimal\n$/);
  await train(table, model);
  expect(await json('predict', model, table, '--out', table)).toContain('would be overwritten');
  expect(await json('predict', table, model)).toMatch(/^cv: predict: .*a\.csv/);
  expect(readFileSync(table, 'utf8')).toBe(fruit());
});
