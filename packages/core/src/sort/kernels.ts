import { coreSort } from '@cv/wasm/core/sort';
import { defineKernel } from '../registry/kernel.js';

const PARAMETERS = ['in src', 'out dst', 'bool descending'] as const;

export const sortRowsKernel = defineKernel(coreSort, 'sortRows', PARAMETERS);
export const sortRowIndicesKernel = defineKernel(coreSort, 'sortRowIndices', PARAMETERS);
