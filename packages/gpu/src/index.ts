export { checkIfGpuCallReasonable, DeviceInfo } from './device/device-info.js';
export {
  ATOMICS,
  COMPUTE_10,
  COMPUTE_11,
  COMPUTE_12,
  COMPUTE_13,
  COMPUTE_20,
  COMPUTE_21,
  type GpuFeature,
  NATIVE_DOUBLE,
} from './device/features.js';
export {
  type DeviceOptions,
  getCudaEnabledDeviceCount,
  getDevice,
  getDeviceCount,
  setDevice,
} from './device/select.js';
export { TargetArchs } from './device/target-archs.js';
export { type BufferOptions, createContinuous, ensureSizeIsEnough } from './matrices/buffers.js';
export { GpuMat } from './matrices/gpu-mat.js';
export { HostMem } from './matrices/host-mem.js';
