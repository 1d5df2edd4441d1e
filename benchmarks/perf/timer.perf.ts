// The harness, measured with work of a known length: each side should read 5 ms, and the ratio 1×.
import { perfTest } from '@cv/perf';
import { addPeers } from '../harness/peers.js';
import { EXTRA } from '../harness/settings.js';

function busyWait(): void {
  const end = performance.now() + 5;
  while (performance.now() < end);
}

const python = {
  setup: 'from time import perf_counter',
  body: `
    end = perf_counter() + 0.005
    while perf_counter() < end:
        pass`,
};

perfTest('a busy-wait of 5 ms', [EXTRA], (t) => {
  addPeers(t, { python, opencvjs: `(${busyWait})()` }, {});
  t.cycle(busyWait);
  t.sanityCheckNothing();
});
