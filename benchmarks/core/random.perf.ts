import { CV_8U, CV_32F, CV_32S, randn, randShuffle, randu } from '@cv/core';
import { extra, photo } from '../harness/index.js';

for (const [name, type, high] of [
  ['8U', CV_8U, 256],
  ['32S', CV_32S, 1000],
  ['32F', CV_32F, 1],
] as const) {
  extra(`randu ${name}`, {
    inputs: () => ({ target: photo(type), high }),
    ours: ({ target }) => randu(target, 0, high),
    python: 'cv2.randu(target, 0, high)',
  });
}

extra('randn 32F', {
  inputs: () => ({ target: photo(CV_32F) }),
  ours: ({ target }) => randn(target, 0, 1),
  python: 'cv2.randn(target, 0, 1)',
});

extra('randShuffle 8U', {
  inputs: () => ({ target: photo(CV_8U) }),
  ours: ({ target }) => randShuffle(target),
  python: 'cv2.randShuffle(target)',
});
