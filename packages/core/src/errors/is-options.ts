/** The keys by which a plain object is an array: an expression, ImageData or a cloned Mat. */
const ARRAY_KEYS = ['eval', 'data', 'storage'];

/** Whether an argument that may be an InputArray is the options object instead. */
export function isOptions<Options extends object>(value: unknown): value is Options {
  if (typeof value !== 'object' || value === null) return false;
  return !('length' in value) && !('then' in value) && !ARRAY_KEYS.some((key) => key in value);
}
