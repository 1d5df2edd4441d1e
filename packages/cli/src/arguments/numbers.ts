/** Parsers of the numbers that options take. */
import { InvalidArgumentError } from 'commander';

function parser(accepted: string, isAccepted: (value: number) => boolean) {
  return (text: string): number => {
    const value = Number(text);
    if (text.trim() !== '' && Number.isFinite(value) && isAccepted(value)) return value;
    throw new InvalidArgumentError(`It must be ${accepted}.`);
  };
}

export const integerFrom = (min: number) =>
  parser(`a whole number of at least ${min}`, (value) => Number.isInteger(value) && value >= min);

export const numberIn = (min: number, max: number) =>
  parser(`a number from ${min} to ${max}`, (value) => value >= min && value <= max);
