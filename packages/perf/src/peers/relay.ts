import type { MessagePort } from 'node:worker_threads';

export interface RelayData {
  command: string;
  args: readonly string[];
  cwd: string | undefined;
  env: NodeJS.ProcessEnv;
  port: MessagePort;
  /** Counts the messages that the relay has posted. */
  posted: Int32Array;
}

/** A line from the child, or why there will be no more. */
export type RelayMessage = { line: string; pid: number } | { ended: string };

/**
 * The body of a worker thread that owns a child process, so that the main thread can block on the
 * child's answers. It is started from its own text, and so can use nothing outside itself.
 */
export function relay(): void {
  const { workerData } = process.getBuiltinModule('node:worker_threads');
  const { command, args, cwd, env, port, posted } = workerData as RelayData;
  const child = process.getBuiltinModule('node:child_process').spawn(command, args, { cwd, env });
  const main = {
    post(message: RelayMessage): void {
      port.postMessage(message);
      Atomics.add(posted, 0, 1);
      Atomics.notify(posted, 0);
    },
  };
  let complaints = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    complaints = (complaints + text).slice(-2000);
  });
  process
    .getBuiltinModule('node:readline')
    .createInterface(child.stdout)
    .on('line', (line) => main.post({ line, pid: child.pid as number }));
  child.stdin.on('error', () => {}); // The child has ended, which 'close' reports.
  child.on('error', (error) => main.post({ ended: `could not start (${error.message})` }));
  child.on('close', (code, signal) => {
    main.post({ ended: `ended with ${signal ?? `code ${code}`}\n${complaints}`.trim() });
    port.close();
  });
  port.on('message', (line: string | null) => {
    if (line === null) child.kill('SIGKILL');
    else child.stdin.write(`${line}\n`);
  });
}
