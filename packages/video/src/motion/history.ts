import { CV_32F } from '@cv/core';
import type { AcceptedTypes } from '@cv/core/internal';

/** The type of a motion history, and of its orientations. */
export const ONE_FLOAT: AcceptedTypes = { depths: [CV_32F], channels: [1] };
