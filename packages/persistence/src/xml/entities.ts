/** XML's five predefined references, and its numeric ones. There are no others. */
import { describe } from '@cv/core/internal';
import type { Source } from '../document/source.js';

const CHARACTERS = new Map([
  ['&lt;', '<'],
  ['&gt;', '>'],
  ['&amp;', '&'],
  ['&quot;', '"'],
  ['&apos;', "'"],
]);
const REFERENCES = new Map([...CHARACTERS].map(([reference, character]) => [character, reference]));

/** A stretch of the source, with its references replaced. */
export function decodeEntities(source: Source, start: number, end: number): string {
  const text = source.text(start, end).replace(/\r\n?/g, '\n');
  return text.replace(/&#?\w*;?/g, (reference) => {
    const [, digits] = /^&#(x[\da-f]+|\d+);$/i.exec(reference) ?? [];
    const code = Number(`0${digits}`);
    const character = code <= 0x10ffff ? String.fromCodePoint(code) : CHARACTERS.get(reference);
    if (character !== undefined) return character;
    const known = '&lt; &gt; &amp; &quot; &apos; or a character by its number';
    throw source.error(start, `expected ${known}, found ${describe(reference)}`);
  });
}

export function encodeEntities(text: string): string {
  return text.replace(/[<>&"'\p{Cs}]|[^ -\u{10ffff}]/gu, (character) => {
    return REFERENCES.get(character) ?? `&#x${character.charCodeAt(0).toString(16)};`;
  });
}
