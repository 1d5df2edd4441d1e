import { main } from '../../packages/cli/src/index.js';

/** Runs the `cv` command in this process. */
export async function cv(...args) {
  const result = { status: 0, out: '', error: '' };
  result.status = await main(args, {
    out: (text) => {
      result.out += text;
    },
    error: (text) => {
      result.error += text;
    },
  });
  return result;
}
