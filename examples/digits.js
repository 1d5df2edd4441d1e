// Learns to read handwritten digits from a sheet like OpenCV's digits.png: cells of 20×20 pixels,
// in ten bands from 0 to 9. Writes the model to digits.yml.gz, and what it misread to mistakes.png.
// Usage: node digits.js SHEET
import { hconcat, vconcat } from '@cv/core';
import { IMREAD_GRAYSCALE, imread, imwrite } from '@cv/imgcodecs';
import { INTER_LINEAR, moments, WARP_INVERSE_MAP, warpAffine } from '@cv/imgproc';
import { ROW_SAMPLE, SVM, TrainData } from '@cv/ml';
import { HOGDescriptor } from '@cv/objdetect';

const SIDE = 20;

/** Each cell of the sheet as a view, with the digit that it shows. */
function* cellsOf(sheet) {
  for (let y = 0; y + SIDE <= sheet.rows; y += SIDE) {
    const digit = Math.floor((10 * y) / sheet.rows);
    for (let x = 0; x + SIDE <= sheet.cols; x += SIDE) {
      yield { image: sheet.roi([x, y, SIDE, SIDE]), digit };
    }
  }
}

/** Shears a digit until it stands upright. */
function deskew(image) {
  const { mu11, mu02 } = moments(image);
  const slant = mu02 > 0 ? mu11 / mu02 : 0;
  const shear = [
    [1, slant, (-slant * SIDE) / 2],
    [0, 1, 0],
  ];
  return warpAffine(image, shear, null, { flags: WARP_INVERSE_MAP | INTER_LINEAR });
}

const [path] = process.argv.slice(2);
if (!path) throw new Error('Usage: node digits.js SHEET');
const cells = [...cellsOf(await imread(path, { flags: IMREAD_GRAYSCALE }))];

const hog = new HOGDescriptor({
  winSize: [SIDE, SIDE],
  blockSize: [10, 10],
  blockStride: [5, 5],
  cellSize: [10, 10],
  signedGradient: true,
});
const samples = vconcat(cells.map(({ image }) => hog.compute(deskew(image)).reshape(1, 1)));
const digits = cells.map(({ digit }) => digit);

const data = new TrainData(samples, ROW_SAMPLE, digits).setTrainTestSplitRatio(0.8);
const svm = new SVM({ C: 10, gamma: 0.5 }).train(data);
svm.save('digits.yml.gz');

const { error, predictions } = svm.calcError(data, true);
console.log(`${(100 - error).toFixed(1)}% of ${predictions.rows} unseen digits are read correctly`);

const unseen = Array.from(data.getTestSampleIdx().data, (index) => cells[index]);
const misread = unseen.filter(({ digit }, i) => predictions.at(i, 0) !== digit);
if (misread.length > 0) await imwrite('mistakes.png', hconcat(misread.map(({ image }) => image)));
