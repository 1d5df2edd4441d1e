/** One queue of a device. It orders its work after what other queues do to the same blocks. */
import { report, type Storage } from '@cv/core/internal';
import type { DeviceDescription, Handle, Rows } from '@cv/native';
import { driver } from '../device/drivers.js';
import type { Block } from './pool.js';
import { isPinned, type Staging } from './staging.js';

/** Up to this size, an upload is staged even outside a stream, which spares it a wait. */
const SMALL_BYTES = 64 * 1024;
/** Unfinished work holds host memory, so a queue with this much is finished before it takes more. */
const MAX_STAGED_BYTES = 256 * 2 ** 20;
const MAX_LAUNCHES = { stream: 16384, plain: 256 };

/** The queues that have work. A driver may crash if the process ends under it. */
const busy = new Set<Lane>();
let watchesExit = false;

export class Lane {
  readonly handle: Handle<'queue'>;
  /** What is to be done on the host once the work so far is finished. */
  #afterwards: (() => void)[] = [];
  #stagedBytes = 0;
  #launches = 0;

  constructor(
    private readonly device: DeviceDescription,
    private readonly staging: Staging,
    readonly isStream: boolean,
  ) {
    this.handle = driver().openQueue(device.handle);
    if (!watchesExit) process.on('exit', finishAll);
    watchesExit = true;
  }

  /** Announces that the next work reads `block`. */
  reads(block: Block): Handle<'memory'> {
    if (!block.readers.has(this)) {
      this.#follow(block.writer);
      // A block that is only ever read must not keep the queue of every stream that has read it.
      for (const reader of block.readers) if (!busy.has(reader)) block.readers.delete(reader);
      block.readers.add(this);
    }
    busy.add(this);
    return block.handle;
  }

  /** Announces that the next work writes `block`. */
  writes(block: Block): Handle<'memory'> {
    this.#follow(block.writer);
    for (const reader of block.readers) this.#follow(reader);
    block.readers.clear();
    block.writer = this;
    busy.add(this);
    return block.handle;
  }

  /** Copies `from` as it is now. `owner` is the storage that it lies in, if any. */
  upload(event: string, from: Uint8Array, to: Block, rows: Rows, owner?: Storage): void {
    const start = performance.now();
    this.#keepShort();
    let source = from;
    if (!isPinned(from) && (this.isStream || from.length <= SMALL_BYTES)) {
      source = this.#stage(from.length);
      source.set(from);
    }
    driver().upload(this.handle, source, this.writes(to), ...rows);
    if (source === from && this.isStream && owner) this.#guard(owner);
    else if (source === from) this.finish();
    this.#report(event, start);
  }

  /** Copies into the packed bytes `to`, which in a stream are ready only after `finish`. */
  download(from: Block, to: Uint8Array, rows: Rows): void {
    const start = performance.now();
    this.#keepShort();
    let target = to;
    if (this.isStream && !isPinned(to)) {
      // By then, `to` may have been transferred to another thread.
      this.#afterwards.push(() => to.length > 0 && to.set(target));
      target = this.#stage(to.length);
    }
    driver().download(this.handle, this.reads(from), target, ...rows);
    if (!this.isStream) this.finish();
    this.#report('download', start);
  }

  copy(from: Block, to: Block, rows: Rows): void {
    driver().copy(this.handle, this.reads(from), this.writes(to), ...rows);
  }

  /** Counts a kernel that has been launched. */
  launched(): void {
    this.#launches++;
    busy.add(this);
    this.#keepShort();
  }

  /** Blocks until all its work is done, and throws its failure. */
  finish(): void {
    if (!busy.has(this)) return;
    driver().finish(this.handle);
    busy.delete(this);
    this.#stagedBytes = 0;
    this.#launches = 0;
    for (const step of this.#afterwards.splice(0)) step();
  }

  #keepShort(): void {
    const maxLaunches = this.isStream ? MAX_LAUNCHES.stream : MAX_LAUNCHES.plain;
    if (this.#launches >= maxLaunches || this.#stagedBytes >= MAX_STAGED_BYTES) this.finish();
  }

  #follow(other: Lane | undefined): void {
    if (other && other !== this && busy.has(other)) driver().waitFor(this.handle, other.handle);
  }

  #stage(bytes: number): Uint8Array {
    const staged = this.staging.take(bytes);
    this.#stagedBytes += staged.buffer.byteLength;
    this.#afterwards.push(() => this.staging.give(staged));
    return staged;
  }

  /** Makes whoever next uses a page-locked storage wait until the device has read it. */
  #guard(storage: Storage): void {
    const holder = { release: () => this.finish() };
    storage.holder ??= holder;
    this.#afterwards.push(() => {
      if (storage.holder === holder) storage.holder = undefined;
    });
  }

  #report(kernel: string, start: number): void {
    report({ kernel, backend: this.device.driver, milliseconds: performance.now() - start });
  }
}

function finishAll(): void {
  for (const lane of busy) {
    try {
      lane.finish();
    } catch {
      // Nobody is left to tell.
    }
  }
}
