/**
 * Each run has a hidden folder in the output folder, where results grow until they are whole.
 * Removing it calls off the run's jobs, wherever they are. Its name tells whose it is.
 */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { fileError } from '@cv/core/internal';
import { digestOfText } from './digest.js';

const NAME = /^\.cv-batch-([\da-f]{8})-(\d+)-[\da-f]{8}$/;
const TOUCH_MILLISECONDS = 60_000;
/** Of a run on another machine, only the age of its folder tells that it has ended. */
const ABANDONED_MILLISECONDS = 24 * 3600_000;

export const isScratchFolder = (path: string): boolean => NAME.test(basename(path));

export interface Scratch {
  readonly path: string;
  remove(): void;
}

/** Stands for the processes whose ids this one can see. Containers may share a host name. */
function thisMachine(): string {
  const ids = '/proc/self/ns/pid';
  return digestOfText(hostname() + (fs.existsSync(ids) ? fs.readlinkSync(ids) : '')).slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function remove(path: string): void {
  try {
    // Under another name, workers can neither add to it nor move half-removed results out of it.
    const doomed = path.slice(0, -8) + randomBytes(4).toString('hex');
    fs.renameSync(path, doomed);
    fs.rmSync(doomed, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // Another run was quicker, or a later one will try again.
  }
}

/** Removes what killed runs have left in `out`. */
function sweep(out: string, here: string): void {
  for (const name of fs.readdirSync(out).filter(isScratchFolder)) {
    const [, machine, pid] = NAME.exec(name) ?? [];
    const touched = fs.statSync(join(out, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const hasEnded = machine === here && !isRunning(Number(pid));
    if (hasEnded || Date.now() - touched > ABANDONED_MILLISECONDS) remove(join(out, name));
  }
}

/** Makes the output folder if need be, and a scratch folder in it, whose path is a real one. */
export function openScratch(out: string): Scratch {
  try {
    fs.mkdirSync(out, { recursive: true });
    const here = thisMachine();
    sweep(out, here);
    const name = `.cv-batch-${here}-${process.pid}-${randomBytes(4).toString('hex')}`;
    const path = join(fs.realpathSync.native(out), name);
    fs.mkdirSync(path);
    const touch = () => fs.utimes(path, new Date(), new Date(), () => {});
    const timer = setInterval(touch, TOUCH_MILLISECONDS).unref();
    return {
      path,
      remove() {
        clearInterval(timer);
        remove(path);
      },
    };
  } catch (cause) {
    throw fileError('batch', 'write to', out, cause);
  }
}
