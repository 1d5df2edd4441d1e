// node node.js [A B] writes aligned.png and matches.png to the current folder.
import { imwrite } from '@cv/imgcodecs';
import { align } from './align.js';

const shipped = (name) => new URL(`../../assets/${name}`, import.meta.url);
const [a = shipped('box.png'), b = shipped('box_in_scene.png')] = process.argv.slice(2);

const { aligned, picture, summary, backend, timings } = await align(a, b);
await imwrite('aligned.png', aligned);
await imwrite('matches.png', picture);

console.log(`${summary}, on the ${backend} backend`);
for (const { stage, milliseconds } of timings) {
  console.log(`${stage.padEnd(12)}${milliseconds.toFixed(1).padStart(6)} ms`);
}
