import { getBuildInformation } from '@cv/core';
import type { DeviceInfo } from '@cv/gpu';
import type { Command } from 'commander';
import { printable, type Terminal } from '../output/terminal.js';

export function addInfo(program: Command, terminal: Terminal): void {
  program
    .command('info')
    .description('list the backends and the devices')
    .action(async () => {
      terminal.out(`${[getBuildInformation(), ...(await deviceLines())].join('\n')}\n`);
    });
}

async function deviceLines(): Promise<string[]> {
  const gpu = await import('@cv/gpu');
  const count = gpu.getDeviceCount();
  try {
    // With no device, asking for the first gives the reason.
    return Array.from({ length: count || 1 }, (_, i) => describe(new gpu.DeviceInfo(i)));
  } catch (error) {
    if (count > 0) throw error;
    return [`Devices: ${(error as Error).message.replace(/^DeviceInfo: /, '')}`];
  }
}

function describe(device: DeviceInfo): string {
  const version = `${device.majorVersion}.${device.minorVersion}`;
  const facts = [
    device.driver === 'cuda' ? `CUDA, capability ${version}` : `OpenCL ${version}`,
    device.kind,
    `${device.multiProcessorCount} compute units`,
    `${(device.totalMemory() / 2 ** 30).toFixed(1)} GiB`,
    ...(device.isCompatible() ? [] : ['not compatible']),
  ];
  return `Device ${device.deviceID}: ${printable(device.name)} (${facts.join(', ')})`;
}
