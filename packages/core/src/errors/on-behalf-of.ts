import { CvError } from './cv-error.js';

/** Runs `body`, and has the errors of the storage layer name `fn`, which the user called. */
export function onBehalfOf<T>(fn: string, body: () => T): T {
  try {
    return body();
  } catch (cause) {
    if (!(cause instanceof CvError)) throw cause;
    const message = cause.message.replace(/^(File(Storage|Node)[.\w]*|\w+Storage):/, `${fn}:`);
    throw message === cause.message ? cause : new CvError(cause.code, message, { cause });
  }
}
