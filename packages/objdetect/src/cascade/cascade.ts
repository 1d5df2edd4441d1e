/** A cascade as a file describes it, and as the kernel takes it. */
import { Mat, type Size } from '@cv/core';

/** For Haar, four corners to each weight; for LBP, a 4×4 grid of corners and no weights. */
export interface Feature {
  /** x and y of each, within the window. */
  corners: number[];
  weights: number[];
  isTilted: boolean;
}

/** Leads to a later node of the same tree, or ends with a vote. */
export type Branch = { node: number } | { vote: number };

export interface TreeNode {
  feature: Feature;
  /** For Haar, the threshold below which a window goes left; for LBP, 8 words of patterns that do. */
  test: ArrayLike<number>;
  /** Left, then right. */
  branches: Branch[];
}

/** A window passes if the votes of the trees add up to the threshold. */
export interface Stage {
  threshold: number;
  trees: TreeNode[][];
}

export interface CascadeModel {
  featureType: 'HAAR' | 'LBP';
  window: Size;
  stages: Stage[];
  isOldFormat: boolean;
}

/** The tables that native/objdetect/cascade/ reads. */
export interface CascadeTables {
  stages: Mat;
  nodes: Mat;
  corners: Mat;
  hasTilted: boolean;
  /** What 1 is worth in the score of the last stage. */
  scoreUnit: number;
}

const NODE_FIELDS = 12;
const [NEXT, VOTES, TEST] = [0, 2, 4];
const COORDINATE_BITS = 15;
const TILTED_TABLE = 2 << (2 * COORDINATE_BITS);
/** Training sets a threshold to the very score of a sample, which this slack lets through. */
const SLACK = Math.fround(1e-5);

/** Votes are integers, so a stage's score is the same on every backend. This is their unit. */
function unitOf({ trees }: Stage): number {
  let most = 0;
  for (const tree of trees) {
    let largest = 0;
    for (const { branches } of tree) {
      for (const to of branches) if ('vote' in to) largest = Math.max(largest, Math.abs(to.vote));
    }
    most += largest;
  }
  return 2 ** Math.max(Math.ceil(Math.log2(most)) - 30, -200);
}

export function tablesOf({ featureType, stages }: CascadeModel): CascadeTables {
  const count = stages.flatMap(({ trees }) => trees).reduce((sum, tree) => sum + tree.length, 0);
  const cornersPerNode = featureType === 'HAAR' ? 12 : 16;
  const stageRows = new Int32Array(3 * stages.length);
  const nodes = new Int32Array(NODE_FIELDS * count);
  const floats = new Float32Array(nodes.buffer);
  const corners = new Int32Array(cornersPerNode * count);
  let root = 0;
  let hasTilted = false;
  let unit = 1;

  stages.forEach((stage, s) => {
    unit = unitOf(stage);
    for (const tree of stage.trees) {
      tree.forEach(({ feature, test, branches }, n) => {
        const row = NODE_FIELDS * (root + n);
        branches.forEach((to, side) => {
          nodes[row + NEXT + side] = root + ('node' in to ? to.node : tree.length);
          if ('vote' in to) nodes[row + VOTES + side] = Math.round(Math.fround(to.vote) / unit);
        });
        if (featureType === 'HAAR') floats.set([test[0], ...feature.weights], row + TEST);
        else nodes.set(test, row + TEST);
        const table = feature.isTilted ? TILTED_TABLE : 0;
        for (let c = 0; 2 * c < feature.corners.length; c++) {
          corners[cornersPerNode * (root + n) + c] =
            feature.corners[2 * c] | (feature.corners[2 * c + 1] << COORDINATE_BITS) | table;
        }
        hasTilted ||= feature.isTilted;
      });
      root += tree.length;
    }
    const threshold = Math.ceil(Math.fround(Math.fround(stage.threshold) - SLACK) / unit);
    const branches = stage.trees.some((tree) => tree.length > 1);
    stageRows.set([root, Math.min(Math.max(threshold, -(2 ** 31)), 2 ** 31 - 1), +branches], 3 * s);
  });
  return {
    stages: Mat.wrap(stageRows, [stages.length, 3]),
    nodes: Mat.wrap(nodes, [count, NODE_FIELDS]),
    corners: Mat.wrap(corners, [count, cornersPerNode]),
    hasTilted,
    scoreUnit: unit,
  };
}
