export type { Addon, AddonQueue } from './addon.js';
export type { DeviceAddon, DeviceDescription, Handle, Rows } from './device-addon.js';
export { loadAddon, loadDeviceAddon } from './load.js';
