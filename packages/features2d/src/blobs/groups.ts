import type { Size } from '@cv/core';
import type { Shape } from './shapes.js';

const SMALLEST_CELL = 32;

/** The shape of median radius, which stands for its group. */
export const typicalOf = (group: readonly Shape[]): Shape => group[group.length >> 1];

/** Gathers the shapes that lie at one place over several thresholds, each group by radius. */
export class ShapeGroups {
  readonly all: Shape[][] = [];
  /** For each cell of a grid, the groups that reach into it, or once did. */
  readonly #cells = new Map<number, Set<number>>();
  readonly #side: number;

  constructor(
    private readonly size: Size,
    private readonly minDistance: number,
  ) {
    this.#side = Math.max(SMALLEST_CELL, minDistance);
  }

  /** Adds the shapes of one threshold. Those that start groups do not join each other. */
  add(shapes: readonly Shape[]): void {
    const firstNew = this.all.length;
    for (const shape of shapes) {
      const index = this.#groupNear(shape);
      if (index === Infinity) {
        this.all.push([shape]);
        continue;
      }
      const group = this.all[index];
      let place = group.length;
      while (place > 0 && shape.radius < group[place - 1].radius) place--;
      group.splice(place, 0, shape);
      this.#register(index);
    }
    for (let index = firstNew; index < this.all.length; index++) this.#register(index);
  }

  #groupNear(shape: Shape): number {
    let earliest = Infinity;
    this.#forCells(shape, shape.radius, (cell) => {
      for (const index of this.#cells.get(cell) ?? []) {
        const { x, y, radius } = typicalOf(this.all[index]);
        const reach = Math.max(this.minDistance, radius, shape.radius);
        if (index < earliest && Math.hypot(x - shape.x, y - shape.y) < reach) earliest = index;
      }
    });
    return earliest;
  }

  #register(index: number): void {
    const typical = typicalOf(this.all[index]);
    this.#forCells(typical, Math.max(this.minDistance, typical.radius), (cell) => {
      this.#cells.set(cell, (this.#cells.get(cell) ?? new Set<number>()).add(index));
    });
  }

  #forCells({ x, y }: Shape, reach: number, visit: (cell: number) => void): void {
    const { width, height } = this.size;
    const cellOf = (position: number, length: number): number =>
      Math.floor(Math.max(0, Math.min(length, position)) / this.#side);
    const [left, right] = [cellOf(x - reach, width), cellOf(x + reach, width)];
    const stride = cellOf(width, width) + 1;
    for (let row = cellOf(y - reach, height); row <= cellOf(y + reach, height); row++) {
      for (let column = left; column <= right; column++) visit(row * stride + column);
    }
  }
}
