/** The two formats of cascade files: opencv_traincascade's, and the older one of opencv_haartraining. */
import type { Size } from '@cv/core';
import { describe } from '@cv/core/internal';
import type { Part } from '../files/detector-file.js';
import type { Branch, CascadeModel, Feature, TreeNode } from './cascade.js';
import { readHaarFeature, readLbpFeature } from './read-features.js';

/** Up to this, a window's sum of squares fits 32 bits. */
const MAX_WINDOW_AREA = 2 ** 16;
const LBP_WORDS = 8;

export function readCascade(cascade: Part): CascadeModel {
  return cascade.has('size') ? readOldFormat(cascade) : readCurrentFormat(cascade);
}

function windowOf(cascade: Part, width: number, height: number): Size {
  const areSides = [width, height].every((side) => Number.isInteger(side) && side >= 3);
  if (areSides && width * height <= MAX_WINDOW_AREA) return { width, height };
  const accepted = `at least 3×3 and at most ${MAX_WINDOW_AREA} pixels`;
  throw cascade.fault(`must have a window of ${accepted}, not ${width}×${height}`);
}

function itemAt<T>(list: ArrayLike<T>, index: number, part: Part, what: string): T {
  if (Number.isInteger(index) && index >= 0 && index < list.length) return list[index];
  throw part.fault(`points to ${what} ${index}, outside the ${list.length} that there are`);
}

/** A branch may only lead onwards, so that every way through a tree ends. */
function branchTo(node: number, from: number, count: number, part: Part): Branch {
  if (Number.isInteger(node) && node > from && node < count) return { node };
  const reason = node > from ? `outside the ${count} of its tree` : 'which does not come after it';
  throw part.fault(`points from node ${from} to node ${node}, ${reason}`);
}

function readCurrentFormat(cascade: Part): CascadeModel {
  const choice = <T extends string>(key: string, accepted: readonly T[]): T => {
    const part = cascade.get(key);
    const value = part.value as T;
    if (accepted.includes(value)) return value;
    throw part.fault(`must be ${accepted.join(' or ')}, not ${describe(value)}`);
  };
  choice('stageType', ['BOOST']);
  const featureType = choice('featureType', ['HAAR', 'LBP']);
  const window = windowOf(cascade, cascade.get('width').number(), cascade.get('height').number());
  const readFeature = featureType === 'HAAR' ? readHaarFeature : readLbpFeature;
  const features = cascade
    .get('features')
    .items()
    .map((feature) => readFeature(feature, window));
  const stages = cascade
    .get('stages')
    .items()
    .map((stage) => ({
      threshold: stage.get('stageThreshold').number(),
      trees: stage
        .get('weakClassifiers')
        .items()
        .map((tree) => readTree(tree, features, featureType === 'LBP')),
    }));
  return { featureType, window, stages, isOldFormat: false };
}

/** Each node is its left and right child, its feature and its test. A child of 0 or less is a leaf. */
function readTree(tree: Part, features: readonly Feature[], isLbp: boolean): TreeNode[] {
  const part = tree.get('internalNodes');
  const values = part.numbers();
  const leaves = tree.get('leafValues').numbers();
  const length = 3 + (isLbp ? LBP_WORDS : 1);
  const count = values.length / length;
  if (count === 0 || !Number.isInteger(count)) {
    throw part.fault(`must hold ${length} numbers for each node, not ${values.length} in all`);
  }
  return Array.from({ length: count }, (_, n) => {
    const [left, right, feature, ...test] = values.slice(n * length, (n + 1) * length);
    const bad = isLbp ? test.find((word) => (word | 0) !== word && word >>> 0 !== word) : undefined;
    if (bad !== undefined) throw part.fault(`must hold patterns as 32-bit integers, not ${bad}`);
    return {
      feature: itemAt(features, feature, part, 'feature'),
      test,
      branches: [left, right].map((child) =>
        child > 0
          ? branchTo(child, n, count, part)
          : { vote: itemAt(leaves, -child, part, 'leaf') },
      ),
    };
  });
}

/** As in OpenCV 4, the stages form one chain, whatever their `parent` and `next` say. */
function readOldFormat(cascade: Part): CascadeModel {
  const [width, height] = cascade.get('size').numbers(2);
  const window = windowOf(cascade, width, height);
  const readNode = (node: Part, n: number, tree: readonly Part[]): TreeNode => ({
    feature: readHaarFeature(node.get('feature'), window),
    test: [node.get('threshold').number()],
    branches: ['left', 'right'].map((side) =>
      node.has(`${side}_node`)
        ? branchTo(node.get(`${side}_node`).number(), n, tree.length, node)
        : { vote: node.get(`${side}_val`).number() },
    ),
  });
  const stages = cascade
    .get('stages')
    .items()
    .map((stage) => ({
      threshold: stage.get('stage_threshold').number(),
      trees: stage
        .get('trees')
        .items()
        .map((tree) => tree.items().map(readNode)),
    }));
  return { featureType: 'HAAR', window, stages, isOldFormat: true };
}
