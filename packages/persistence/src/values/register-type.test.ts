import { expect, onTestFinished, test } from 'vitest';
import { FileStorage, parseStorage, registerType, stringifyStorage } from '../index.js';

class Rig {
  constructor(fields) {
    Object.assign(this, fields);
  }
}
const RIG = {
  name: 'my-rig',
  isInstance: (value) => value instanceof Rig,
  write: (rig) => ({ ...rig }),
  read: (node) => new Rig(node.value()),
};
const rig = new Rig({ id: 1, parts: [new Rig({ id: 2 }), new Rig({})] });

test.each(['yaml', 'xml', 'json'])('a registered type comes back from %s, nested too', (format) => {
  onTestFinished(registerType(RIG));
  expect(parseStorage(stringifyStorage({ rig }, { format }))).toStrictEqual({ rig });
  const text = new FileStorage(`.${format}`, FileStorage.WRITE | FileStorage.MEMORY)
    .writeObj('rig', rig)
    .releaseAndGetString();
  const node = new FileStorage(text, FileStorage.MEMORY).get('rig');
  expect([node.typeName, node.readObj()]).toStrictEqual(['my-rig', rig]);
});

test('an unregistered type is read as its fields, and not written', () => {
  registerType(RIG)();
  const text = 'rig: !!my-rig { id: 1 }';
  expect(parseStorage(text)).toStrictEqual({ rig: { id: 1 } });
  expect(() => new FileStorage(text, FileStorage.MEMORY).get('rig').readObj()).toThrow(
    'the type my-rig is not registered',
  );
  expect(() => stringifyStorage({ all: [0, { rig }] })).toThrow(
    /all\[1\]\.rig must be .* got an instance of Rig/,
  );
});

test('a type needs a name of its own and three functions', () => {
  for (const name of ['', 'a b', 'a"', 'opencv-matrix', 'binary', undefined]) {
    expect(() => registerType({ ...RIG, name })).toThrow('registerType: name must be');
  }
  expect(() => registerType({ ...RIG, read: undefined })).toThrow('read must be a function');
});
