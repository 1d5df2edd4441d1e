import { expect, test } from 'vitest';
import { parseStorage } from '../index.js';

const parse = (body) =>
  parseStorage(`<?xml version="1.0"?>\n<opencv_storage>\n${body}</opencv_storage>`);

test.each([
  ['', {}],
  [
    '<a> 1 </a><b>"1"</b><c>x</c><d>true</d><e></e><f/><g>null</g>',
    { a: 1, b: '1', c: 'x', d: true, e: null, f: null, g: 'null' },
  ],
  [
    '<a>1 2.</a><b>x "y z" 3 <_>4</_></b><c><_>1</_></c>',
    { a: [1, 2], b: ['x', 'y z', 3, 4], c: [1] },
  ],
  ['<!-- <b>1</b> --><a>1 <!-- x --> 2</a><b><!-- y -->3<!-- z --></b>', { a: [1, 2], b: 3 }],
  ["<Camera.fx note = 'x' >1</Camera.fx ><é>2</é>", { 'Camera.fx': 1, é: 2 }],
  [
    '<a>"&lt;&amp;&#233;&#x1F600;"</a><b>x&amp;y</b><c><![CDATA[<a> &]]></c>',
    { a: '<&é😀', b: 'x&y', c: '<a> &' },
  ],
  ['<a type_id="seq">1</a><b type_id="map"/><c type_id="str">1 2</c>', { a: [1], b: {}, c: '1 2' }],
  ['<a>1</a></opencv_storage><opencv_storage><b>2</b>', { a: 1, b: 2 }],
])('reads %j', (body, expected) => {
  expect(parse(body)).toEqual(expected);
});

test.each([
  ['<a>1</b>', '3:5: expected </a>, found "</b>'],
  ['<a>1</ab>', '3:5: expected </a>'],
  ['<a><b>1</b> 2</a>', '3:13: expected a named element'],
  ['<a>1 <b>1</b></a>', '3:6: expected a value, <_> or a closing tag'],
  ['<a>"x</a>', '3:4: this string is never closed'],
  [
    '<a>&nbsp;</a>',
    '3:4: expected &lt; &gt; &amp; &quot; &apos; or a character by its number, found "&nbsp;"',
  ],
  ['<a b>1</a>', '3:5: expected ="…" after b'],
  ['<!-- open', '3:1: this comment is never closed'],
])('refuses %j', (body, message) => {
  expect(() => parse(body)).toThrow(`<memory>:${message}`);
});

test('refuses other XML, and document types', () => {
  for (const text of ['<html></html>', '<!DOCTYPE a [<!ENTITY b "c">]><opencv_storage/>']) {
    expect(() => parseStorage(text)).toThrow('1:1: expected <opencv_storage>');
  }
});
