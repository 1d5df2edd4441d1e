/** Turns the files, folders and globs of a command line into a list of inputs. */
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { fileError } from '@cv/core/internal';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { isImageName } from '../arguments/images.js';
import { isResultFolder } from './results.js';
import { isScratchFolder } from './scratch.js';

export interface Input {
  /** As the user would write it. */
  readonly name: string;
  /** Its folder's real path, and its own name. */
  readonly path: string;
  /** Why an argument, or a folder in it, gave no inputs. */
  readonly error?: string;
}

function look(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

class Search {
  readonly inputs = new Map<string, Input>();
  readonly #out: string;
  /** The real paths of the folders that were searched, and how many images each holds. */
  readonly #searched = new Map<string, number>();

  constructor(out: string) {
    this.#out = out;
  }

  add(argument: string): void {
    const found = look(argument);
    if (found?.isDirectory()) {
      const isOutput = () => this.#isOutput(realpathSync.native(argument), true);
      if (this.#addFolder(argument, true) === 0 && !isOutput())
        this.#refuse(argument, 'batch: this folder holds no images');
    } else if (found || !argument || !isDynamicPattern(argument)) {
      this.#addFile(argument);
    } else {
      const pattern = argument.replaceAll(sep, '/');
      const names = globSync(pattern, { expandDirectories: false }).sort();
      for (const name of names) this.#addFile(name);
      if (names.length === 0) this.#refuse(argument, 'batch: no file matches this pattern');
    }
  }

  #refuse(name: string, error: string): void {
    this.inputs.set(name, { name, path: name, error });
  }

  /** Whether a real path is among this batch's own results, or, with `orTop`, their folder. */
  #isOutput(path: string, orTop = false): boolean {
    if (path === this.#out) return orTop;
    const top = join(this.#out, relative(this.#out, path).split(sep)[0]);
    return dirname(top) === this.#out && (isScratchFolder(top) || isResultFolder(top));
  }

  #addFile(name: string, realFolder?: string): void {
    try {
      const folder = realFolder ?? realpathSync.native(dirname(name));
      const path = join(folder, basename(name));
      if (!this.inputs.has(path) && !this.#isOutput(folder)) this.inputs.set(path, { name, path });
    } catch (cause) {
      this.#refuse(name, fileError('batch', 'read', name, cause).message);
    }
  }

  /** Gives the number of images in it. Another batch's results count only in a folder that `isNamed`. */
  #addFolder(name: string, isNamed = false): number {
    try {
      const real = realpathSync.native(name);
      const known = this.#searched.get(real);
      if (known !== undefined && !isNamed) return known;
      this.#searched.set(real, 0);
      let count = 0;
      const entries = readdirSync(name, { withFileTypes: true });
      for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
        if (entry.name.startsWith('.')) continue;
        const child = join(name, entry.name);
        if (entry.isDirectory() || (entry.isSymbolicLink() && look(child)?.isDirectory())) {
          if (isNamed || !isResultFolder(child)) count += this.#addFolder(child);
        } else if (isImageName(child)) {
          this.#addFile(child, real);
          count++;
        }
      }
      this.#searched.set(real, count);
      return count;
    } catch (cause) {
      this.#refuse(name, fileError('batch', 'read', name, cause).message);
      return 1;
    }
  }
}

/** Each input once, however many ways lead to it. `out` is the real path of the output folder. */
export function findInputs(args: readonly string[], out: string): Input[] {
  const search = new Search(out);
  for (const argument of args) search.add(argument);
  return [...search.inputs.values()];
}
