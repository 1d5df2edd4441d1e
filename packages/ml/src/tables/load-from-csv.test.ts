import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CvError } from '@cv/core';
import { bytesOf, forAll, temporaryFolder } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TrainData, VAR_CATEGORICAL, VAR_ORDERED } from '../index.js';

const load = (text, options = {}) =>
  TrainData.loadFromCSV(typeof text === 'string' ? bytesOf(text) : text, options);
const contents = (data) => ({
  schema: data.schema,
  samples: data.getSamples().toArray(),
  responses: [...data.getResponses().data],
  types: [...data.getVarType().data],
});
const column = (cells, options = {}) => {
  const text = `x\ty\n${cells.map((cell) => `${cell}\ta\n`).join('')}`;
  return [...load(text, { target: 'y', ...options }).getSamples().data];
};
const withWarnings = (text, options = {}) => {
  const warnings = [];
  return { ...contents(load(text, { ...options, onWarning: (w) => warnings.push(w) })), warnings };
};

const CLEAN = 'size,town,kind\n1.5,Zürich,oak\n?,Oslo,elm\n-1200.25,,oak\n';
const EXPECTED = {
  schema: {
    variables: [{ name: 'size' }, { name: 'town', categories: ['Oslo', 'Zürich'] }],
    response: { name: 'kind', categories: ['elm', 'oak'] },
  },
  samples: [
    [1.5, 1],
    [Number.NaN, 0],
    [-1200.25, Number.NaN],
  ],
  responses: [1, 0, 1],
  types: [VAR_ORDERED, VAR_CATEGORICAL, VAR_CATEGORICAL],
};

test.each([
  ['as it is', CLEAN],
  ['with a byte order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['with bare CRs and Ctrl-Z', `${CLEAN.replaceAll('\n', '\r')}\x1a`],
  ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['in UTF-16BE without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['in Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['with decomposed accents', CLEAN.normalize('NFD')],
  ['with semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['with quoted decimal commas', CLEAN.replace('1.5', '"1,5"').replace('-1200.25', '"-1.200,25"')],
  ['with tabs', CLEAN.replaceAll(',', '\t')],
  ['with spaces', CLEAN.replace(',,', ',NA,').replaceAll(',', '  \t').replaceAll('\n', ' \n ')],
  ['with a named separator', `sep=:\n${CLEAN.replaceAll(',', ':')}`],
  ['with quotes after spaces', CLEAN.replace(/,([^,\n]*)/g, ', "$1"')],
  ['under a title', `Trees, by town\n\n${CLEAN}`],
  ['under a padded title', `Survey 2024,,\n,,\n${CLEAN}`],
  ['under notes', `# made by hand\nRows:,3\n${CLEAN}`],
  ["with NumPy's heading", `# ${CLEAN}`],
  ['with blank rows', CLEAN.replaceAll('\n', '\n\n , ,\n')],
  ['with a delimiter after each row', CLEAN.replaceAll('\n', ',\n')],
  ['with a delimiter after the headings', CLEAN.replace('\n', ',\n')],
  ['with a delimiter after the samples', CLEAN.replace(/(oak|elm)\n/g, '$1,\n')],
  ['with the headings repeated', CLEAN.replace('?', '\ufeffsize,town,kind\n?')],
  ["with pandas's index", ',size,town,kind\n0,1.5,Zürich,oak\n1,,Oslo,elm\n2,-1200.25,,oak'],
])('reads a table %s', (_, file) => {
  expect(contents(load(file))).toEqual(EXPECTED);
  expect(contents(load(file, { target: 'Kind' }))).toEqual(EXPECTED);
});

test('reads a path, and a code page that is named', () => {
  const path = join(temporaryFolder(), 'a.csv');
  writeFileSync(path, Buffer.from('x,y\n1,\xe4\xf3\xe1\n', 'latin1'));
  const read = (options) => TrainData.loadFromCSV(path, options);
  expect(read({ encoding: 'windows-1251' }).schema.response.categories).toEqual(['дуб']);
  expect(read).toThrowCvError('BAD_FILE', `${path}, row 2: this is not Unicode`);
  expect(() => TrainData.loadFromCSV(`${path}x`)).toThrowCvError('IO_ERROR', 'no such file');
});

test('keeps every row of a table without headings, and takes the target by index', () => {
  const text = 'T,,\nI,5,12\nT,4,11\n';
  const data = contents(load(text, { target: 0 }));
  expect(data.responses).toEqual([1, 0, 1]);
  expect(data.schema.variables).toEqual([{ name: 'column 1' }, { name: 'column 2' }]);
  expect(contents(load(text, { target: -3 }))).toEqual(data);
  expect(
    load(text, { target: '0', ignore: [1], skipLines: 1 })
      .getSamples()
      .toArray(),
  ).toEqual([[12], [11]]);
  expect(load('a,x\nb,y\na,y\n').getNSamples()).toBe(3);
  expect(load('p,q\na,x\na,y\n').getNSamples()).toBe(2);
});

test.each([
  [
    ['1e3', '+.5', '−2', '(3)', '５'],
    [1000, 0.5, -2, -3, 5],
  ],
  [
    ['1,234', '2.5'],
    [1234, 2.5],
  ],
  [
    ['1.250', '2,5'],
    [1250, 2.5],
  ],
  [
    ['1.250', '7'],
    [1.25, 7],
  ],
  [
    ['1\u202f234,5', '0,125'],
    [1234.5, 0.125],
  ],
  [
    ["1'234.5", '12,34,567'],
    [1234.5, 1234567],
  ],
  [
    ['$1,200.50', '-€3', '4 €', '50%'],
    [1200.5, -3, 4, 0.5],
  ],
  [
    ['1', 'N/A', '-', 'nan', 'NULL'],
    [1, NaN, NaN, NaN, NaN],
  ],
])('reads the numbers %j', (cells, values) => {
  expect(column(cells)).toEqual(values);
});

test('settles a doubtful number by the other columns, or by the option', () => {
  expect(load('a;b;c\n1.250;0,5;x\n').getSamples().toArray()).toEqual([[1250, 0.5]]);
  expect(column(['1,250'], { decimal: ',' })).toEqual([1.25]);
  expect(column(['1,250'], { decimal: '.' })).toEqual([1250]);
});

test('takes other words for missing, and numbers for categories', () => {
  expect(column(['3', '-999'], { missingValues: ['-999'] })).toEqual([3, Number.NaN]);
  expect(column(['NA', 'EU'], { missingValues: [] })).toEqual([1, 0]);
  expect(column(['2', '4', '5more', '2'], { categorical: ['x'] })).toEqual([0, 1, 2, 0]);
});

test.each([
  [['3', '7', '3', '7'], {}, VAR_CATEGORICAL, undefined],
  [['3', '7', '4', '7'], {}, VAR_ORDERED, undefined],
  [['3', '7', '4', '7'], { targetType: VAR_CATEGORICAL }, VAR_CATEGORICAL, undefined],
  [['3', '7', '3', '7'], { targetType: VAR_ORDERED }, VAR_ORDERED, undefined],
  [['.5', '1', '1', '1'], { targetType: VAR_CATEGORICAL }, VAR_CATEGORICAL, ['.5', '1']],
  [['07', '7', '7', '7'], {}, VAR_CATEGORICAL, ['07', '7']],
])('tells classes from quantities: %j, %j', (cells, options, type, categories) => {
  const data = contents(load(cells.map((cell) => `1,${cell}\n`).join(''), options));
  expect([data.types[1], data.schema.response.categories]).toEqual([type, categories]);
});

test('warns of columns that it leaves out or may have misread', () => {
  const rows = Array.from(
    { length: 20 },
    (_, i) => `n${i},2024-01-0${i % 2},${i ? 'oak' : 'Oak'}\n`,
  );
  const { schema, warnings } = withWarnings(`who,when,kind\n${rows.join('')}`);
  expect(schema.variables.map(({ name }) => name)).toEqual(['when']);
  expect(warnings).toEqual([
    'column "who" is left out: its text differs in every row',
    'column "when" is read as categories, such as "2024-01-00"',
    'column "kind" has both "Oak" and "oak", which count as different',
  ]);
});

describe('with a schema', () => {
  const { schema } = EXPECTED;

  test('matches columns by name, and numbers categories as before', () => {
    const text = 'TOWN;note;kind;size\nzürich;;ash;2\nBern;x;oak;3\n';
    expect(withWarnings(text, { schema })).toMatchObject({
      samples: [
        [2, 1],
        [3, Number.NaN],
      ],
      responses: [2, 1],
      warnings: ['row 3, column "TOWN": "Bern" is new to the model; read as missing'],
    });
  });

  test('takes the variables in order from a table without headings', () => {
    expect(contents(load('4,Oslo', { schema, target: null })).samples).toEqual([[4, 0]]);
  });

  test('lets neither a row of units nor one of totals pass for a sample', () => {
    const warnings = [];
    const read = (text) => load(text, { schema, target: null, onWarning: (w) => warnings.push(w) });
    read('size,town\n-,\n1,Oslo\n?,Oslo\n?,?');
    expect(warnings).toEqual(['row 2 has no value for any variable, nor have 1 more']);
    expect(() => read('id,size,town\na,1,Oslo\nb,2,Oslo\nTotal,3,')).toThrowCvError(
      'BAD_FILE',
      'row 4, column "id": "Total" looks like a summary',
    );
  });

  test('names a column that is missing, or that holds text in place of numbers', () => {
    const read = (text) => () => load(text, { schema, target: null });
    expect(read('size,city\n1,Oslo')).toThrowCvError('BAD_ARGUMENT', 'no column "town"');
    expect(read('size,town\nbig,Oslo')).toThrowCvError('BAD_FILE', 'row 2, column "size": "big"');
  });
});

test.each([
  ['', 'it has no rows'],
  ['a,b\n', 'no rows below them'],
  ['PK\x03\x04', 'save it as CSV'],
  ['a,b\n1,\0\n', 'row 2: a zero byte'],
  ['a\n1\n2\n', 'no column to learn from'],
  ['a,b,c\n1,2,3\n\n4,5\n6,7,8', 'row 4, column 2: it has 2 cells, but row 1 has 3'],
  ['a,b\n1,2\n3,4\n4,5,6', 'row 4, column 2: it has 3 cells'],
  ['a,b\n1,5,x\n2,5,y\n', 'row 2, column 2: it has 3 cells, but row 1 has 2'],
  ['1,2\n3,4,5\n6,7,8\n', 'row 2, column 2: it has 3 cells, but row 1 has 2'],
  ['a,b\n1,2\n3,"4\n5,6', 'row 3: a quote opens'],
  ['a,b\n1,2\n3,4\n4O,5', 'row 4, column "a": "4O" is text in a column of numbers'],
  ['a,b\n1,2\n3,?', 'row 3, column "b": the target is missing'],
  ['a,b\n1,2\n1e39,4', 'row 3, column "a": "1e39" is beyond'],
  ['a;b\n1.234;x', 'row 2, column "a": "1.234" may be 1.234 or 1234'],
  ['a,b\n"1,234",x', 'row 2, column "a": "1,234" may be 1234 or 1.234'],
  ['a;b\n1.5;x\n2,5;y', 'row 3, column "a": "2,5" has another decimal mark than "1.5" in row 2'],
  ['1,x,3\n4,5,6\n7,8,9', 'row 1, column 1: "x" may be a heading or a value'],
  ['0,1,2\n4.5,5,6\n7,8,9', 'row 1, column 0: "0" may be a heading or a value'],
  ['a,a,b\n1,2,3', 'columns 0 and 1 are both named "a"'],
  ['a,b\nx,1\ny,2\nTotal,3', 'row 4, column "a": "Total" looks like a summary'],
])('refuses %j', (text, message) => {
  expect(() => load(text)).toThrowCvError('BAD_FILE', message);
});

test('refuses options that make no sense', () => {
  expect(() => load(CLEAN, { target: 'age' })).toThrowCvError('BAD_ARGUMENT', '"size", "town"');
  expect(() => load(CLEAN, { target: 3 })).toThrowCvError('BAD_ARGUMENT', 'among 0 to 2');
  expect(() => load(CLEAN, { ignore: 'size' })).toThrowCvError('BAD_ARGUMENT', 'ignore must be');
  expect(() => load(CLEAN, 1)).toThrowCvError('BAD_ARGUMENT', 'options must be');
});

test('gives back any table, however it is saved', () => {
  const letters = fc.constantFrom(...'xyzé木 ,;|"\t\n#=');
  const word = fc.string({ unit: letters, maxLength: 5 }).map((text) => `q${text}q`);
  const number = fc.integer({ min: -1e5, max: 1e5 }).map((n) => n / 4);
  const row = fc.tuple(number, fc.option(number, { nil: Number.NaN }), word);
  const style = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    mark: fc.constantFrom('.', ','),
    newline: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
    title: fc.constantFrom('', 'Results\n', '# a note\n\n'),
    gap: fc.constantFrom('', '?', 'NA'),
    header: fc.boolean(),
    quotesAll: fc.boolean(),
  });
  const tables = fc.array(row, { minLength: 3, maxLength: 300, size: 'max' });
  const check = (rows, { delimiter, mark, newline, encoding, title, gap, header, quotesAll }) => {
    const spell = (value) => {
      const text =
        typeof value === 'string' ? value : `${value}`.replace('.', mark).replace('NaN', gap);
      const needsQuotes = quotesAll || text.includes(delimiter) || /["\n]/.test(text);
      return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
    };
    const lines = [...(header ? [['a', 'b', 'c']] : []), ...rows].map((cells) =>
      cells.map(spell).join(delimiter),
    );
    const data = contents(load(Buffer.from(`\ufeff${title}${lines.join(newline)}`, encoding)));
    const { categories } = data.schema.response;
    expect(data.samples.map((cells, y) => [...cells, categories[data.responses[y]]])).toEqual(rows);
  };
  forAll([tables, style], check, 60);
});

test('reads any text, or says what is wrong with it', () => {
  const pieces = fc.constantFrom(...'12a,;\t "\n\r.#?', '\n', ',', '1,000', 'sep=', '\ufeff');
  const check = (text, header) => {
    let data = null;
    try {
      data = load(text, { header });
    } catch (error) {
      expect(error).toBeInstanceOf(CvError);
      expect(error.message).toMatch(/^TrainData.loadFromCSV: <memory>/);
    }
    if (data) expect(data.getResponses().data.every(Number.isFinite)).toBe(true);
  };
  const texts = fc.string({ unit: pieces, maxLength: 40, size: 'max' });
  forAll([texts, fc.constantFrom(undefined, true, false)], check, 600);
});
