// A program that uses every kind of control. It runs unchanged in a page and under Node.
import { CV_8UC3, CV_32FC1, Mat } from '@cv/core';
import * as gui from '@cv/highgui';

const TITLE = '<img src=x onerror=alert(1)>';
const say = (...parts) => console.log(parts.join(' '));

const image = Mat.zeros([120, 400], CV_8UC3).setTo([10, 20, 30]);
image.roi([200, 0, 200, 120]).setTo([200, 100, 0]);
gui.imshow(TITLE, image);
gui.imshow('depth', Mat.zeros([40, 40], CV_32FC1).setTo(0.25));
gui.displayOverlay(TITLE, '<b>bold</b>');
gui.createTrackbar('level', TITLE, 3, 10, (position) => {
  say('level', position);
  gui.imshow(TITLE, image.setTo(position));
});
gui.createButton('save', (state) => say('save', state));
gui.createButton('invert', (state) => say('invert', state), { buttonType: gui.QT_CHECKBOX });
gui.setMouseCallback(TITLE, (event, x, y, flags) => {
  if (event !== gui.EVENT_MOUSEMOVE) say('mouse', event, x, y, flags);
});

async function readKeys() {
  for (let key = 0; key !== -1; ) {
    key = await gui.waitKey();
    say('key', key);
  }
}
readKeys();
