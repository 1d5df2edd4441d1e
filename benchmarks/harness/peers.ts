/** The Python wheels and OpenCV.js, each in one process that serves the whole run. */
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { asMat, getNumThreads, Mat, type TypedArray } from '@cv/core';
import { PeerProcess, type PerfContext, tempfile } from '@cv/perf';
import { settings } from './settings.js';

/** Code for a peer, in which each input is a variable. Only `body` is timed. */
export type Snippet = string | { setup: string; body: string };

export interface Snippets {
  /** The same work for OpenCV's wheels, with `cv2` and `np` in scope. */
  python?: Snippet;
  /**
   * The same work for OpenCV.js, with `cv` in scope. `dst` is a new `cv.Mat`, and `mat()` makes
   * more; these, and whatever goes through `own(object)`, are deleted after the call.
   */
  opencvjs?: Snippet;
  /** The same work for LightGBM, with `lightgbm`, `np` and `threads` in scope. */
  lightgbm?: Snippet;
  /** The same work for XGBoost, with `xgboost`, `np` and `threads` in scope. */
  xgboost?: Snippet;
}

const script = (name: string): string =>
  fileURLToPath(new URL(`../peers/${name}`, import.meta.url));

function startWheel(python: string, library: string): PeerProcess {
  const threads = String(getNumThreads());
  // These two would hold OpenBLAS to kernels that are not this processor's best.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
  const env = { ...inherited, OPENBLAS_NUM_THREADS: threads, OMP_NUM_THREADS: threads };
  return new PeerProcess(python, [script('wheel.py'), library, threads], { env });
}

const hosts = Object.entries(settings.wheels).map(([release, python]) => ({
  name: `OpenCV ${release}`,
  language: 'python' as keyof Snippets,
  host: startWheel(python, 'cv2'),
}));
if (settings.boosters) {
  hosts.push(
    { name: 'LightGBM', language: 'lightgbm', host: startWheel(settings.boosters, 'lightgbm') },
    { name: 'XGBoost', language: 'xgboost', host: startWheel(settings.boosters, 'xgboost') },
  );
}
if (settings.opencvjs) {
  const host = new PeerProcess(process.execPath, [script('opencv-js.mjs')]);
  hosts.push({ name: 'OpenCV.js', language: 'opencvjs', host });
}

/** A value as JSON, in which a matrix is its layout and a file of its bytes. */
function encode(value: unknown, files: Map<object, string>): unknown {
  if (value instanceof Mat || ArrayBuffer.isView(value)) {
    const { data, shape, steps, channels, depth } = asMat(value as Mat | TypedArray);
    const file = files.get(value) ?? tempfile();
    if (!files.has(value)) writeFileSync(file, data);
    files.set(value, file);
    return { $file: file, shape, steps, channels, depth };
  }
  if (Array.isArray(value)) return value.map((item) => encode(item, files));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, encode(item, files)]));
}

/** Names each peer that has a snippet, and hands it the inputs which that mentions. */
export function addPeers(t: PerfContext, snippets: Snippets, inputs: object): void {
  const files = new Map<object, string>();
  try {
    for (const { name, language, host } of hosts) {
      const snippet = snippets[language];
      if (snippet === undefined) continue;
      const { setup, body } = typeof snippet === 'string' ? { setup: '', body: snippet } : snippet;
      const words = new Set(`${setup} ${body}`.match(/\w+/g));
      const used = Object.entries(inputs).filter(([key]) => words.has(key));
      t.peer(name, host.prepare({ inputs: encode(Object.fromEntries(used), files), setup, body }));
    }
  } finally {
    for (const file of files.values()) rmSync(file);
  }
}
