import { argumentError, checkInteger } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { exponential, fixed, general } from './decimal.js';

const FN = 'format';
/** The most for a width or a precision. */
const LONGEST = 4096;
const DIRECTIVE = /%([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?(hh|ll|[hlLjzt])?(.?)/gs;
const RADIXES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16 };
const NOTATIONS: Readonly<Record<string, typeof fixed>> = { f: fixed, e: exponential, g: general };

/** A directive, with its conversion in lower case. */
interface Directive {
  flags: string;
  precision: number | undefined;
  isLong: boolean;
  conversion: string;
}

/** What goes before any padding with zeros, what goes after, and whether there may be any. */
type Field = [prefix: string, body: string, takesZeros: boolean];

function signOf(isNegative: boolean, flags: string): string {
  if (isNegative) return '-';
  return ['+', ' '].find((flag) => flags.includes(flag)) ?? '';
}

function integerField(name: string, value: unknown, directive: Directive): Field {
  const { flags, precision, isLong, conversion } = directive;
  if (typeof value !== 'bigint' && !Number.isInteger(value)) {
    throw argumentError(FN, name, `an integer for %${conversion}`, describe(value));
  }
  let whole = BigInt(value as number | bigint);
  const isSigned = conversion === 'd' || conversion === 'i';
  if (!isSigned && whole < 0n) whole = BigInt.asUintN(isLong ? 64 : 32, whole);
  const magnitude = whole < 0n ? -whole : whole;
  let digits = (magnitude === 0n ? '' : magnitude.toString(RADIXES[conversion])).padStart(
    precision ?? 1,
    '0',
  );
  let prefix = isSigned ? signOf(whole < 0n, flags) : '';
  if (flags.includes('#') && conversion === 'x' && whole !== 0n) prefix = '0x';
  if (flags.includes('#') && conversion === 'o' && digits[0] !== '0') digits = `0${digits}`;
  return [prefix, digits, precision === undefined];
}

function floatField(name: string, value: unknown, directive: Directive): Field {
  const { flags, precision = 6, conversion } = directive;
  if (typeof value !== 'number') {
    throw argumentError(FN, name, `a number for %${conversion}`, describe(value));
  }
  const sign = signOf(value < 0 || Object.is(value, -0), flags);
  if (!Number.isFinite(value)) return [sign, Number.isNaN(value) ? 'nan' : 'inf', false];
  const text = NOTATIONS[conversion](Math.abs(value), precision);
  if (flags.includes('#')) return [sign, text, true];
  const trimmed = conversion === 'g' ? text.replace(/(\.\d*?)0*(?=e|$)/, '$1') : text;
  return [sign, trimmed.replace(/\.(?!\d)/, ''), true];
}

function fieldOf(name: string, value: unknown, directive: Directive): Field {
  const { conversion, precision } = directive;
  if (conversion in RADIXES) return integerField(name, value, directive);
  if (conversion in NOTATIONS) return floatField(name, value, directive);
  if (conversion === 's') return ['', String(value).slice(0, precision), false];
  if (typeof value === 'string') return ['', [...value][0] ?? '', false];
  return ['', String.fromCodePoint(checkInteger(FN, name, value, 0, 0x10ffff)), false];
}

/**
 * Text as C's `sprintf` makes it: `format('frame%04d.png', 7)`. It takes the conversions `d i u o x X
 * f F e E g G c s %`, with flags, and widths and precisions (or `*`) of up to 4,096.
 */
export function format(fmt: string, ...values: readonly unknown[]): string {
  if (typeof fmt !== 'string') throw argumentError(FN, 'fmt', 'a string', describe(fmt));
  let used = 0;
  const next = (): unknown => {
    if (used < values.length) return values[used++];
    throw argumentError(FN, 'the values', 'one for each directive of fmt', `${values.length}`);
  };
  const count = (name: string, text: string): number =>
    checkInteger(FN, name, text === '*' ? next() : Number(text), -LONGEST, LONGEST);

  return fmt.replace(
    DIRECTIVE,
    (whole, flags: string, widthText = '', precisionText, length, letter: string) => {
      if (whole === '%%') return '%';
      if (!/[diuoxXfFeEgGcs]/.test(letter)) {
        throw argumentError(FN, 'each directive of fmt', 'one such as %d or %.2f', describe(whole));
      }
      const width = count('each width', widthText);
      const places = precisionText === undefined ? -1 : count('each precision', precisionText);
      const conversion = letter.toLowerCase();
      const isLong = length !== undefined && length[0] !== 'h';
      const directive = { flags, precision: places < 0 ? undefined : places, isLong, conversion };
      const [prefix, body, takesZeros] = fieldOf(`value ${used + 1}`, next(), directive);

      let text = prefix + body;
      if (width < 0 || flags.includes('-')) text = text.padEnd(Math.abs(width));
      else if (takesZeros && flags.includes('0'))
        text = prefix + body.padStart(width - prefix.length, '0');
      return (letter === conversion ? text : text.toUpperCase()).padStart(width);
    },
  );
}
