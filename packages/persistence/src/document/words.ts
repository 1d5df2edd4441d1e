import { skipNumber } from '../numbers/scan.js';
import { BOOLEAN, type Document, NULL, NUMBER, STRING } from './document.js';

const TRUE_WORDS = ['true', 'True', 'TRUE'];
const FALSE_WORDS = ['false', 'False', 'FALSE'];
const NULL_WORDS = ['null', 'Null', 'NULL', '~'];

/** Adds unquoted text as what it spells: a number, a boolean, YAML's null, or else a string. */
export function addWord(document: Document, key: number, start: number, end: number): number {
  if (skipNumber(document.source, start) === end) return document.add(NUMBER, key, start);
  const id = document.sourceText(start, end);
  const word = document.texts[id];
  if (TRUE_WORDS.includes(word)) return document.add(BOOLEAN, key, start, 1);
  if (FALSE_WORDS.includes(word)) return document.add(BOOLEAN, key, start, 0);
  const isNull = document.format === 'yaml' && NULL_WORDS.includes(word);
  return isNull ? document.add(NULL, key, start) : document.add(STRING, key, start, id);
}

/** Adds text that is marked as a boolean, which is written as 0 or 1 for OpenCV to read. */
export function addBoolean(document: Document, key: number, start: number, end: number): number {
  const word = document.source.text(start, end);
  const isTrue = /^(1|true|yes|on)$/i.test(word);
  if (!isTrue && !/^(0|false|no|off)$/i.test(word)) {
    throw document.source.expected(start, 'a boolean');
  }
  return document.add(BOOLEAN, key, start, Number(isTrue));
}
