import { spawn } from 'node:child_process';

/** The program that opens a web address here, with its first arguments, if there is a screen. */
function opener(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return BROWSER === 'none' ? undefined : [BROWSER];
  if (process.platform === 'darwin') return ['open'];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : undefined;
}

/** Prints the page's address, and opens it in the user's browser if one can be started. */
export function announce(url: string): void {
  process.stderr.write(`The windows are at ${url}\n`);
  const [command, ...args] = opener() ?? [];
  if (!command) return;
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
