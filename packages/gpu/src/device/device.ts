import type { DeviceDescription } from '@cv/native';
import { Lane } from '../memory/lane.js';
import { Pool } from '../memory/pool.js';
import { Staging } from '../memory/staging.js';
import { Tables } from '../memory/tables.js';
import { Programs } from '../programs/programs.js';

/** A device that this thread has opened, with all that it keeps there. */
export class Device {
  readonly pool: Pool;
  readonly staging: Staging;
  readonly tables: Tables;
  readonly programs: Programs;
  /** The queue of the calls that name no stream. */
  readonly lane: Lane;

  constructor(
    readonly index: number,
    readonly description: DeviceDescription,
  ) {
    this.pool = new Pool(description);
    this.staging = new Staging(description);
    this.tables = new Tables(this.pool);
    this.programs = new Programs(description);
    this.lane = new Lane(description, this.staging, false);
  }

  /** A queue for a stream. */
  openLane(): Lane {
    return new Lane(this.description, this.staging, true);
  }
}
