/**
 * A stream's queue in the addon. It works on copies that the addon owns, because JavaScript could
 * transfer any buffer of its own while a kernel is using it.
 */
import type { Addon, AddonQueue } from '@cv/native';
import { requireAttached } from '../mat/elements.js';
import { extent } from '../mat/layout.js';
import type { Mat } from '../mat/mat.js';
import type { Storage } from '../mat/storage.js';
import type { KernelInfo, KernelQueue } from '../registry/backend.js';
import { report } from '../registry/listeners.js';
import type { KernelArgument } from '../registry/signature.js';
import type { Catalogue } from './catalogue.js';
import {
  accessesOf,
  FRAME_LENGTH,
  kernelError,
  OFFSET,
  READS,
  REGION,
  WRITES,
  writeFrame,
} from './frame.js';

export class NativeQueue implements KernelQueue {
  readonly #queue: AddonQueue;
  readonly #frame = new Float64Array(FRAME_LENGTH);
  /** The storages that queued kernels write, each with its copy and its first writer's turn. */
  readonly #written = new Map<Storage, { mat: Mat; copy: number; turn: number }>();
  #submitted: KernelInfo[] = [];
  #running: Promise<void> = Promise.resolve();

  constructor(
    addon: Addon,
    private readonly catalogue: Catalogue,
  ) {
    this.#queue = new addon.Queue();
  }

  submit(kernel: KernelInfo, args: readonly KernelArgument[]): void {
    const copies: number[] = [];
    const snapshots: number[] = [];
    const place = (mat: Mat, access: number, header: number): void => {
      const { storage } = mat;
      storage.replica?.toHost((access & WRITES) !== 0);
      let copy = this.#written.get(storage)?.copy;
      if (copy === undefined && access & WRITES) {
        const isOverwritten = access === WRITES && !mat.isSubmatrix();
        copy = this.#queue.hold(storage.elements, !isOverwritten);
        this.#written.set(storage, { mat, copy, turn: this.#submitted.length });
      } else if (copy === undefined) {
        const start = mat.offset / mat.elemSize1();
        copy = this.#queue.hold(
          storage.elements.subarray(start, start + extent(mat) / mat.elemSize1()),
          true,
        );
        this.#frame[header + OFFSET] = 0;
        snapshots.push(copy);
      }
      this.#frame[header + REGION] = copies.push(copy) - 1;
    };
    try {
      const accesses = accessesOf(kernel);
      // A storage that this call reads must not be taken for one that it only overwrites.
      args.forEach((arg, i) => {
        if (accesses[i] === WRITES && arg && readsToo(arg as Mat, args, accesses))
          accesses[i] |= READS;
      });
      const length = writeFrame(this.#frame, accesses, args, { place });
      const started = this.#queue.submit(
        this.catalogue.find(kernel),
        this.#frame.subarray(0, length),
        copies,
      );
      this.#running = started ?? this.#running;
      this.#submitted.push(kernel);
    } catch (cause) {
      throw kernelError(kernel, cause);
    } finally {
      for (const copy of snapshots) this.#queue.drop(copy);
    }
  }

  idle(): boolean {
    return this.#queue.idle();
  }

  async whenIdle(): Promise<void> {
    while (!this.idle()) await this.#running;
  }

  finish(): void {
    const { milliseconds, failure } = this.#queue.finish();
    const submitted = this.#submitted;
    const written = [...this.#written.values()];
    this.#submitted = [];
    this.#written.clear();
    for (const { mat, copy, turn } of written) {
      // A copy that no kernel got to write may hold rubbish.
      if (turn < milliseconds.length) this.#queue.fetch(copy, mat.storage.elements);
      this.#queue.drop(copy);
    }
    milliseconds.forEach((time, i) => {
      report({ kernel: submitted[i].name, backend: 'native', milliseconds: time });
    });
    if (failure !== undefined) throw kernelError(submitted[milliseconds.length], failure);
    for (const { mat } of written) requireAttached('Stream', 'a result', mat);
  }
}

function readsToo(
  output: Mat,
  args: readonly KernelArgument[],
  accesses: readonly number[],
): boolean {
  return args.some(
    (arg, i) => accesses[i] & READS && (arg as Mat | null)?.storage === output.storage,
  );
}
