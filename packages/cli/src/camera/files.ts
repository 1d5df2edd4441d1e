/** Reads the calibration of a camera or a rig, as `cv calibrate` and other programs write it. */
import { expr, type Mat, type Size } from '@cv/core';
import { Failure } from '../output/failure.js';
import { Entries } from './entries.js';
import {
  type Camera,
  matrixOf,
  type Naming,
  namingOf,
  readCamera,
  requirePinhole,
  type Side,
} from './layouts.js';

export type { Camera, Side };

/** Takes points from the left camera's frame to the right's: p ↦ R p + T. */
interface Pose {
  /** A 3×3 matrix, or a rotation vector. */
  readonly R: Mat;
  readonly T: Mat;
}

export interface Rig extends Pose {
  readonly left: Camera;
  readonly right: Camera;
}

export interface CameraFileOptions {
  /** Which camera of a rig. Default: the left, or the only one. */
  side?: Side;
  /** The code page of a file that is not Unicode. */
  encoding?: string;
}

/** One camera of a file. `side` says which, if the file holds a rig. */
export function readCameraFile(
  command: string,
  path: string,
  { side, encoding }: CameraFileOptions = {},
): Camera & { side?: Side } {
  const entries = new Entries(command, [path], encoding);
  const isRig = namingOf(entries, 'right') !== undefined;
  if (side === 'right' && !isRig) throw entries.failure('it has no right camera');
  const named = isRig ? namingOf(entries, side ?? 'left') : undefined;
  if (named) return { ...readCamera(entries, named), side: side ?? 'left' };
  return readCamera(entries, onlyCamera(entries));
}

/**
 * A rig in one file, or in two: OpenCV's intrinsics and extrinsics, or ROS's left and right
 * `camera_info`.
 */
export function readRigFiles(command: string, paths: readonly string[], encoding?: string): Rig {
  const entries = new Entries(command, paths, encoding);
  const [left, right] = [namingOf(entries, 'left'), namingOf(entries, 'right')];
  if (left && right) {
    const cameras = { left: readCamera(entries, left), right: readCamera(entries, right) };
    const pose =
      statedPose(entries) ??
      chainedPose(entries) ??
      rectifiedPose([entries, left], [entries, right]);
    if (pose) return { ...cameras, ...pose };
    throw entries.failure(
      'there are two cameras, but no R and T between them; give the extrinsics too',
    );
  }
  if (paths.length !== 2) {
    onlyCamera(entries);
    throw entries.failure(
      'there is one camera, and a rig needs two, as `cv calibrate --right` writes',
    );
  }
  const [first, second] = paths.map((path): Source => {
    const file = new Entries(command, [path], encoding);
    return [file, onlyCamera(file)];
  });
  const pose = rectifiedPose(first, second);
  if (pose) return { left: readCamera(...first), right: readCamera(...second), ...pose };
  throw entries.failure(
    'these cameras were not calibrated as a rig: nothing says how far apart they are',
  );
}

/** Refuses an image of another size than the camera was calibrated at. */
export function requireCalibratedSize(
  command: string,
  camera: Camera,
  name: string,
  size: Size,
): void {
  const { width, height } = camera.imageSize ?? size;
  if (width === size.width && height === size.height) return;
  throw new Failure(
    `${command}: ${name} is ${size.width}×${size.height}, but the camera was calibrated at ${width}×${height}`,
  );
}

function onlyCamera(entries: Entries): Naming {
  const named = namingOf(entries, 'only') ?? namingOf(entries, 'left');
  if (named) return named;
  requirePinhole(entries, (...names) => names);
  throw entries.failure('there is no camera_matrix, as `cv calibrate`, OpenCV and ROS write it');
}

function statedPose(entries: Entries): Pose | undefined {
  const R = entries.numbers(['R', 'rotation', 'rotation_matrix'], [3, 9]);
  const T = entries.numbers(['T', 'translation', 'translation_vector'], [3]);
  return R && T && { R: matrixOf(R, 3), T: matrixOf(T, 3) };
}

/** Kalibr gives each camera's pose in the one before it, or in an inertial sensor. */
function chainedPose(entries: Entries): Pose | undefined {
  const transform = (name: string) => {
    const values = entries.numbers([name], [16]);
    return values && expr(matrixOf(values, 4));
  };
  const fromSensor = (camera: string) =>
    transform(`${camera}.T_cam_imu`) ?? transform(`${camera}.T_imu_cam`)?.inv();
  const [first, second] = [fromSensor('cam0'), fromSensor('cam1')];
  const pose = (transform('cam1.T_cn_cnm1') ?? (first && second?.matmul(first.inv())))?.eval();
  return pose && { R: pose.roi([0, 0, 3, 3]), T: pose.roi([3, 0, 1, 3]) };
}

type Source = [Entries, Naming];

/** ROS and ORB-SLAM give only what `stereoRectify` made of the pose, which is enough to recover it. */
function rectifiedPose(...sources: [Source, Source]): Pose | undefined {
  const [first, second] = sources.map(([entries, named]) => {
    const R = entries.numbers(named('rectification_matrix', 'R'), [9]);
    const P = entries.numbers(named('projection_matrix', 'P'), [12]);
    return R && P && { turn: expr(matrixOf(R, 3)), offset: [P[3] / P[0], P[7] / P[5], 0] };
  });
  if (!first || !second) return undefined;
  const baseline = second.offset.map((value, i) => value - first.offset[i]);
  if (!baseline.some(Boolean)) return undefined;
  const back = second.turn.t();
  return { R: back.matmul(first.turn).eval(), T: back.matmul(matrixOf(baseline, 3)).eval() };
}
