import { CvError } from '@cv/core';
import type sharp from 'sharp';

let loading: Promise<{ default: typeof sharp }> | undefined;

/** The first line of what libvips said. */
export function firstLine(cause: unknown): string {
  const [line] = String((cause as Error).message)
    .trim()
    .split('\n');
  return line.replace(/:\s*$/, '');
}

/** Loading sharp takes longer than most programs' own start, so it waits for its first use. */
export async function loadSharp(fn: string): Promise<typeof sharp> {
  loading ??= import('sharp');
  try {
    return (await loading).default;
  } catch (cause) {
    throw new CvError('UNSUPPORTED', `${fn}: sharp does not load: ${firstLine(cause)}`, { cause });
  }
}
