/** A job that cannot be done, for a reason that its message gives in one line. */
export class Failure extends Error {
  override readonly name = 'Failure';
}
