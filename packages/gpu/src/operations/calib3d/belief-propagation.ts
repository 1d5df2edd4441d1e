import type * as declared from '@cv/calib3d/kernels/belief-propagation';
import { CV_16S, CV_32F, type Mat } from '@cv/core';
import { saturate } from '@cv/core/internal';
import {
  type DeviceKernel,
  deviceKernel,
  type Gpu,
  type LaunchArguments,
} from '../../dispatch/device-kernel.js';
import { threads } from '../../dispatch/grid.js';
import { propagate, type Schedule, type Stretch } from './wavefront.js';

/** As in nodes.cuh. */
const SIDES = 4;
const SHARE = 8;
const MAX_CANDIDATES = 256;
/** What the largest penalty becomes in 16-bit messages. */
const SHORT_CAP = 2048;

interface Settings extends Schedule {
  readonly ndisp: number;
  readonly dataWeight: number;
  readonly maxDiscTerm: number;
  readonly discSingleJump: number;
}

/** The terms of the energy in the units of messages: the data's gain, a step's cost, and its cap. */
function termsOf({ ndisp, dataWeight, maxDiscTerm, discSingleJump, messageDepth }: Settings) {
  const most = Math.min(maxDiscTerm, discSingleJump * Math.max(ndisp - 1, 1));
  const jump = Math.min(discSingleJump, most);
  if (messageDepth === CV_32F) return { gain: dataWeight, jump, cap: most };
  const scale = SHORT_CAP / most;
  const shortJump = Math.max(saturate(jump * scale, CV_16S), 1);
  return { gain: dataWeight * scale, jump: shortJump, cap: SHORT_CAP };
}

/** The size of a team that needs this many lanes. */
const lanesFor = (needed: number): number => 2 ** Math.ceil(Math.log2(Math.ceil(needed)));

/** Launches the kernels of one file, with a team for each node or, in a sweep, for each message. */
function launcher(gpu: Gpu, file: `${string}.cu`, settings: Settings, shared: LaunchArguments) {
  const macros = { T: settings.messageDepth === CV_32F ? 'f32' : 'i16' };
  const constants = { ...shared, ...termsOf(settings) };
  return (entry: string, stretch: Stretch, lanes: number, args: LaunchArguments): void => {
    const teams = 'sweep' in args ? SIDES * Math.ceil(stretch.cols / 2) : stretch.cols;
    const grid = threads([teams * lanes, stretch.bottom - stretch.top], [256, 1]);
    gpu.launch(`${file}:${entry}`, macros, grid, { ...constants, ...stretch, ...args, lanes });
  };
}

/** `source` says where the data costs come from. */
function propagateDense(gpu: Gpu, disparity: Mat, settings: Settings, source: LaunchArguments) {
  const count = settings.ndisp;
  const lanes = lanesFor(count / SHARE);
  const run = launcher(gpu, 'calib3d/dense_beliefs.cu', settings, { ...source, disparity, count });
  propagate(gpu, disparity, settings, {
    nodeSize: () => (SIDES + 1) * count,
    start: (stretch, parents) => run('startDense', stretch, lanes, { parents }),
    send: (stretch, sweep) => run('sendDense', stretch, lanes, { sweep }),
    decide: (stretch) => run('decideDense', stretch, lanes, {}),
  });
}

function propagateSparse(
  gpu: Gpu,
  disparity: Mat,
  settings: Settings & { readonly nrPlane: number },
  source: LaunchArguments,
): void {
  const { ndisp, nrPlane } = settings;
  const countAt = (level: number) => Math.min(nrPlane << level, ndisp, MAX_CANDIDATES);
  const launch = launcher(gpu, 'calib3d/sparse_beliefs.cu', settings, { ...source, disparity });
  const run = (entry: string, stretch: Stretch, needed: number, args: LaunchArguments = {}) =>
    launch(entry, stretch, lanesFor(needed), { ...args, count: countAt(stretch.level) });
  propagate(gpu, disparity, settings, {
    nodeSize: (level) => (SIDES + 2) * countAt(level),
    start(stretch, parents) {
      const offered = countAt(stretch.level + 1);
      if (parents) run('inheritCandidates', stretch, offered, { parents, offered });
      else run('searchCandidates', stretch, ndisp / SHARE, { ndisp });
    },
    send: (stretch, sweep) => run('sendSparse', stretch, countAt(stretch.level), { sweep }),
    decide: (stretch) => run('decideSparse', stretch, countAt(0)),
  });
}

/** No difference of 8-bit pixels is larger. */
const limitOf = (maxDataTerm: number): number => Math.min(maxDataTerm, 255);

export const beliefPropagationKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.stereoBeliefPropagationKernel>('stereoBeliefPropagation', {
    operations: ['StereoBeliefPropagation'],
    run([left, right, disparity, ndisp, iters, levels, maxDataTerm, ...rest], gpu) {
      const [dataWeight, maxDiscTerm, discSingleJump, messageDepth, maxBands] = rest;
      propagateDense(
        gpu,
        disparity,
        { ndisp, iters, levels, dataWeight, maxDiscTerm, discSingleJump, messageDepth, maxBands },
        { left, right, limit: limitOf(maxDataTerm), costs: null, areFloats: false },
      );
    },
  }),
  deviceKernel<typeof declared.stereoBeliefPropagationFromCostKernel>(
    'stereoBeliefPropagationFromCost',
    {
      operations: ['StereoBeliefPropagation'],
      run([costs, disparity, ndisp, iters, levels, ...rest], gpu) {
        const [maxDiscTerm, discSingleJump, messageDepth, maxBands] = rest;
        const terms = { dataWeight: 1, maxDiscTerm, discSingleJump };
        propagateDense(
          gpu,
          disparity,
          { ...terms, ndisp, iters, levels, messageDepth, maxBands },
          { left: null, right: null, limit: 0, costs, areFloats: costs.depth === CV_32F },
        );
      },
    },
  ),
  deviceKernel<typeof declared.stereoConstantSpaceBPKernel>('stereoConstantSpaceBP', {
    operations: ['StereoConstantSpaceBP'],
    run([left, right, disparity, ndisp, iters, levels, nrPlane, maxDataTerm, ...rest], gpu) {
      const [dataWeight, maxDiscTerm, discSingleJump, ...others] = rest;
      const [minDisparity, prefersMinima, messageDepth, maxBands] = others;
      const terms = { dataWeight, maxDiscTerm, discSingleJump };
      propagateSparse(
        gpu,
        disparity,
        { ...terms, ndisp, iters, levels, nrPlane, messageDepth, maxBands },
        { left, right, limit: limitOf(maxDataTerm), minDisparity, prefersMinima },
      );
    },
  }),
];
