const LONGEST_TEXT = 60;
const LONGEST_LIST = 6;

/** A short phrase for any value, to follow "got" in an error message. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a Promise (is an `await` missing?)';
  if (Array.isArray(value)) {
    if (depth > 1 || value.length > LONGEST_LIST) return `a list of ${value.length}`;
    return `[${value.map((item) => describe(item, depth + 1)).join(', ')}]`;
  }
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) {
    const entries = Object.entries(value);
    if (depth > 1 || entries.length === 0 || entries.length > LONGEST_LIST) return 'an object';
    return `{ ${entries.map(([key, item]) => `${key}: ${describe(item, depth + 1)}`).join(', ')} }`;
  }
  const describesItself =
    !ArrayBuffer.isView(value) && value.toString !== Object.prototype.toString;
  return describesItself ? String(value) : `an instance of ${value.constructor.name}`;
}

/** "a", "a or b", "a, b or c". */
export function either(choices: readonly (string | number)[]): string {
  const last = choices.at(-1);
  return choices.length > 1 ? `${choices.slice(0, -1).join(', ')} or ${last}` : String(last);
}
