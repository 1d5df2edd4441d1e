import { readJson } from '../json/reader.js';
import { readXml } from '../xml/reader.js';
import { readYaml } from '../yaml/reader.js';
import { isLetter, LESS, OPEN_BRACE, OPEN_BRACKET, skipSpace } from './ascii.js';
import { Document, type StorageFormat } from './document.js';
import type { Source } from './source.js';

const READERS = { xml: readXml, yaml: readYaml, json: readJson };

function formatOf(source: Source, start: number): StorageFormat {
  const { bytes } = source;
  if (bytes[start] === LESS) return 'xml';
  // A key without quotes makes it a flow map of YAML.
  if (bytes[start] === OPEN_BRACE)
    return isLetter(bytes[skipSpace(bytes, start + 1)]) ? 'yaml' : 'json';
  const isJson =
    bytes[start] === OPEN_BRACKET || source.has(start, '//') || source.has(start, '/*');
  return isJson ? 'json' : 'yaml';
}

/** Reads a source in the format that its first characters show. */
export function parseDocument(source: Source): Document {
  const start = skipSpace(source.bytes, 0);
  if (start === source.length) throw source.error(0, 'the file is empty');
  const document = new Document(source, formatOf(source, start));
  READERS[document.format](document);
  return document;
}
