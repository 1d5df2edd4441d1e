/** What a model holds besides its own state, and the part of a file that keeps it. */
import type { ModelFile } from './model-file.js';
import { type Preparation, readPreparation } from './preparation.js';
import { readSchema, type TableSchema } from './schema.js';
import type { TrainingSet } from './training-set.js';

/** Which of a sample's variables a model reads. */
export type Variables = Pick<TrainingSet, 'varCount' | 'varIdx'>;

/** What a model learned, with the variables that it takes. */
export interface Fitted<State> extends Variables {
  readonly state: State;
  /** What is done to the chosen variables before `state` sees them. */
  readonly preparation?: Preparation;
}

const EXTRAS_VERSION = 1;

/** What OpenCV's layout has no field for; undefined if there is nothing of the kind. */
export function writeExtras(
  { varCount, varIdx, preparation }: Fitted<unknown>,
  schema: TableSchema | undefined,
): object | undefined {
  if (!varIdx && !preparation && !schema) return undefined;
  return { format: EXTRAS_VERSION, var_all: varCount, var_idx: varIdx, preparation, schema };
}

/** Completes what was read from OpenCV's layout with what {@link writeExtras} wrote. */
export function readExtras<State>(
  { extras }: ModelFile,
  plain: Fitted<State>,
): { fitted: Fitted<State>; schema?: TableSchema } {
  let fitted = plain;
  if (extras.isAbsent) return { fitted };
  if (extras.get('format').integer(1) > EXTRAS_VERSION) {
    throw extras.error('was written by a later release');
  }
  if (extras.has('preparation') && !fitted.varIdx) {
    const preparation = readPreparation(extras.get('preparation'), fitted.varCount);
    fitted = { ...fitted, varCount: preparation.columns, preparation };
  }
  if (extras.has('var_idx') && !fitted.varIdx) {
    const varCount = extras.get('var_all').integer(fitted.varCount);
    const varIdx = extras.get('var_idx').integers(fitted.varCount, 0, varCount - 1);
    fitted = { ...fitted, varCount, varIdx };
  }
  const schema = extras.get('schema');
  return { fitted, schema: schema.isAbsent ? undefined : readSchema(schema, fitted.varCount) };
}
