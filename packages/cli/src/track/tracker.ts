import { CV_8UC1, Mat, type Point, toPoints } from '@cv/core';
import { COLOR_BGR2GRAY, circle, cvtColor, FILLED, goodFeaturesToTrack } from '@cv/imgproc';
import { calcOpticalFlowPyrLK } from '@cv/video';

/** A point that has been followed from frame to frame. */
export interface Track {
  readonly id: number;
  /** Its latest positions, the present one last. */
  readonly trail: Point[];
}

const TRAIL_FRAMES = 20;
/** A point that does not come back to within this many pixels, when followed backwards, is lost. */
const ROUND_TRIP = 1;
const REFILL_FRAMES = 5;
const QUALITY = 0.02;

export const headOf = ({ trail }: Track): Point => trail[trail.length - 1];

/** Follows corners by Lucas–Kanade flow, with the forward-backward check of Kalal and others (2010). */
export class Tracker {
  /** How many tracks have been started. */
  started = 0;
  #tracks: Track[] = [];
  #previous: Mat | undefined;
  #frames = 0;

  constructor(private readonly mostPoints: number) {}

  /** The tracks that are alive in the next BGR frame. */
  advance(frame: Mat): readonly Track[] {
    const grey = cvtColor(frame, COLOR_BGR2GRAY);
    if (this.#previous && this.#tracks.length > 0) this.#follow(this.#previous, grey);
    if (this.#frames++ % REFILL_FRAMES === 0 || this.#tracks.length === 0) this.#refill(grey);
    this.#previous = grey;
    return this.#tracks;
  }

  #follow(previous: Mat, grey: Mat): void {
    const from = this.#tracks.map(headOf);
    const forward = calcOpticalFlowPyrLK(previous, grey, from);
    const backward = calcOpticalFlowPyrLK(grey, previous, forward.nextPts);
    const [to, back] = [toPoints(forward.nextPts), toPoints(backward.nextPts)];
    const isInside = ({ x, y }: Point) =>
      x >= 0 && y >= 0 && x <= grey.cols - 1 && y <= grey.rows - 1;
    this.#tracks = this.#tracks.flatMap(({ id, trail }, i) => {
      const isFound = forward.status.data[i] && backward.status.data[i] && isInside(to[i]);
      const returns = Math.hypot(back[i].x - from[i].x, back[i].y - from[i].y) < ROUND_TRIP;
      return isFound && returns ? [{ id, trail: [...trail.slice(1 - TRAIL_FRAMES), to[i]] }] : [];
    });
  }

  /** Starts tracks at the best corners that none is near. */
  #refill(grey: Mat): void {
    const wanted = this.mostPoints - this.#tracks.length;
    if (wanted === 0) return;
    const spacing = Math.max(5, Math.round(Math.sqrt(grey.total() / this.mostPoints) / 3));
    const mask = Mat.zeros(grey.shape, CV_8UC1).setTo(255);
    for (const { x, y } of this.#tracks.map(headOf)) {
      circle(mask, [Math.round(x), Math.round(y)], spacing, 0, { thickness: FILLED });
    }
    for (const corner of toPoints(goodFeaturesToTrack(grey, wanted, QUALITY, spacing, { mask }))) {
      this.#tracks.push({ id: this.started++, trail: [corner] });
    }
  }
}
