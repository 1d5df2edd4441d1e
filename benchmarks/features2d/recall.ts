/** Prints how often FlannBasedMatcher finds the nearest of 100,000 descriptors, and how quickly. */
import { NORM_HAMMING, NORM_L2, setNumThreads } from '@cv/core';
import {
  BFMatcher,
  type DescriptorMatcher,
  FlannBasedMatcher,
  type FlannBasedMatcherOptions,
} from '@cv/features2d';
import { collection, recallOf } from './collections.js';
import { askOpenCV, fastest, pack, tableRow } from './measuring.js';

interface Search {
  distances: number[];
  milliseconds: number;
  building: number;
}

const OURS: Record<'SIFT' | 'ORB', Record<string, FlannBasedMatcherOptions>> = {
  SIFT: {
    '`checks: 32`': { searchParams: { checks: 32 } },
    defaults: {},
    '`trees: 8`': { indexParams: { trees: 8 } },
    '`checks: 128`': { searchParams: { checks: 128 } },
  },
  ORB: { defaults: {}, '`tableNumber: 24`': { indexParams: { tableNumber: 24 } } },
};
const THEIRS = {
  SIFT: {
    'OpenCV, defaults': [{ algorithm: 1, trees: 4 }, { checks: 32 }],
    'OpenCV, 768 checks': [{ algorithm: 1, trees: 4 }, { checks: 768 }],
  },
  ORB: {
    'OpenCV, 12 tables': [
      { algorithm: 6, table_number: 12, key_size: 16, multi_probe_level: 1 },
      {},
    ],
  },
};

setNumThreads(1);
const HEADINGS = [
  'descriptors',
  'search',
  'recall',
  'µs a query',
  '× our brute force',
  'index, ms',
];
console.log(`${tableRow(HEADINGS)}\n${tableRow(HEADINGS.map(() => '---'))}`);
for (const kind of ['SIFT', 'ORB'] as const) {
  const { query, train } = collection(kind);
  const run = (matcher: DescriptorMatcher): Search => {
    matcher.add([train]);
    const building = fastest(1, () => matcher.train()).milliseconds;
    const { result, milliseconds } = fastest(7, () => matcher.knnMatch(query, 2));
    return {
      distances: result.map(([best]) => best?.distance ?? Infinity),
      milliseconds,
      building,
    };
  };
  const bruteForce = new BFMatcher({ normType: kind === 'SIFT' ? NORM_L2 : NORM_HAMMING });
  const [yardstick, exact] = [run(bruteForce), bruteForce.match(query)];
  const print = (name: string, { distances, milliseconds, building }: Search): void => {
    const figures = [
      `${(100 * recallOf(distances, exact)).toFixed(1)}%`,
      ((1000 * milliseconds) / query.rows).toFixed(1),
      (yardstick.milliseconds / milliseconds).toFixed(1),
      building.toFixed(0),
    ];
    console.log(tableRow([kind, name, ...figures]));
  };
  print('`BFMatcher`', yardstick);
  for (const [name, options] of Object.entries(OURS[kind]))
    print(name, run(new FlannBasedMatcher(options)));
  for (const [name, settings] of Object.entries(THEIRS[kind])) {
    print(name, askOpenCV('flann', pack(query), pack(train), ...settings));
  }
}
