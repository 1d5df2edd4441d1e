/** Turns arguments that are given by name into what a driver passes to a kernel. */

import { Mat } from '@cv/core';
import { bytesOf } from '@cv/core/internal';
import type { Handle } from '@cv/native';
import { driver } from '../device/drivers.js';
import type { Lane } from '../memory/lane.js';
import type { Entry } from '../programs/programs.js';
import type { LaunchArguments } from './device-kernel.js';
import { type Grid, geometryOf } from './grid.js';
import type { Placement } from './placement.js';

type DriverArgument = Handle<'memory'> | ArrayBufferView | null;

/** The prelude's Layout, in 32-bit words. */
const layoutOf = (offset: number, step: number, { rows, cols, channels }: Mat): Uint32Array =>
  Uint32Array.of(offset, offset / 2 ** 32, step, rows, cols, channels);
const ABSENT = new Uint32Array(6);

export function launch(
  { handle, parameters }: Entry,
  grid: Grid,
  args: LaunchArguments,
  placement: Placement,
  lane: Lane,
): void {
  const isPresent = (value: unknown): value is Mat => value instanceof Mat && !value.empty();
  for (const { kind, name } of parameters) {
    const value = args[name];
    if (value === undefined) throw new Error(`the launch lacks the argument ${name}`);
    if (isPresent(value)) placement.prepare(value, kind === 'OUTPUT');
  }

  const values = parameters.flatMap((parameter): DriverArgument[] => {
    const value = args[parameter.name];
    if (parameter.kind === 'number') return [parameter.encode([Number(value)])];
    if (parameter.kind === 'TABLE') {
      const bytes = bytesOf(parameter.encode(value as ArrayLike<number>));
      return [bytes.length > 0 ? lane.reads(placement.table(bytes)) : null];
    }
    if (!isPresent(value)) return [null, ABSENT];
    const writes = parameter.kind === 'OUTPUT';
    const { block, offset, step } = placement.locate(value, writes);
    return [writes ? lane.writes(block) : lane.reads(block), layoutOf(offset, step, value)];
  });
  driver().launch(lane.handle, handle, ...geometryOf(grid), ...values);
  lane.launched();
}
