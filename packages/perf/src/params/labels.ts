import { inspect } from 'node:util';

function isSize(value: object): value is { width: number; height: number } {
  return Object.keys(value).sort().join() === 'height,width';
}

function label(value: unknown): string {
  if (typeof value === 'function') return value.name || 'function';
  if (typeof value !== 'object' || value === null) return String(value);
  // A plain x, so that it can be typed after --filter.
  if (isSize(value)) return `${value.width}x${value.height}`;
  if (Array.isArray(value)) return `[${value.map(label).join(', ')}]`;
  const namesItself = value.toString && value.toString !== Object.prototype.toString;
  if (namesItself && !ArrayBuffer.isView(value)) return String(value);
  return inspect(value, { breakLength: Infinity, compact: true, maxArrayLength: 8 });
}

/** How a case's parameters print: one label for each item of a combination. */
export function labelsOf(param: unknown): string[] {
  return Array.isArray(param) ? param.map(label) : [label(param)];
}

/** What identifies a case: `integral (640x480, CV_8UC1)`. */
export function titleOf({ name, params }: { name: string; params: readonly string[] }): string {
  return params.length > 0 ? `${name} (${params.join(', ')})` : name;
}
