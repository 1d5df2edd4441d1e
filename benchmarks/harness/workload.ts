import { Mat, type Size } from '@cv/core';
import { type PerfContext, perfTest, WARMUP_NONE } from '@cv/perf';
import { addPeers, type Snippets } from './peers.js';
import { EXTRA, settings, YARDSTICKS } from './settings.js';

/** One piece of work, as we do it and as the peers do. */
export interface Workload<Inputs, Result = unknown> extends Snippets {
  /** Makes the inputs, untimed. The peers get the same bytes under the same names. */
  inputs(): Inputs | Promise<Inputs>;
  /** Our call, which may be asynchronous. */
  ours(inputs: Inputs): Result;
  /** For work that memory bounds: also time a copy that moves as many bytes. */
  memcpy?: boolean;
  /** Throws if our last result is wrong. */
  check?(result: Awaited<Result>, inputs: Inputs): void;
  /** Seconds to sample for, if the run's limit is too short for this workload. */
  time?: number;
}

export interface Extra<Inputs, Result = unknown> extends Workload<Inputs, Result> {
  /** The name of an earlier workload, to compare with per byte of input and output. */
  like?: string;
}

export interface Growth<Inputs> {
  /** Makes the inputs at one size. They should include `dst`, since fresh pages would dominate. */
  inputs(size: Size): Inputs | Promise<Inputs>;
  ours(inputs: Inputs): unknown;
  /** The smaller size, which should be past the caches. Default: 3840×2160. */
  size?: Size;
}

const declared = new Map<string, Workload<object>>();

/** The matrices in a value, or in its lists and plain objects. */
function matricesIn(value: unknown): Mat[] {
  if (value instanceof Mat) return [value];
  const isPlain = Array.isArray(value) || (value as object | undefined)?.constructor === Object;
  return isPlain ? Object.values(value as object).flatMap(matricesIn) : [];
}

/** Makes one call, to learn how many bytes it reads and writes. */
async function bytesMoved(call: () => unknown, inputs: object): Promise<number> {
  const matrices = new Set([...matricesIn(inputs), ...matricesIn(await call())]);
  return [...matrices].reduce((sum, mat) => sum + mat.total() * mat.elemSize(), 0);
}

function addMemcpy(t: PerfContext, moved: number): void {
  // A copy moves each byte twice. WebAssembly has every input copied in and every output out.
  const length = settings.opencvjs ? moved : Math.ceil(moved / 2);
  const [from, to] = [new Uint8Array(length).fill(1), new Uint8Array(length)];
  t.peer(YARDSTICKS.memcpy, () => to.set(from), { yardstick: true });
}

async function addNeighbour(t: PerfContext, name: string, moved: number): Promise<void> {
  const neighbour = declared.get(name);
  if (!neighbour) throw new Error(`like: no workload is called ${name}`);
  const inputs = await neighbour.inputs();
  const call = () => neighbour.ours(inputs);
  const scale = moved / (await bytesMoved(call, inputs));
  t.peer(YARDSTICKS.like + name, call, { yardstick: true, scale });
}

let isHeapWarm = false;

/** A new process grows its heap once, at a fault a page. The first workload should not pay for that. */
function warmHeap(): void {
  if (isHeapWarm) return;
  isHeapWarm = true;
  const image = Mat.zeros([1080, 1920]);
  for (let i = 0; i < 200; i++) image.clone();
}

async function measure(t: PerfContext, work: Extra<object>): Promise<void> {
  warmHeap();
  const inputs = await work.inputs();
  const call = () => work.ours(inputs);
  t.declare.in(...matricesIn(inputs), WARMUP_NONE);
  if (work.time) t.declare.time(work.time);
  addPeers(t, work, inputs);
  if (work.memcpy || work.like) {
    const moved = await bytesMoved(call, inputs);
    if (work.memcpy) addMemcpy(t, moved);
    if (work.like) await addNeighbour(t, work.like, moved);
  }
  const result = await t.cycle(call);
  work.check?.(result, inputs);
  // The packages' own tests hold their results to OpenCV's.
  t.sanityCheckNothing();
}

/** Declares a workload that counts towards its suite's geometric mean. */
export function workload<Inputs extends object, Result>(
  name: string,
  work: Workload<Inputs, Result>,
): void {
  declared.set(name, work);
  perfTest(name, (t) => measure(t, work));
}

/** Declares a workload that is shown but counts towards no mean, such as a search for cliffs. */
export function extra<Inputs extends object, Result>(
  name: string,
  work: Extra<Inputs, Result>,
): void {
  declared.set(name, work);
  if (settings.extras) perfTest(name, [EXTRA], (t) => measure(t, work));
}

/** Declares an extra that measures what ten times the pixels cost. */
export function growth<Inputs extends object>(name: string, work: Growth<Inputs>): void {
  if (!settings.extras) return;
  perfTest(`${name} growth`, [EXTRA], async (t) => {
    const { size = { width: 3840, height: 2160 } } = work;
    const small = await work.inputs(size);
    const large = await work.inputs({
      width: Math.round(2.5 * size.width),
      height: 4 * size.height,
    });
    t.peer(YARDSTICKS.tenth, () => work.ours(small), { yardstick: true });
    await t.cycle(() => work.ours(large));
    t.sanityCheckNothing();
  });
}
