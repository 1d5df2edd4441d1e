import { expect, onTestFinished, test } from 'vitest';
import { PeerProcess } from '../index.js';

/** It claims `cost` milliseconds a call and one for each lead-in, or does what `act` says. */
const PROGRAM = `
  let cost;
  require('node:readline').createInterface(process.stdin).on('line', (line) => {
    const { prepare, calls, leadIn } = JSON.parse(line);
    console.log('{ a library talking to itself');
    if (prepare?.act === 'die') { console.error('out of luck'); process.exit(3); }
    if (prepare?.act === 'hang') return;
    if (prepare) cost = prepare.cost;
    const answer = prepare ? { error: prepare.error } : { milliseconds: cost * calls + leadIn };
    console.log(JSON.stringify(answer));
  });`;

function start(command = process.execPath, options = {}) {
  const host = new PeerProcess(command, ['-e', PROGRAM], options);
  onTestFinished(() => host.close());
  return host;
}

test('one program serves several workloads, and reports its own time', () => {
  const host = start();
  const [cheap, dear] = [host.prepare({ cost: 2 }), host.prepare({ cost: 7 })];
  expect([dear.time(10, 0), cheap.time(10, 1), dear.time(1, 0)]).toEqual([70, 21, 7]);
});

test('an error, a bad answer or a death is reported, and the next workload runs', () => {
  const host = start();
  expect(() => host.prepare({ error: 'no such call' })).toThrowCvError(
    'IO_ERROR',
    'failed: no such call',
  );
  expect(() => host.prepare({ cost: 'x' }).time(1, 0)).toThrowCvError('IO_ERROR', 'must answer');
  expect(() => host.prepare({ act: 'die' })).toThrowCvError(
    'IO_ERROR',
    'ended with code 3\nout of luck',
  );
  expect(host.prepare({ cost: 2 }).time(1, 0)).toBe(2);
});

test('a program that is silent or missing is reported', () => {
  const silent = start(process.execPath, { timeout: 0.05 });
  expect(() => silent.prepare({ act: 'hang' })).toThrowCvError('IO_ERROR', 'no answer in 0.05 s');
  expect(() => start('./no-such-program').prepare()).toThrowCvError('IO_ERROR', 'could not start');
});
