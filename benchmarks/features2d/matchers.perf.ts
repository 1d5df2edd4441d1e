import { NORM_HAMMING, NORM_L1, NORM_L2, type NormType } from '@cv/core';
import { BFMatcher, FlannBasedMatcher, ORB, SIFT } from '@cv/features2d';
import { extra, picture, workload } from '../harness/index.js';
import { collection, recallOf } from './collections.js';

/** 2-NN from the descriptors of one view of the graffiti to those of another. */
function bruteForce(detector: ORB | SIFT, normType: NormType) {
  const inputs = () => {
    const views = [picture('opencv/graf1.png'), picture('opencv/graf3.png')];
    const [query, train] = detector.detectAndCompute(views).map(({ descriptors }) => descriptors);
    return { query, train, normType, matcher: new BFMatcher({ normType }) };
  };
  return {
    inputs,
    ours: ({ query, train, matcher }: ReturnType<typeof inputs>) =>
      matcher.knnMatch(query, train, 2),
    python: {
      setup: 'matcher = cv2.BFMatcher(normType)',
      body: 'matcher.knnMatch(query, train, 2)',
    },
    opencvjs: {
      setup: 'const finder = own(new cv.BFMatcher(normType))',
      body: 'finder.knnMatch(query, train, own(new cv.DMatchVectorVector()), 2)',
    },
    time: 1,
  };
}

workload('brute-force 2-NN, Hamming', bruteForce(new ORB({ nfeatures: 2000 }), NORM_HAMMING));
workload('brute-force 2-NN, L2', bruteForce(new SIFT(), NORM_L2));
extra('brute-force 2-NN, L1', bruteForce(new SIFT(), NORM_L1));

// These settings find the nearest for 90% of queries on both sides, as recall.ts shows.
extra('FLANN 2-NN among 100,000', {
  inputs() {
    const { query, train } = collection('SIFT');
    const matcher = new FlannBasedMatcher();
    matcher.add([train]);
    matcher.train();
    return { query, train, matcher };
  },
  ours: ({ query, matcher }) => matcher.knnMatch(query, 2),
  python: {
    setup: `
      finder = cv2.FlannBasedMatcher(dict(algorithm=1, trees=4), dict(checks=768))
      finder.add([train])
      finder.train()`,
    body: 'finder.knnMatch(query, 2)',
  },
  check(found, { query, train }) {
    const recall = recallOf(
      found.map(([best]) => best.distance),
      new BFMatcher().match(query, train),
    );
    if (recall < 0.9) throw new Error(`the recall is only ${recall}`);
  },
  time: 1,
});
