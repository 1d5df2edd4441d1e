/** Who may talk to the viewer's server. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const newToken = (): string => randomBytes(24).toString('base64url');

/**
 * The part of a request's URL after the token, or undefined if it is refused. Checking the host
 * keeps out a site whose name has been pointed at this machine; any port will do, for tunnels.
 */
export function admit({ url = '', headers }: IncomingMessage, token: string): string | undefined {
  const { host = '', origin } = headers;
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host)) return undefined;
  if (origin !== undefined && origin !== `http://${host}`) return undefined;
  const expected = Buffer.from(`/${token}/`);
  const given = Buffer.from(url).subarray(0, expected.length);
  const isKnown = given.length === expected.length && timingSafeEqual(given, expected);
  return isKnown ? url.slice(expected.length) : undefined;
}
