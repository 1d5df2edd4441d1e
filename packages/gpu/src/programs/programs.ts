/** A device's compiled programs. Each is built when it is first launched, and then kept. */
import type { DeviceDescription, Handle } from '@cv/native';
import { driver } from '../device/drivers.js';
import { type DeviceParameter, parametersOf } from './parameters.js';
import { type Macros, programSource } from './sources.js';

/** A file of cuda/kernels/ and a kernel in it. */
export type EntryName = `${string}.cu:${string}`;

export interface Entry {
  readonly handle: Handle<'entry'>;
  readonly parameters: readonly DeviceParameter[];
}

export class Programs {
  readonly #programs = new Map<string, { handle: Handle<'program'>; source: string }>();
  readonly #entries = new Map<string, Entry>();

  constructor(private readonly device: DeviceDescription) {}

  entry(name: EntryName, macros: Macros): Entry {
    const variant = JSON.stringify(macros);
    let entry = this.#entries.get(name + variant);
    if (!entry) {
      const [file, kernel] = name.split(':');
      const program = this.#programs.get(file + variant) ?? this.#compile(file, macros);
      this.#programs.set(file + variant, program);
      const parameters = parametersOf(program.source, kernel, macros);
      entry = { handle: driver().entry(program.handle, kernel), parameters };
      this.#entries.set(name + variant, entry);
      dump(kernel, program.source);
    }
    return entry;
  }

  #compile(file: string, macros: Macros): { handle: Handle<'program'>; source: string } {
    const source = programSource(file, macros);
    return { handle: driver().compile(this.device.handle, source), source };
  }
}

/** With CV_GPU_DUMP, leaves each program in that folder, and the names of its kernels that ran. */
function dump(kernel: string, source: string): void {
  const folder = process.env.CV_GPU_DUMP;
  if (!folder) return;
  const { appendFileSync, mkdirSync, writeFileSync } = process.getBuiltinModule('node:fs');
  const { createHash } = process.getBuiltinModule('node:crypto');
  const path = `${folder}/${createHash('sha256').update(source).digest('hex').slice(0, 16)}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${path}.cu`, source);
  appendFileSync(`${path}.txt`, `${kernel}\n`);
}
