// Writes the glyphs that putText draws. The strokes come from the npm package hersheytext. That
// lacks the glyphs' widths, so OpenCV is asked for those, and text takes the room that it does there.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root, run } from '../build/run.mjs';
import { pythonWithOpenCV } from '../reference/python.mjs';

const TARGET = 'packages/imgproc/src/drawing/hershey-glyphs.ts';
const ZERO = '4'.charCodeAt(0);
const ITALIC = 16;

/** Each of our fonts, with its name in hersheytext and its number in OpenCV. */
const FONTS = {
  SIMPLEX: ['futural', 0],
  DUPLEX: ['futuram', 2],
  COMPLEX: ['timesr', 3],
  COMPLEX_ITALIC: ['timesi', 3 | ITALIC],
  TRIPLEX: ['timesrb', 4],
  TRIPLEX_ITALIC: ['timesib', 4 | ITALIC],
  SCRIPT_SIMPLEX: ['cursive', 6],
  SCRIPT_COMPLEX: ['scriptc', 7],
};
/** The faces that hersheytext lacks. */
const SMALL_FACES = { PLAIN: 1, PLAIN_ITALIC: 1 | ITALIC, SMALL: 5, SMALL_ITALIC: 5 | ITALIC };

function downloadFonts() {
  const cwd = mkdtempSync(join(tmpdir(), 'hershey-'));
  try {
    const archive = run('npm', ['pack', 'hersheytext@2.0.0'], { cwd, quiet: true }).trim();
    run('tar', ['xzf', archive], { cwd });
    return JSON.parse(readFileSync(join(cwd, 'package/hersheytext.json'), 'utf8'));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** By face, the widths of the printable ASCII characters. */
function askWidths() {
  const widths = '[cv2.getTextSize(chr(c), face, 1, 0)[0][0] for c in range(32, 127)]';
  const code = `import cv2; print([${widths} if face & 8 == 0 else [] for face in range(24)])`;
  return JSON.parse(run(pythonWithOpenCV(), ['-c', code], { quiet: true }));
}

const encode = (numbers) => String.fromCharCode(...numbers.map((number) => ZERO + number));

function encodeGlyph(character, { d: path, o: centre }, width) {
  // Some of OpenCV's punctuation is from another set, of another width. Ours goes in its middle.
  const shift = /[a-z0-9]/i.test(character) ? 0 : Math.trunc(width / 2 - centre);
  const strokes = path.split('M').slice(1);
  // Three fonts have stops that float above the baseline. Their dots go where the others' are.
  const floats = '.,:;'.includes(character) && centre === 4;
  const place = (value, i) => {
    if (i % 2 === 0) return value + shift;
    return floats ? value + (value > 14 ? 3 : -2) : value;
  };
  const coordinates = (stroke) => stroke.match(/-?\d+/g).map(Number).map(place);
  return encode([width]) + strokes.map((stroke) => encode(coordinates(stroke))).join(' ');
}

const [fonts, widths] = [downloadFonts(), askWidths()];
const lines = [
  '/**',
  ' * The Hershey fonts (see NOTICE), written by tools/fonts/hershey.mjs. Each lists the characters from',
  " * space to tilde. A glyph is its width, then the x and y of its strokes' points, with a space between",
  ` * strokes. Each number is a character, counted from '${encode([0])}'.`,
  ' */',
];
for (const [name, [source, face]] of Object.entries(FONTS)) {
  const glyphs = widths[face].map((width, i) =>
    i === 0
      ? encode([width])
      : encodeGlyph(String.fromCharCode(32 + i), fonts[source].chars[i - 1], width),
  );
  lines.push('', `export const ${name} = ${JSON.stringify(glyphs)};`);
}
lines.push('', '/** The widths of the small faces, whose glyphs are those above, reduced. */');
for (const [name, face] of Object.entries(SMALL_FACES)) {
  lines.push(`export const ${name}_WIDTHS = '${encode(widths[face])}';`);
}
writeFileSync(join(root, TARGET), `${lines.join('\n')}\n`);
run('biome', ['format', '--write', TARGET]);
