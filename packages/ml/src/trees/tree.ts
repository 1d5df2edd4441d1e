/** The fields of a node, as `native/ml/trees/predict.cc` reads them. */
export const VARIABLE = 0;
/** The bits of a threshold, or the first of the words that hold the categories that go left. */
export const TEST = 1;
/** The left child, which comes after its parent. The right child is the next node. */
export const LEFT = 2;
export const FLAGS = 3;
export const FIELDS = 4;

/** The variable of a leaf. */
export const LEAF = -1;

export const MISSING_GOES_LEFT = 1;
export const CATEGORICAL = 2;

export const MAX_FLOAT = 2 ** 128 - 2 ** 104;

/** `value`, or the finite float that is nearest to it. */
export const withinFloats = (value: number): number =>
  Math.max(-MAX_FLOAT, Math.min(value, MAX_FLOAT));

/** For each variable, its categories in rising order, or undefined if it is ordered. */
export type Categories = readonly (Int32Array | undefined)[];

/** How many words hold a bit for each of `categories`. */
export const wordsFor = (categories: Int32Array): number => Math.ceil(categories.length / 32);

/** A binary tree in flat arrays. Node 0 is its root. */
export class Tree {
  /** The same memory as `nodes`, through which thresholds are read and written. */
  readonly floats: Float32Array;

  constructor(
    readonly nodes: Int32Array,
    /** What each node predicts: a number, or the position of a class. */
    readonly values: Float64Array,
    /** By how much each node's split lowered the loss. */
    readonly gains: Float32Array,
    public words: Int32Array,
  ) {
    this.floats = new Float32Array(nodes.buffer, nodes.byteOffset, nodes.length);
  }

  /** A tree whose nodes are all leaves, until they are split. */
  static blank(size: number): Tree {
    const nodes = new Int32Array(size * FIELDS);
    for (let node = 0; node < size; node++) nodes[node * FIELDS + VARIABLE] = LEAF;
    return new Tree(nodes, new Float64Array(size), new Float32Array(size), new Int32Array(0));
  }

  get size(): number {
    return this.values.length;
  }

  isLeaf(node: number): boolean {
    return this.variable(node) === LEAF;
  }

  variable(node: number): number {
    return this.nodes[node * FIELDS + VARIABLE];
  }

  left(node: number): number {
    return this.nodes[node * FIELDS + LEFT];
  }

  /** Of an ordered split: values up to this go left. */
  threshold(node: number): number {
    return this.floats[node * FIELDS + TEST];
  }

  /** Of a categorical split: whether the category at this position goes left. */
  sendsLeft(node: number, category: number): boolean {
    const word = this.words[this.nodes[node * FIELDS + TEST] + (category >>> 5)];
    return ((word >>> category) & 1) === 1;
  }

  missingGoesLeft(node: number): boolean {
    return (this.nodes[node * FIELDS + FLAGS] & MISSING_GOES_LEFT) !== 0;
  }

  setMissingGoesLeft(node: number, goesLeft: boolean): void {
    const others = this.nodes[node * FIELDS + FLAGS] & ~MISSING_GOES_LEFT;
    this.nodes[node * FIELDS + FLAGS] = others | (goesLeft ? MISSING_GOES_LEFT : 0);
  }

  splitAtThreshold(node: number, variable: number, left: number, threshold: number): void {
    this.nodes[node * FIELDS + VARIABLE] = variable;
    this.nodes[node * FIELDS + LEFT] = left;
    this.floats[node * FIELDS + TEST] = threshold;
  }

  splitByCategory(node: number, variable: number, left: number, firstWord: number): void {
    this.nodes.set([variable, firstWord, left, CATEGORICAL], node * FIELDS);
  }

  /** A copy in which the nodes that `collapses` picks are leaves, without what was below them. */
  pruned(collapses: (node: number) => boolean): Tree {
    const kept = [0];
    const splits = (node: number): boolean => !this.isLeaf(node) && !collapses(node);
    for (const node of kept) if (splits(node)) kept.push(this.left(node), this.left(node) + 1);
    const tree = Tree.blank(kept.length);
    tree.words = this.words;
    let nextChild = 1;
    kept.forEach((node, place) => {
      tree.values[place] = this.values[node];
      if (!splits(node)) return;
      tree.nodes.set(this.nodes.subarray(node * FIELDS, (node + 1) * FIELDS), place * FIELDS);
      tree.nodes[place * FIELDS + LEFT] = nextChild;
      tree.gains[place] = this.gains[node];
      nextChild += 2;
    });
    return tree;
  }
}
