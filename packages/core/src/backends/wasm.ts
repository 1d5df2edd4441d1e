/** The WebAssembly backend. Each call copies its matrices in and out of a reused staging area. */
import type { WasmTopic } from '@cv/wasm';
import { CvError } from '../errors/cv-error.js';
import type { Mat } from '../mat/mat.js';
import { CV_64F } from '../mat/type-names.js';
import {
  type Backend,
  KERNEL_INTERFACE,
  type KernelInfo,
  requireInterface,
} from '../registry/backend.js';
import { type KernelArgument, type KernelResult, LIST_OF_RESULT } from '../registry/signature.js';
import {
  accessesOf,
  FRAME_LENGTH,
  hasEvenRows,
  kernelError,
  OFFSET,
  READS,
  STEP,
  WRITES,
  writeFrame,
} from './frame.js';
import { pack, rowBytes, unpack } from './packing.js';
import { WasmInstance } from './wasm-instance.js';
import { aligned, Resident, WasmMemory } from './wasm-memory.js';

/** A memory cannot shrink, so one that has grown past this is dropped once it is not in use. */
const MAX_IDLE_BYTES = 256 * 2 ** 20;

const modules = new Map<WasmTopic, WebAssembly.Module>();
const instances = new Map<WasmTopic, WasmInstance>();
let shared: { heap: WasmMemory; build: string } | undefined;
let frame: Float64Array | undefined;

function heapFor(topic: WasmTopic): WasmMemory {
  shared ??= { heap: new WasmMemory(topic.staticBytes), build: topic.build };
  if (shared.build === topic.build) return shared.heap;
  const advice = 'two versions of @cv/wasm are installed; `npm dedupe` leaves one';
  throw new CvError('INCOMPATIBLE_BACKEND', `${topic.name}: ${advice}`);
}

function instanceOf(topic: WasmTopic, load: () => Uint8Array<ArrayBuffer>): WasmInstance {
  let instance = instances.get(topic);
  if (!instance) {
    const module = modules.get(topic) ?? new WebAssembly.Module(load());
    modules.set(topic, module);
    instance = new WasmInstance(module, heapFor(topic));
    instances.set(topic, instance);
  }
  return instance;
}

/** Brings a matrix's storage to where the call will look for it: the memory, or the host. */
function settle(heap: WasmMemory, mat: Mat, access: number): void {
  const { storage } = mat;
  const canStay = storage.lease !== undefined && hasEvenRows(mat);
  if (!(canStay && storage.holder instanceof Resident)) storage.holder?.release(true);
  storage.replica?.toHost((access & WRITES) !== 0);
  if (canStay && !storage.holder) heap.admit(storage, mat.depth);
}

/** Places the arguments above the residents, runs `invoke`, and copies the outputs back. */
function stage(
  heap: WasmMemory,
  accesses: readonly number[],
  args: readonly KernelArgument[],
  invoke: (frame: number, length: number, top: number) => number,
): number {
  frame ??= new Float64Array(FRAME_LENGTH);
  const header = frame;
  const outputs: [mat: Mat, at: number][] = [];
  let top = heap.top;
  const place = (mat: Mat, access: number, at: number): void => {
    const { holder } = mat.storage;
    if (holder instanceof Resident) {
      holder.changed ||= (access & WRITES) !== 0;
      header[at + OFFSET] += holder.start - heap.base;
      return;
    }
    const start = top;
    top += aligned(mat.total() * mat.elemSize());
    heap.reserve(top);
    if (access & READS) pack(mat, heap.view(mat.depth), start / mat.elemSize1());
    if (access & WRITES) outputs.push([mat, start / mat.elemSize1()]);
    header[at + STEP] = rowBytes(mat);
    header[at + OFFSET] = start - heap.base;
  };
  const length = writeFrame(header, accesses, args, { place });
  const end = top + aligned(length * header.BYTES_PER_ELEMENT);
  heap.reserve(end);
  const doubles = heap.view(CV_64F);
  for (let i = 0; i < length; i++) doubles[top / header.BYTES_PER_ELEMENT + i] = header[i];

  const result = invoke(top, length, end);
  for (const [mat, at] of outputs) unpack(heap.view(mat.depth), at, mat);
  return result;
}

function bind(
  kernel: KernelInfo,
): { run(args: readonly KernelArgument[]): KernelResult } | undefined {
  const { topic } = kernel;
  const { load } = topic;
  if (!load) return undefined;
  requireInterface('@cv/wasm', topic.kernelInterface);
  const index = instanceOf(topic, load).catalogue.find(kernel);
  if (index < 0) return undefined;
  // Static data has a fixed place, so the address holds for every instance of the module.
  const address = instanceOf(topic, load).exports.bind(index);
  const accesses = accessesOf(kernel);
  const List = LIST_OF_RESULT[kernel.result];

  function run(args: readonly KernelArgument[]): KernelResult {
    try {
      for (let i = 0; i < accesses.length; i++) {
        if (accesses[i] !== 0 && args[i]) settle(heapFor(topic), args[i] as Mat, accesses[i]);
      }
      const heap = heapFor(topic);
      const instance = instanceOf(topic, load as NonNullable<typeof load>);
      const result = stage(heap, accesses, args, (start, length, top) =>
        instance.exports.invoke(address, start, length, heap.base, top),
      );
      if (List) return new List(instance.returnedList());
      return kernel.result === 'void' ? undefined : result;
    } catch (cause) {
      // An exception leaves the module's stack pointer where it was thrown.
      instances.delete(topic);
      throw kernelError(kernel, cause);
    } finally {
      dropIfLarge();
    }
  }
  return { run };
}

function dropIfLarge(): void {
  if (!shared || shared.heap.residents.length > 0 || shared.heap.view(0).length <= MAX_IDLE_BYTES)
    return;
  shared = undefined;
  instances.clear();
}

export const wasmBackend: Backend = { name: 'wasm', kernelInterface: KERNEL_INTERFACE, bind };
