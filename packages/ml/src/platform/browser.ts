/** The build of the parser that brings its own Buffer. */
export { parse } from 'csv-parse/browser/esm/sync';
