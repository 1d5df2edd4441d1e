import { CvError } from '../errors/cv-error.js';
import type { KernelInfo } from '../registry/backend.js';
import { kindOf } from '../registry/signature.js';

/** The kernels that a binary holds, from its own description: a line each, of name and kinds. */
export class Catalogue {
  readonly #lines: readonly string[];

  constructor(
    private readonly owner: string,
    description: string,
  ) {
    this.#lines = description.split('\n');
  }

  /** The kernel's index, or -1. Throws if it was compiled with another signature than is declared. */
  find({ name, parameters, result }: KernelInfo): number {
    const prefix = `${name} `;
    const index = this.#lines.findIndex((line) => line.startsWith(prefix));
    const declared = [name, result, ...parameters.map(kindOf)].join(' ');
    if (index < 0 || this.#lines[index] === declared) return index;
    throw new CvError(
      'INCOMPATIBLE_BACKEND',
      `${name}: ${this.owner} has "${this.#lines[index]}" where "${declared}" is declared; ` +
        'update the @cv packages together',
    );
  }
}
