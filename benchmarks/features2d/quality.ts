/** Rewrites the table in docs/descriptors.md: how well, and how quickly, each kind of feature matches. */
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import {
  CV_8UC1,
  CV_8UC3,
  invert,
  Mat,
  type NormType,
  type Point,
  perspectiveTransform,
  setNumThreads,
  toPoints,
} from '@cv/core';
import { BFMatcher } from '@cv/features2d';
import { boatTruth, graffitiTruth } from '../harness/homographies.js';
import { picture } from '../harness/images.js';
import { askOpenCV, fastest, type Packed, pack, tableRow, unpack } from './measuring.js';
import { featuresOf, PAIRINGS } from './pairings.js';

const PAGE = new URL('../../docs/descriptors.md', import.meta.url);
const PIXELS = 3;
const RATIO = 0.8;
const RUNS = 3;

const NAMES = [
  'opencv/graf1.png',
  'opencv/graf3.png',
  'oxford/boat/img1.png',
  'oxford/boat/img2.png',
];
const TRUTHS = [graffitiTruth(), boatTruth(2)];
const [grey, colour] = [CV_8UC1, CV_8UC3].map((type) => NAMES.map((name) => picture(name, type)));

interface View<Descriptors = Mat> {
  keypoints: { pt: Point }[];
  descriptors: Descriptors;
}
interface Run<Descriptors = Mat> {
  views: View<Descriptors>[];
  milliseconds: number;
}

const moved = (points: Point[], H: Mat): Point[] => toPoints(perspectiveTransform(points, H));

/** The distinct places of a view's keypoints that the other image shows too. */
function sharedPlaces({ keypoints }: View, H: Mat, other: Mat): Point[] {
  const places = [...new Map(keypoints.map(({ pt }) => [`${pt.x},${pt.y}`, pt])).values()];
  const there = moved(places, H);
  return places.filter((_, i) => {
    const { x, y } = there[i];
    return x >= 0 && y >= 0 && x < other.cols && y < other.rows;
  });
}

function repeatability(views: View[], images: Mat[], H: Mat): number {
  const from = moved(sharedPlaces(views[0], H, images[1]), H);
  const to = sharedPlaces(views[1], invert(H).dst, images[0]);
  const rows = (points: Point[]) =>
    Mat.wrap(Float32Array.from(points.flatMap(({ x, y }) => [x, y])), [points.length, 2]);
  const pairs = new BFMatcher({ crossCheck: true }).match(rows(from), rows(to));
  return (
    pairs.filter(({ distance }) => distance < PIXELS).length / Math.min(from.length, to.length)
  );
}

function correctMatches([from, to]: View[], H: Mat, normType: NormType): number {
  const expected = moved(
    from.keypoints.map(({ pt }) => pt),
    H,
  );
  return new BFMatcher({ normType })
    .knnMatch(from.descriptors, to.descriptors, 2)
    .filter(([best, next]) => {
      const [p, q] = [expected[best.queryIdx], to.keypoints[best.trainIdx].pt];
      return best.distance < RATIO * next.distance && Math.hypot(p.x - q.x, p.y - q.y) < PIXELS;
    }).length;
}

function figures({ views, milliseconds }: Run, normType: NormType): string[] {
  const scores = TRUTHS.flatMap((H, scene) => {
    const [pair, images] = [views.slice(2 * scene, 2 * scene + 2), grey.slice(2 * scene)];
    return [
      `${(100 * repeatability(pair, images, H)).toFixed(0)}%`,
      String(correctMatches(pair, H, normType)),
    ];
  });
  return [
    String(views[0].keypoints.length),
    ...scores,
    milliseconds.toFixed(milliseconds < 10 ? 1 : 0),
  ];
}

setNumThreads(1);
const rows = PAIRINGS.map((pairing) => {
  const { detector, extractor, inColour } = pairing;
  const [names, normType] = [[detector.name, extractor.name], extractor.ours.defaultNorm()];
  const images = inColour ? colour : grey;
  const run = (image: Mat): View => featuresOf(pairing, image);
  const ours = figures(
    { views: images.map(run), milliseconds: fastest(RUNS, () => run(images[0])).milliseconds },
    normType,
  );
  if (!detector.python || !extractor.python) return tableRow([...names, ...ours]);
  const python = [...new Set([detector.python, extractor.python])];
  const { views, milliseconds } = askOpenCV<Run<Packed>>(
    'features',
    python,
    images.map(pack),
    RUNS,
  );
  const unpacked = views.map((view) => ({ ...view, descriptors: unpack(view.descriptors) }));
  const theirs = figures({ views: unpacked, milliseconds }, normType);
  return tableRow([...names, ...ours.map((figure, i) => `${figure} (${theirs[i]})`)]);
});

const headings = [
  'detector',
  'descriptor',
  'keypoints',
  'graffiti: repeated',
  'correct',
  'boat: repeated',
  'correct',
  'ms',
];
const table = [tableRow(headings), tableRow(headings.map(() => '---')), ...rows].join('\n');
const figuresText = `${table}\n\nOne thread, native backend, ${cpus()[0].model.trim()}.`;
const page = readFileSync(PAGE, 'utf8');
writeFileSync(
  PAGE,
  page.replace(
    /(?<=<!-- figures: quality -->).*(?=<!-- end: quality -->)/s,
    `\n\n${figuresText}\n\n`,
  ),
);
console.log(figuresText);
