/** Something that a driver holds. It is given back when the handle is collected. */
export interface Handle<Kind extends string> {
  readonly __kind: Kind;
}

/** What a driver says about one of its devices. */
export interface DeviceDescription {
  readonly handle: Handle<'device'>;
  readonly driver: 'cuda' | 'opencl';
  readonly name: string;
  readonly kind: 'gpu' | 'cpu' | 'accelerator';
  /** CUDA's compute capability, or the version of OpenCL. */
  readonly major: number;
  readonly minor: number;
  readonly multiprocessors: number;
  readonly totalMemory: number;
  /** The most bytes in one allocation. */
  readonly largestBlock: number;
  /** The most threads in a group, and the bytes that they can share. */
  readonly groupThreads: number;
  readonly groupMemory: number;
  readonly hasDoubles: boolean;
}

/** A copy of `count` rows, from the start of one block to the start of another. */
export type Rows = [count: number, bytes: number, fromStep: number, toStep: number];

type Device = Handle<'device'>;
type Memory = Handle<'memory'>;
type Queue = Handle<'queue'>;
/** Groups along each axis, then the threads in a group along each. */
type Geometry = [number, number, number, number, number, number];

/** What device.node exports: CUDA and OpenCL behind one interface. It is for @cv/gpu. */
export interface DeviceAddon {
  /** Throws the reason if the driver is missing. */
  devices(driver: 'cuda' | 'opencl'): DeviceDescription[];
  /** The compute capabilities that NVRTC knows, such as 75. Throws if it is missing. */
  cudaArchitectures(): number[];
  /** What `compile` gives to a CUDA device of this compute capability. It needs only NVRTC. */
  compileForCuda(architecture: number, source: string): Uint8Array;
  freeMemory(device: Device): number;

  allocate(device: Device, bytes: number): Memory;
  /** Page-locked host memory. */
  allocatePinned(device: Device, bytes: number): ArrayBuffer;
  free(memory: Memory): void;
  /** Refers to `tenant` weakly. Unlike a WeakRef, it lets go within a synchronous loop. */
  setTenant(memory: Memory, tenant: object): void;
  hasTenant(memory: Memory): boolean;

  /** Throws the compiler's messages if it fails. */
  compile(device: Device, source: string): Handle<'program'>;
  entry(program: Handle<'program'>, name: string): Handle<'entry'>;

  openQueue(device: Device): Queue;
  /** Like `download`, it waits for the queue unless the host's side is page-locked. */
  upload(queue: Queue, from: ArrayBufferView, to: Memory, ...rows: Rows): void;
  download(queue: Queue, from: Memory, to: ArrayBufferView, ...rows: Rows): void;
  copy(queue: Queue, from: Memory, to: Memory, ...rows: Rows): void;
  /** An array is passed by value, and null is a null pointer. */
  launch(
    queue: Queue,
    entry: Handle<'entry'>,
    ...rest: [...Geometry, ...(Memory | ArrayBufferView | null)[]]
  ): void;
  /** Holds what `queue` is given from now on back until `other` has done what it has now. */
  waitFor(queue: Queue, other: Queue): void;
  isDone(queue: Queue): boolean;
  whenDone(queue: Queue): Promise<void>;
  /** Blocks until the queue is done, and throws its failure. */
  finish(queue: Queue): void;
}
