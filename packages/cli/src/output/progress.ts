import { SingleBar } from 'cli-progress';
import type { Terminal } from './terminal.js';

/** How often a log, where a bar cannot be redrawn, gets a line. A quicker job prints none. */
const LOG_MILLISECONDS = 3000;

/** Says that `done` of `total` steps are finished. Leave out `total` where it is not known. */
export type Report = (done: number, total?: number) => void;

/** Runs `print` with the bar out of its way. */
export type Above = (print: () => void) => void;

const CLEAR_LINE = '\r\x1b[2K';

/** Runs `job`, and shows what it reports on standard error: as a bar on a screen, else as lines. */
export async function withProgress<Result>(
  terminal: Terminal,
  label: string,
  job: (report: Report, above: Above) => Result | Promise<Result>,
): Promise<Result> {
  if (!terminal.screen) return job(logLines(terminal, label), (print) => print());

  const bar = new SingleBar({
    stream: terminal.screen,
    clearOnComplete: true,
    forceRedraw: true,
    linewrap: true,
    barsize: 30,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    format: `${label} {bar} {count}`,
  });
  bar.start(1, 0, { count: '' });
  try {
    return await job(
      (done, total) => bar.update(total ? done / total : 0, { count: count(done, total) }),
      (print) => {
        terminal.screen?.write(CLEAR_LINE);
        print();
      },
    );
  } finally {
    bar.stop();
  }
}

function logLines(terminal: Terminal, label: string): Report {
  let last = Date.now();
  return (done, total) => {
    if (Date.now() - last < LOG_MILLISECONDS) return;
    last = Date.now();
    terminal.error(`${label} ${count(done, total)}\n`);
  };
}

const count = (done: number, total?: number) => (total ? `${done} of ${total}` : `${done}`);
