import { CvError } from '@cv/core';

/**
 * Waits for `work`. What would otherwise end the whole process rejects instead: an exception in one
 * of its callbacks, a rejection that nobody handles, or a promise that nothing is left to settle.
 */
export async function guarded<Result>(work: () => Promise<Result>): Promise<Result> {
  let fail: (error: unknown) => void = () => {};
  const failed = new Promise<never>((_, reject) => {
    fail = reject;
  });
  const stalled = (): void => {
    const error = new CvError('BAD_STATE', 'The test waits for a promise that nothing will settle');
    // Through the event loop, which has to be alive again for the next stall to be noticed.
    setImmediate(fail, error);
  };
  process.on('uncaughtException', fail).on('beforeExit', stalled);
  try {
    // Unhandled rejections are reported only once the event loop turns.
    const settled = work().finally(() => new Promise((resume) => setImmediate(resume)));
    return await Promise.race([settled, failed]);
  } finally {
    process.off('uncaughtException', fail).off('beforeExit', stalled);
  }
}
