/**
 * A constant of one family. A constant of another family does not compile in its place, while a
 * plain number does, such as the result of `a | b`. `Values` lists the members of a family whose
 * constants do not combine.
 */
export type Flag<Family extends string, Values extends number = number> = Values & {
  readonly flagFamily?: Family;
};
