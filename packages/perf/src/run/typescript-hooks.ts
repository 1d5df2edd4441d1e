/** Node's module hooks for TypeScript, which always runs as an ES module. Lines keep their numbers. */
import { readFile } from 'node:fs/promises';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { transform } from 'sucrase';

const isTypeScript = (url = '') => /^file:[^?#]*\.m?ts($|[?#])/.test(url);

/** What TypeScript lets a relative import stand for. */
const spellingsOf = (specifier: string) => [
  specifier.replace(/\.(m?)js$/, '.$1ts'),
  ...['.ts', '.js', '/index.ts', '/index.js'].map((ending) => specifier + ending),
];

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (isTypeScript(context.parentURL) && specifier.startsWith('.')) {
    for (const spelling of spellingsOf(specifier)) {
      try {
        return await next(spelling, context);
      } catch {
        // The next one may exist.
      }
    }
  }
  return next(specifier, context);
};

export const load: LoadHook = async (url, context, next) => {
  if (!isTypeScript(url)) return next(url, context);
  const filePath = fileURLToPath(url);
  const { code } = transform(await readFile(filePath, 'utf8'), {
    transforms: ['typescript'],
    disableESTransforms: true,
    filePath,
  });
  return { format: 'module', source: code, shortCircuit: true };
};
