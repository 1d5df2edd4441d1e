/** What the other @cv packages read text with. It is not part of the public API. */
export { decodeAs, decodeText, encodingOf } from './document/encoding.js';
export { checkEncoding } from './document/settings.js';
