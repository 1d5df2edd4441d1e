/** The copy of a storage on a device. Each side is copied to the other only when that is stale. */

import type { Mat } from '@cv/core';
import type { Replica, Storage } from '@cv/core/internal';
import { bytesOf } from '@cv/core/internal';
import type { Rows } from '@cv/native';
import type { Device } from '../device/device.js';
import { withDriver } from '../device/drivers.js';
import type { Lane } from './lane.js';
import type { Block } from './pool.js';

/** Rows start at multiples of this, which is what a GPU reads in one transaction. */
const ALIGNMENT = 128;

/** Where a matrix lies on a device. */
export interface Address {
  readonly block: Block;
  readonly offset: number;
  readonly step: number;
}

/** The bytes from one row to the next, for rows of this length. */
export function pitchFor(rowBytes: number): number {
  return rowBytes <= ALIGNMENT ? rowBytes : Math.ceil(rowBytes / ALIGNMENT) * ALIGNMENT;
}

export const mirrorOf = (storage: Storage): Mirror | undefined =>
  storage.replica as Mirror | undefined;

export class Mirror implements Replica {
  readonly #device: Device;
  readonly #storage: Storage;
  #block: Block;
  /** The storage is cut into rows of this length, which lie a pitch apart. It may be one row. */
  #rowBytes: number;
  #pitch: number;
  #isOnHost = true;
  #isOnDevice = false;
  /** A stream that is still copying it to the host. */
  #courier: Lane | undefined;
  #isGuest = true;

  /** Attaches itself to the storage of `mat`, whose rows it follows. Nothing is copied yet. */
  constructor(device: Device, { storage, step, rows }: Mat) {
    const { byteLength } = storage.elements;
    const isPitched = rows > 1 && byteLength % step === 0 && pitchFor(step) !== step;
    this.#device = device;
    this.#storage = storage;
    this.#rowBytes = isPitched ? step : byteLength;
    this.#pitch = isPitched ? pitchFor(step) : byteLength;
    this.#block = device.pool.take((byteLength / this.#rowBytes) * this.#pitch, this);
    storage.replica = this;
    // `postMessage` reads this before it copies the elements.
    Object.defineProperty(this, 'posted', { enumerable: true, get: () => this.toHost(false) });
  }

  get device(): Device {
    return this.#device;
  }

  /** Whether the device has contents that the host lacks. */
  get isAhead(): boolean {
    return !this.#isOnHost;
  }

  /** Whether it must leave when its call ends: no UMat has claimed it, and no scope keeps it. */
  get isTransient(): boolean {
    return this.#isGuest && this.#storage.lease === undefined;
  }

  /** Lets it stay for as long as its storage lasts. */
  settle(): void {
    this.#isGuest = false;
  }

  /** Gives up the pitch if `mat` does not follow the rows, as after a reshape. */
  accommodate(mat: Mat, lane: Lane): void {
    const fitsRow = (mat.offset % this.#rowBytes) + mat.cols * mat.elemSize() <= this.#rowBytes;
    const isPitched = this.#pitch !== this.#rowBytes;
    if (!isPitched || (fitsRow && (mat.rows === 1 || mat.step % this.#rowBytes === 0))) return;
    const { pool } = this.#device;
    const { byteLength } = this.#storage.elements;
    const packed = pool.take(byteLength, this);
    if (this.#isOnDevice) lane.copy(this.#block, packed, this.#rows(this.#pitch, this.#rowBytes));
    pool.give(this.#block);
    this.#block = packed;
    this.#rowBytes = this.#pitch = byteLength;
  }

  /** Where `mat` lies. It must have been accommodated. */
  addressOf({ offset, step }: Mat): Address {
    const pitched = (bytes: number) =>
      Math.floor(bytes / this.#rowBytes) * this.#pitch + (bytes % this.#rowBytes);
    return { block: this.#block, offset: pitched(offset), step: pitched(step) };
  }

  /** Brings the device up to date. */
  toDevice(lane: Lane): void {
    const storage = this.#storage;
    if (!this.#isOnDevice && storage.lease !== 'blank') {
      const rows = this.#rows(this.#rowBytes, this.#pitch);
      lane.upload('upload', bytesOf(storage.elements), this.#block, rows, storage);
      this.#isOnDevice = true;
    }
  }

  /** Notes that a kernel writes it. */
  written(): void {
    this.#isOnDevice = true;
    this.#isOnHost = false;
    if (this.#storage.lease === 'blank') this.#storage.lease = 'kept';
  }

  /** Starts to bring the host up to date. Outside a stream, it is done on return. */
  send(lane: Lane): void {
    if (this.#isOnHost) return;
    const rows = this.#rows(this.#pitch, this.#rowBytes);
    if (this.#courier !== lane) this.#courier?.finish();
    lane.download(this.#block, bytesOf(this.#storage.elements), rows);
    this.#courier = lane.isStream ? lane : undefined;
    this.#isOnHost = true;
  }

  toHost(writes: boolean): void {
    if (this.#courier || !this.#isOnHost) {
      withDriver('download', () => {
        this.#courier?.finish();
        this.#courier = undefined;
        this.send(this.#device.lane);
      });
    }
    if (writes) this.#isOnDevice = false;
  }

  endLease(writeBack: boolean): void {
    if (!this.#isGuest) return;
    if (writeBack) this.toHost(false);
    this.free();
  }

  free(): void {
    if (this.#storage.replica !== this) return;
    this.#storage.replica = undefined;
    this.#device.pool.give(this.#block);
  }

  #rows(fromStep: number, toStep: number): Rows {
    return [this.#storage.elements.byteLength / this.#rowBytes, this.#rowBytes, fromStep, toStep];
  }
}
