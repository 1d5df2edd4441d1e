/** Windows as a page on loopback. browser.ts has the same export for everywhere else. */
import { checkInteger } from '@cv/core/internal';
import type { Desk, Display } from '../desk/desk.js';
import { announce } from '../server/announce.js';
import { ViewerServer } from '../server/server.js';

export function connect(desk: Desk): Display {
  const port = Number(process.env.CV_VIEWER_PORT ?? 0);
  const server = new ViewerServer(desk, checkInteger('imshow', 'CV_VIEWER_PORT', port, 0, 65_535));
  server.url().then(announce, ({ message }: Error) => process.emitWarning(message));
  return server;
}
