// The development build: the addon for this CPU, the WebAssembly modules and every package.
import { buildNative } from './native.mjs';
import { buildPackages } from './packages.mjs';
import { buildWasm } from './wasm.mjs';

buildNative();
buildWasm();
buildPackages();
