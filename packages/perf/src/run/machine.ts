import { availableParallelism, cpus, release, totalmem } from 'node:os';
import { getBuildInformation, getNumThreads } from '@cv/core';

/** Where a run took place. */
export interface Machine {
  /** The processor's model. */
  cpu: string;
  /** The cores that the process may use. */
  cores: number;
  /** Bytes of memory. */
  memory: number;
  /** The operating system, its release and the architecture. */
  system: string;
  /** Node's version. */
  node: string;
  /** The backend of @cv, with its CPU level: `native x86-64-v3`, or `wasm`. */
  backend: string;
  /** The threads that a kernel could use. */
  threads: number;
}

export function describeMachine(): Machine {
  const level = /^Native: (\S+)$/m.exec(getBuildInformation())?.[1];
  return {
    cpu: cpus()[0]?.model.trim() ?? 'unknown',
    cores: availableParallelism(),
    memory: totalmem(),
    system: `${process.platform} ${release()} ${process.arch}`,
    node: process.versions.node,
    backend: level ? `native ${level}` : 'wasm',
    threads: getNumThreads(),
  };
}

/** The machine in one line. */
export function machineLine({ cpu, cores, node, backend, threads }: Machine): string {
  const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;
  return `${cpu}, ${count(cores, 'core')}, Node ${node}, ${backend}, ${count(threads, 'thread')}`;
}
