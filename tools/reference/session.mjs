// A synchronous line to opencv.py, over two named pipes.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

let pipes;

function connect() {
  const folder = mkdtempSync(join(tmpdir(), 'cv-reference-'));
  const [questions, answers] = [join(folder, 'questions'), join(folder, 'answers')];
  execFileSync('mkfifo', [questions, answers]);
  const script = fileURLToPath(new URL('opencv.py', import.meta.url));
  spawn(process.env.CV_RECORD_WITH, [script, questions, answers], { stdio: 'ignore' }).unref();
  const opened = { questions: openSync(questions, 'w'), answers: openSync(answers, 'r') };
  rmSync(folder, { recursive: true });
  return opened;
}

/** Sends one line of JSON and returns the line that answers it. */
export function askPython(question) {
  pipes ??= connect();
  writeFileSync(pipes.questions, `${question}\n`);
  const chunk = Buffer.alloc(2 ** 16);
  let answer = '';
  while (!answer.endsWith('\n')) {
    const length = readSync(pipes.answers, chunk);
    if (length === 0) throw new Error('Python has ended');
    answer += chunk.toString('ascii', 0, length);
  }
  if (answer.startsWith('!')) throw new Error(`OpenCV: ${JSON.parse(answer.slice(1))}`);
  return answer.trimEnd();
}
