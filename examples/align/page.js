const element = (id) => document.getElementById(id);
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
const photos = {};
let latestJob = 0;

function choose(slot, photo) {
  const preview = element(slot).querySelector('img');
  URL.revokeObjectURL(preview.src);
  preview.src = URL.createObjectURL(photo);
  photos[slot] = photo;
}

function say(text, isError = false) {
  element('status').textContent = text;
  element('status').classList.toggle('error', isError);
}

function run() {
  if (!photos.a || !photos.b) return;
  say('Aligning…');
  worker.postMessage({ job: ++latestJob, ...photos });
}

function timingRow({ stage, milliseconds }, longest) {
  const row = element('timing').content.cloneNode(true);
  row.querySelector('dt').textContent = stage;
  row.querySelector('span').textContent = `${milliseconds.toFixed(1)} ms`;
  row.querySelector('i').style.width = `${(100 * milliseconds) / longest}%`;
  return row;
}

worker.onmessage = ({ data: { job, error, images, summary, backend, timings } }) => {
  if (job !== latestJob) return;
  element('result').hidden = Boolean(error);
  say(error ?? `${summary}, on the ${backend} backend.`, Boolean(error));
  if (error) return;
  for (const [id, image] of Object.entries(images)) {
    const canvas = Object.assign(element(id), { width: image.width, height: image.height });
    canvas.getContext('2d').putImageData(image, 0, 0);
  }
  const longest = Math.max(...timings.map(({ milliseconds }) => milliseconds));
  element('timings').replaceChildren(...timings.map((timing) => timingRow(timing, longest)));
};

for (const slot of ['a', 'b']) {
  const zone = element(slot);
  const take = ([first, second]) => {
    if (second) {
      choose('a', first);
      choose('b', second);
    } else if (first) {
      choose(slot, first);
    }
    run();
  };
  zone.querySelector('input').addEventListener('change', ({ target }) => take(target.files));
  zone.addEventListener('dragover', (event) => event.preventDefault());
  zone.addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer.files);
  });
}

element('blend').addEventListener('input', ({ target }) => {
  element('aligned').style.opacity = target.value;
});

element('sample').addEventListener('click', async () => {
  const load = async (url) => (await fetch(url)).blob();
  choose('a', await load(new URL('../../assets/box.png', import.meta.url)));
  choose('b', await load(new URL('../../assets/box_in_scene.png', import.meta.url)));
  run();
});
