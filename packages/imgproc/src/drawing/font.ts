/** The Hershey faces, and their glyphs in font units: x to the right, and y down from the baseline. */
import { argumentError, describe } from '@cv/core/internal';
import {
  FONT_HERSHEY_COMPLEX,
  FONT_HERSHEY_COMPLEX_SMALL,
  FONT_HERSHEY_DUPLEX,
  FONT_HERSHEY_PLAIN,
  FONT_HERSHEY_SCRIPT_COMPLEX,
  FONT_HERSHEY_SCRIPT_SIMPLEX,
  FONT_HERSHEY_SIMPLEX,
  FONT_HERSHEY_TRIPLEX,
  FONT_ITALIC,
} from './flags.js';
import * as hershey from './hershey-glyphs.js';
import type { Path } from './paths.js';

export interface Font {
  readonly glyphs: readonly string[];
  /** The height of capitals. */
  readonly ascent: number;
  /** The room below the baseline. */
  readonly descent: number;
  /** Widths to squeeze the glyphs to, in place of their own. */
  readonly widths?: string;
  /** How far a point moves right for each unit that it lies above the baseline. */
  readonly slant?: number;
}

/** In the data: the character for 0, the y of the baseline, and the height of capitals. */
const [ZERO, BASELINE, ASCENT] = [52, 22, 21];
const [FIRST_CHARACTER, LAST_CHARACTER, QUESTION_MARK] = [32, 126, 63];

function fontOf(face: number, isItalic: boolean): Font | undefined {
  const normal = (glyphs: readonly string[]) => ({ glyphs, ascent: ASCENT, descent: 9 });
  const complex = isItalic ? hershey.COMPLEX_ITALIC : hershey.COMPLEX;
  switch (face) {
    case FONT_HERSHEY_SIMPLEX:
      return normal(hershey.SIMPLEX);
    case FONT_HERSHEY_PLAIN: {
      const widths = isItalic ? hershey.PLAIN_ITALIC_WIDTHS : hershey.PLAIN_WIDTHS;
      return { glyphs: hershey.SIMPLEX, ascent: 9, descent: 5, widths, slant: isItalic ? 0.25 : 0 };
    }
    case FONT_HERSHEY_DUPLEX:
      return normal(hershey.DUPLEX);
    case FONT_HERSHEY_COMPLEX:
      return normal(complex);
    case FONT_HERSHEY_TRIPLEX:
      return normal(isItalic ? hershey.TRIPLEX_ITALIC : hershey.TRIPLEX);
    case FONT_HERSHEY_COMPLEX_SMALL: {
      const widths = isItalic ? hershey.SMALL_ITALIC_WIDTHS : hershey.SMALL_WIDTHS;
      return { glyphs: complex, ascent: 13, descent: 6, widths };
    }
    case FONT_HERSHEY_SCRIPT_SIMPLEX:
      return normal(hershey.SCRIPT_SIMPLEX);
    case FONT_HERSHEY_SCRIPT_COMPLEX:
      return normal(hershey.SCRIPT_COMPLEX);
    default:
      return undefined;
  }
}

export function readFont(fn: string, fontFace: number): Font {
  const isFlag = typeof fontFace === 'number' && (fontFace | 0) === fontFace;
  const font = isFlag && fontOf(fontFace & ~FONT_ITALIC, (fontFace & FONT_ITALIC) !== 0);
  if (font) return font;
  const accepted = 'a FONT_HERSHEY_* constant, with or without FONT_ITALIC';
  throw argumentError(fn, 'fontFace', accepted, describe(fontFace));
}

/** The place in a font of each character of `text`. A question mark stands for any that it lacks. */
export function readText(fn: string, text: unknown): number[] {
  if (typeof text !== 'string') throw argumentError(fn, 'text', 'a string', describe(text));
  return Array.from(text, (character) => {
    const code = character.charCodeAt(0);
    const isKnown = code >= FIRST_CHARACTER && code <= LAST_CHARACTER;
    return (isKnown ? code : QUESTION_MARK) - FIRST_CHARACTER;
  });
}

const numberAt = (data: string, at: number) => data.charCodeAt(at) - ZERO;

export function widthOf({ glyphs, widths }: Font, index: number): number {
  return widths ? numberAt(widths, index) : numberAt(glyphs[index], 0);
}

export function strokesOf(font: Font, index: number): Path[] {
  const glyph = font.glyphs[index];
  const scaleX = widthOf(font, index) / numberAt(glyph, 0);
  const strokes: number[][] = [[]];
  for (let at = 1; at < glyph.length; at += 2) {
    if (glyph[at] === ' ') {
      strokes.push([]);
      at++;
    }
    const y = ((numberAt(glyph, at + 1) - BASELINE) * font.ascent) / ASCENT;
    strokes[strokes.length - 1].push(numberAt(glyph, at) * scaleX - y * (font.slant ?? 0), y);
  }
  return strokes;
}
