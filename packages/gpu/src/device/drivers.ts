/** Finds the drivers that this machine has, and their devices. */
import { CvError } from '@cv/core';
import { argumentError, checkInteger, describe } from '@cv/core/internal';
import { type DeviceAddon, type DeviceDescription, loadDeviceAddon } from '@cv/native';

/** What every kernel may take for granted. */
const GROUP_THREADS = 256;
const GROUP_MEMORY = 32 * 1024;

const ADVICE =
  "Install the driver of your GPU: NVIDIA's, AMD's and Intel's all provide OpenCL. To try the API " +
  'without a GPU, install PoCL (on Debian: apt install pocl-opencl-icd)';

interface Survey {
  readonly addon: DeviceAddon | undefined;
  /** Best first: CUDA before OpenCL, and GPUs before the rest. */
  readonly devices: readonly DeviceDescription[];
  /** Why each driver that gave no device did not. */
  readonly problems: readonly string[];
}

function takeSurvey(): Survey {
  const forced = process.env.CV_GPU_DRIVER || undefined;
  if (forced !== undefined && forced !== 'cuda' && forced !== 'opencl') {
    throw argumentError('@cv/gpu', 'CV_GPU_DRIVER', 'cuda or opencl', describe(forced));
  }
  const addon = loadDeviceAddon();
  if (typeof addon === 'string') return { addon: undefined, devices: [], problems: [addon] };

  const problems: string[] = [];
  const ask = (driver: 'cuda' | 'opencl', title: string): DeviceDescription[] => {
    if (forced && forced !== driver) return [];
    try {
      const found = addon.devices(driver);
      if (found.length === 0) problems.push(`${title} has no device`);
      return found;
    } catch (error) {
      problems.push((error as Error).message);
      return [];
    }
  };
  const cuda = ask('cuda', 'CUDA');
  // NVIDIA's driver offers each of its devices through both.
  const others = ask('opencl', 'OpenCL').filter(({ name }) => !cuda.some((it) => it.name === name));
  const rank = (device: DeviceDescription) =>
    2 * Number(shortfallOf(device) !== undefined) + Number(device.kind !== 'gpu');
  return { addon, devices: [...cuda, ...others].sort((a, b) => rank(a) - rank(b)), problems };
}

let taken: Survey | undefined;

export function survey(): Survey {
  taken ??= takeSurvey();
  return taken;
}

/** The addon, for code that has a device and so knows that it loaded. */
export const driver = (): DeviceAddon => survey().addon as DeviceAddon;

/** The device with this number. If there is none at all, the error says what to install. */
export function describeDevice(fn: string, index: unknown): DeviceDescription {
  const { devices, problems } = survey();
  if (devices.length === 0) {
    throw new CvError(
      'NO_BACKEND',
      `${fn}: no device was found (${problems.join('; ')}). ${ADVICE}`,
    );
  }
  return devices[checkInteger(fn, 'device', index, 0, devices.length - 1)];
}

/** What the kernels need and the device lacks, if anything. */
export function shortfallOf(device: DeviceDescription): string | undefined {
  if (!device.hasDoubles) return 'double precision';
  if (device.groupThreads < GROUP_THREADS) return `groups of ${GROUP_THREADS} threads`;
  if (device.groupMemory < GROUP_MEMORY) return `${GROUP_MEMORY} bytes of shared memory`;
  return undefined;
}

/** Runs `work`, and turns what a driver throws into the error that users see. */
export function withDriver<T>(fn: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof CvError) throw cause;
    const { message } = cause as Error;
    if (message !== 'out of memory')
      throw new CvError('KERNEL_FAILED', `${fn}: ${message}`, { cause });
    throw new CvError('OUT_OF_MEMORY', `${fn}: the device is out of memory`, { cause });
  }
}
