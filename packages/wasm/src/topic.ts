/** The kernels of one topic folder, as each subpath of this package exports them. */
export interface WasmTopic {
  /** The folder, such as `imgproc/resize`. */
  readonly name: string;
  /** The version of the calling convention that it was built for. */
  readonly kernelInterface: number;
  /** Names the build. Only the modules of one build can share a memory. */
  readonly build: string;
  /** Bytes at the start of that memory that the stack and all static data take. */
  readonly staticBytes: number;
  /** Gives the module's bytes. Null if the package was built without a WebAssembly compiler. */
  readonly load: (() => Uint8Array<ArrayBuffer>) | null;
}
