import type { Addon } from '@cv/native';
import { nativeBackend } from '../backends/native.js';
import { backends } from '../registry/registry.js';

/** The addon, if the native backend is in use. */
export function activeAddon(): Addon | undefined {
  if (!backends().some(({ name }) => name === 'native')) return undefined;
  const native = nativeBackend();
  return typeof native === 'string' ? undefined : native.addon;
}
