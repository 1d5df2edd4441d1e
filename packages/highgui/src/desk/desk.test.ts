// The windows as a program sees them, and the server as a page does. tests/browser has the rest.
import { get } from 'node:http';
import { CV_8UC2, CV_8UC4, CV_16SC1, CV_32FC1, Mat } from '@cv/core';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import * as gui from '../index.js';
import { decodeScene } from '../viewer/wire.js';
import { desk } from './current.js';

beforeEach(() => {
  vi.stubEnv('BROWSER', 'none');
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
});
afterEach(() => {
  gui.destroyAllWindows();
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const address = async (path) => new URL(path, await gui.getViewerUrl());
const scene = async (after = 0) =>
  decodeScene(await (await fetch(await address(`scene?after=${after}`))).arrayBuffer());
const post = async (body) =>
  (await fetch(await address('events'), { method: 'POST', body: JSON.stringify(body) })).status;

test('each depth is scaled as in OpenCV, and alpha is ignored', async () => {
  gui.imshow('float', Mat.from([[-1, 0.5, 2]], CV_32FC1));
  gui.imshow('short', Mat.from([[-32768, 256]], CV_16SC1));
  gui.imshow('alpha', Mat.from([[[1, 2, 3, 0]]], CV_8UC4));
  gui.imshow('canvas', { data: Uint8ClampedArray.of(1, 2, 3, 4), width: 1, height: 1 });
  const grey = (...values) => values.flatMap((value) => [value, value, value, 255]);
  expect((await scene()).pictures.map(({ rgba }) => [...rgba])).toEqual([
    grey(0, 128, 255),
    grey(0, 129),
    [3, 2, 1, 255],
    [1, 2, 3, 255],
  ]);
});

test('a page gets only the latest frame, as it was when shown, and only once', async () => {
  const frame = Mat.zeros([1, 1]);
  for (let i = 1; i <= 100; i++) gui.imshow('video', frame.setTo(i));
  frame.setTo(0);
  const first = await scene();
  expect(first.pictures.map(({ rgba }) => rgba[0])).toEqual([100]);
  const next = scene(first.version);
  gui.displayStatusBar('video', 'paused');
  expect(await next).toMatchObject({ windows: [{ status: 'paused' }], pictures: [] });
});

test('the server wants the token, its own origin and a local host name', async () => {
  const url = await address('');
  const status = (path, headers = {}) =>
    new Promise((resolve) =>
      get({ host: url.hostname, port: url.port, path, headers }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
  expect(url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  expect(await status(url.pathname, { origin: url.origin })).toBe(200);
  expect(await status('/')).toBe(403);
  expect(await status(`/${'x'.repeat(32)}/`)).toBe(403);
  expect(await status(url.pathname, { origin: 'http://other.test' })).toBe(403);
  expect(await status(url.pathname, { host: `other.test:${url.port}` })).toBe(403);
  expect(await status(`${url.pathname}../index.js`)).toBe(404);
});

test('keys wait their turn, and malformed events are dropped', async () => {
  expect(await gui.waitKey()).toBe(-1);
  gui.namedWindow('w');
  const events = [
    { type: 'key', code: 97 },
    { type: 'key', code: 'b' },
    null,
    { type: 'key', code: 27 },
  ];
  expect([await post(events), await post({}), await post(['x'.repeat(70_000)])]).toEqual([
    204, 400, 400,
  ]);
  expect([await gui.waitKey(), await gui.waitKey({ delay: 1 }), await gui.waitKey(1)]).toEqual([
    97, 27, -1,
  ]);

  const waiting = gui.waitKey();
  await post([{ type: 'close', window: (await scene()).windows[0].id }]);
  expect([await waiting, gui.getWindowProperty('w', gui.WND_PROP_VISIBLE)]).toEqual([-1, 0]);
});

test('a trackbar stays in its range, and reports changes only', () => {
  const seen = [];
  gui.namedWindow('w');
  gui.createTrackbar('level', 'w', 5, 10, (position) => seen.push(position));
  gui.createTrackbar('level', null, 99, 3);
  for (const position of [5, 7.4, 20, 10, -3]) gui.setTrackbarPos('level', 'w', position);
  expect([seen, gui.getTrackbarPos('level', 'w'), gui.getTrackbarPos('level', '')]).toEqual([
    [7, 10, 0],
    0,
    3,
  ]);
});

test('radio buttons exclude each other within their bar', () => {
  const seen = [];
  const add = (userData, buttonType, initialButtonState = false) =>
    gui.createButton(userData, (state, name) => seen.push(`${name} ${state}`), {
      userData,
      buttonType,
      initialButtonState,
    });
  add('a', gui.QT_RADIOBOX, true);
  add('b', gui.QT_RADIOBOX);
  add('c', gui.QT_RADIOBOX | gui.QT_NEW_BUTTONBAR, true);
  add('push', gui.QT_PUSH_BUTTON);
  for (const i of [1, 1, 3, 3])
    desk.receive({ type: 'control', control: desk.panel[i].id, value: 1 });
  expect(seen).toEqual(['a 0', 'b 1', 'push -1', 'push -1']);
  expect(desk.panel.slice(0, 3).map(({ value }) => value)).toEqual([0, 1, 1]);
});

test('a message goes after its delay, unless another has replaced it', () => {
  gui.namedWindow('w');
  vi.useFakeTimers();
  gui.displayOverlay('w', 'brief', { delayms: 100 });
  gui.displayStatusBar('w', 'brief', { delayms: 100 });
  gui.displayStatusBar('w', 'lasting');
  vi.advanceTimersByTime(100);
  expect(desk.windows.get('w').state).toMatchObject({ overlay: '', status: 'lasting' });
});

test('properties are kept', () => {
  const properties = [gui.WND_PROP_FULLSCREEN, gui.WND_PROP_AUTOSIZE, gui.WND_PROP_ASPECT_RATIO];
  const read = () => properties.map((id) => gui.getWindowProperty('w', id));
  expect(read()).toEqual([-1, -1, -1]);
  gui.namedWindow('w', { flags: gui.WINDOW_NORMAL | gui.WINDOW_FREERATIO });
  expect(read()).toEqual([0, 0, 256]);
  for (const [i, value] of [1, 1, 0].entries()) gui.setWindowProperty('w', properties[i], value);
  expect(read()).toEqual([1, 1, 0]);
});

test('wrong arguments are named', async () => {
  expect(() => gui.imshow('w', new Mat())).toThrow(/imshow: mat must be non-empty/);
  expect(() => gui.imshow('w', Mat.zeros([2, 2], CV_8UC2))).toThrow(/1, 3 or 4 channels/);
  expect(() => gui.imshow(Mat.zeros([2, 2]))).toThrow(/winname must be a string/);
  expect(() => gui.setMouseCallback('w', () => {})).toThrow(/there is no window/);
  expect(() => gui.getTrackbarPos('t', null)).toThrow(/the control panel has no trackbar/);
  expect(() => gui.createTrackbar('t', null, 0, 0)).toThrow(/count must be/);
  expect(() => gui.createButton('b', 'f')).toThrow(/onChange must be a function/);
  await expect(gui.waitKey(Number.NaN)).rejects.toThrow(/delay must be/);
});
