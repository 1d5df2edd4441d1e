/** `cv stereo --device`. */
import { type Mat, onKernel, UMat } from '@cv/core';
import type { Pair } from './match.js';

/** Chooses a device, and gives its name. Without a driver, the error says what to install. */
export async function chooseDevice(index: number): Promise<string> {
  const { DeviceInfo, setDevice } = await import('@cv/gpu');
  setDevice(index);
  return new DeviceInfo(index).name;
}

/** Gives `match` the pair as UMats, and tells which backend did the search. */
export function matchOnDevice(
  pair: Pair,
  match: (pair: Pair) => Mat,
): { map: Mat; backend: string } {
  let backend = '';
  // The last of a matcher's kernels is its search.
  const stop = onKernel((event) => {
    if (event.kernel.startsWith('stereo')) backend = event.backend;
  });
  try {
    const map = match([new UMat(pair[0]), new UMat(pair[1])]).getMat();
    return { map, backend };
  } finally {
    stop();
  }
}
