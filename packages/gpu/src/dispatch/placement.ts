/** Decides where on the device each matrix of one call lies, and copies it there. */
import { type Mat, UMat } from '@cv/core';
import { bytesOf, extent, type Storage } from '@cv/core/internal';
import type { Device } from '../device/device.js';
import type { Lane } from '../memory/lane.js';
import { type Address, Mirror, mirrorOf, pitchFor } from '../memory/mirror.js';
import type { Block } from '../memory/pool.js';
import { TABLE_BYTES } from '../memory/tables.js';

export class Placement {
  /** The mirrors of plain Mats that the call has written. Their results must go back at once. */
  readonly guests = new Set<Mirror>();
  /** The storages that the call writes whole and does not read. They need no upload. */
  readonly overwritten = new Set<Storage>();
  readonly #snapshots = new Map<Mat, Address>();
  readonly #borrowed: Block[] = [];

  constructor(
    private readonly device: Device,
    private readonly lane: Lane,
  ) {}

  /** Makes room for `mat`. That can move its storage, so it comes before any `locate` of a launch. */
  prepare(mat: Mat, writes: boolean): void {
    const { storage } = mat;
    const stays = mat instanceof UMat;
    const needsMirror = stays || writes || storage.lease !== undefined;
    const mirror = mirrorOf(storage) ?? (needsMirror ? new Mirror(this.device, mat) : undefined);
    if (stays) mirror?.settle();
    else if (mirror?.isTransient) this.guests.add(mirror);
    mirror?.accommodate(mat, this.lane);
  }

  locate(mat: Mat, writes: boolean): Address {
    const mirror = mirrorOf(mat.storage);
    if (!mirror) return this.#snapshot(mat);
    if (!this.overwritten.has(mat.storage)) mirror.toDevice(this.lane);
    if (writes) mirror.written();
    return mirror.addressOf(mat);
  }

  /** A block that holds `bytes` until the call ends. */
  table(bytes: Uint8Array): Block {
    if (bytes.length <= TABLE_BYTES) return this.device.tables.holding(bytes, this.lane);
    const block = this.#borrow(bytes.length);
    this.lane.upload('uploadTable', bytes, block, [1, bytes.length, bytes.length, bytes.length]);
    return block;
  }

  /** Gives back what the call borrowed. Its queued work still comes before any other use of it. */
  end(): void {
    for (const block of this.#borrowed) this.device.pool.give(block);
  }

  /** Copies a plain Mat that is only read, and no more of its storage than it covers. */
  #snapshot(mat: Mat): Address {
    let address = this.#snapshots.get(mat);
    if (address) return address;
    const { storage, offset, rows } = mat;
    const bytes = bytesOf(storage.elements).subarray(offset, offset + extent(mat));
    if (bytes.length <= TABLE_BYTES) return { block: this.table(bytes), offset: 0, step: mat.step };
    const rowBytes = mat.cols * mat.elemSize();
    const step = pitchFor(rowBytes);
    address = { block: this.#borrow(rows * step), offset: 0, step };
    const fromStep = Math.max(mat.step, rowBytes);
    this.lane.upload('upload', bytes, address.block, [rows, rowBytes, fromStep, step], storage);
    this.#snapshots.set(mat, address);
    return address;
  }

  #borrow(bytes: number): Block {
    const block = this.device.pool.take(bytes, this);
    this.#borrowed.push(block);
    return block;
  }
}
