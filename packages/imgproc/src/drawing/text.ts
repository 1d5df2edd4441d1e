import type { Mat, PointLike, ScalarLike, Size } from '@cv/core';
import { checkInteger, checkNumber, roundHalfEven } from '@cv/core/internal';
import type { HersheyFont } from './flags.js';
import { readFont, readText, strokesOf, widthOf } from './font.js';
import { drawPaths, type Path } from './paths.js';
import { MAX_THICKNESS, readPen, readPosition, type StrokeOptions } from './pen.js';

/** The options of {@link putText}. */
export interface PutTextOptions extends Omit<StrokeOptions, 'shift'> {
  /** Whether the image's first row is its bottom one, which flips the text. Default: false. */
  bottomLeftOrigin?: boolean;
}

/** What {@link getTextSize} returns. */
export interface TextSize {
  /** The box from the baseline to the top of the capitals. */
  size: Size;
  /** The room that the font takes below the baseline, in pixels. */
  baseLine: number;
}

const MAX_FONT_SCALE = 1e6;
/** No stroke lies further than this from the start of its glyph, in font units. */
const GLYPH_REACH = 48;

const readScale = (fn: string, value: unknown) =>
  checkNumber(fn, 'fontScale', value, -MAX_FONT_SCALE, MAX_FONT_SCALE);

/**
 * Draws one line of text whose baseline starts at `org`, and returns `img`. Capitals are 21 pixels
 * tall at a `fontScale` of 1 (9 and 13 in the two small faces). Characters outside printable ASCII
 * come out as question marks.
 */
export function putText<T extends Mat>(
  img: T,
  text: string,
  org: PointLike,
  fontFace: HersheyFont,
  fontScale: number,
  color: ScalarLike,
  options: PutTextOptions = {},
): T {
  const fn = 'putText';
  const pen = readPen(fn, img, color, options, 'stroke');
  const origin = readPosition(pen, 'org', org);
  const font = readFont(fn, fontFace);
  const scaleX = readScale(fn, fontScale);
  const scaleY = options.bottomLeftOrigin ? -scaleX : scaleX;
  const reach = GLYPH_REACH * Math.abs(scaleX) + pen.thickness + 2;
  const paths: Path[] = [];
  let advance = 0;
  for (const index of readText(fn, text)) {
    const left = origin.x + advance * scaleX;
    advance += widthOf(font, index);
    if (left < -reach || left > img.cols + reach) continue;
    for (const stroke of strokesOf(font, index)) {
      paths.push(
        stroke.map((value, i) => (i % 2 === 0 ? left + value * scaleX : origin.y + value * scaleY)),
      );
    }
  }
  drawPaths(pen, paths, false);
  return img;
}

/** The room that {@link putText} needs for a text, in pixels. */
export function getTextSize(
  text: string,
  fontFace: HersheyFont,
  fontScale: number,
  thickness: number,
): TextSize {
  const fn = 'getTextSize';
  const font = readFont(fn, fontFace);
  const scale = readScale(fn, fontScale);
  checkInteger(fn, 'thickness', thickness, 0, MAX_THICKNESS);
  const width = readText(fn, text).reduce((sum, index) => sum + widthOf(font, index) * scale, 0);
  return {
    size: {
      width: roundHalfEven(width + thickness),
      height: roundHalfEven(font.ascent * scale + Math.ceil(thickness / 2)),
    },
    baseLine: roundHalfEven(font.descent * scale + thickness / 2),
  };
}
